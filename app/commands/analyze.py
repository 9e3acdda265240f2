"""`treefall analyze`: one analysis, with no server and no database."""

import gc
import os
import sys
import time
from collections.abc import Callable
from contextlib import nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal, get_args

import typer
from pydantic import ValidationError
from typer import Option

from app.analysis.options import Algorithm, Kind, Options, SolutionPath
from app.commands.groups import GROUP_HELP, parse_groups
from app.errors import InvalidInputError, TreefallError
from app.model.document import Basis

if TYPE_CHECKING:
    from app.analysis.run import Outcome


def _in(panel: str) -> Callable[..., Any]:
    return lambda text, *flags, **more: Option(*flags, help=text, rich_help_panel=panel, **more)


_what, _how, _time, _output = _in("What to analyse"), _in("How"), _in("Time"), _in("Output")
_dependence, _sampling = _in("Dependent failures"), _in("Mission and uncertainty")
_targets = _in("Targets")

MISSED_TARGET = 3  # 1 is bad input, and 2 a bad command line


def analyze(
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="A model, or its files, zip or folder")],
    analysis: Annotated[
        Kind | None, _what(f"One of {', '.join(get_args(Kind))}. Default: the first", metavar="KIND")
    ] = None,
    top: Annotated[str | None, _what("A gate. Default: the only top", metavar="NAME")] = None,
    sequence: Annotated[str | None, _what("A sequence, in place of a gate", metavar="NAME")] = None,
    end_state: Annotated[str | None, _what("An end state, in place of a gate", metavar="NAME")] = None,
    event_tree: Annotated[str | None, _what("Only this event tree", metavar="NAME")] = None,
    case: Annotated[str | None, _what("One of the model's cases", metavar="NAME")] = None,
    groups: Annotated[list[str] | None, _what(GROUP_HELP, "--group", metavar="EVENTS")] = None,
    baseline: Annotated[list[Path] | None, _what("The older model to compare with", metavar="FILE")] = None,
    algorithm: Annotated[Algorithm, _how("How cut sets are found")] = "auto",
    path: Annotated[
        SolutionPath, _how("exact never estimates; sample gives an interval; cut-off gives the MCUB")
    ] = "auto",
    cutoff: Annotated[float | None, _how("Keep cut sets of at least this value; 0 keeps all", metavar="VALUE")] = None,
    max_order: Annotated[int | None, _how("Keep cut sets of at most this many events", metavar="N")] = None,
    basis: Annotated[Basis | None, _time("What the values mean. Default: the model's")] = None,
    mission_time: Annotated[float | None, _time("Default: the model's", metavar="HOURS")] = None,
    period: Annotated[float | None, _time("Averaged over. Default: the model's", metavar="HOURS")] = None,
    flight_time: Annotated[float | None, _time("Of one flight. Default: the model's", metavar="HOURS")] = None,
    cut_sets: Annotated[bool, _how("--no-cut-sets gives the value alone")] = True,
    prime_implicants: Annotated[bool, _how("Also list products with their successes", "--prime-implicants")] = False,
    flags_as_houses: Annotated[
        bool, _how("Treat probabilities of 0 or 1 as house events", "--flags-as-houses")
    ] = False,
    memory_mb: Annotated[int | None, _how("The memory that the engine may use", metavar="MB", min=64)] = None,
    check_targets: Annotated[
        bool, _targets(f"Exit with {MISSED_TARGET} unless every target is met", "--check-targets")
    ] = False,
    longest_interval: Annotated[
        list[str] | None, _targets("Find its longest test interval that meets them. Repeatable", metavar="EVENT")
    ] = None,
    cores: Annotated[int | None, _how("For an overview or cases. Default: all", metavar="N", min=1)] = None,
    causes: Annotated[
        Path | None, _dependence("CSV or workbook: Category, Cause, Domain, Events", metavar="TABLE")
    ] = None,
    ccf: Annotated[bool, _dependence("Expand CCF groups")] = True,
    substitutions: Annotated[bool, _dependence("Apply delete terms and recovery rules")] = True,
    recovery: Annotated[str | None, _dependence("Marks recovery events by name", metavar="GLOB")] = None,
    method: Annotated[Literal["direct", "initiators"], _dependence("How combinations are found")] = "direct",
    initiators: Annotated[str | None, _dependence("The cut set initiators left on", metavar="M1,M2,N")] = None,
    one_by_one: Annotated[bool, _dependence("Solve the initiators one after another", "--one-by-one")] = False,
    samples: Annotated[int, _sampling("Latin hypercube samples", metavar="N")] = Options().samples,
    seed: Annotated[int, _sampling("The same seed gives the same samples", metavar="N")] = Options().seed,
    points: Annotated[int, _sampling("Times at which the mission is evaluated", metavar="N")] = Options().points,
    limit: Annotated[int, _output("Cut sets listed, largest first; 0 lists none", metavar="N")] = Options().limit,
    explain: Annotated[int | None, _output("Explain the cut set of this rank", metavar="N")] = None,
    as_json: Annotated[bool, _output("Print the result as JSON", "--json")] = False,
    csv: Annotated[Path | None, _output("Write all the cut sets, or the analysis's main table", metavar="FILE")] = None,
    workbook: Annotated[Path | None, _output("Write the result as an .xlsx workbook", metavar="FILE")] = None,
    mapping: Annotated[Path | None, _what("JSON that says what the columns of tables mean", metavar="FILE")] = None,
) -> None:
    """Analyse a model file, with no server and no database."""
    given = dict(locals())
    from app.commands.files import check_outputs, reporting_errors

    with reporting_errors():
        chosen = [name.strip() for name in initiators.split(",") if name.strip()] if initiators is not None else None
        kind = analysis or (
            "comparison" if baseline else "targets" if check_targets or longest_interval else "cut-sets"
        )
        kind = "groups" if groups and not analysis else kind
        if longest_interval and kind != "targets":
            raise InvalidInputError("--longest-interval goes with --analysis targets")
        options = _options(
            given | {"kind": kind, "initiators": chosen, "baseline": None, "groups": parse_groups(groups)}
        )
        if (kind == "comparison") != bool(baseline):
            raise InvalidInputError("--baseline FILE and --analysis comparison go together")
        if groups and kind != "groups":
            raise InvalidInputError("--group goes with --analysis groups")
        if explain and kind != "cut-sets":
            raise InvalidInputError("--explain goes with --analysis cut-sets, which takes a --sequence too")
        if csv and kind == "cut-sets" and not cut_sets:
            raise InvalidInputError("--csv writes cut sets, and --no-cut-sets finds none")
        check_outputs([csv, workbook], [*files, mapping, causes, *(baseline or ())])
        outcome = _run(files, mapping, options, causes, baseline or [], memory_mb, cores or _cores())
        if as_json:
            typer.echo(outcome.result.model_dump_json().encode())
        else:
            from app.commands.terminal import print_result

            print_result(outcome.result, limit)
        _save(outcome, options, files, csv, workbook)
        if check_targets:
            checking = options.model_copy(update={"kind": "targets"})
            _exit_unless_met(outcome if kind == "targets" else _run(files, mapping, checking, causes, [], memory_mb))


def _exit_unless_met(outcome: "Outcome") -> None:
    from app.commands.files import printable

    assert outcome.result.kind == "targets"
    for row in outcome.result.targets:
        if not row.met:
            fault = f"cannot be judged: {row.reason}" if row.reason else "is missed"
            typer.secho(printable(f"The target of '{row.gate}' {fault}"), err=True, fg="red")
    if not outcome.result.all_met:
        raise typer.Exit(MISSED_TARGET)


def _cores() -> int:
    """Those that this process may use, where the system says."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _options(given: dict[str, Any]) -> Options:
    try:
        return Options(**{field: given[field] for field in Options.model_fields})
    except ValidationError as error:
        fault = error.errors()[0]
        flag = "group" if fault["loc"][0] == "groups" else str(fault["loc"][0]).replace("_", "-")
        raise InvalidInputError(f"--{flag}: {fault['msg'].removeprefix('Value error, ')}") from None


def _run(
    files: list[Path],
    mapping: Path | None,
    options: Options,
    causes: Path | None,
    baseline: list[Path],
    memory_mb: int | None,
    cores: int = 1,
) -> "Outcome":
    from app.commands.files import read_file, read_mapping
    from app.formats.galileo.reader import with_mission_time
    from app.formats.registry import read_model
    from app.formats.tables.causes import import_causes

    # The files are read before the kernels load, so that bad input is reported at once.
    start = time.perf_counter()
    columns = read_mapping(mapping)
    imported = read_model([read_file(file) for file in files], columns)
    model, warnings = imported.model, imported.warnings
    if causes:
        updated = import_causes(model, *read_file(causes))
        model, warnings = updated.model, warnings + updated.warnings
    older = read_model([read_file(file) for file in baseline], columns) if baseline else None
    reading = time.perf_counter() - start

    with _progress() as progress:
        if progress:
            progress(0, "Loading the kernels (the first run compiles them)")
        from app.analysis import run

        gc.freeze()  # or a collection in mid-analysis walks all that has been loaded
        try:
            outcome = run.analyze(
                model,
                options,
                progress=progress,
                baseline=older.model if older else None,
                memory_mb=memory_mb,
                processes=cores,
            )
        except TreefallError as error:
            raise type(error)(f"{', '.join(map(str, files))}: {error.message}") from None
        finally:
            gc.unfreeze()
        outcome.result.seconds += reading
    warnings += older.warnings if older else []
    outcome.result.warnings += [with_mission_time(warning, outcome.result.mission_time) for warning in warnings]
    return outcome


def _progress() -> Any:
    if not sys.stderr.isatty():
        return nullcontext()
    from app.commands.terminal import progress_bar

    return progress_bar()


def _save(outcome: "Outcome", options: Options, files: list[Path], csv: Path | None, workbook: Path | None) -> None:
    from app.commands.files import warn, write_file

    result = outcome.result
    if workbook:
        from app.formats.results.workbook import results_workbook

        details = {"Options": options.model_dump_json(exclude_defaults=True)}
        exported = results_workbook([result], ", ".join(file.name for file in files), details)
        write_file(workbook, [exported.data])
        warn(exported.warnings)
    if csv:
        from app.analysis.families.archive import Archive
        from app.analysis.live.queries import CutSetQuery
        from app.formats.results.csv_file import cut_sets_csv, result_csv

        if result.kind != "cut-sets":
            write_file(csv, result_csv(result))
        else:
            typer.echo(f"Writing {result.count or 0:,} cut sets to {csv}", err=True)
            rows = Archive(outcome.archive()).rows(CutSetQuery(family=result.family)) if result.family else []
            write_file(csv, cut_sets_csv(rows))

"""`treefall push`, `pull` and `run`: a server's models and analyses from a script."""

import contextlib
import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer
from typer import Argument, Option

from app.analysis.options import Algorithm, Kind
from app.commands.files import check_outputs, read_file, warn, write_file
from app.commands.groups import GROUP_HELP, parse_groups
from app.errors import InvalidInputError, TreefallError

if TYPE_CHECKING:
    from app.client import Client

Url = Annotated[str, Option("--url", envvar="TREEFALL_URL", help="The server's address")]
Token = Annotated[str, Option("--token", envvar="TREEFALL_TOKEN", help="From the account page, or `treefall token`")]
Revision = Annotated[int | None, Option(metavar="N", help="Default: the latest")]
LOCAL = "http://127.0.0.1:8420"


def push(
    files: Annotated[list[Path], Argument(metavar="FILE...", help="A model, or the files that make up one")],
    token: Token,
    url: Url = LOCAL,
    model: Annotated[str | None, Option(metavar="ID", help="Update this model, and do not make a new one")] = None,
    revision: Annotated[
        str | None, Option(metavar="N|latest", help="The revision that the file was pulled from. Later edits are kept")
    ] = None,
) -> None:
    """Upload a model, and print its id."""
    from app.client import Client
    from app.formats.registry import read_model

    if (model is None) != (revision is None) or not (revision in (None, "latest") or str(revision).isdecimal()):
        raise InvalidInputError("To update a model, give --model ID with --revision N, or with --revision latest.")
    with Client(url, token) as client:
        if model is None or revision is None:
            saved = _upload(client, files)
        else:
            imported = read_model([read_file(file) for file in files])
            warn(imported.warnings)
            base = client.get(model)["revision"] if revision == "latest" else int(revision)
            saved = client.save(model, base, imported.model.to_json())
        typer.echo(f"Revision {saved['revision']}, at {client.url}/models/{saved['id']}", err=True)
        typer.echo(saved["id"])


def pull(
    model: Annotated[str, Argument(metavar="ID")],
    output: Annotated[
        Path, Argument(metavar="OUT", help="Its extension is its format: .json .xml .ftp .dft .txt .csv .xlsx")
    ],
    token: Token,
    url: Url = LOCAL,
    revision: Revision = None,
) -> None:
    """Download a model, and print its revision."""
    from app.client import Client
    from app.formats.registry import format_for

    format = format_for(output.name)
    with Client(url, token) as client:
        revision = client.get(model)["revision"] if revision is None else revision
        write_file(output, [client.export(model, format, revision)])
        warn(client.export_warnings(model, format, revision))
    typer.echo(revision)


def run(
    model: Annotated[str, Argument(metavar="ID|FILE", help="A stored model, or a file to upload first")],
    token: Token,
    url: Url = LOCAL,
    revision: Revision = None,
    analysis: Kind = "cut-sets",
    top: Annotated[str | None, Option(metavar="NAME", help="Default: the only top")] = None,
    case: Annotated[str | None, Option(metavar="NAME", help="One of the model's cases")] = None,
    group: Annotated[list[str] | None, Option(metavar="EVENTS", help=GROUP_HELP)] = None,
    algorithm: Algorithm | None = None,
    cutoff: Annotated[float | None, Option(metavar="VALUE")] = None,
    max_order: Annotated[int | None, Option(metavar="N")] = None,
    mission_time: Annotated[float | None, Option(metavar="HOURS")] = None,
    limit: Annotated[int, Option(metavar="N", help="Cut sets listed, largest first")] = 100,
    cut_sets: Annotated[bool, Option(help="--no-cut-sets gives the value alone")] = True,
    recovery: Annotated[str | None, Option(metavar="GLOB", help="Marks recovery events by name")] = None,
    option: Annotated[
        list[str] | None, Option(metavar="KEY=VALUE", help="Any other option of the API, such as seed=7. Repeatable")
    ] = None,
    as_json: Annotated[bool, Option("--json", help="Print the result as JSON")] = False,
    csv: Annotated[Path | None, Option(metavar="FILE", help="Write all the cut sets, or the main table")] = None,
    workbook: Annotated[Path | None, Option(metavar="FILE", help="Write the result as an .xlsx workbook")] = None,
) -> None:
    """Analyse a model on the server, wait, and print the result."""
    from pydantic import TypeAdapter

    from app.analysis.results import Result
    from app.client import Client
    from app.commands.terminal import print_result

    options = {
        "kind": "groups" if group and analysis == "cut-sets" else analysis,
        "revision": revision,
        "top": top,
        "case": case,
        "groups": parse_groups(group),
        "algorithm": algorithm,
        "cutoff": cutoff,
        "max_order": max_order,
        "mission_time": mission_time,
        "limit": limit,
        "cut_sets": cut_sets,
        "recovery": recovery,
    }
    options.update(_pair(text) for text in option or ())
    if csv and options["kind"] == "cut-sets" and not cut_sets:
        raise InvalidInputError("--csv writes cut sets, and --no-cut-sets finds none")
    check_outputs([csv, workbook], [Path(model)])
    with Client(url, token) as client:
        if not model.isalnum() or Path(model).is_file():
            model = _upload(client, [Path(model)])["id"]
            typer.echo(f"Uploaded as {client.url}/models/{model}", err=True)
        job = client.start(model, **options)
        result = _wait(client, job)
        if as_json:
            typer.echo(json.dumps(result))
        else:
            print_result(TypeAdapter(Result).validate_python(result), limit)
        if csv and result["kind"] == "cut-sets":
            write_file(csv, client.download(f"/analyses/{job}/cut-sets.csv", family=result["family"]))
        elif csv:
            write_file(csv, client.download(f"/analyses/{job}/result.csv"))
        if workbook:
            write_file(workbook, client.download(f"/analyses/{job}/workbook"))


def _upload(client: "Client", files: list[Path]) -> dict[str, Any]:
    report = client.upload(*((file.name, read_file(file)[1]) for file in files))
    warn(report["warnings"])
    return report


def _pair(text: str) -> tuple[str, Any]:
    key, equals, value = text.partition("=")
    if not equals:
        raise InvalidInputError(f"--option takes KEY=VALUE, not '{text}'.")
    # The server reads numbers and true or false from text; a name such as 101 must stay text.
    key = key.replace("-", "_")
    return key, [name.strip() for name in value.split(",")] if key in ("initiators", "longest_interval") else value


def _wait(client: "Client", job: str) -> dict[str, Any]:
    from app.commands.terminal import progress_bar

    try:
        with progress_bar() if sys.stderr.isatty() else contextlib.nullcontext() as progress:
            return client.wait(job, progress)
    except KeyboardInterrupt:
        with contextlib.suppress(TreefallError):
            client.cancel(job)
        raise

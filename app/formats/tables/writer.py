"""Writes a model as tables: CSV has one for gates and events; a workbook has a sheet for each, and one for causes."""

from collections import Counter
from typing import Any

from app.formats.common.builder import Raw
from app.formats.common.exporting import (
    overridden_members,
    point_values,
    text_names,
    warn_of_flattening,
    warn_of_losses,
)
from app.formats.common.outcomes import counted, listed
from app.formats.sheets.writer import Cell, Sheet, csv_chunks, workbook_bytes
from app.formats.tables.failure_cells import (
    DEFAULT_UNITS,
    FAILURE_FIELDS,
    NEEDED_FIELDS,
    FailureCells,
    split_error_factor,
    unit_words,
)
from app.model.document import Model
from app.model.fault_tree import Event

HEADINGS = {
    "name": "Name",
    "type": "Type",
    "description": "Description",
    "inputs": "Inputs",
    "k": "k",
    "tree": "Tree",
    "probability": "Probability",
    "frequency": "Frequency",
    "rate": "Rate",
    "time": "Time",
    "repair_time": "Repair time",
    "interval": "Test interval",
    "first_test": "First test",
    "coverage": "Proof test coverage",
    "overhaul": "Overhaul",
    "detected_rate": "Detected rate",
    "detected_repair_time": "Detected repair time",
    "scale": "Weibull scale",
    "shape": "Weibull shape",
    "shift": "Weibull shift",
    "error_factor": "Error factor",
    "state": "State",
    "location": "Location",
    "susceptibilities": "Susceptibilities",
    "recovery": "Recovery",
    "enabler": "Enabler",
}
CAUSE_HEADINGS: list[Cell] = ["Category", "Cause", "Domain", "Events", "Coupling", "Probability", "Description"]
_KEPT = (
    "locations and susceptibilities",
    "recovery marks",
    "enablers",
    "the basis",
    "the symbols of undeveloped and conditioning events",
    "inhibit and priority-AND gates, which become AND",
    "the names of fault trees",
)
_INPUTS_IN_A_CELL = 30_000  # characters; a workbook's cell holds 32,767

Record = dict[str, Cell]


def write_csv(model: Model, warnings: list[str]) -> bytes:
    gates, events = _records(model, text_names(model, warnings), warnings)
    warn_of_losses(model, "the table", warnings, _KEPT)
    return b"".join(csv_chunks(as_rows(gates + events)))


def write_workbook(model: Model, warnings: list[str]) -> bytes:
    names = text_names(model, warnings)
    gates, events = _records(model, names, warnings)
    _move_long_lists(gates, events)
    warn_of_losses(model, "the workbook", warnings, (*_KEPT, "common causes"))
    sheets = [Sheet("Gates", as_rows(gates)), Sheet("Events", as_rows(events))]
    causes: list[list[Cell]] = [
        [
            cause.category,
            cause.name or "Unnamed",
            "All" if cause.domain is None else cause.domain or "None",
            [names[key] for key in cause.events],
            cause.coupling,
            cause.probability,
            cause.description,
        ]
        for cause in model.causes.values()
    ]
    return workbook_bytes(sheets + [Sheet("Causes", [CAUSE_HEADINGS, *causes])] * bool(causes), warnings)


def as_rows(records: list[Record]) -> list[list[Cell]]:
    """The headings, then the rows. Columns that nothing fills are left out."""
    filled = {"name", "type", "description"} | {
        f for each in records for f, cell in each.items() if cell not in ("", None, [])
    }
    headings = {field: heading for field, heading in (HEADINGS | {"parent": "Parent"}).items() if field in filled}
    return [list(headings.values()), *([record.get(field) for field in headings] for record in records)]


def _records(model: Model, names: dict[str, str], warnings: list[str]) -> tuple[list[Record], list[Record]]:
    trees = {tree.top: tree.name for tree in model.trees.values()}
    drafts = {key for key, gate in model.gates.items() if gate.type == "atleast" and (gate.k or 0) > len(gate.inputs)}
    if drafts:
        named = sorted(names[key] for key in drafts)
        warnings.append(f"k is left out where it is above the number of inputs: {listed(named)}")
    gates: list[Record] = [
        {
            "name": names[key],
            "type": gate.type,
            "description": gate.description,
            "inputs": [names[child] for child in gate.inputs],
            "k": gate.k if gate.type == "atleast" and key not in drafts else None,
            "tree": trees.get(key),
        }
        for key, gate in model.gates.items()
    ]
    values, members, cells = point_values(model), overridden_members(model), FailureCells(model)
    events: list[Record] = []
    flattened, simplified = [], []
    for key, event in model.events.items():
        failure = event.failure.model_dump(mode="json", exclude_defaults=True) if event.failure else {}
        data = None if key in members else _failure(event, failure, cells)
        if event.type == "house":
            data = {"state": event.state}
        elif data is None:
            field = "frequency" if event.type == "initiating" else "probability"
            data = {field: values.get(key)}
            flattened += [event.name] * (bool(failure) and failure != {"model": field, **data})
        elif not _is_held(failure, cells):
            simplified.append(event.name)
        own: Record = {"name": names[key], "type": event.type, "description": event.description}
        own |= {"location": event.location, "susceptibilities": event.susceptibilities}
        events.append(own | data | {"recovery": event.recovery or None, "enabler": event.enabler or None})
    if any("rate" in record or "scale" in record for record in events):
        events.append({"name": "Mission time", "type": "mission time", "time": model.mission_time})
    if model.basis not in (None, "instant") or any("interval" in record for record in events):
        events.append({"name": "Time basis", "type": "time basis", "description": model.basis or "instant"})
    for name, hours in (("Period", model.period), ("Flight time", model.flight_time)):
        events += [{"name": name, "type": name.lower(), "time": hours}] if hours else []
    warn_of_flattening(model, flattened, warnings)
    if simplified:
        warnings.append(
            "Parameters and expressions are written as point values, with the error factor of a lognormal, "
            f"in {counted(len(simplified), 'event')}: {listed(simplified)}"
        )
    return gates, events


def _failure(event: Event, failure: Raw, cells: FailureCells) -> Record | None:
    """None if the columns cannot hold it."""
    if not failure or (event.type == "initiating" and failure["model"] != "frequency"):
        return None
    fields = FAILURE_FIELDS[failure["model"]]
    if not set(NEEDED_FIELDS[failure["model"]]) <= failure.keys():
        return None  # a draft
    points = {field: cells.point(field, failure[field]) for field in fields if field in failure}
    if isinstance(rate := points.get("rate"), dict) and rate["unit"] == "per-year":  # or hours would pass for years
        bare = [
            field for field, point in points.items() if DEFAULT_UNITS.get(field) == "hours" and isinstance(point, float)
        ]
        points |= {field: {"value": points[field], "unit": "hours"} for field in bare}
    record = {field: _cell(point) for field, point in points.items()}
    return None if None in record.values() else record | {"error_factor": cells.error_factor(failure[fields[0]])}


def _is_held(failure: Raw, cells: FailureCells) -> bool:
    """Whether the cells say all that there is to it."""
    main = FAILURE_FIELDS[failure["model"]][0]
    mean, factor = split_error_factor(failure[main])
    values = {field: value for field, value in failure.items() if field != "model"} | {main: mean}
    return not isinstance(factor, dict) and all(cells.point(field, value) == value for field, value in values.items())


def _cell(point: Any) -> Cell:
    return f"{point['value']!r} {unit_words(point['unit'])}" if isinstance(point, dict) else point


def _move_long_lists(gates: list[Record], events: list[Record]) -> None:
    """The inputs of a very wide gate name it as their parent."""
    by_name = {record["name"]: record for record in gates + events}
    for gate in gates:
        inputs = gate["inputs"]
        if isinstance(inputs, list) and sum(2 * len(name) + 4 for name in inputs) > _INPUTS_IN_A_CELL:
            uses = Counter(inputs)
            gate["inputs"] = [name for name in inputs if uses[name] > 1]
            for name in uses:
                parents = by_name[name].get("parent")
                by_name[name]["parent"] = [*(parents if isinstance(parents, list) else ()), str(gate["name"])]

"""Reads a model from tables of gates and events: one table for both, or a sheet or file for each."""

import re
from typing import get_args

from app.formats.builder import Builder, Raw, stem
from app.formats.causes import NameFinder
from app.formats.event_rows import EventRows
from app.formats.outcomes import counted, listed
from app.formats.sheet_reader import FoundTable, Row, plain_words
from app.model.document import Model
from app.model.fault_tree import GateType

GATE_TYPES = {plain_words(name): name for name in get_args(GateType)} | {
    "at least": "atleast",
    "vote": "atleast",
    "voting": "atleast",
    "k of n": "atleast",
    "k/n": "atleast",
    "pand": "priority-and",
    "+": "or",
    "*": "and",
}
VOTE = re.compile(r"(\d{1,7}) ?(?:/|of|oo|out of) ?(\d{1,7})")


def read_tables(name: str, tables: list[FoundTable], warnings: list[str]) -> Model:
    builder = Builder(stem(name))
    rows: dict[str, Row] = {}
    for table in tables:
        reader = EventRows(table, {})
        table.warn_of_unread_columns(warnings)
        for row in table.rows():
            if plain_words(row.cells.get("type", "")) == "mission time":
                builder.document["mission_time"] = _hours(reader, row)
            elif "name" not in row.cells:
                raise row.fault("it has no name")
            elif (key := builder.key(row.cells["name"])) in rows:
                if row.cells != rows[key].cells:
                    raise row.fault(f"'{row.cells['name']}' is already defined in row {rows[key].number}")
            else:
                rows[key] = row
                if gate := _gate(row):
                    builder.gates[key] = gate
                else:
                    builder.events[key] = reader.read(row, {"name": row.cells["name"]})
    _connect(builder, rows, warnings)
    for key, row in rows.items():
        if "tree" in row.cells and key in builder.gates:
            builder.add("trees", {"name": row.cells["tree"], "top": key})
    names = [tree["name"] for tree in builder.document["trees"].values()]
    if len(set(names)) < len(names):  # the column says which tree each gate is in, and not which it heads
        roots = set(builder.roots())
        builder.document["trees"] = {
            key: tree for key, tree in builder.document["trees"].items() if tree["top"] in roots
        }
    builder.add_trees(builder.roots())
    used = {child for gate in builder.gates.values() for child in gate["inputs"]}
    if used and (spare := [event["name"] for key, event in builder.events.items() if key not in used]):
        warnings.append(f"{name}: no gate uses {listed(spare)}")
    return builder.finish(lambda key: rows[key].place if key in rows else name)


def _hours(reader: EventRows, row: Row) -> float:
    match reader.quantity(row, "time", "time") if "time" in row.cells else None:
        case float(hours):
            return hours
        case {"value": float(amount), "unit": unit}:
            return amount * {"hours": 1, "days": 24, "years": 8760}[unit]
    raise row.fault("the mission time goes under Time")


def _gate(row: Row) -> Raw | None:
    cells = row.cells
    spelt = plain_words(cells.get("type", "")).removesuffix(" gate")
    gate: Raw = {"name": cells["name"], "description": cells.get("description", ""), "inputs": []}
    if vote := VOTE.fullmatch(spelt):
        gate |= {"type": "atleast", "k": int(vote[1])}
    elif spelt in GATE_TYPES:
        gate["type"] = GATE_TYPES[spelt]
    elif "inputs" in cells:
        raise row.fault(f"'{cells['name']}' has inputs, so its type must be one of {', '.join(get_args(GateType))}")
    else:
        return None
    if gate["type"] == "atleast" and "k" in cells:
        if not (whole := re.fullmatch(r"(\d{1,7})(?:[.,]0+)?", cells["k"])):
            raise row.fault(f"k is '{cells['k']:.60}', which is not a whole number")
        gate["k"] = int(whole[1])
    return gate


def _connect(builder: Builder, rows: dict[str, Row], warnings: list[str]) -> None:
    names = NameFinder(builder.ids)
    undefined = []
    for key, gate in builder.gates.items():
        for name in names.split(rows[key].cells.get("inputs", "")):
            if (child := names.find(name)) is None:
                builder.events[child := builder.key(name)] = {"name": name}
                undefined.append(name)
            gate["inputs"].append(child)
    listed_inputs = {key: set(gate["inputs"]) for key, gate in builder.gates.items()}
    for key, row in rows.items():
        for name in names.split(row.cells.get("parent", "")):
            if (parent := names.find(name)) is None or parent not in builder.gates:
                raise row.fault(f"its parent '{name:.200}' is not a gate of the table")
            if key not in listed_inputs[parent]:
                builder.gates[parent]["inputs"].append(key)
    for key, gate in builder.gates.items():
        vote = VOTE.fullmatch(plain_words(rows[key].cells["type"]).removesuffix(" gate"))
        if vote and int(vote[2]) != len(gate["inputs"]):
            raise rows[key].fault(f"'{gate['name']}' is {vote[0]}, and has {len(gate['inputs'])} inputs")
    if undefined:
        warnings.append(
            f"{counted(len(undefined), 'input')} had no row, and became events with no value: {listed(undefined)}"
        )

"""Reads a model from tables of gates and events: one table for both, or a sheet or file for each."""

import re
from typing import get_args

from app.formats.common.builder import Builder, Raw, stem
from app.formats.common.outcomes import counted, listed
from app.formats.common.votes import VOTE, warn_of_architecture
from app.formats.sheets.reader import DASHES, FoundTable, Row, plain_words
from app.formats.tables.causes import NameFinder
from app.formats.tables.event_rows import NUMERIC, EventRows, is_given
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


def read_tables(name: str, tables: list[FoundTable], warnings: list[str]) -> Model:
    builder = Builder(stem(name))
    rows: dict[str, Row] = {}
    children: list[tuple[str, Row]] = []  # every row, since one that is repeated may name another parent
    for table in tables:
        reader = EventRows(table)
        table.warn_of_unread(warnings)
        for row in table.rows():
            if (hours := reader.mission_time(row)) is not None:
                if builder.document.setdefault("mission_time", hours) != hours:
                    raise row.fault("an earlier row gives another mission time")
                continue
            if "name" not in row.cells:
                raise row.fault("it has no name")
            key = builder.key(row.cells["name"])
            children.append((key, row))
            if (first := rows.setdefault(key, row)) is not row:
                if any(first.cells.get(field) != text for field, text in row.cells.items() if field != "parent"):
                    raise row.fault(f"'{row.cells['name']}' is already defined in row {first.number}")
            elif gate := _gate(row):
                builder.gates[key] = gate
            else:
                builder.events[key] = reader.read(row, {"name": row.cells["name"]})
    _connect(builder, rows, children, warnings)
    _check_gates(builder, rows, warnings)
    _add_trees(builder, rows)
    used = {child for gate in builder.gates.values() for child in gate["inputs"]}
    if used and (spare := [event["name"] for key, event in builder.events.items() if key not in used]):
        warnings.append(f"{name}: no gate uses {listed(spare)}")
    if any(event.get("failure", {}).get("model") == "tested" for event in builder.events.values()):
        builder.document["basis"] = "average"
        warnings.append(f"{name}: it has tested events, so values are averages over time (the basis is 'average')")
    return builder.finish(lambda key: rows[key].place if key in rows else name)


def _gate_type(row: Row) -> str:
    return plain_words(row.cells.get("type", "")).removesuffix(" gate")


def is_gate_row(row: Row) -> bool:
    return _gate_type(row) in GATE_TYPES


def _gate(row: Row) -> Raw | None:
    cells, spelt = row.cells, _gate_type(row)
    gate: Raw = {"name": cells["name"], "description": cells.get("description", ""), "inputs": []}
    if vote := VOTE.fullmatch(spelt):
        gate |= {"type": "atleast", "k": int(vote[1])}
    elif spelt in GATE_TYPES:
        gate["type"] = GATE_TYPES[spelt]
    elif is_given(row, "inputs"):
        raise row.fault(f"'{cells['name']}' has inputs, so its type must be one of {', '.join(get_args(GateType))}")
    else:
        return None
    if gate["type"] == "atleast" and is_given(row, "k"):
        if not (whole := re.fullmatch(r"(\d{1,7})(?:[.,]0+)?", cells["k"])):
            raise row.fault(f"k is '{cells['k']:.60}', which is not a whole number")
        if gate.setdefault("k", int(whole[1])) != int(whole[1]):
            raise row.fault(f"'{cells['name']}' is {spelt}, and its k is {whole[1]}")
    return gate


def _connect(builder: Builder, rows: dict[str, Row], children: list[tuple[str, Row]], warnings: list[str]) -> None:
    names = NameFinder(builder.ids)
    undefined = []
    for key, gate in builder.gates.items():
        for name in names.split(rows[key].cells.get("inputs", "")):
            if (child := names.find(name)) is None:
                builder.events[child := builder.key(name)] = {"name": name}
                undefined.append(name)
            gate["inputs"].append(child)
    listed_inputs = {key: set(gate["inputs"]) for key, gate in builder.gates.items()}
    for key, row in children:
        for name in names.split(row.cells.get("parent", "")):
            if (parent := names.find(name)) is None or parent not in builder.gates:
                raise row.fault(f"its parent '{name:.200}' is not a gate of the table")
            if key not in listed_inputs[parent]:
                listed_inputs[parent].add(key)
                builder.gates[parent]["inputs"].append(key)
    if undefined:
        warnings.append(
            f"{counted(len(undefined), 'input')} had no row, and became events with no value: {listed(undefined)}"
        )


def _check_gates(builder: Builder, rows: dict[str, Row], warnings: list[str]) -> None:
    valued = []
    for key, gate in builder.gates.items():
        row = rows[key]
        if (vote := VOTE.fullmatch(spelt := _gate_type(row))) and int(vote[2]) != len(gate["inputs"]):
            raise row.fault(f"'{gate['name']}' is {spelt}, and has {len(gate['inputs'])} inputs")
        warn_of_architecture(gate["name"], spelt, warnings)
        unused = (*NUMERIC, "error_factor", "state") if "k" in gate else (*NUMERIC, "error_factor", "state", "k")
        if any(is_given(row, field) for field in unused):
            valued.append(key)
    if valued:
        warnings.append(
            f"{rows[valued[0]].place}: the values in the rows of these gates are not used: "
            f"{listed(builder.gates[key]['name'] for key in valued)}. A gate's inputs go together in one cell"
        )


def _add_trees(builder: Builder, rows: dict[str, Row]) -> None:
    named = {key: name for key in builder.gates if (name := rows[key].cells.get("tree", "-")) not in DASHES}
    roots = builder.roots()
    if len(set(named.values())) < len(named):  # the column says which tree each gate is in, and not which it heads
        named = {key: named[key] for key in roots if key in named}
    for key, name in named.items():
        builder.add("trees", {"name": name, "top": key})
    builder.add_trees(roots)

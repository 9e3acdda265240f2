"""The register of barriers as a table. Reading one updates the barriers by name, and adds those that are new."""

from collections import defaultdict
from typing import get_args

from app.errors import InvalidInputError
from app.formats.common.builder import Builder, Raw, id_for
from app.formats.common.outcomes import Updated, listed
from app.formats.sheets.reader import (
    DASHES,
    FoundTable,
    Row,
    Sheets,
    Vocabulary,
    find_tables,
    load_sheets,
    plain_words,
    split_names,
    warn_of_unread_sheets,
)
from app.formats.sheets.writer import Cell, csv_chunks
from app.model.bow_tie.barriers import BarrierCondition, BarrierType, Criticality, Effectiveness
from app.model.bow_tie.findings import findings_of
from app.model.bow_tie.lines import placements
from app.model.document import Model

_HEADINGS = {
    "name": "Barrier",
    "type": "Type",
    "owner": "Owner",
    "effectiveness": "Effectiveness",
    "criticality": "Criticality",
    "condition": "Condition",
    "standard": "Performance standard",
    "description": "Description",
    "degradations": "Degradation factors",
    # These follow from the bow-ties, so reading passes over them.
    "lines": "Stands on",
    "findings": "Findings",
}
REGISTER = Vocabulary(
    {field: heading.lower() for field, heading in _HEADINGS.items()} | {"name": "barrier|barrier name"},
    required=("name",),
)
_CHOICES: dict[str, tuple[str, ...]] = {
    "type": (*get_args(BarrierType), "modifier"),
    "effectiveness": get_args(Effectiveness),
    "criticality": get_args(Criticality),
    "condition": get_args(BarrierCondition),
}


def write_register(model: Model, warnings: list[str]) -> bytes:
    lines: defaultdict[str, list[str]] = defaultdict(list)
    findings: defaultdict[str, dict[str, None]] = defaultdict(dict)
    for tree, name, barriers in placements(model):
        for key in barriers:
            lines[key].append(f"{model.event_trees[tree].name}: {name}")
    for barrier in model.barriers.values():
        for factor in barrier.degradations:
            for key in factor.controls:
                lines[key].append(f"{barrier.name}: {factor.name}")
    for finding in (each for tree in model.event_trees for each in findings_of(model, tree)):
        for key in finding.barriers:
            findings[key][finding.message] = None
    rows: list[list[Cell]] = [[*_HEADINGS.values()]]
    for key, barrier in model.barriers.items():
        own = vars(barrier) | ({"type": "modifier"} if barrier.modifier else {})
        cells: dict[str, Cell] = own | {field: _spelt(own[field] or "") for field in _CHOICES}
        cells["degradations"] = [factor.name for factor in barrier.degradations]
        cells |= {"lines": lines[key], "findings": ". ".join(findings[key])}
        rows.append([cells[field] for field in _HEADINGS])
    if not model.barriers:
        warnings.append("The model has no barriers")
    return b"".join(csv_chunks(rows))


def register_tables(name: str, sheets: Sheets) -> list[FoundTable]:
    """One heading alone is too little to tell a register by. A table with a column Name is one of events."""
    tables = [table for table in find_tables(name, sheets, REGISTER) if len(table.columns) > 1]
    return [table for table in tables if "name" not in map(plain_words, table.headings)]


def import_register(model: Model, name: str, data: bytes) -> Updated:
    warnings: list[str] = []
    sheets = load_sheets(name, data, warnings)
    if not (tables := register_tables(name, sheets)):
        raise InvalidInputError(f"{name}: no row has the heading Barrier and another, such as Type or Owner")
    warn_of_unread_sheets(name, sheets, tables, warnings)
    return Updated(read_register(model, tables, warnings), warnings)


def read_register(base: Model, tables: list[FoundTable], warnings: list[str]) -> Model:
    """An empty cell clears its field, and a column that is missing leaves it. Degradation factors are only added."""
    builder = Builder("", base)
    barriers: dict[str, Raw] = builder.document["barriers"]
    known = {_folded(raw["name"]): key for key, raw in barriers.items()}
    rows: dict[str, Row] = {}
    added = []
    for table in tables:
        table.warn_of_unread(warnings)
        for row in table.rows():
            if not (own := row.cells.get("name")):
                raise row.fault("it names no barrier")
            if _folded(own) not in known:
                known[_folded(own)] = builder.add("barriers", {"name": own})
                added.append(own)
            if (key := known[_folded(own)]) in rows:
                raise row.fault(f"'{own:.100}' is also in row {rows[key].number}")
            rows[key] = row
            _fill(barriers[key], row)
    if added and base.barriers:
        warnings.append(f"These barriers are new, and stand on no line yet: {listed(added)}")
    return builder.finish(lambda key: rows[key].place if key in rows else tables[0].place)


def _fill(barrier: Raw, row: Row) -> None:
    for field in row.table.columns.keys() & {"owner", "standard", "description"}:
        barrier[field] = row.cells.get(field, "")
    for field in row.table.columns.keys() & _CHOICES.keys():
        barrier[field] = _choice(row, field)
    if barrier.get("type") == "modifier":
        barrier |= {"type": None, "modifier": True}
    elif "type" in row.cells:
        barrier["modifier"] = False
    factors = barrier.setdefault("degradations", [])
    for name in split_names(row.cells.get("degradations", "")):
        if all(_folded(factor["name"]) != _folded(name) for factor in factors):
            factors.append({"id": id_for(f"{name} {len(factors)}", "d"), "name": name})


def _choice(row: Row, field: str) -> str | None:
    text = row.cells.get(field)
    if text is None or text in DASHES:
        return None
    words = plain_words(text.replace("+", " and ").replace("&", " and "))
    if choice := next((each for each in _CHOICES[field] if plain_words(each) == words), None):
        return choice
    choices = ", ".join(map(_spelt, _CHOICES[field]))
    raise row.fault(f"the {field} '{text:.60}' is not one of: {choices}")


def _spelt(choice: str) -> str:
    return choice.replace("-", " ").capitalize()


def _folded(name: str) -> str:
    return " ".join(name.split()).casefold()

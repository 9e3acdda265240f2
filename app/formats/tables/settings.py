"""What a table says of the whole model: its mission time and its basis."""

import re
from collections.abc import Iterator
from typing import Any, get_args

from app.errors import InvalidInputError
from app.formats.common.builder import Raw
from app.formats.sheets.cells import column_letter
from app.formats.tables.columns.guessing import Column
from app.formats.tables.columns.headings import read_heading
from app.formats.tables.columns.table import ElementTable, Row
from app.formats.tables.event_rows import type_of
from app.formats.tables.quantities import Quantities
from app.model.document import Basis
from app.model.values.units import HOURS

AVERAGE_NOTE = "it has tested events, so values are now averages over time (the basis is 'average')"
_MISSION_TIME = re.compile(
    r"(mission[ _]?(?:time|szeit)|(?:temps|durée) de mission|tiempo de misión)([^\d=:]*)[=:]?(.*)", re.I
)


def setting_in(row: Row) -> tuple[str, Any] | None:
    """The model's field and its value, if the row's type is one such as `mission time`."""
    if not (words := type_of(row)) or not (field := words.setting):
        return None
    if field == "basis":
        if (basis := row.cells.get("description", "").casefold()) not in get_args(Basis):
            raise row.fault(f"the basis goes under Description, and is one of {', '.join(get_args(Basis))}")
        return field, basis
    if not row.has("time"):
        raise row.fault(f"the {field.replace('_', ' ')} goes under Time")
    return field, _hours(row)


def _hours(row: Row) -> float:
    quantity = Quantities(row.table).read(row, "time")
    if quantity.kind not in ("plain", "time"):
        raise row.fault(f"a time cannot have the unit '{quantity.spelt:.40}'")
    return quantity.number * next((hours for unit, hours in HOURS.items() if unit == quantity.unit), 1.0)


def mission_times_in_notes(table: ElementTable) -> Iterator[tuple[Row, float]]:
    """Such as `Mission time: 1000 h` above the headings, in one cell or several."""
    for at, (number, index, text) in enumerate(table.notes):
        if not (found := _MISSION_TIME.search(text[:200])):
            continue
        beside = [each for row, _, each in table.notes[at + 1 : at + 3] if row == number]
        typed = found[3].strip()
        unit = heading.unit if (heading := read_heading(found[1] + found[2])) else ""
        for value in [typed] if typed else [" ".join(beside), *beside[:1]]:
            column = Column(index, f"{found[1]} ({column_letter(index)}{number})", None, [], "time", unit)
            row = Row(table, number, [], {"time": value}, {"time": column})
            try:
                hours = _hours(row)
            except InvalidInputError:
                continue
            yield row, hours
            break
        else:
            table.caution(number, index, "this mission time is not read; set it in the model's settings")


def has_tested_events(events: dict[str, Raw]) -> bool:
    return any(event.get("failure", {}).get("model") == "tested" for event in events.values())

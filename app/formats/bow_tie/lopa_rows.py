"""The rows of a LOPA table: Consequence, Tolerable frequency, Cause, Frequency, and a column for each layer."""

import re
from typing import NamedTuple

from app.errors import InvalidInputError, LimitError
from app.formats.common.text import parse_number
from app.formats.sheets.reader import DASHES, FoundTable, Row, Vocabulary
from app.model.values.units import HOURS_PER_YEAR

MAX_SCENARIOS = 10_000
MAX_LAYERS = 90  # on one line; a path of an event tree may have 100 forks

LOPA = Vocabulary(
    {
        "consequence": "consequence|consequences|impact event",
        "tolerable": "tolerable frequency|tolerable|target frequency|tmel",
        "cause": "cause|initiating cause|initiating event|threat",
        "frequency": "frequency|initiating frequency|cause frequency|initiating event frequency",
    },
    required=("consequence", "cause", "frequency"),
)

_LAYER = re.compile(r"(ipl|modifier)\s*\d*\s*[:：]\s*(\S.*?)(?:\s*[(\[]PFD(?:avg)?[)\]])?", re.IGNORECASE | re.DOTALL)
_PER = r"(?:/|per)\s*"
_YEARLY = re.compile(rf"\s*(?:{_PER}(?:y|yr|year|a|annum)|p\.?a\.?)$", re.IGNORECASE)
_HOURLY = re.compile(rf"\s*{_PER}(?:h|hr|hour)$", re.IGNORECASE)
_NO_CREDIT = (*DASHES, "n/a", "na", "none")


class Credit(NamedTuple):
    name: str
    modifier: bool
    value: float


class ScenarioRow(NamedTuple):
    row: Row
    consequence: str
    tolerable: float | None
    cause: str
    frequency: float | None
    credits: list[Credit]


def scenario_rows(table: FoundTable, warnings: list[str]) -> list[ScenarioRow]:
    layers = _layer_columns(table)
    table.take_row_of_units(("tolerable", "frequency"))
    table.warn_of_unread(warnings)
    mark = table.decimal_mark(["tolerable", "frequency", *layers])
    rows: list[ScenarioRow] = []
    for row in table.rows():
        if len(rows) == MAX_SCENARIOS:
            raise LimitError(f"{table.place}: it has more than {MAX_SCENARIOS:,} scenarios, which is the limit")
        if "cause" not in row.cells:
            if row.cells.keys() & {"frequency", *layers}:
                raise row.fault("it has numbers but no cause")
            warnings.append(f"{row.place} has no cause, and is not read")
            continue
        # People write a consequence once, beside the first of its causes.
        consequence = row.cells.get("consequence") or (rows[-1].consequence if rows else None)
        if not consequence:
            raise row.fault("it names no consequence")
        credits = [
            Credit(name, modifier, value)
            for field, (name, modifier) in layers.items()
            if (value := _probability(row, field, mark)) is not None
        ]
        if len(credits) > MAX_LAYERS:
            raise LimitError(f"{row.place}: it credits more than {MAX_LAYERS} layers, which is the limit")
        tolerable, frequency = _frequency(row, "tolerable", mark), _frequency(row, "frequency", mark)
        if tolerable == 0:
            raise row.fault("the tolerable frequency must be above 0")
        rows.append(ScenarioRow(row, _name(consequence), tolerable, _name(row.cells["cause"]), frequency, credits))
    if not rows:
        raise InvalidInputError(f"{table.place}: it has the headings of a LOPA table, but no scenario")
    return rows


def _name(text: str) -> str:
    return " ".join(text.replace("\x00", "").split())[:450]


def _layer_columns(table: FoundTable) -> dict[str, tuple[str, bool]]:
    """Adds them to the table's columns. Gives each one's name, and whether it is a modifier."""
    layers: dict[str, tuple[str, bool]] = {}
    for column, heading in enumerate(table.headings):
        if match := _LAYER.fullmatch(heading[:600]):
            name, modifier = _name(match[2]), match[1].lower() == "modifier"
            if name.endswith(("(%)", "[%]")):
                raise InvalidInputError(f"{table.place}: for '{name}', put the % sign in each cell, not in the heading")
            if (field := f"layer {name.casefold()}") in layers:
                raise InvalidInputError(f"{table.place}: two columns are for the layer '{name}'")
            layers[field], table.columns[field], table.units[field] = (name, modifier), column, ""
    return layers


def _number(row: Row, field: str, text: str, mark: str | None) -> float | None:
    if not text or text.lower() in _NO_CREDIT:
        return None
    try:
        value = parse_number(text, mark)
    except InvalidInputError as error:
        raise _fault(row, field, error.message) from None
    if value < 0:
        raise _fault(row, field, f"{value:g} is below 0")
    return value


def _probability(row: Row, field: str, mark: str | None) -> float | None:
    value = _number(row, field, row.cells.get(field, ""), mark)
    if value is not None and value > 1:
        raise _fault(
            row, field, f"{value:g} is not a probability. For a risk reduction of that much, write {1 / value:g}"
        )
    return value


def _frequency(row: Row, field: str, mark: str | None) -> float | None:
    """Per year, unless the cell or its heading says per hour."""
    text, unit = row.cells.get(field, ""), row.table.units.get(field, "").strip()
    if text.lower() in _NO_CREDIT:
        return None
    if own := _YEARLY.search(text[:100]) or _HOURLY.search(text[:100]):
        text, unit = text[: own.start()], own[0]
    # Anything more in a unit, such as a multiplier, must not be passed over.
    if _HOURLY.sub("", _YEARLY.sub("", unit)).lower() not in ("", "1", "events"):
        raise _fault(row, field, f"the unit '{unit:.40}' is not known; give it per year or per hour")
    value = _number(row, field, text, mark)
    return value * HOURS_PER_YEAR if value and _HOURLY.search(unit) else value


def _fault(row: Row, field: str, cause: str) -> InvalidInputError:
    return row.fault(f"under '{row.table.headings[row.table.columns[field]]:.100}', {cause}")

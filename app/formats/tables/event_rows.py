"""Reads one row of a table as an event's fields. Model tables and event data tables share these columns."""

import re
from decimal import Decimal
from typing import Any

from app.errors import InvalidInputError
from app.formats.common.builder import Raw
from app.formats.common.text import parse_number
from app.formats.sheets.reader import DASHES, FoundTable, Row, Vocabulary, plain_words, split_names
from app.formats.tables.failure_cells import FAILURE_FIELDS, with_error_factor
from app.model.values.units import HOURS

ELEMENTS = Vocabulary(
    {
        "name": "name|event name|event|basic event|gate name|gate|event id|id",
        "type": "type|kind|gate type|event type",
        "description": "description|desc|label",
        "inputs": "inputs|input|children",
        "parent": "parent|parents",
        "k": "k",
        "tree": "tree|fault tree",
        "probability": "probability|prob|failure probability|unavailability|value|p|q",
        "frequency": "frequency|freq",
        "rate": "rate|failure rate|lambda|λ",
        "unit": "unit|units",
        "time": "time|exposure time|mission time",
        "repair_time": "repair time|mttr",
        "interval": "test interval|interval|proof test interval",
        "first_test": "first test",
        "coverage": "proof test coverage",
        "overhaul": "overhaul",
        "detected_rate": "detected rate",
        "detected_repair_time": "detected repair time",
        "enabler": "enabler",
        "scale": "weibull scale|scale",
        "shape": "weibull shape|shape",
        "shift": "weibull shift|shift",
        "error_factor": "error factor|ef",
        "state": "state",
        "location": "location",
        "susceptibilities": "susceptibilities|susceptibility",
        "recovery": "recovery",
    },
    required=("name",),
)
TAGGED = Vocabulary(ELEMENTS.fields | {"name": "tag|tag number|tag no"}, ELEMENTS.required)
# CAFTA's TYPE and RATE are codes into tables that it does not export. Prob is the value that it worked out.
_CAFTA = Vocabulary(
    {"name": "name", "probability": "prob", "description": "desc", "location": "locate", "symbol": "sym"}, ("name",)
)
NUMERIC = tuple(dict.fromkeys(field for fields in FAILURE_FIELDS.values() for field in fields))
_NEEDED = {"repairable": 2, "tested": 2, "weibull": 2}  # how many of its first fields a model needs, if not one
EVENT_TYPES = {name: name for name in ("basic", "undeveloped", "conditioning", "house", "initiating")} | {
    "event": "basic",
    "be": "basic",
    "conditional": "conditioning",
    "initiator": "initiating",
}
_TIMES = {"hours": "h|hrs?|hours?", "days": "d|days?", "years": "y|yrs?|a|years?"}
_RATES = {"per-hour": "(1?/|per )(h|hr|hour)|hours? 1", "per-year": "(1?/|per )(y|yr|a|year)|years? 1", "fit": "fits?"}
_PER_MILLION_HOURS = r"(1?/|per )(million|10\^6|10⁶|1e\+?0?6) ?(h|hrs?|hours?)|fpmh"
_NO_UNIT = r"%|1|n/a|none|mean|dimensionless|probability|((1?/|per |on )?(d|demand))|0 ?(\.\.|to)? ?1"
_UNITS = {
    "probability": {},
    "shape": {},
    "coverage": {},
    "error_factor": {},
    "rate": _RATES,
    "detected_rate": _RATES,
    "frequency": _RATES,
}
_WITH_UNIT = re.compile(
    r"(.*?[\d.])\s*((?:per|/|(?<=\s)1/)(?: ?(?:10\^6|10⁶|1e\+?0?6))?[a-z -]+|[a-z]+)", re.IGNORECASE
)
_YES, _NO = ("yes", "y", "true", "1", "x", "on"), ("no", "n", "false", "0", "off")
_NOTHING = ("", "n/a", "na", "none", "?", *DASHES)


class EventRows:
    def __init__(self, table: FoundTable) -> None:
        self.cafta = {"prob", "c", "factor", "sym"} <= set(map(plain_words, table.headings))
        if self.cafta:
            table.use(_CAFTA)
        table.take_row_of_units((*NUMERIC, "error_factor"))
        self.table = table
        self.decimal_mark = table.decimal_mark(NUMERIC)

    def read(self, row: Row, event: Raw) -> Raw:
        """`event` with what the row says. An empty cell changes nothing."""
        cells = row.cells
        event = event | {field: cells[field] for field in ("description", "location") if field in cells}
        if "type" in cells:
            spelt = plain_words(cells["type"]).removesuffix(" event")
            if spelt not in EVENT_TYPES:
                raise row.fault(f"'{cells['type']:.60}' is not a type of gate or event")
            event["type"] = EVENT_TYPES[spelt]
        elif cells.get("symbol") == "I":
            event["type"] = "initiating"
        if "susceptibilities" in cells:
            event["susceptibilities"] = [each for each in split_names(cells["susceptibilities"]) if each not in DASHES]
        event |= {field: _flag(row, field) for field in ("state", "recovery", "enabler") if is_given(row, field)}
        given = [field for field in NUMERIC if is_given(row, field)]
        if event.get("type") == "house" and given == ["probability"] and not is_given(row, "state"):
            return event | {"state": _flag(row, "probability")}
        if given == ["frequency"] and "type" not in cells:
            event["type"] = "initiating"
        if given or (is_given(row, "error_factor") and "failure" in event):
            event["failure"] = self._failure(row, given, event)
        return event

    def mission_time(self, row: Row) -> float | None:
        """In hours, if the row is the one that gives it."""
        if plain_words(row.cells.get("type", "")) != "mission time":
            return None
        match self.quantity(row, "time", "time") if "time" in row.cells else None:
            case float(hours):
                return hours
            case {"value": float(amount), "unit": unit}:
                return amount * HOURS[unit]
        raise row.fault("the mission time goes under Time")

    def _failure(self, row: Row, given: list[str], event: Raw) -> Raw:
        values = self._values(row, given, event)
        model = model_of(row, values)
        if is_given(row, "error_factor"):
            main = FAILURE_FIELDS[model][0]
            values[main] = with_error_factor(values[main], self.quantity(row, "error_factor", "error_factor"))
        return {"model": model, **values}

    def _values(self, row: Row, given: list[str], event: Raw) -> Raw:
        old = event.get("failure", {})
        # One column of values may hold the initiators' frequencies too.
        as_frequency = event.get("type") == "initiating" and "frequency" not in self.table.columns
        as_frequency = as_frequency and given == ["probability"] and old.get("model") != "probability"
        values = {"frequency": self.quantity(row, "probability", "frequency")} if as_frequency else {}
        values = values or {field: self.quantity(row, field, field) for field in given}
        return {"probability": 1.0} if self.cafta and values == {"probability": -1} else values

    def quantity(self, row: Row, column: str, field: str) -> Any:
        """A number, with any unit from its cell, the Unit column or the heading."""
        text, units = row.cells[column], _UNITS.get(field, _TIMES)
        unit = self.table.units[column]
        if field in (fields[0] for fields in FAILURE_FIELDS.values()):  # the Unit column is about the main value
            unit = row.cells["unit"] if is_given(row, "unit") else unit
        if units and len(text) < 100 and (match := _WITH_UNIT.fullmatch(text)):
            text, unit = match.groups()
        try:
            value = parse_number(text + "%" * (unit == "%" and "%" not in text), self.decimal_mark)
        except InvalidInputError as error:
            raise row.fault(f"under '{self.table.headings[self.table.columns[column]]}', {error.message}") from None
        spelt = re.sub(r" ?/ ?", "/", plain_words(unit)).strip()
        if not spelt or (not units and re.fullmatch(_NO_UNIT, spelt)):
            return value
        if not units:
            raise row.fault(f"its {field.replace('_', ' ')} has the unit '{unit:.40}'; a rate goes under Rate")
        if units is _RATES and re.fullmatch(_PER_MILLION_HOURS, spelt):
            return {"value": float(Decimal(repr(value)).scaleb(3)), "unit": "fit"}
        for name, pattern in units.items():
            if re.fullmatch(pattern, spelt):
                return {"value": value, "unit": name}
        raise row.fault(f"the unit '{unit:.40}' of its {field.replace('_', ' ')} is none of {', '.join(units)}")


def is_given(row: Row, field: str) -> bool:
    """A spreadsheet's `#N/A` counts as given, and so is refused: it is a look-up that failed."""
    return row.cells.get(field, "").casefold() not in _NOTHING


def model_of(row: Row, values: Raw) -> str:
    for model, fields in FAILURE_FIELDS.items():
        if set(fields[: _NEEDED.get(model, 1)]) <= values.keys() <= set(fields):
            return model
    named = " and ".join(field.replace("_", " ") for field in values)
    raise row.fault(
        f"'{row.cells['name']}' has {named}; give a probability, a frequency, a rate (alone, or with a time, "
        "a repair time or a test interval), or a Weibull scale and shape"
    )


def _flag(row: Row, field: str) -> bool:
    text = row.cells[field].casefold()
    if digit := re.fullmatch(r"([01])[.,]0+(e[+-]?0+)?", text):
        text = digit[1]
    if text not in _YES + _NO:
        raise row.fault(f"the {field} '{row.cells[field]:.60}' is neither yes nor no")
    return text in _YES

"""Reads one row of a table as an event's fields. Model tables and event data tables share these columns."""

import math
import re
from contextlib import suppress
from typing import Any

from app.errors import InvalidInputError
from app.formats.common.builder import Raw
from app.formats.sheets.reader import DASHES, split_names
from app.formats.tables.columns.meanings import MEANINGS, QUANTITIES
from app.formats.tables.columns.table import ElementTable, Row
from app.formats.tables.columns.type_words import TypeWords, read_type
from app.formats.tables.columns.units import folded
from app.formats.tables.failure_cells import DEFAULT_UNITS, FAILURE_FIELDS, NEEDED_FIELDS, with_error_factor
from app.formats.tables.quantities import Quantities
from app.model.values.units import HOURS, PER_HOURS

FAILURE_DATA = tuple(each for each in QUANTITIES if each not in ("error_factor", "quantity"))
_YES = ("yes", "y", "true", "1", "x", "on", "ja", "j", "wahr", "oui", "vrai", "si", "verdadero")
_NO = ("no", "n", "false", "0", "off", "nein", "falsch", "non", "faux", "falso")
_NO_TYPE = TypeWords()
_TIMES = tuple(field for field, unit in DEFAULT_UNITS.items() if unit == "hours")
_CERTAIN = -math.log(0.01)  # the rate x time at which failure is 99% likely
_HIGHEST_LIKELY_RATE = 5e-3  # per hour: over 40 failures a year
_ROUGHLY = 0.1  # how near a worked-out probability must be to pass for the result of the data beside it


class EventRows:
    is_update = False

    def __init__(self, table: ElementTable, mission_time: float) -> None:
        self.table, self.mission_time = table, mission_time
        self.quantities = Quantities(table)

    def read(self, row: Row, event: Raw) -> Raw:
        """`event` with what the row says. An empty cell changes nothing."""
        cells, words = row.cells, type_of(row)
        event = event | {field: cells[field] for field in ("description", "location") if field in cells}
        if words is None:
            raise row.fault(f"'{unknown_type(row):.60}' is not a type of gate or event")
        if words.event or cells.get("symbol") == "I":
            event["type"] = words.event or "initiating"
        if row.has("data_source"):
            event["data_source"] = cells["data_source"][:500]
        if "susceptibilities" in cells:
            event["susceptibilities"] = [each for each in split_names(cells["susceptibilities"]) if each not in DASHES]
        event |= {field: flag(row, field) for field in ("state", "recovery", "enabler") if row.has(field)}
        given = [meaning for meaning in FAILURE_DATA if meaning in cells and row.has(meaning)]
        if given in (["probability"], ["value"]) and not row.has("state"):
            is_true_or_false = cells[given[0]].casefold() in ("true", "false") and not words.event
            if event.get("type") == "house" or is_true_or_false:
                return event | {"type": "house", "state": flag(row, given[0])}
        if given or (row.has("error_factor") and "failure" in event):
            old = event.get("failure")
            event["failure"] = self._failure(row, given, event)
            self._settle_type(row, event, words)
            if event["failure"] != old:
                self._caution_of_rate(row, event["failure"])
        return event

    def _settle_type(self, row: Row, event: Raw, words: TypeWords) -> None:
        model = event["failure"]["model"]
        if model == "frequency" and event.get("type") != "initiating":
            if words.event:
                row.caution("type", "an event with a frequency is read as an initiating event")
            event["type"] = "initiating"
        elif model == "probability" and event.get("type") == "initiating" and not self.is_update:
            row.caution("probability", "a probability is not per year, so this is a basic event; else give a frequency")
            event["type"] = "basic"

    def _failure(self, row: Row, given: list[str], event: Raw) -> Raw:
        values = self._values(row, given, event)
        model = model_of(row, values)
        if row.has("error_factor"):
            main = FAILURE_FIELDS[model][0]
            values[main] = with_error_factor(values[main], self.quantity(row, "error_factor", "error_factor"))
        return {"model": model, **values}

    def _values(self, row: Row, given: list[str], event: Raw) -> Raw:
        """The row's numbers, by the field of the failure model that each fills."""
        values: Raw = {}
        for meaning in given:
            field = self._field_for(row, meaning, event)
            value = self.quantity(row, meaning, field)
            if (
                not math.isclose(_plain(values.setdefault(field, value)), _plain(value), rel_tol=0.01)
                and values[field] is not value
            ):
                raise row.fault(f"'{row.name}' has two different values for its {MEANINGS[field].label.lower()}")
        if self.table.is_cafta and values == {"probability": -1}:
            return {"probability": 1.0}
        self._drop_what_adds_nothing(row, values)
        if (share := values.pop("diagnostic_coverage", None)) is not None:
            self._split_dangerous_rate(row, values, _plain(share))
        if values.get("detected_rate") is not None and _plain(values["detected_rate"]) == 0:
            values = {
                field: value for field, value in values.items() if "interval" in values or "detected" not in field
            }
        return self._for_all_items(row, values) if row.has("quantity") else values

    def _field_for(self, row: Row, meaning: str, event: Raw) -> str:
        if meaning not in ("value", "rate", "mtbf", "probability"):
            return meaning
        kind = None
        if meaning != "probability" or event.get("type") == "initiating":
            with suppress(InvalidInputError):  # it is raised again when the cell is read
                kind = self.quantities.read(row, meaning).kind
        is_initiating = event.get("type") == "initiating"
        if kind == "demand" or meaning == "probability":
            return "frequency" if kind == "rate" else "probability"
        stated = value_kind(row)
        if is_initiating or stated == "frequency":
            is_probability = meaning == "value" and event.get("failure", {}).get("model") == "probability"
            return "probability" if is_probability or stated == "probability" else "frequency"
        if meaning != "value":
            return "probability" if stated == "probability" and kind == "plain" else "rate"
        if kind == "rate" and not stated:
            row.caution(
                meaning, "by its unit this is read as a failure rate; for a frequency, give the type initiating"
            )
        return "rate" if kind == "rate" or stated in ("rate", "mtbf") else "probability"

    def quantity(self, row: Row, meaning: str, field: str) -> Any:
        """The cell as an expression for the field."""
        quantity = self.quantities.read(row, meaning)
        is_mtbf = meaning == "mtbf" or (meaning == "value" and value_kind(row) == "mtbf")
        dimension = "time" if is_mtbf else MEANINGS[field].dimension
        if quantity.kind not in ("plain", dimension) and (quantity.kind, dimension) != ("demand", "plain"):
            hint = "; a rate goes under Rate" if quantity.kind == "rate" and field == "probability" else ""
            raise row.fault(f"its {MEANINGS[field].label.lower()} has the unit '{quantity.spelt:.40}'{hint}")
        if is_mtbf:
            if quantity.number <= 0:
                raise row.fault(f"its MTBF is {quantity.number:g}, and must be above 0")
            if quantity.unit == "years":
                return {"value": 1 / quantity.number, "unit": "per-year"}
            rate = 1 / _plain(quantity.expression)
            return {"value": rate, "unit": "per-hour"} if quantity.unit or field == "frequency" else rate
        if field == "frequency" and meaning == "rate" and not quantity.unit:
            row.caution(meaning, "a rate with no unit is per hour, even that of an initiating event")
            return {"value": quantity.number, "unit": "per-hour"}
        if "coverage" in field and 1 < quantity.number <= 100:  # it can only be a percentage
            return quantity.number / 100
        return quantity.expression

    def _drop_what_adds_nothing(self, row: Row, values: Raw) -> None:
        """A sheet often shows a result beside its data, or fills a column for rows that do not need it."""
        unused = []
        if "rate" in values and "time" in values and values.keys() & {"interval", "repair_time"}:
            unused.append("time")
        if "rate" in values and "probability" in values and self._is_worked_out(values):
            unused.append("probability")
        if "rate" not in values and values.keys() & {"probability", "frequency"}:
            unused += [field for field in ("time", "interval", "repair_time") if field in values]
        for field in unused:
            del values[field]
            row.caution(field, f"the {MEANINGS[field].label.lower()} is not used, beside the event's other data")

    def _is_worked_out(self, values: Raw) -> bool:
        rate, shown = _plain(values["rate"]), _plain(values["probability"])
        hours = {field: _plain(values[field]) for field in ("time", "interval", "repair_time") if field in values}
        spans = [self.mission_time, *hours.values(), hours.get("interval", 0) / 2 + hours.get("repair_time", 0)]
        results = [result for span in spans if rate * span > 0 for result in (rate * span, -math.expm1(-rate * span))]
        return any(math.isclose(result, shown, rel_tol=_ROUGHLY) for result in results)

    def _split_dangerous_rate(self, row: Row, values: Raw, share: float) -> None:
        if not 0 <= share <= 1:
            raise row.fault(f"the diagnostic coverage of '{row.name}' is outside 0..1")
        if share and ("rate" not in values or "detected_rate" in values):
            raise row.fault(
                f"'{row.name}' has a diagnostic coverage, which needs a dangerous rate and no detected rate"
            )
        if share:
            values |= {"rate": _times(values["rate"], 1 - share), "detected_rate": _times(values["rate"], share)}

    def _for_all_items(self, row: Row, values: Raw) -> Raw:
        count = _plain(self.quantity(row, "quantity", "quantity"))
        if not count >= 0:
            raise row.fault(f"the quantity of '{row.name}' is not a number of 0 or more")
        if count == 1:
            return values
        row.caution("quantity", "the event occurs when any one of its quantity fails; redundant items need a gate")
        values |= {
            field: _times(values[field], count) for field in values.keys() & {"rate", "detected_rate", "frequency"}
        }
        if 0 <= (chance := _plain(values.get("probability"))) < 1:
            values["probability"] = -math.expm1(count * math.log1p(-chance))
        elif "scale" in values or isinstance(values.get("probability"), dict):
            raise row.fault(f"'{row.name}' has a quantity, which needs a rate, a frequency or a plain probability")
        return values

    def _caution_of_rate(self, row: Row, failure: Raw) -> None:
        meaning = next((each for each in ("rate", "mtbf", "value") if row.has(each)), None)
        if meaning is None or "rate" not in failure:
            return
        given = _without_spread(failure["rate"])
        rate = _plain(given)
        if isinstance(given, dict) and given.get("unit") == "per-year":
            for field in _TIMES:
                if (
                    row.has(field)
                    and isinstance(failure.get(field), float)
                    and not self.quantities.read(row, field).unit
                ):
                    label = MEANINGS[field].label.lower()
                    row.caution(field, f"the {label} has no unit, and is read in hours although the rate is yearly")
        hours = _plain(failure.get("interval", failure.get("time", self.mission_time)))
        is_certain = (
            rate * _plain(failure["repair_time"]) > 99 if failure["model"] == "repairable" else rate * hours > _CERTAIN
        )
        is_bare = isinstance(given, float)
        if is_certain or (is_bare and rate > _HIGHEST_LIKELY_RATE and not self.is_update):
            effect = "makes failure all but certain" if is_certain else "means over 40 failures a year"
            advice = (
                "With no unit it is read in hours; if it is in FIT or years, say so" if is_bare else "Check its unit"
            )
            row.caution(meaning, f"the {'MTBF' if meaning == 'mtbf' else 'rate'} {effect}. {advice}")


def _without_spread(expression: Any) -> Any:
    if isinstance(expression, dict) and expression.get("operation") == "lognormal-deviate":
        return expression["arguments"][0]
    return expression


def _plain(expression: Any) -> float:
    """In hours or per hour. NaN, which compares with nothing, for what is not a typed number."""
    match _without_spread(expression):
        case float(number):
            return number
        case {"value": value, "unit": unit}:
            return _plain(value) * HOURS[unit] if unit in HOURS else _plain(value) / PER_HOURS[unit]
    return math.nan


def _times(expression: Any, factor: float) -> Any:
    match expression:
        case float(number):
            return float(f"{number * factor:.15g}")
        case {"value": value, "unit": unit}:
            return {"value": _times(value, factor), "unit": unit}
    return {"operation": "mul", "arguments": [expression, factor]}


def _type_cells(row: Row) -> list[str]:
    return [text for text in row.lists.get("type", ()) if text.casefold() not in ("n/a", *DASHES)]


def unknown_type(row: Row) -> str:
    return next((text for text in _type_cells(row) if read_type(text) is None), "")


def type_of(row: Row) -> TypeWords | None:
    """What the row's Type and Gate columns say together; None if one says something unknown."""
    cells = _type_cells(row)
    if len(cells) < 2:
        return read_type(cells[0]) if cells else _NO_TYPE
    together = _NO_TYPE
    for text in cells:
        if (words := read_type(text)) is None:
            return None
        if words.gate and together.gate and words.gate != together.gate:
            raise row.fault(f"'{row.name}' has two types of gate")
        together = TypeWords._make(own or earlier for own, earlier in zip(words, together, strict=True))
    return together


def value_kind(row: Row) -> str | None:
    words = read_type(row.cells["value_kind"]) if row.has("value_kind") else type_of(row)
    return words.value_kind if words else None


def model_of(row: Row, values: Raw) -> str:
    for model, fields in FAILURE_FIELDS.items():
        if set(NEEDED_FIELDS[model]) <= values.keys() <= set(fields):
            return model
    named = " and ".join(field.replace("_", " ") for field in values)
    raise row.fault(
        f"'{row.name}' has {named}; give a probability, a frequency, a rate (alone, or with a time, "
        "a repair time or a test interval), or a Weibull scale and shape"
    )


def flag(row: Row, meaning: str) -> bool:
    text = folded(row.cells[meaning])
    if digit := re.fullmatch(r"([01])[.,]0+(e[+-]?0+)?", text):
        text = digit[1]
    if text not in _YES + _NO:
        raise row.fault(f"the {meaning} '{row.cells[meaning]:.60}' is neither yes nor no")
    return text in _YES

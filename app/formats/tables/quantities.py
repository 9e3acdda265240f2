"""Reads a cell's number with its unit, which can be in the cell, in a Unit column, or in or near the heading."""

import re
from decimal import Decimal
from itertools import islice
from typing import Any, NamedTuple

from app.errors import InvalidInputError
from app.formats.common.text import FULL_WIDTH, parse_number, with_plain_powers
from app.formats.sheets.cells import marks
from app.formats.tables.columns.guessing import Column, suits
from app.formats.tables.columns.meanings import MEANINGS, QUANTITIES
from app.formats.tables.columns.table import ElementTable, Row
from app.formats.tables.columns.units import OFFERED, Unit, folded, parse_unit, says_something

MAIN_VALUES = ("probability", "rate", "frequency", "value", "mtbf", "scale")
_MEASURED = [each for each in QUANTITIES if each in MAIN_VALUES or MEANINGS[each].dimension != "plain"]
_NUMBER_THEN_UNIT = re.compile(
    r"('?[+\-−]?(?:10\^[+\-−]?\d+|[.,]?\d(?:[\d.,]|[\s'’](?=\d{3}\b))*(?:[ed][+\-−–]?\d+| ?[x×*·] ?10\^[+\-−]?\d+)?))"
    r"\s*((?!\d).*|1 ?/.*|10\^.*)",
    re.IGNORECASE,
)
_CLOCK = re.compile(r"(\d{1,7}):([0-5]\d)(?::([0-5]\d))?")
_PERIODS = {
    "daily|taglich": "1 day",
    "weekly|wochentlich|hebdomadaire|semanal": "7 days",
    "monthly|monatlich|mensuel(le)?|mensual": "1 month",
    "quarterly|vierteljahrlich|trimestriel(le)?|trimestral": "3 months",
    "annual(ly)?|yearly|jahrlich|annuel(le)?|anual": "1 year",
}
_LIKE_THOUSANDS = re.compile(r"[1-9]\d{0,2}\.\d{3}").fullmatch
_NO_UNIT = Unit("plain")


class Quantity(NamedTuple):
    number: float
    kind: str
    unit: str | None
    """The model's unit, if one was written anywhere."""
    spelt: str

    @property
    def expression(self) -> Any:
        return {"value": self.number, "unit": self.unit} if self.unit else self.number


class Quantities:
    def __init__(self, table: ElementTable) -> None:
        self.table = table
        self._unit_columns = table.having("unit")
        self._spellings = {column: set(column.values) for column in self._unit_columns}

    def read(self, row: Row, meaning: str) -> Quantity:
        column = row.columns[meaning]
        text, own_unit = _split(row.cells[meaning], MEANINGS[meaning].dimension == "time")
        number = self._number(row, meaning, text)
        beside = "" if own_unit else self._unit_cells(row).get(meaning, "")
        spelt = own_unit or beside or column.unit
        if (unit := parse_unit(spelt)) is None:
            known = ", ".join(OFFERED.get(str(MEANINGS[meaning].dimension), OFFERED["rate"]))
            raise row.fault(f"the unit '{spelt:.40}' of its {MEANINGS[meaning].label.lower()} is none of {known}")
        # A heading's multiplier also holds for a unit from elsewhere, unless the cell is complete without it.
        over = parse_unit(column.unit) or _NO_UNIT
        is_multiplied = (
            unit.scale == 1 and unit.factor == 1 and (over.kind == "plain" or (beside and over.stored == unit.stored))
        )
        scale = Decimal(1) if "%" in text else over.scale if is_multiplied else unit.scale
        if unit.kind == "plain" and not says_something(unit._replace(scale=Decimal(1))) and over.stored:
            unit = over
        if scale > 1 and unit.kind != "time" and MEANINGS[meaning].dimension != "time" and not own_unit:
            scale = 1 / scale  # `λ x 10^6` heads rates that have been multiplied by it
        if not own_unit and (scale < Decimal("1e-4") or unit.stored == "fit") and 0 < number < 1e-4:
            row.caution(meaning, f"the number is very small to be in '{spelt:.40}', as it is read; is it per hour?")
        return Quantity(float(Decimal(repr(number)) * scale * unit.factor), unit.kind, unit.stored, spelt)

    def _number(self, row: Row, meaning: str, text: str) -> float:
        cell = marks(row.sheet_cell(meaning))
        mark = "." if cell.is_number else self.table.decimal_mark
        chosen, is_time = self.table.mapping.decimal_mark, MEANINGS[meaning].dimension == "time"
        if chosen and not cell.is_number:
            text = re.sub(rf"(?<=\d)\{'.' if chosen == ',' else ','}(?=\d{{3}}(?![\deE]))", "", text)
        elif not cell.is_number and is_time and mark in (".", ",") and (whole := _whole_number(text, mark)):
            row.caution(meaning, f"'{text}' is read as {whole}, since other numbers here have a decimal '{mark}'")
            text = whole
        elif not cell.is_number and _LIKE_THOUSANDS(text) and is_time and mark in (None, "."):
            row.caution(meaning, f"'{text}' is read as {float(text):g}, not as {text.replace('.', '')}")
        try:
            return parse_number(text, mark)
        except InvalidInputError as error:
            hint = "; the spreadsheet has made a date of it" if cell.day else ""
            raise row.fault(f"under '{row.columns[meaning].title}', {error.message}{hint}") from None

    def _unit_cells(self, row: Row) -> dict[str, str]:
        """The unit that the row's Unit columns give to each of its numbers."""
        units: dict[str, str] = {}
        if not self._unit_columns:
            return units
        given = sorted(
            (each for each in _MEASURED if row.has(each)),
            key=lambda each: row.columns[each].index,
        )
        start = 0
        for column in self._unit_columns:
            text = row.texts.get(column, "")
            left = [each for each in given if start <= row.columns[each].index < column.index]
            if parse_unit(text) != _NO_UNIT and text.casefold() not in ("na", "?"):
                units |= dict.fromkeys(
                    self._governed(row, column, text, left, [each for each in given if each not in units]), text
                )
            elif not text and left and self._is_bare(row, left[-1]) and self._is_given_elsewhere(column, left[-1]):
                row.caution(left[-1], "its Unit cell is empty, so the number is read in hours or per hour")
            start = column.index
        return units

    def _is_given_elsewhere(self, column: Column, meaning: str) -> bool:
        return any(suits(unit, meaning) for unit in islice(self._spellings[column], 100))

    def _is_bare(self, row: Row, meaning: str) -> bool:
        has_unit = (parse_unit(row.columns[meaning].unit) or _NO_UNIT).stored or _split(row.cells[meaning], False)[1]
        return not has_unit and meaning not in ("probability", "frequency", "value")

    def _governed(self, row: Row, column: Column, text: str, left: list[str], free: list[str]) -> list[str]:
        """The numbers that a Unit cell is about: those to its left that it suits, or else any that it suits."""
        unit, named = parse_unit(text), column.heading.unit_of if column.heading else None
        main = [each for each in free if each in MAIN_VALUES]
        if named in free and named != "time":
            return [str(named)]
        if unit is None or unit.kind in ("plain", "demand"):
            return left[-1:] if len(self._unit_columns) > 1 else main[:1] or left[-1:]
        if left and left[-1] in MAIN_VALUES and not suits(text, left[-1]) and not named:
            is_settled = bool(row.columns[left[-1]].unit) and unit.kind == "time"
            if not is_settled:
                return left[-1:]  # to be refused
        is_for_all = named == "time" or (unit.kind == "rate" and len(self._unit_columns) == 1)
        suited = [each for each in (free if is_for_all else left) if suits(text, each)]
        if not suited and len(self._unit_columns) == 1:
            suited = [each for each in free if suits(text, each)] or (main[:1] if unit.kind == "rate" else [])
        bare = [each for each in suited if not (parse_unit(row.columns[each].unit) or _NO_UNIT).stored]
        if unit.kind == "time" and len(bare) > 1 and not named:
            row.table.caution(row.number, column.index, "this unit is taken for each time that has none of its own")
        return bare or [each for each in suited if each in MAIN_VALUES or [each] == left[-1:]][:1]


def _whole_number(text: str, decimal_mark: str) -> str | None:
    """`8,760` as `8760`, where the decimal mark is the point."""
    separator = "," if decimal_mark == "." else "."
    return text.replace(separator, "") if re.fullmatch(rf"[1-9]\d{{0,2}}\{separator}\d{{3}}", text) else None


def _split(text: str, is_time: bool) -> tuple[str, str]:
    """A cell's number and its unit."""
    if len(text) > 100 or re.fullmatch(r"[\d.]+([eE][+-]?\d+)?", text):
        return text, ""
    text = with_plain_powers(text).translate(FULL_WIDTH)
    if is_time and (clock := _CLOCK.fullmatch(text)):
        return f"{int(clock[1]) * 3600 + int(clock[2]) * 60 + int(clock[3] or 0)}/3600", "hours"
    if is_time:
        text = next((period for words, period in _PERIODS.items() if re.fullmatch(words, folded(text))), text)
    text = re.sub(r"(?<=\d) in (?=\d)", "/", re.sub(r"^once\b", "1", text, flags=re.IGNORECASE))
    parts = _NUMBER_THEN_UNIT.fullmatch(text)
    if not parts or not re.search(r"[^\W\d]", re.sub(r"\d[eE]", "", parts[2])):
        return text, ""
    return parts[1], parts[2]

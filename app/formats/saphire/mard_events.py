"""Reads the basic events of a MAR-D export: `.BEI` has their failure data, and `.BED` their descriptions."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from app.errors import InvalidInputError
from app.formats.common.builder import Builder, Raw, frequency, probability
from app.formats.common.outcomes import listed
from app.formats.common.text import parse_number
from app.formats.saphire.gates import CONSTANTS, PASS
from app.formats.saphire.mard_files import Line, MardFiles

_COLUMNS = "name,fdt,udc,udt,udvalue,prob,lambda,tau,mission,init,pf,udvalue2,calc. prob,freq"  # if the file has none
_ROUNDING = 1e-3  # Calc. Prob has four figures, and so have the numbers that it was worked out from
_WORKED_OUT = {"C": "by a plug-in", "R": "by a CCF model", "X": "by SPAR-H", "S": "from a fault tree"}


class _Row:
    def __init__(self, line: Line, columns: list[str]) -> None:
        self.place = line.place
        self.cells = defaultdict(str, zip(columns, line.cells, strict=False))
        self.name, self.calculation = self.cells["name"], self.cells["fdt"].upper()

    def number(self, column: str) -> float | None:
        if not (text := self.cells[column]).strip("-E"):  # SAPHIRE writes no value as ------E----
            return None
        try:
            return parse_number(text)
        except InvalidInputError as error:
            raise InvalidInputError(f"{self.place}: under '{column}', {error.message}") from None


class Events:
    def __init__(self, files: MardFiles, builder: Builder) -> None:
        self.builder = builder
        self.descriptions = files.descriptions("BED", cells_after=1)
        self.rows: dict[str, _Row] = {}
        self.places: dict[str | None, str] = {}
        self._remarks: dict[str, dict[str, None]] = defaultdict(dict)
        self._classes: dict[tuple[str, str], str] = {}
        headings = next(
            (line for line in files.lines("BEI") if line.text.lstrip("* ").lower().startswith("name")), None
        )
        columns = [cell.strip("* ").lower() for cell in headings.cells] if headings else []
        for line in files.rows("BEI"):
            row = _Row(line, columns if "fdt" in columns else _COLUMNS.split(","))
            if self.rows.setdefault(row.name, row).cells != row.cells:
                self._remark("Only the first model type and phase is read for", row.name)
            if row.cells["pf"]:
                self._remark("Process flags are not read, so successes count in full. They are set for", row.name)

    def key(self, name: str) -> str | None:
        """The event's id, once it is added to the model; None if SAPHIRE ignores it."""
        row = self.rows.get(name)
        if name == PASS or (row and row.calculation == "I"):
            return None
        if name in CONSTANTS:
            return self.builder.constant(CONSTANTS[name])
        if (key := self.builder.key(name)) not in self.builder.events:
            data = self.data(name)
            self.builder.events[key] = {"name": name, "description": self.descriptions.get(name, ""), **data}
            if row:
                self.places[key] = row.place
        return key

    def data(self, name: str) -> Raw:
        """An event's type and failure data."""
        row = self.rows.get(name)
        if row and row.calculation in ("T", "F"):
            return {"type": "house", "state": row.calculation == "T"}
        if row and row.cells["init"].upper() == "I":
            return {"type": "initiating", "failure": self._frequency(row)}
        if row and (failure := self._failure(row)):
            return {"failure": failure}
        self._remark("No .BEI file gives a value for", name)
        return {}

    def _frequency(self, row: _Row) -> Raw | None:
        if (value := self._point_value(row)) is None:
            return None
        unit, uncertain = row.cells["freq"].upper(), self._uncertain(row, value)
        if unit not in ("", "Y", "H"):
            self._remark(f"The frequency unit '{unit:.10}' is not known, and is taken as per year, for", row.name)
        return frequency({"value": uncertain, "unit": "per-hour"} if unit == "H" else uncertain)

    def _failure(self, row: _Row) -> Raw | None:
        """SAPHIRE's own value decides. A rate is kept where it gives that value, which it does not for a template's."""
        value, rate, hours = self._point_value(row), row.number("lambda"), row.number("mission")
        if row.calculation == "3" and rate and hours and min(rate, hours) > 0:
            by_rate = -math.expm1(-rate * hours)
            if value is None or math.isclose(by_rate, value, rel_tol=_ROUNDING):
                return {"model": "rate", "rate": self._uncertain(row, rate), "time": hours}
        if value is None:
            return None
        if row.calculation in ("1", "V", "N"):
            return probability(self._uncertain(row, value))
        how = _WORKED_OUT.get(row.calculation, f"by its calculation type {row.calculation:.10}")
        self._remark(f"The value that SAPHIRE worked out {how} is kept as a fixed probability, for", row.name)
        return probability(value)

    def _point_value(self, row: _Row) -> float | None:
        value = row.number("calc. prob")
        return row.number("prob") if value is None and row.calculation in ("1", "V", "N") else value

    def _uncertain(self, row: _Row, mean: float) -> Any:
        kind, spread = row.cells["udt"].upper(), row.number("udvalue")
        if not kind or not mean:
            return mean
        if (distribution := _distribution(kind, mean, spread or 0)) is None:
            self._remark(f"The uncertainty distribution '{kind:.10}' is not read, for", row.name)
            return mean
        if not (correlation_class := row.cells["udc"]):
            return distribution
        # The events of a class are sampled together, as the users of one parameter are.
        if (signature := (correlation_class, repr(distribution))) not in self._classes:
            self._classes[signature] = self.builder.add(
                "parameters", {"name": correlation_class, "value": distribution}
            )
        return {"parameter": self._classes[signature]}

    def _remark(self, remark: str, name: str) -> None:
        self._remarks[remark][name] = None

    def warnings(self) -> Iterator[str]:
        return (f"{remark} {listed(names)}" for remark, names in self._remarks.items())


def _distribution(kind: str, mean: float, spread: float) -> Raw | None:
    """SAPHIRE gives the mean and one more number: an error factor, a deviation, a beta's b or a gamma's shape."""
    if kind == "L" and spread > 1:
        return {"operation": "lognormal-deviate", "arguments": [mean, spread, 0.95]}
    if kind == "N" and spread > 0:
        return {"operation": "normal-deviate", "arguments": [mean, spread]}
    if kind == "B" and spread > 0 and mean < 1:
        return {"operation": "beta-deviate", "arguments": [mean * spread / (1 - mean), spread]}
    if kind == "G" and spread > 0:
        return {"operation": "gamma-deviate", "arguments": [spread, mean / spread]}
    return None

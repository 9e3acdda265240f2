"""Reads a row onto an event that exists. A cell that says what the event already has leaves that as it is."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from app.errors import InvalidInputError
from app.formats.common.builder import Raw
from app.formats.common.exporting import overridden_members, point_values
from app.formats.sheets.writer import cell_text, join_names
from app.formats.tables.columns.table import ElementTable, Row
from app.formats.tables.event_rows import EventRows, model_of
from app.formats.tables.failure_cells import FAILURE_FIELDS, FailureCells, agree, split_error_factor, with_error_factor
from app.model.document import Model


class EventUpdates(EventRows):
    is_update = True

    def __init__(self, table: ElementTable, model: Model) -> None:
        super().__init__(table, model.mission_time)
        self.model, self.cells = model, FailureCells(model)
        self.parameters = {parameter.name: key for key, parameter in model.parameters.items()}
        self.points, self.overridden = point_values(model), overridden_members(model)
        self._key = ""  # the event that is being updated, and its failure data
        self._old: Raw = {}

    def update(self, row: Row, key: str, event: Raw) -> Raw:
        self._key, self._old = key, event.get("failure", {})
        texts = {field: event.get(field, "") for field in ("description", "location")}
        texts["susceptibilities"] = join_names(event.get("susceptibilities", ()))
        same = {field for field, text in texts.items() if _as_saved(text) == _as_saved(row.cells.get(field, ""))}
        row = replace(row, cells={field: text for field, text in row.cells.items() if field not in same})
        return {field: value for field, value in self.read(row, event).items() if value != {}}

    def quantity(self, row: Row, meaning: str, field: str) -> Any:
        """A cell may name a parameter in place of a number."""
        if (key := self.parameters.get(row.cells[meaning])) is None:
            return super().quantity(row, meaning, field)
        with suppress(InvalidInputError):  # a parameter's name may look like the number that an export wrote
            if self.cells.shows(field, self._old.get(field), number := super().quantity(row, meaning, field)):
                return number
        return {"parameter": key}

    def _failure(self, row: Row, given: list[str], event: Raw) -> Raw:
        old, values = self._old, self._values(row, given, event)
        factor = self.quantity(row, "error_factor", "error_factor") if row.has("error_factor") else None
        if factor is None and self._is_point_value(values):
            return old
        if event.get("type") == "initiating" and "probability" in values and old.get("model") != "probability":
            raise row.fault(f"'{row.name}' is an initiating event, and a probability is not per year; give a frequency")
        fresh = {
            field: cell
            for field, cell in values.items()
            if _is_reference(cell) or not self.cells.shows(field, old.get(field), cell)
        }
        if old and values.keys() <= set(FAILURE_FIELDS[old["model"]]):
            failure = old | fresh
        else:
            if "rate" in old and values.keys() <= {"time", *FAILURE_FIELDS["tested"]}:
                kept = ("rate", "repair_time") if "interval" in values else ("rate",)
                values = {field: old[field] for field in kept if field in old} | values
            failure = {"model": model_of(row, values)} | {field: fresh.get(field, old.get(field)) for field in values}
        main = FAILURE_FIELDS[failure["model"]][0]
        mean, own_factor = split_error_factor(old.get(main))
        if main in fresh:
            kept_factor = None if "error_factor" in self.table.meanings else own_factor
            failure[main] = self._new_value(row, main, fresh[main], factor, kept_factor)
        elif factor is not None and main in old and not self._has_factor(old[main], factor):
            # A lognormal about a mean that is itself sampled would be wider than its error factor says.
            point = self.cells.point(main, mean) if self.cells.is_uncertain(mean) else None
            failure[main] = with_error_factor(mean if point is None else point, factor)
        elif factor is None and main in values and "error_factor" in self.table.meanings:
            failure[main] = mean
        return failure

    def _is_point_value(self, values: Raw) -> bool:
        """Whether the row gives just the one number that stands for failure data which its columns do not hold."""
        if (event := self.model.events.get(self._key)) is None:
            return False
        field = "frequency" if event.type == "initiating" else "probability"
        if len(values) != 1 or not isinstance(cell := values.get(field), float):
            return False
        if field in self._old and self._key not in self.overridden:
            return False
        return agree(self.points.get(self._key), cell, worked_out=True)

    def _new_value(self, row: Row, field: str, value: Any, factor: Any, kept: Any) -> Any:
        if not self.cells.is_uncertain(value):
            factor = kept if factor is None else factor
            return value if factor is None else with_error_factor(value, factor)
        if factor is None or self._has_factor(value, factor) or self._has_factor(self._old.get(field), factor):
            return value
        raise row.fault(
            f"the parameter that is its {field} has a distribution of its own; "
            "leave the error factor empty, or give a number in place of the parameter"
        )

    def _has_factor(self, expression: Any, factor: Any) -> bool:
        if _is_reference(factor):
            return bool(factor == split_error_factor(expression)[1])
        return agree(self.cells.error_factor(expression), factor, worked_out=True)


def _is_reference(cell: Any) -> bool:
    return isinstance(cell, dict) and "parameter" in cell


def _as_saved(text: str) -> str:
    """What is left of a text that has been through a cell."""
    return cell_text(text).replace("\r\n", "\n").replace("\r", "\n").strip()

"""Failure data as a table's cells show them. An export writes these, and an update compares its cells with them."""

import math
from collections.abc import Iterator
from typing import Any

from pydantic import TypeAdapter

from app.errors import TreefallError
from app.formats.common.builder import Raw
from app.model.document import Model
from app.model.failure import Expression
from app.model.quantities import Evaluator
from app.model.values.operations import OPERATIONS
from app.model.values.units import HOURS, PER_HOURS

FAILURE_FIELDS = {
    "probability": ("probability",),
    "frequency": ("frequency",),
    "rate": ("rate", "time"),
    "repairable": ("rate", "repair_time"),
    "tested": (
        "rate",
        "interval",
        "first_test",
        "repair_time",
        "coverage",
        "overhaul",
        "detected_rate",
        "detected_repair_time",
    ),
    "weibull": ("scale", "shape", "shift"),
}
NEEDED_FIELDS = {
    model: fields[:2] if model in ("repairable", "tested", "weibull") else fields[:1]
    for model, fields in FAILURE_FIELDS.items()
}
DEFAULT_UNITS = {"rate": "per-hour", "detected_rate": "per-hour", "frequency": "per-year"} | dict.fromkeys(
    ("time", "repair_time", "interval", "first_test", "overhaul", "detected_repair_time", "scale", "shift"), "hours"
)
_EXPRESSION: TypeAdapter[Expression] = TypeAdapter(Expression)


class FailureCells:
    """Takes expressions as they are in a model's JSON."""

    def __init__(self, model: Model) -> None:
        self._evaluator = Evaluator(model)
        self._values = {key: each.model_dump(mode="json")["value"] for key, each in model.parameters.items()}

    def number(self, field: str, expression: Any) -> float | None:
        """The point value in the field's default unit, if there is one."""
        if isinstance(expression, float):
            return expression
        evaluate = self._evaluator.frequency if field == "frequency" else self._evaluator.value
        try:
            return None if expression is None else float(evaluate(_EXPRESSION.validate_python(expression)))
        except TreefallError:
            return None

    def point(self, field: str, expression: Any) -> Any:
        """The point value, in the unit that it was given in where the field's column takes that."""
        number = self.number(field, expression)
        if number is None or field not in DEFAULT_UNITS:
            return number
        match self._followed(split_error_factor(self._followed(expression))[0]):
            case {"unit": unit, "value": value} if unit in (HOURS if DEFAULT_UNITS[field] in HOURS else PER_HOURS):
                measured = {"value": self.number("", value), "unit": unit}
                if self.number(field, measured) == number:
                    return measured
        return number

    def error_factor(self, expression: Any) -> float | None:
        """The error factor of a lognormal, which may be reached through parameters."""
        while isinstance(expression := self._followed(expression), dict) and "unit" in expression:
            expression = expression["value"]
        return self.number("error_factor", split_error_factor(expression)[1])

    def shows(self, field: str, expression: Any, cell: Any) -> bool:
        """Whether the cell is the expression's point value, after whatever a spreadsheet rounded off."""
        mean = split_error_factor(expression)[0]
        typed = isinstance(mean["value"] if isinstance(mean, dict) and "unit" in mean else mean, float)
        return agree(self.number(field, expression), self.number(field, cell), worked_out=not typed)

    def is_uncertain(self, expression: Any) -> bool:
        operations = (OPERATIONS.get(part.get("operation", "")) for part in self.parts(expression))
        return any(operation and operation.quantile for operation in operations)

    def parts(self, expression: Any) -> Iterator[Raw]:
        """Each reference, unit and operation in it and in its parameters."""
        seen, waiting = set(), [expression]
        while waiting:
            if not isinstance(part := waiting.pop(), dict):
                continue
            yield part
            if "parameter" not in part:
                waiting += part.get("arguments", part.values())
            elif part["parameter"] not in seen:
                seen.add(part["parameter"])
                waiting.append(self._values[part["parameter"]])

    def _followed(self, expression: Any) -> Any:
        while isinstance(expression, dict) and "parameter" in expression:
            expression = self._values[expression["parameter"]]
        return expression


def agree(value: float | None, cell: float | None, worked_out: bool = False) -> bool:
    """A workbook keeps 15 figures, and CSV saved from one as few as 6. A cell of 1 is not a rounded probability."""
    if value is None or cell is None:
        return False
    return math.isclose(value, cell, rel_tol=5e-6 if worked_out and cell != 1 else 1e-14)


def unit_words(unit: str) -> str:
    return "FIT" if unit == "fit" else unit.replace("-", " ")


def split_error_factor(expression: Any) -> tuple[Any, Any]:
    """A lognormal's mean, in its unit, and its error factor; or any other expression and None."""
    match expression:
        case {"operation": "lognormal-deviate", "arguments": [mean, factor, 0.95]}:
            return mean, factor
        case {"unit": unit, "value": value}:
            mean, inner = split_error_factor(value)
            return {"value": mean, "unit": unit}, inner
    return expression, None


def with_error_factor(expression: Any, factor: Any) -> Any:
    mean = split_error_factor(expression)[0]
    if isinstance(mean, dict) and "unit" in mean:
        return mean | {"value": with_error_factor(mean["value"], factor)}
    return {"operation": "lognormal-deviate", "arguments": [mean, factor, 0.95]}

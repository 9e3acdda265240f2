"""Says in words what an update does to an event, and warns of what is easy to miss."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from app.formats.common.builder import Raw
from app.formats.common.outcomes import listed
from app.formats.tables.failure_cells import DEFAULT_UNITS, FAILURE_FIELDS, FailureCells, split_error_factor, unit_words
from app.model.document import Model

_LABELS = {"probability": "", "interval": "test interval", "scale": "Weibull scale"}


class ChangeWords:
    def __init__(self, model: Model) -> None:
        self.model, self.cells = model, FailureCells(model)

    def words(self, value: Any) -> str:
        match value:
            case None:
                return ""
            case bool():
                return "yes" if value else "no"
            case float():
                return repr(int(value) if value.is_integer() and abs(value) < 1e15 else value)
            case list():
                return ", ".join(map(self.words, value))
            case {"model": model}:
                fields = [field for field in FAILURE_FIELDS[model] if value[field] is not None]
                return ", ".join(
                    f"{_label(field)} {self._quantity(field, value[field])}".lstrip()
                    for field in fields
                    if (field, value[field]) not in (("shift", 0), ("coverage", 1), ("detected_rate", 0))
                )
            case {"parameter": key}:
                return self.model.parameters[key].name
            case {"unit": unit, "value": amount}:
                return f"{self.words(amount)} {unit_words(unit).removesuffix('s' * (amount == 1))}"
            case {"operation": "lognormal-deviate", "arguments": [mean, factor, float(level)]}:
                return f"lognormal(mean {self.words(mean)}, error factor {self.words(factor)} at {level * 100:g}%)"
            case {"operation": operation, "arguments": arguments}:
                return f"{operation.removesuffix('-deviate')}({self.words(arguments)})"
        return str(value)

    def _quantity(self, field: str, expression: Any) -> str:
        mean, factor = split_error_factor(expression)
        name = ""
        if isinstance(mean, dict) and "parameter" in mean:
            if (point := self.cells.point(field, mean)) is None:
                return self.words(expression)
            name, factor, mean = f"{self.words(mean)} = ", factor or self.cells.error_factor(mean), point
        if field in DEFAULT_UNITS and not any("unit" in part for part in self.cells.parts(mean)):
            mean = {"value": mean, "unit": DEFAULT_UNITS[field]}
        return name + self.words(mean) + (f" (lognormal, error factor {self.words(factor)})" if factor else "")

    def warnings(self, failures: list[tuple[str, Raw, Raw]]) -> list[str]:
        """`failures` are each event's name, with its failure data before and after."""
        names = defaultdict(list)
        for name, old, new in failures:
            for caution in dict.fromkeys(self._cautions(old, new)):
                names[caution].append(name)
        return [f"{caution}: {listed(events)}" for caution, events in names.items()]

    def _cautions(self, old: Raw, new: Raw) -> Iterator[str]:
        for field, default in DEFAULT_UNITS.items():
            was = self.cells.point(field, old.get(field))
            bare = isinstance(split_error_factor(new.get(field))[0], float)
            if bare and isinstance(was, dict) and was["unit"] != default:
                yield (
                    f"A {_label(field)} with no unit is {_in_unit(default)}, "
                    f"but the one that it replaces was {_in_unit(was['unit'])}"
                )
        before, after = (
            dict.fromkeys(part["parameter"] for part in self.cells.parts(failure) if "parameter" in part)
            for failure in (old, new)
        )
        if after.keys() <= before.keys():  # otherwise the table names another parameter, and means to
            for key in before:
                if key not in after:
                    name = self.model.parameters[key].name
                    yield f"These events get a value of their own, in place of the parameter '{name}'"
        if self.cells.is_uncertain(old) and not self.cells.is_uncertain(new):
            yield "These events lose their uncertainty distribution"


def _label(field: str) -> str:
    return _LABELS.get(field, field.replace("_", " "))


def _in_unit(unit: str) -> str:
    return unit_words(unit) if unit.startswith("per") else f"in {unit_words(unit)}"

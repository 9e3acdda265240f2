"""Units. Expressions are evaluated in hours, so a frequency must know whether what it was given came out per hour."""

from collections.abc import Mapping
from typing import NamedTuple

from app.errors import InvalidInputError
from app.model.failure import Expression, Measured, Operation, Parameter, Reference, Unit

HOURS_PER_YEAR = 8760.0
HOURS: dict[Unit, float] = {"hours": 1.0, "days": 24.0, "years": HOURS_PER_YEAR}
PER_HOURS: dict[Unit, float] = {"per-hour": 1.0, "per-year": HOURS_PER_YEAR, "fit": 1e9}

_PURE = {"exponential", "GLM", "Weibull", "periodic-test", "not", "and", "or", "eq", "df", "lt", "gt", "leq", "geq"}
_ALIKE = {"add", "sub", "min", "max", "mean", "neg", "abs", "uniform-deviate", "normal-deviate"}


class _Dimension(NamedTuple):
    time: int
    """The power of time; a bare number has 0."""
    stated: bool = False
    """Whether a unit was written anywhere in it."""


def is_per_hour(expression: Expression, parameters: Mapping[str, Parameter]) -> bool:
    """False for a bare frequency, which is per year as it stands. The expression must be one that evaluates."""
    if isinstance(expression, float):
        return False
    time, stated = _dimension(expression, parameters, {})
    if stated and time not in (-1, 0):
        raise InvalidInputError("its units do not make a frequency")
    return stated and time == -1


def _dimension(expression: Expression, parameters: Mapping[str, Parameter], known: dict[str, _Dimension]) -> _Dimension:
    if isinstance(expression, Reference):
        if (key := expression.parameter) not in known:
            known[key] = _dimension(parameters[key].value or 0.0, parameters, known)
        return known[key]
    if isinstance(expression, Measured):
        inner = _dimension(expression.value, parameters, known)
        return _Dimension(inner.time + (1 if expression.unit in HOURS else -1), True)
    if not isinstance(expression, Operation):
        return _Dimension(0)
    name, parts = expression.operation, [_dimension(part, parameters, known) for part in expression.arguments]
    times, stated = [part.time for part in parts], any(part.stated for part in parts)
    if name in ("ite", "switch"):
        times = [*times[1::2], times[-1]]
    elif name == "histogram":
        times = [times[0], *times[1::2]]
    if name == "system-mission-time":
        return _Dimension(1)
    if name in _PURE or not any(times):
        return _Dimension(0, stated)
    if name in ("mul", "gamma-deviate", "div"):
        return _Dimension(times[0] + sum(times[1:]) * (-1 if name == "div" else 1), stated)
    alike = (name in _ALIKE or name in ("ite", "switch", "histogram")) and len(set(times)) == 1
    if alike or not stated or (name == "lognormal-deviate" and len(times) == 3):
        return _Dimension(times[0], stated)
    raise InvalidInputError(f"'{name}' mixes units in a frequency; give all its terms a unit, or none")

"""Turns expressions into numbers."""

import hashlib
import math
import threading
from collections.abc import Callable
from functools import cached_property, lru_cache

import numpy as np
from cachetools import LRUCache, cached

from app.errors import AnalysisError, InvalidInputError, LimitError
from app.model.document import Model
from app.model.failure import Expression, Measured, Operation, Reference
from app.model.values.operations import OPERATIONS, Number
from app.model.values.time_scales import TimeScales
from app.model.values.units import HOURS, HOURS_PER_YEAR, PER_HOURS, is_per_hour

MAX_NESTING = 100
_LAWS_KEPT = 20_000
_CURVE_BYTES_KEPT = 32 << 20
LAWS = ("exponential", "GLM", "Weibull", "periodic-test")
"""The operations that give a probability of failure at a time, which is their last argument."""


class MissingValueError(AnalysisError):
    """The draft does not give this value yet."""


class Expressions:
    """Point values, or arrays of them when `mission_time` is an array or `draw` gives uniform samples.

    Errors name the cause; the caller, which knows the element, adds the place.
    """

    def __init__(self, model: Model, mission_time: Number = None, draw: Callable[[], Number] | None = None) -> None:
        self.model = model
        time = model.mission_time if mission_time is None else mission_time
        self.time = float(time) if isinstance(time, int) else time
        self.scales = TimeScales()
        self._draw = draw
        self._draws: dict[int, Number] = {}
        self._samples: dict[tuple[float, ...], Number] = {}
        self._parameters: dict[str, Number] = {}
        self._open: list[str] = []

    @property
    def is_sampling(self) -> bool:
        return self._draw is not None

    def move_to(self, time: float) -> None:
        """Goes on at another time, with the same samples."""
        self.time = time
        self._parameters.clear()

    def value(self, expression: Expression) -> Number:
        """In hours, or per hour."""
        return self._evaluate(expression, 0)

    def frequency(self, expression: Expression) -> Number:
        """Per year."""
        value = self.value(expression)
        if is_per_hour(expression, self.model.parameters):
            value = value * HOURS_PER_YEAR
        if isinstance(value, float) and value < 0:
            raise InvalidInputError(f"the frequency {value:g} is below 0")
        return value

    def probability(self, expression: Expression, what: str = "probability") -> Number:
        value = expression if type(expression) is float else self.value(expression)
        if isinstance(value, float) and not 0 <= value <= 1:
            raise InvalidInputError(f"the {what} {value!r} is outside 0..1")
        return value

    def resolved(self, expression: Expression | None) -> Expression | None:
        """What a chain of parameters leads to."""
        for _ in range(MAX_NESTING):
            if not (isinstance(expression, Reference) and expression.parameter in self.model.parameters):
                break
            expression = self.model.parameters[expression.parameter].value
        return expression

    def is_law_of_time(self, expression: Operation) -> bool:
        if expression.operation not in LAWS or not expression.arguments:
            return False
        time = self.resolved(expression.arguments[-1])
        return isinstance(time, Operation) and time.operation == "system-mission-time" and not time.arguments

    def law(self, name: str, *arguments: Number) -> Number:
        """One of the `LAWS` at the present time."""
        if isinstance(self.time, np.ndarray) and all(isinstance(argument, float) for argument in arguments):
            value = _curve(name, arguments, self.time, self._times_digest)
        else:
            value = self.apply(name, *arguments, self.time)
        self.scales.note(name, (*arguments, self.time))
        return value

    def apply(self, name: str, *arguments: Number) -> Number:
        plain = all(isinstance(argument, float) for argument in arguments)
        return _law_at_one_time(name, arguments) if plain and name in LAWS else _apply(name, arguments)

    @cached_property
    def _times_digest(self) -> bytes:
        return hashlib.blake2b(np.asarray(self.time).tobytes()).digest()

    def _own_time(self) -> Number:
        """What an expression that does its own arithmetic takes as the mission time."""
        self.scales.free_form = True
        return self.time

    def _evaluate(self, expression: Expression, depth: int) -> Number:
        if depth > MAX_NESTING:
            raise LimitError(f"its expressions and parameters are nested more than {MAX_NESTING} deep")
        if isinstance(expression, Reference):
            return self._parameter(expression.parameter, depth)
        if isinstance(expression, Measured):
            value, unit = self._evaluate(expression.value, depth + 1), expression.unit
            return value * HOURS[unit] if unit in HOURS else value / PER_HOURS[unit]
        if not isinstance(expression, Operation):
            return float(expression)
        name = expression.operation
        if self.is_law_of_time(expression):
            return self.law(name, *(self._evaluate(argument, depth + 1) for argument in expression.arguments[:-1]))
        arguments = [self._evaluate(argument, depth + 1) for argument in expression.arguments]
        if name == "system-mission-time":
            arguments.append(self._own_time())
        if self._draw and name in OPERATIONS and (quantile := OPERATIONS[name].quantile):
            return self._sample(id(expression), quantile, arguments)
        return self.apply(name, *arguments)

    def _sample(self, distribution: int, quantile: Callable[..., Number], arguments: list[Number]) -> Number:
        """A distribution is drawn once, however often and at whatever times it is asked for."""
        assert self._draw
        if distribution not in self._draws:
            self._draws[distribution] = self._draw()
        key = (distribution, *arguments) if all(isinstance(argument, float) for argument in arguments) else None
        if key in self._samples:
            return self._samples[key]
        with np.errstate(all="ignore"):
            samples = quantile(self._draws[distribution], *arguments)
        if key and len(self._samples) < len(self._draws):
            self._samples[key] = samples
        return samples

    def _parameter(self, key: str, depth: int) -> Number:
        if key in self._parameters:
            return self._parameters[key]
        parameter = self.model.parameters.get(key)
        if parameter is None:
            raise InvalidInputError(f"the parameter '{key}' is not defined")
        if key in self._open:
            loop = [self.model.parameters[step].name for step in (*self._open[self._open.index(key) :], key)]
            raise InvalidInputError(f"the parameters form a cycle: {' -> '.join(loop)}")
        if parameter.value is None:
            raise MissingValueError(f"the parameter '{parameter.name}' has no value")
        self._open.append(key)
        try:
            value = self._parameters[key] = self._evaluate(parameter.value, depth + 1)
        finally:
            self._open.pop()
        return value


def _apply(name: str, arguments: tuple[Number, ...]) -> Number:
    rule = OPERATIONS.get(name)
    if rule is None:
        raise InvalidInputError(f"the operation '{name}' is not supported")
    if not rule.takes(len(arguments)):
        raise InvalidInputError(f"'{name}' with {len(arguments)} arguments is not supported")
    plain = all(isinstance(argument, float) for argument in arguments)
    if plain and rule.holds and not rule.holds(*arguments):
        raise InvalidInputError(f"{_call(name, arguments)} needs {rule.requirement}")
    with np.errstate(all="ignore"):
        result = rule.value(*(map(np.float64, arguments) if plain else arguments))
    if plain and not math.isfinite(result):
        raise InvalidInputError(f"{_call(name, arguments)} is not a finite number")
    return float(result) if plain else result


# After an edit the editor asks for every event's law again, and at most a few have changed.
_law_at_one_time = lru_cache(maxsize=_LAWS_KEPT)(_apply)


@cached(
    LRUCache(_CURVE_BYTES_KEPT, getsizeof=lambda curve: curve.nbytes + 1000),
    key=lambda name, arguments, _times, digest: (name, arguments, digest),
    lock=threading.Lock(),
)
def _curve(name: str, arguments: tuple[float, ...], times: Number, _digest: bytes) -> Number:
    curve = np.asarray(_apply(name, (*arguments, times)))
    curve.flags.writeable = False  # all who ask share it
    return curve


def _call(name: str, arguments: tuple[float, ...]) -> str:
    return f"{name}({', '.join(f'{argument:g}' for argument in arguments[:8])})"

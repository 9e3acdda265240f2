"""The operations of an expression, as Open-PSA defines them. Each works on numbers and on arrays alike."""

import math
from collections.abc import Callable
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from app.model.values.periodic_tests import Number, exponential, is_periodic_test, periodic_test

__all__ = ["OPERATIONS", "Number"]

MANY = 1_000_000


class Rule(NamedTuple):
    least: int
    most: int
    value: Callable[..., Number]
    """For a distribution, its mean."""
    quantile: Callable[..., Number] | None = None
    """For a distribution: takes a cumulative probability, then the arguments."""
    holds: Callable[..., Number] | None = None
    requirement: str = ""
    counts: tuple[int, ...] = ()
    """The only numbers of arguments that it takes, if not all from `least` to `most`."""

    def takes(self, count: int) -> bool:
        return count in self.counts if self.counts else self.least <= count <= self.most


def glm(on_demand: Number, rate: Number, repair_rate: Number, time: Number) -> Number:
    total = rate + repair_rate
    settled = rate / np.where(total > 0, total, 1.0)
    return settled * exponential(total, time) + on_demand * np.exp(-total * time)


def weibull(scale: Number, shape: Number, shift: Number, time: Number) -> Number:
    return -np.expm1(-((np.maximum(time - shift, 0.0) / scale) ** shape))


def _switch(*arguments: Number) -> Number:
    result = arguments[-1]
    for condition, value in reversed(list(zip(arguments[:-1:2], arguments[1::2], strict=True))):
        result = np.where(condition != 0, value, result)
    return result


def _special() -> Any:
    import scipy.special  # slow to import, and only sampling needs it

    return scipy.special


def _lognormal_mean(first: Number, second: Number, level: Number = None) -> Number:
    return np.exp(first + second**2 / 2) if level is None else first


def _lognormal_quantile(u: Number, first: Number, second: Number, level: Number = None) -> Number:
    if level is None:
        return np.exp(first + second * _special().ndtri(u))
    sigma = np.log(second) / _special().ndtri(level)
    return first * np.exp(sigma * _special().ndtri(u) - sigma**2 / 2)


def _lognormal_holds(first: Number, second: Number, level: Number = None) -> Number:
    return second >= 0 if level is None else first >= 0 and second >= 1 and 0.5 < level < 1


def _histogram_mean(*arguments: Number) -> Number:
    """The arguments are the first bin's lower edge, then each bin's upper edge and weight."""
    edges, weights = (arguments[0], *arguments[1::2]), arguments[2::2]
    return sum(w * (a + b) / 2 for a, b, w in zip(edges, edges[1:], weights, strict=False)) / sum(weights)


def _histogram_quantile(u: Number, *arguments: Number) -> Number:
    edges, weights = (arguments[0], *arguments[1::2]), arguments[2::2]
    left, result = u * sum(weights), edges[0]
    for low, high, weight in zip(edges, edges[1:], weights, strict=False):
        result = result + (high - low) * np.clip(left / np.maximum(weight, 1e-300), 0, 1)
        left = left - weight
    return result


def _histogram_holds(*arguments: Number) -> bool:
    edges, weights = (arguments[0], *arguments[1::2]), arguments[2::2]
    return len(arguments) % 2 == 1 and list(edges) == sorted(edges) and min(weights) >= 0 and sum(weights) > 0


def _fold(function: Callable[..., Number], least: int = 1) -> Rule:
    return Rule(least, MANY, lambda *arguments: reduce(function, arguments))


def _test(function: Callable[..., Number]) -> Rule:
    return Rule(2, 2, lambda left, right: 1.0 * function(left, right))


def _none_negative(*arguments: Number) -> bool:
    return bool(min(arguments) >= 0)


def _is_weibull(scale: Number, shape: Number, shift: Number, time: Number) -> bool:
    return bool(scale > 0 and shape > 0 and shift >= 0 and time >= 0)


_UNARY = "abs acos asin atan cos cosh exp log log10 sin sinh tan tanh sqrt ceil floor"

OPERATIONS: dict[str, Rule] = {
    **{name: Rule(1, 1, getattr(np, name)) for name in _UNARY.split()},
    "pi": Rule(0, 0, lambda: math.pi),
    "system-mission-time": Rule(1, 1, lambda time: time),  # the evaluator supplies the argument
    "neg": Rule(1, 1, np.negative),
    "add": _fold(np.add),
    "sub": _fold(np.subtract),
    "mul": _fold(np.multiply),
    "div": _fold(np.divide),
    "min": _fold(np.minimum),
    "max": _fold(np.maximum),
    "mean": Rule(1, MANY, lambda *arguments: sum(arguments) / len(arguments)),
    "mod": Rule(2, 2, lambda left, right: np.fmod(np.trunc(left), np.trunc(right))),
    "pow": Rule(2, 2, np.power),
    "not": Rule(1, 1, lambda value: 1.0 * np.logical_not(value)),
    "and": _fold(lambda left, right: 1.0 * np.logical_and(left, right), 2),
    "or": _fold(lambda left, right: 1.0 * np.logical_or(left, right), 2),
    "eq": _test(np.equal),
    "df": _test(np.not_equal),
    "lt": _test(np.less),
    "gt": _test(np.greater),
    "leq": _test(np.less_equal),
    "geq": _test(np.greater_equal),
    "ite": Rule(3, 3, _switch),
    "switch": Rule(1, MANY, _switch, None, lambda *a: len(a) % 2, "pairs of condition and value, then a default"),
    "exponential": Rule(2, 2, exponential, None, _none_negative, "a rate and a time of at least 0"),
    "GLM": Rule(4, 4, glm, None, _none_negative, "rates and times of at least 0"),
    "Weibull": Rule(4, 4, weibull, None, _is_weibull, "a scale and shape above 0, and no negative time"),
    "periodic-test": Rule(
        4,
        11,
        periodic_test,
        holds=is_periodic_test,
        requirement="an interval above 0 and above the test's duration, no negative value and no probability above 1",
        counts=(4, 5, 11),
    ),
    "uniform-deviate": Rule(
        2, 2, lambda a, b: (a + b) / 2, lambda u, a, b: a + u * (b - a), np.less_equal, "its lower bound first"
    ),
    "normal-deviate": Rule(
        2,
        2,
        lambda mean, _: mean,
        lambda u, mean, deviation: mean + deviation * _special().ndtri(u),
        lambda _, deviation: deviation >= 0,
        "a standard deviation of at least 0",
    ),
    "lognormal-deviate": Rule(
        2,
        3,
        _lognormal_mean,
        _lognormal_quantile,
        _lognormal_holds,
        "a mean of at least 0, an error factor of at least 1 and a level between 0.5 and 1",
    ),
    "gamma-deviate": Rule(
        2,
        2,
        np.multiply,
        lambda u, shape, scale: scale * _special().gammaincinv(shape, u),
        lambda *a: min(a) > 0,
        "a shape and a scale above 0",
    ),
    "beta-deviate": Rule(
        2,
        2,
        lambda a, b: a / (a + b),
        lambda u, a, b: _special().betaincinv(a, b, u),
        lambda *a: min(a) > 0,
        "an alpha and a beta above 0",
    ),
    "histogram": Rule(
        3, MANY, _histogram_mean, _histogram_quantile, _histogram_holds, "rising bins, with weights of at least 0"
    ),
}

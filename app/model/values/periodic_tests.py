"""The unavailability of a component whose failures are found by periodic tests. Arguments may be arrays.

At the very moment of a test, the value is the one just before it.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

Number = Any  # a float, or an array of them: one for each sample or each time
_ROUNDING = 1e-9  # of an interval: rounding must not carry a time past a test
_DOWN = slice(1, None)  # of the states working, failed and in repair


def exponential(rate: Number, time: Number) -> Number:
    return -np.expm1(-rate * time)


def periodic_test(*arguments: Number) -> Number:
    """Open-PSA's three forms, told apart by their 4, 5 or 11 arguments."""
    forms: dict[int, Callable[..., Number]] = {4: _mended_at_once, 5: _with_repair, 11: _with_test_faults}
    return forms[len(arguments)](*arguments)


def schedule_of(arguments: tuple[Number, ...]) -> tuple[Number, Number]:
    """The interval, and the time of the first test, among the arguments of any form."""
    at = {4: 1, 5: 2, 11: 3}[len(arguments)]
    return arguments[at], arguments[at + 1]


def is_periodic_test(*arguments: float) -> bool:
    if len(arguments) not in (4, 5, 11) or min(arguments) < 0:
        return False
    interval, _ = schedule_of(arguments)
    if len(arguments) < 11:
        return bool(interval > 0)
    test_failure, duration, _, coverage, bad_restart = arguments[5:10]
    return bool(duration < interval and max(test_failure, coverage, bad_restart) <= 1)


def _last_test(interval: Number, first: Number, time: Number) -> tuple[Number, Number]:
    """How many tests have begun, and the time since the last of them, or since the start."""
    tests = np.maximum(np.ceil((time - first) / interval - _ROUNDING), 0.0)
    return tests, np.where(tests > 0, time - first - (tests - 1) * interval, time)


def _mended_at_once(rate: Number, interval: Number, first: Number, time: Number) -> Number:
    return exponential(rate, _last_test(interval, first, time)[1])


def _mended_and_working(rate: Number, repair_rate: Number, span: Number) -> Number:
    """The probability that a component in repair is mended within `span`, and has not failed again."""
    gap = np.abs(repair_rate - rate)
    spread = np.where(gap > 0, exponential(gap, span) / np.where(gap > 0, gap, 1.0), span)
    return repair_rate * np.exp(-np.minimum(rate, repair_rate) * span) * spread


def _with_repair(rate: Number, repair_rate: Number, interval: Number, first: Number, time: Number) -> Number:
    tests, since = _last_test(interval, first, time)

    def lag(span: Number) -> Number:
        """How much likelier a component is to be down after `span` if it starts in repair and not working."""
        return np.exp(-rate * span) - _mended_and_working(rate, repair_rate, span)

    # The share in repair just after each test follows r' = fresh + carried x r.
    fresh, carried = exponential(rate, interval), lag(interval)
    limit = fresh / np.where(carried < 1, 1 - carried, 1.0)
    in_repair = limit + (exponential(rate, first) - limit) * _power(carried, np.maximum(tests - 1, 0.0))
    return exponential(rate, since) + np.where(tests > 0, in_repair * lag(since), 0.0)


def _power(base: Number, whole: Number) -> Number:
    """NumPy's own is slow for a negative base, and for results that underflow."""
    if np.ndim(base) or not np.ndim(whole) or whole.max() > whole.size:
        return base**whole
    return (base ** np.arange(whole.max() + 1))[whole.astype(np.intp)]


def _with_test_faults(
    rate: Number,
    rate_in_test: Number,
    repair_rate: Number,
    interval: Number,
    first: Number,
    test_failure: Number,
    duration: Number,
    available_in_test: Number,
    coverage: Number,
    bad_restart: Number,
    time: Number,
) -> Number:
    """A Markov chain of three states. A test takes time, and can cause or miss a failure.

    A component that is in repair when a test begins is not tested. Only a repair can end in a bad restart, as in SCRAM.
    """

    def from_repair(span: Number) -> list[Number]:
        working = (1 - bad_restart) * _mended_and_working(rate, repair_rate, span)
        return [working, exponential(repair_rate, span) - working, np.exp(-repair_rate * span)]

    def waiting(span: Number) -> Number:
        return _matrix([np.exp(-rate * span), exponential(rate, span), 0.0], [0.0, 1.0, 0.0], from_repair(span))

    def fails_in_test(span: Number) -> Number:
        return test_failure + (1 - test_failure) * exponential(rate_in_test, span)

    broken = fails_in_test(duration)
    whole_test = _matrix(
        [1 - broken, broken * (1 - coverage), broken * coverage],
        [0.0, 1 - coverage, coverage],
        from_repair(duration),
    )
    tests, since = _last_test(interval, first, time)
    cycle = whole_test @ waiting(interval - duration)
    at_test = _advanced(waiting(first)[..., :1, :], cycle, np.maximum(tests - 1, 0).astype(np.int64))
    working, failed, in_repair = np.moveaxis(at_test[..., 0, :], -1, 0)
    down_in_test = working * np.where(available_in_test != 0, fails_in_test(since), 1.0) + failed
    down_in_test = down_in_test + in_repair * sum(from_repair(since)[_DOWN])
    down_after = (at_test @ whole_test @ waiting(np.maximum(since - duration, 0.0)))[..., 0, _DOWN].sum(axis=-1)
    in_test = since <= duration + _ROUNDING * interval
    return np.where(tests > 0, np.where(in_test, down_in_test, down_after), exponential(rate, time))


def _matrix(*rows: list[Number]) -> Number:
    """Transition probabilities, in the last two axes."""
    cells = np.broadcast_arrays(*(cell for row in rows for cell in row))
    return np.stack(cells, axis=-1).reshape(*cells[0].shape, 3, 3)


def _advanced(state: Number, cycle: Number, count: Number) -> Number:
    """`state` after `count` cycles, by repeated squaring."""
    while np.any(count):
        state = np.where((count & 1)[..., None, None], state @ cycle, state)
        cycle, count = cycle @ cycle, count >> 1
    return state

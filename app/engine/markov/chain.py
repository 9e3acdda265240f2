"""A dynamic tree's Markov chain, and the probability of each pattern of failed outputs over time.

It is solved by uniformisation (Jensen 1953): steps of a discrete chain, mixed by Poisson weights. That only adds and
multiplies probabilities, so 1e-19 keeps its digits.
"""

import math
from typing import NamedTuple

import numpy as np

from app.engine.budget import TooLargeError
from app.engine.compiled import FloatRows, Floats, IntRows, Ints, Longs, kernel, wide
from app.engine.markov.states import CHANCE, CHOICE, COUNT, LABEL, TARGET, TIMED, States

_LONGEST_LEG = 200.0  # mean steps: exp(-200) is far from underflow
_DRAINED = 1e-45  # a state this unlikely no longer sets the pace, and is dropped if it is faster than all the others


class PatternCurves(NamedTuple):
    """A row for each pattern and a column for each time."""

    probabilities: FloatRows
    slopes: FloatRows
    """Per hour."""


class Chain:
    """Where dependents can fail in several orders, each state takes the one that is worst by the `horizon`, or best."""

    def __init__(self, states: States, rates: Floats, horizon: float, *, worst: bool = True) -> None:
        self._states = states
        self.patterns, pattern_of = np.unique(states.patterns, return_inverse=True)
        self._pattern_of: Ints = pattern_of.astype(np.int32)
        self._order, self._depth = _in_order(states.starts, states.moves)
        failed = np.bitwise_count(states.patterns) * (1.0 if worst else -1.0)
        self._next, self.order_matters = _choose(*self._arrays, self._order, rates, failed, 1 / max(horizon, 1e-300))

    @property
    def size(self) -> int:
        return len(self._states.kinds) + len(self._states.moves)

    def curves(self, rates: Floats, chances: Floats, times: Floats, most_steps: int) -> PatternCurves:
        """`times` rise. A step is one move of the chain, taken once."""
        _, starts, moves = self._arrays
        probabilities, slopes = (np.zeros((len(self.patterns), len(times))) for _ in range(2))
        start = _start(*self._arrays, self._order, self._next, chances)
        targets, speeds, exits, fastest = _timed_moves(*self._arrays, self._order, self._next, rates)
        chain = starts, targets, speeds, exits, fastest, self._pattern_of, self._depth
        if not _uniformise(*chain, start, times, most_steps // (len(starts) + len(moves)), probabilities, slopes):
            raise TooLargeError
        return PatternCurves(probabilities, slopes)

    @property
    def _arrays(self) -> tuple[Longs, Longs, IntRows]:
        return self._states.kinds, self._states.starts, self._states.moves


@kernel
def _in_order(starts: Longs, moves: IntRows) -> tuple[Ints, int]:
    """The states, each before those that it leads to, and the length of the longest path."""
    count = len(starts) - 1
    waiting, depths, order = np.zeros(count, np.int32), np.zeros(count, np.int32), np.zeros(count, np.int32)
    for move in range(len(moves)):
        waiting[moves[move, TARGET]] += 1
    found = 1
    for at in range(count):
        for move in range(starts[order[at]], starts[order[at] + 1]):
            target = moves[move, TARGET]
            waiting[target] -= 1
            depths[target] = max(depths[target], depths[order[at]] + 1)
            if not waiting[target]:
                order[found], found = target, found + 1
    return order, wide(depths.max())


@kernel
def _choose(
    kinds: Longs, starts: Longs, moves: IntRows, order: Ints, rates: Floats, failed: Floats, ending: float
) -> tuple[Ints, bool]:
    """For each state, the one that its choices lead to, and whether any choice made a difference.

    A state's score is the number of outputs that have failed by a random time, which ends at the rate `ending`.
    """
    scores, following, matters = failed.copy(), np.arange(len(kinds)).astype(np.int32), False
    for state in order[::-1]:
        if kinds[state] == TIMED:
            total, weighed = ending, ending * failed[state]
            for move in range(starts[state], starts[state + 1]):
                rate = rates[moves[move, LABEL]] * moves[move, COUNT]
                total, weighed = total + rate, weighed + rate * scores[moves[move, TARGET]]
            scores[state] = weighed / total
        elif kinds[state] == CHOICE:
            best = moves[starts[state], TARGET]
            for move in range(starts[state], starts[state + 1]):
                other = moves[move, TARGET]
                matters |= following[other] != following[best]
                best = other if scores[other] > scores[best] else best
            following[state], scores[state] = following[best], scores[best]
    return following, matters


@kernel
def _start(kinds: Longs, starts: Longs, moves: IntRows, order: Ints, following: Ints, chances: Floats) -> Floats:
    """The probability of each state at time 0, once all the coins are tossed."""
    start = np.zeros(len(kinds))
    start[following[0]] = 1.0
    for state in order:
        if kinds[state] == CHANCE:
            move = starts[state]
            chance = chances[moves[move, LABEL]]
            start[following[moves[move, TARGET]]] += start[state] * chance
            start[following[moves[move + 1, TARGET]]] += start[state] * (1 - chance)
            start[state] = 0.0
    return start


@kernel
def _timed_moves(
    kinds: Longs, starts: Longs, moves: IntRows, order: Ints, following: Ints, rates: Floats
) -> tuple[Ints, Floats, Floats, Floats]:
    """Each move's target and rate; each state's rate of leaving, and the highest such rate from there on."""
    targets, speeds = np.zeros(len(moves), np.int32), np.zeros(len(moves))
    exits, fastest = np.zeros(len(kinds)), np.zeros(len(kinds))
    for state in order[::-1]:
        for move in range(starts[state], starts[state + 1] if kinds[state] == TIMED else 0):
            targets[move], speeds[move] = following[moves[move, TARGET]], rates[moves[move, LABEL]] * moves[move, COUNT]
            exits[state] += speeds[move]
            fastest[state] = max(fastest[state], exits[state], fastest[targets[move]] if speeds[move] else 0.0)
    return targets, speeds, exits, fastest


@kernel
def _uniformise(
    starts: Longs,
    targets: Ints,
    speeds: Floats,
    exits: Floats,
    fastest: Floats,
    pattern_of: Ints,
    depth: int,
    now: Floats,
    times: Floats,
    most_steps: int,
    probabilities: FloatRows,
    slopes: FloatRows,
) -> bool:
    """Goes in legs, each at the pace of the fastest state that can still be reached. False if it runs out of steps."""
    count, patterns, done, begun = len(now), len(probabilities), 0, 0.0
    following, at_end = np.zeros(count), np.zeros(count)
    while done < len(times):
        pace = 0.0
        for state in range(count):
            pace = max(pace, fastest[state]) if now[state] > _DRAINED else pace
        for state in range(count):
            now[state], at_end[state] = now[state] if fastest[state] <= pace else 0.0, 0.0
        end = min(times[-1], begun + _LONGEST_LEG / pace) if pace else times[-1]
        mean = pace * (end - begun)
        steps = int(mean + 9 * math.sqrt(mean)) + 12 + min(depth, 200) if pace else 1
        most_steps -= steps
        if most_steps < 0:
            return False
        masses, flows, weight = np.zeros((steps, patterns)), np.zeros((steps, patterns)), math.exp(-mean)
        for step in range(steps):
            for state in range(count):
                mass, pattern = now[state], pattern_of[state]
                if mass == 0:
                    continue
                at_end[state] += weight * mass
                masses[step, pattern] += mass
                following[state] += mass * (1 - exits[state] / pace) if pace else mass
                for move in range(starts[state], starts[state + 1] if exits[state] else 0):
                    flow, target = mass * speeds[move], targets[move]
                    following[target] += flow / pace
                    if pattern_of[target] != pattern:
                        flows[step, pattern_of[target]] += flow
                        flows[step, pattern] -= flow
                now[state] = 0.0
            now, following, weight = following, now, weight * mean / (step + 1)
        while done < len(times) and times[done] <= end:
            own_mean = pace * (times[done] - begun)
            weight = math.exp(-own_mean)
            for step in range(steps):
                for pattern in range(patterns):
                    probabilities[pattern, done] += weight * masses[step, pattern]
                    slopes[pattern, done] += weight * flows[step, pattern]
                weight *= own_mean / (step + 1)
            done += 1
        now, at_end, begun = at_end, now, end
    return True

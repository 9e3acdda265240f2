"""Figures over time from their definitions: every state listed, and a simulation. It uses no code of the analyses."""

import itertools
import math
import random

import numpy as np
from scipy.linalg import expm

from tests.analysis.building import random_document
from tests.formats.oracle import holds


def found_by_tests(rate, interval, first, repair_time, time):
    """Steps a chain of working, failed and in repair from test to test."""
    mending = 1 / repair_time if repair_time else 0
    flow = np.array([[-rate, rate, 0], [0, 0, 0], [mending, 0, -mending]])
    state, now, test = np.array([1.0, 0, 0]), 0.0, first
    while test < time * (1 - 1e-12):
        working, failed, in_repair = state @ expm(flow * (test - now))
        state = np.array([working, 0, failed + in_repair] if repair_time else [1.0, 0, 0])
        now, test = test, test + interval
    return float((state @ expm(flow * (time - now)))[1:].sum())


def repaired(rate, repair_time, time):
    return rate / (rate + 1 / repair_time) * (1 - np.exp(-(rate + 1 / repair_time) * time))


def unavailability(failure, time):
    """Of plain numbers, and for tested events without repair. `time` may be an array."""
    match failure.model:
        case "probability":
            return failure.probability + 0 * time
        case "rate":
            return 1 - np.exp(-failure.rate * time)
        case "repairable":
            return repaired(failure.rate, failure.repair_time, time)
        case "weibull":
            return 1 - np.exp(-((time / failure.scale) ** failure.shape))
    first = failure.interval if failure.first_test is None else failure.first_test
    return 1 - np.exp(-failure.rate * np.where(time < first, time, (time - first) % failure.interval))


def hazard(event, time):
    failure = event.failure
    if event.enabler or failure.model == "probability":
        return 0 * time
    if failure.model == "weibull":
        return failure.shape / failure.scale * (time / failure.scale) ** (failure.shape - 1)
    return failure.rate + 0 * time


def timed_document(seed, models=("probability", "rate", "repairable", "tested", "tested", "weibull"), **shape):
    """Every test falls on a multiple of 50 hours, and the period is 1,200."""
    made, rng = random_document(seed, events=5, gates=7, **shape), random.Random(seed)
    for gate in made["gates"].values():  # over rates a priority-AND is dynamic, and has tests of its own
        gate["type"] = "and" if gate["type"] == "priority-and" else gate["type"]
    for event in made["events"].values():
        kind, rate = rng.choice(models), rng.choice([1e-4, 1e-3, 4e-3])
        fields = {
            "rate": {"rate": rate},
            "repairable": {"rate": rate, "repair_time": rng.choice([20, 150])},
            "tested": {
                "rate": rate,
                "interval": rng.choice([200, 300, 600]),
                "first_test": rng.choice([None, 50, 100]),
            },
            "weibull": {"scale": 1 / rate, "shape": rng.choice([2, 3])},
        }
        if "failure" in event and kind in fields:
            event |= {"failure": {"model": kind, **fields[kind]}, "enabler": rng.random() < 0.15}
    return made | {"mission_time": 1200}


class States:
    """Every state of a model's events, at some times with weights."""

    def __init__(self, model, times, weights):
        self.model, self.weights = model, weights
        events = {key: event for key, event in model.events.items() if event.type != "house"}
        self.down = {key: unavailability(event.failure, times) for key, event in events.items()}
        self.hazards = {key: hazard(event, times) for key, event in events.items()}
        bits = itertools.product((0, 1), repeat=len(events))
        self.states = [frozenset(itertools.compress(events, each)) for each in bits]

    @classmethod
    def over(cls, model, end):
        nodes, weights = np.polynomial.legendre.leggauss(12)
        starts = np.arange(0, end, 25.0)[:, None]
        return cls(model, (starts + 12.5 * (1 + nodes)).ravel(), np.tile(weights, len(starts)) / 2 / len(starts))

    @classmethod
    def at(cls, model, time):
        return cls(model, np.array([time * (1 - 1e-13)]), np.ones(1))

    def chance(self, state, **given):
        return math.prod(q if key in state else 1 - q for key, q in (self.down | given).items())

    def value(self, **given):
        true = [state for state in self.states if holds(self.model, "Top", state)]
        return math.fsum(float((self.chance(state, **given) + 0 * self.weights) @ self.weights) for state in true)

    def product(self, events):
        return float(math.prod((self.down[key] for key in events), start=np.ones(len(self.weights))) @ self.weights)

    def frequency_terms(self, also=lambda failed: True):
        """By event: how often its failure takes the top from false to true, with `also` holding afterwards."""
        terms = dict.fromkeys(self.down, 0.0)
        for state in (state for state in self.states if not holds(self.model, "Top", state)):
            for key in terms.keys() - state:
                if holds(self.model, "Top", state | {key}) and also(state | {key}):
                    terms[key] += float(self.chance(state) * self.hazards[key] @ self.weights)
        return terms


def simulated_failures(model, end, runs, seed):
    """The mean number of times that a failure brings the top about, and its standard error."""
    rng, counts = random.Random(seed), []
    events = {key: event for key, event in model.events.items() if event.type != "house"}
    true = {state: holds(model, "Top", state) for state in States.at(model, end).states}
    for _ in range(runs):
        failed, count = frozenset(), 0
        changes = [change for key, event in events.items() for change in _history(key, event.failure, end, rng)]
        for _, fails, key in sorted(changes):
            before, failed = true[failed], failed | {key} if fails else failed - {key}
            count += fails and true[failed] and not before and not events[key].enabler
        counts.append(count)
    return np.mean(counts), np.std(counts) / math.sqrt(runs)


def _history(key, failure, end, rng):
    now = 0.0
    while (now := now + rng.expovariate(failure.rate)) < end:
        yield now, True, key
        if failure.model == "rate":
            return
        if failure.model == "repairable":
            now += rng.expovariate(1 / failure.repair_time)
        else:
            first = failure.interval if failure.first_test is None else failure.first_test
            now = first + max(0, math.ceil((now - first) / failure.interval)) * failure.interval
        yield now, False, key

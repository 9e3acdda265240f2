"""The definitions of the methods, applied to a truth table. It shares no code with the engine or the analyses."""

import itertools
import math

from tests.formats.oracle import holds


class Table:
    """`function` takes the set of events that occur. `values` has their probabilities, and initiators' frequencies."""

    def __init__(self, function, values, initiators=()):
        self.values, self.initiators = values, frozenset(initiators)
        self.events = [name for name in values if name not in self.initiators]
        subsets = [
            frozenset(itertools.compress(self.events, bits))
            for bits in itertools.product((0, 1), repeat=len(self.events))
        ]
        starts = [frozenset(), *(frozenset([name]) for name in self.initiators)]
        self.true = {subset | start for subset in subsets for start in starts if function(subset | start)}

    @classmethod
    def of(cls, model, gate="Top"):
        return cls.of_function(model, lambda failed: holds(model, gate, failed))

    @classmethod
    def of_function(cls, model, function):
        failures = {key: event.failure for key, event in model.events.items() if event.type != "house"}
        values = {
            key: each.frequency if each.model == "frequency" else each.probability for key, each in failures.items()
        }
        return cls(function, values, [key for key in values if model.events[key].type == "initiating"])

    def value(self, **given):
        values = self.values | given
        return math.fsum(
            math.prod(values[name] if name in state else 1 - values[name] for name in self.events)
            * math.prod(values[name] for name in state & self.initiators)
            for state in self.true
        )

    def weight(self, events):
        return math.prod(self.values[name] for name in events)

    def cut_sets(self, cutoff=0, max_order=None):
        minimal = []
        for state in sorted(self.true, key=len):
            if not any(other <= state for other in minimal):
                minimal.append(state)
        kept = [each for each in minimal if self.weight(each) >= cutoff * (1 - 1e-9)]
        return sorted(sorted(each) for each in kept if max_order is None or len(each) <= max_order)

    def prime_implicants(self):
        """As pairs of the events that occur and those that do not."""
        primes = []
        terms = itertools.product((None, True, False), repeat=len(self.events))
        for term in sorted(terms, key=lambda term: -term.count(None)):
            occur, absent = (
                {name for name, sign in zip(self.events, term, strict=True) if sign is x} for x in (True, False)
            )
            if any(a <= occur and b <= absent for a, b in primes):
                continue
            if sum(occur <= state and not absent & state for state in self.true) == 2 ** term.count(None):
                primes.append((occur, absent))
        return sorted((sorted(a), sorted(b)) for a, b in primes)

"""Dynamic trees played from their definitions, whole and with nothing merged. It shares no code with ours."""

import math
import random
from collections import defaultdict
from typing import NamedTuple

import numpy as np
from scipy.sparse import dok_matrix
from scipy.sparse.linalg import expm_multiply

CONSTRAINTS = ("functional-dependency", "sequence", "mutual-exclusion")


class State(NamedTuple):
    failed: frozenset = frozenset()
    spoilt: frozenset = frozenset()  # priority gates whose inputs came out of order
    using: frozenset = frozenset()  # pairs of a spare gate and its input
    woken: frozenset = frozenset()


class Game:
    def __init__(self, model):
        self.model, self.gates = model, model.gates
        self.inputs = {
            key: [x for x in gate.inputs if x in model.events or model.gates[x].type not in CONSTRAINTS]
            for key, gate in model.gates.items()
        }
        self.spares = [key for key, gate in model.gates.items() if gate.type == "spare"]
        self.under_spares = {x for key in self.spares for child in self.inputs[key] for x in self.below(child)}

    def below(self, key):
        return {key}.union(*map(self.below, self.inputs.get(key, ())))

    def start(self):
        return self._woken(State(using=frozenset((key, self.inputs[key][0]) for key in self.spares)))

    def fail(self, state, event):
        """None if that is forbidden. Gates are defined after their inputs."""
        failed, spoilt, using = {*state.failed, event}, set(state.spoilt), dict(state.using)
        for key, gate in self.gates.items():
            down = [child in failed for child in self.inputs[key]]
            in_order = down == sorted(down, reverse=True)
            if (gate.type == "sequence" and not in_order) or (gate.type == "mutual-exclusion" and sum(down) > 1):
                return None
            if key in failed or key in spoilt or gate.type in CONSTRAINTS:
                continue
            if gate.type == "spare" and using[key] in failed:
                using[key] = next((x for x in self.inputs[key] if x not in failed and x not in using.values()), None)
            if (gate.type == "priority-and" and not in_order) or (gate.type == "priority-or" and any(down) > down[0]):
                spoilt.add(key)
            rules = {"or": any(down), "atleast": sum(down) >= (gate.k or 0), "priority-or": down[0]}
            if (rules | {"spare": using.get(key) is None}).get(gate.type, all(down)) and key not in spoilt:
                failed.add(key)
        return self._woken(State(frozenset(failed), frozenset(spoilt), frozenset(using.items()), state.woken))

    def _woken(self, state):
        using, woken = dict(state.using), set(state.woken)
        pending = [key for key in self.spares if key not in self.under_spares]
        for key in pending:
            woken.add(key)
            pending += filter(None, [using[key]]) if key in using else self.inputs.get(key, ())
        return state._replace(woken=frozenset(woken & self.model.events.keys()))

    def after(self, state, event, pick):
        """The failure and all that it brings down. `pick` chooses among the dependents that are due."""
        state = self.fail(state, event)
        while state:
            links = (self.inputs[key] for key, gate in self.gates.items() if gate.type == "functional-dependency")
            due = [x for trigger, *rest in links if trigger in state.failed for x in rest if x not in state.failed]
            if not (allowed := [each for each in (self.fail(state, x) for x in due) if each]):
                break
            state = pick(allowed)
        return state

    def rates(self, state):
        return {
            key: event.failure.rate * (event.dormancy if key in self.under_spares - state.woken else 1)
            for key, event in self.model.events.items()
            if key not in state.failed
        }

    def simulated(self, time, runs, seed):
        """How often each gate has failed by then, with dependents in a random order."""
        rng, counts = random.Random(seed), defaultdict(float)
        for _ in range(runs):
            state, now = self.start(), 0.0
            while total := sum((rates := self.rates(state)).values()):
                if (now := now + rng.expovariate(total)) > time:
                    break
                state = self.after(state, rng.choices(list(rates), list(rates.values()))[0], rng.choice) or state
            for key in state.failed:
                counts[key] += 1 / runs
        return counts

    def exact(self, time):
        """Each state's probability, and how fast that changes, with dependents as they are listed."""
        states, numbers, moves = [self.start()], {self.start(): 0}, []
        for number, state in enumerate(states):
            for event, rate in self.rates(state).items():
                if rate and (following := self.after(state, event, lambda allowed: allowed[0])):
                    if following not in numbers:
                        numbers[following] = len(states)
                        states.append(following)
                    moves.append((number, numbers[following], rate))
        flow = dok_matrix((len(states), len(states)))
        for source, target, rate in moves:
            flow[target, source] += rate
            flow[source, source] -= rate
        chances = expm_multiply(flow.tocsc() * time, np.eye(len(states), 1)[:, 0])
        return list(zip(states, chances, flow @ chances, strict=True))


def chance_of(distribution, holds, column=1):
    return math.fsum(row[column] for row in distribution if holds(row[0].failed))


def random_dynamic_document(seed):
    """Two or three units of one or two events, some shared spares, gates above them, and some constraints."""
    rng, gates, events = random.Random(seed), {}, {}
    alike = rng.random() < 0.4

    def event():
        name = f"E{len(events)}"
        rate, dormancy = (1e-3, 0.5) if alike else (rng.choice([5e-4, 1e-3, 2e-3]), rng.choice([0, 0.5, 1]))
        events[name] = {"name": name, "failure": {"model": "rate", "rate": rate}, "dormancy": dormancy}
        return name

    def gate(kind, inputs, name=None):
        name = name or f"G{len(gates)}"
        gates[name] = {"name": name, "type": kind, "inputs": inputs}
        if kind == "atleast":
            gates[name]["k"] = rng.randint(1, len(inputs))
        return name

    def module():
        kinds = ["and", "or", "spare"]
        return event() if len(events) > 3 or rng.random() < 0.7 else gate(rng.choice(kinds), [event(), event()])

    pool = [module() for _ in range(rng.randint(0, 2))]
    units = [
        gate("spare", [module(), *(pool if alike else rng.sample(pool, rng.randint(1, len(pool))))])
        if pool and rng.random() < 0.8
        else module()
        for _ in range(rng.randint(2, 3))
    ]
    kinds = ["and", "or", "atleast", "priority-and", "priority-and", "priority-or"]
    for _ in range(rng.randint(0, 2)):
        units.append(gate(rng.choice(kinds), rng.sample(sorted({*units, *events}), 2)))
    ignored = []
    for kind in rng.choices([*CONSTRAINTS, "functional-dependency"], k=rng.randint(0, 2)):
        first = rng.choice([*units, *events])
        others = [name for name in events if name != first]
        ignored.append(gate(kind, [first, *rng.sample(others, min(len(others), rng.randint(1, 2)))]))
    chosen = rng.sample(units, rng.randint(2, len(units)))
    top = gate(rng.choice(kinds), chosen, "Top")
    gates[top]["inputs"] = [*ignored[:1], *chosen]
    return {"name": "Dynamic", "mission_time": 1000, "gates": gates, "events": events}

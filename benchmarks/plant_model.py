"""Generates a model shaped like a nuclear plant's, with the dimensions that Jung and Riley report for a real one.

    python -m benchmarks.plant_model plant.json

Support systems depend on each other in layers and are shared among the front-line systems. Each initiator has its own
line-ups of the front-line systems, built from the same components, and some initiators fail a support train outright.
"""

import json
import random
import sys
from pathlib import Path

from app.model.document import Model
from app.model.failure import FixedProbability, Frequency
from app.model.fault_tree import Event, FaultTree, Gate, GateType

GATES, EVENTS, NEGATIONS, INITIATORS, RECOVERY_EVENTS = 47_514, 7_815, 143, 43, 185
SUPPORT_SYSTEMS, FRONT_LINE_SYSTEMS, TRAINS = 12, 30, 3


class Plant:
    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.model = Model(name="Generated plant")
        self.initiators = [self.initiator(number) for number in range(INITIATORS)]
        self.actions = [self.event(f"OA-{number:03}", -3, -1) for number in range(RECOVERY_EVENTS)]
        systems = [f"SUP{n}" for n in range(SUPPORT_SYSTEMS)] + [f"SYS{n}" for n in range(FRONT_LINE_SYSTEMS)]
        self.common_causes = {system: self.event(f"{system}-CCF", -6, -4) for system in systems}
        trains = [(system, train) for system in systems for train in range(TRAINS)]
        self.components: dict[tuple[str, int], list[str]] = {train: [] for train in trains}
        for number in range(EVENTS - len(self.model.events)):
            system, train = trains[number % len(trains)]
            likely = self.random.random() < 0.02
            name = f"{system}-{'ABC'[train]}-{number // len(trains):02}"
            self.components[system, train].append(self.event(name, *((-2, -1) if likely else (-6, -2.5))))
        self.supports: list[list[str]] = []
        for system in systems[:SUPPORT_SYSTEMS]:
            self.supports.append([self.support_train(system, train) for train in range(TRAINS)])
        self.front_line = systems[SUPPORT_SYSTEMS:]
        self.needs = {system: self.random.sample(self.supports, 3) for system in self.front_line}
        self.operators = {system: self.actions[n::FRONT_LINE_SYSTEMS] for n, system in enumerate(self.front_line)}
        self.finish()

    def event(self, name: str, low: float, high: float) -> str:
        probability = float(f"{10 ** self.random.uniform(low, high):.2e}")
        self.model.events[name] = Event(
            name=name, failure=FixedProbability(model="probability", probability=probability)
        )
        return name

    def initiator(self, number: int) -> str:
        name, frequency = f"IE-{number:02}", float(f"{10 ** self.random.uniform(-4, 0):.2e}")
        failure = Frequency(model="frequency", frequency=frequency)
        self.model.events[name] = Event(name=name, type="initiating", failure=failure)
        return name

    def gate(self, kind: GateType, inputs: list[str], description: str = "", k: int | None = None) -> str:
        name = f"G{len(self.model.gates) + 1}"
        self.model.gates[name] = Gate(name=name, type=kind, inputs=inputs, k=k, description=description)
        return name

    def segments(self, components: list[str]) -> list[str]:
        """Flow paths in series; a third of them have two legs in parallel."""
        gates = []
        for start in range(0, len(components), 4):
            part = components[start : start + 4]
            if len(part) == 4 and self.random.random() < 1 / 3:
                gates.append(self.gate("and", [self.gate("or", part[:2]), self.gate("or", part[2:])]))
            else:
                gates.append(self.gate("or", part))
        return gates

    def support_train(self, system: str, train: int) -> str:
        inputs = [*self.segments(self.components[system, train]), self.common_causes[system]]
        for lower in self.random.sample(self.supports, min(2, len(self.supports))):
            cross_tie = self.gate("or", [lower[(train + 1) % TRAINS], self.random.choice(self.actions)])
            inputs.append(self.gate("and", [lower[train], cross_tie]) if self.random.random() < 0.5 else lower[train])
        if self.random.random() < 0.3:
            inputs.append(self.random.choice(self.initiators))
        return self.gate("or", inputs, f"Support system {system}, train {'ABC'[train]}, fails")

    def line_up(self, system: str) -> str:
        trains = []
        for train in range(TRAINS):
            pool = self.components[system, train]
            used = [component for component in pool if self.random.random() < 0.8]
            supports = self.gate("or", [support[train] for support in self.needs[system]])
            trains.append(self.gate("or", [*self.segments(used), supports], f"{system} train {'ABC'[train]} fails"))
        hardware = self.gate("atleast", trains, k=2) if self.random.random() < 0.3 else self.gate("and", trains)
        operator = self.random.choice(self.operators[system])
        return self.gate("or", [hardware, self.common_causes[system], operator], f"{system} fails")

    def finish(self) -> None:
        functions: dict[str, list[str]] = {initiator: [] for initiator in self.initiators}
        sequences: dict[str, list[str]] = {initiator: [] for initiator in self.initiators}
        systems = {initiator: self.random.sample(self.front_line, FRONT_LINE_SYSTEMS) for initiator in self.initiators}
        while len(self.model.gates) < GATES - 1500:
            initiator = min(functions, key=lambda key: len(functions[key]))
            functions[initiator].append(self.line_up(systems[initiator].pop()))
        negations = 0
        for number in range(GATES - len(self.model.gates) - NEGATIONS - INITIATORS - 1):
            initiator = self.initiators[number % INITIATORS]
            own = functions[initiator]
            first = own[number // INITIATORS % len(own)]
            success, *failures = self.random.sample([gate for gate in own if gate != first], self.random.randint(3, 4))
            inputs = [initiator, first, *failures]
            if negations < NEGATIONS and number % 7 == 0:
                inputs.append(self.gate("not", [success]))
                negations += 1
            sequences[initiator].append(
                self.gate("and", inputs, f"Sequence {len(sequences[initiator]) + 1} of {initiator}")
            )
        top = self.gate("or", [self.gate("or", gates, f"Core damage after {key}") for key, gates in sequences.items()])
        self.model.gates[top].name, self.model.gates[top].description = "CDF", "Core damage"
        self.model.trees["plant"] = FaultTree(name="Core damage", top=top)
        self.model.recovery_patterns = ["OA-*"]


def plant_model(seed: int = 1) -> Model:
    return Plant(seed).model


if __name__ == "__main__":
    Path(sys.argv[1]).write_text(json.dumps(plant_model().to_json()))

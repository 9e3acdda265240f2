"""Builds a circuit's BDD in several variable orders at once, because no one order suits every tree.

The race goes in rounds of growing length. The build that is furthest on has one thread, and the others share the
second. Rounds are counted in steps, so the same build wins on any machine.
"""

from collections.abc import Callable
from functools import partial

from app.engine.bdd.build import Build
from app.engine.bdd.circuit_bdd import CircuitBdd
from app.engine.budget import Budget, TooLargeError
from app.engine.circuit import Circuit
from app.engine.diagrams.ordering import FIRST, Heuristic, find_order, rivals
from app.engine.threads import in_parallel

_HEAD_START = 20_000
"""Steps in which the first order runs alone. Most trees need no more."""
_ROUND = 0.15
"""The leader's steps in a round, as a share of all that have been spent."""
_SHARES = (1.0, 0.7, 0.2, 0.1)
_SHARES_ON_ONE_THREAD = (1.0, 0.3, 0.15, 0.05)
_STUCK_STEPS = 1_000_000


def build_bdd(circuit: Circuit, budget: Budget) -> CircuitBdd:
    race = Race(circuit, budget.nodes, spare_thread=False)
    race.run(budget.steps)
    return race.result()


class Race:
    """Unless it is `patient`, a build gives up at a gate so costly that the gates above it cannot hope to fit.

    Without a `spare_thread`, every step of the other builds delays the leader, so they get fewer.
    """

    def __init__(
        self,
        circuit: Circuit,
        nodes: int,
        progress: Callable[[float], None] = lambda _: None,
        *,
        patient: bool = True,
        spare_thread: bool = True,
    ) -> None:
        self._circuit, self._nodes, self._progress, self._patient = circuit, nodes, progress, patient
        self._shares = _SHARES if spare_thread else _SHARES_ON_ONE_THREAD
        self._waiting = rivals(circuit)
        self._furthest = self._start(FIRST)
        self._builds = [self._furthest]
        """The leader first."""
        self._spent_by_retired = 0

    @property
    def finished(self) -> bool:
        return self._furthest.position == len(self._circuit)

    def run(self, steps: int, *, later: int = 0) -> bool:
        """Whether a build finishes within `steps`, all builds and earlier runs together.

        A build is kept for a further run while it may still finish within `later` steps.
        """
        while not self.finished and (self._builds or self._waiting) and (spent := self._spent()) < steps:
            if spent:
                self._builds[:0], self._waiting = [self._start(heuristic) for heuristic in self._waiting], ()
            length = max(_HEAD_START + 8 * len(self._circuit.inputs), spent * _ROUND)
            self._round(min(length, (steps - spent) / sum(self._shares[: len(self._builds)])))
            self._furthest = max(self._furthest, *self._builds, key=lambda build: build.position)
            self._builds.sort(key=lambda build: -build.position)
            self._retire(max(steps, later))
            self._progress(self._furthest.position / len(self._circuit))
        return self.finished

    def result(self) -> CircuitBdd:
        """From the winner, or else from the build that got furthest, which may have some of the roots."""
        return CircuitBdd(self._furthest)

    def _start(self, heuristic: Heuristic) -> Build:
        return Build(self._circuit, find_order(self._circuit, heuristic), Budget(self._nodes, 0))

    def _spent(self) -> int:
        return self._spent_by_retired + sum(build.store.steps_spent for build in self._builds)

    def _round(self, length: float) -> None:
        turns = [(build, 1 + int(length * share)) for build, share in zip(self._builds, self._shares, strict=False)]
        in_parallel([partial(_take_turns, own) for own in (turns[:1], turns[1:]) if own])

    def _retire(self, steps: int) -> None:
        staying = [build for build in self._builds if not (build.out_of_nodes or self._is_hopeless(build, steps))]
        while len(staying) > 1 and sum(build.store.count for build in staying) > self._nodes * 3 // 4:
            staying.pop()
        self._spent_by_retired += sum(build.store.steps_spent for build in self._builds if build not in staying)
        self._builds = staying

    def _is_hopeless(self, build: Build, steps: int) -> bool:
        """Each gate above the one that it is stuck at has that gate's diagram to work through."""
        if self._patient or build.steps_at_gate < _STUCK_STEPS:
            return False
        return build.steps_at_gate * self._circuit.count_above(build.position) > steps


def _take_turns(turns: list[tuple[Build, int]]) -> None:
    for build, steps in turns:
        try:
            if build.advance(build.store.steps_spent + steps):
                return
        except TooLargeError:
            build.out_of_nodes = True

"""The BDDs of a logic's roots. A BDD gives the exact value and all the cut sets, and many roots can share one."""

from collections.abc import Sequence
from functools import partial

from app.analysis.solving.exact_form import Bdd
from app.analysis.solving.side_by_side import Workspace, side_by_side
from app.analysis.translation.logic import Logic
from app.engine.bdd.race import Race
from app.engine.circuit import Circuit

_MOST_EXCLUSIVE = 500  # a BDD spends nodes on every pair of exclusive variables
_MOST_TRIED_ALONE = 50
_STAGE = ("Building the BDD", 0.05, 0.4)


class Bdds:
    def __init__(self, logic: Logic) -> None:
        self._logic, self._path = logic, logic.options.path
        self.found: dict[int, Bdd] = {}
        self._failed_with: dict[int, int] = {}
        """The most steps that a root was given in vain."""

    def worth_trying(self, roots: Sequence[int], steps: int) -> list[int]:
        """Those that have no BDD yet, and might get one within `steps`."""
        if self._path == "cut-off" or (self._path != "exact" and len(self._logic.initiators) > _MOST_EXCLUSIVE):
            return []
        return [x for x in dict.fromkeys(roots) if x not in self.found and self._failed_with.get(x, 0) < steps]

    def find(self, roots: Sequence[int], steps: int) -> list[Bdd | None]:
        """Together, and then one by one: alone, a root has modules and an order of its own."""
        missing = self.worth_trying(roots, steps)
        self.build([missing], steps)
        left = [root for root in missing if root not in self.found]
        if len(missing) > 1 and 0 < len(left) <= _MOST_TRIED_ALONE:
            self.build([[root] for root in left], steps // len(left))
        self.give_up(left, steps)
        return [self.found.get(root) for root in roots]

    def build(self, groups: list[list[int]], steps: int) -> None:
        """One BDD for each group, each within `steps`. Roots that are finished when the steps run out are kept."""
        exclusive = self._logic.initiators

        def build_group(roots: list[int], own: Workspace) -> dict[int, Bdd]:
            race = self.race(Circuit(own.graph, roots, exclusive), own)
            race.run(steps)
            shared = race.result()
            return {root: Bdd(shared, edge) for root, edge in zip(roots, shared.roots, strict=True) if edge is not None}

        for found in side_by_side(self._logic, _STAGE, [partial(build_group, roots) for roots in groups if roots]):
            self.found |= found

    def race(self, circuit: Circuit, own: Workspace) -> Race:
        return Race(circuit, own.nodes, own.progress, patient=self._path == "exact", spare_thread=own.spare_thread)

    def give_up(self, roots: Sequence[int], steps: int) -> None:
        self._failed_with |= {root: max(steps, self._failed_with.get(root, 0)) for root in roots}

"""Writes event trees and bow-ties."""

from collections import Counter

from app.formats.common.exporting import UniqueNames, one_line
from app.formats.mef.writing.context import WritingContext
from app.formats.mef.writing.output import child, constant, define, identifier, identifiers, operation
from app.formats.mef.xml import Node
from app.model.event_tree import Barrier, Branch, EventTree, Initiator
from app.model.failure import Expression, Reference

Share = list[tuple[str, bool]]  # the basic events that stand for a path's factors, and whether each is negated


class EventTreeWriter:
    def __init__(self, context: WritingContext) -> None:
        self.context = context
        self.model = model = context.model
        self.trees = identifiers().assign(model.event_trees)
        self.initiators, self.sequences = identifiers(), identifiers()  # both are known across all trees
        self.end_state_names = Counter(one_line(state.name) for state in model.end_states.values())
        # SCRAM refuses to mix formulas and numbers on paths, so beside formulas a number becomes a basic event.
        self.numbers_as_events = not all(map(self._collects_only_numbers, model.event_trees.values()))

    def _collects_only_numbers(self, tree: EventTree) -> bool:
        known = self.context.expressions.is_known
        barriers = {barrier.id: barrier for barrier in tree.barriers}
        return all(
            not branch.conditions
            and all(map(known, branch.factors))
            and all(known(barriers[branch.barrier or ""].probability) for path in branch.paths if _is_plain(path))
            for branch in tree.root.walk()
        )

    def write(self) -> None:
        for key, tree in self.model.event_trees.items():
            if tree.initiator:
                self._initiator(tree.initiator, self.trees[key])
            _Tree(self, key, tree).write()

    def _initiator(self, initiator: Initiator, tree: str) -> None:
        context, frequency = self.context, None
        if initiator.frequency is not None and context.expressions.is_known(initiator.frequency):
            match context.expressions.per_year(initiator.frequency):
                case Reference(parameter=key):
                    frequency = context.expressions.parameters[key]
                case _:
                    frequency = repr(float(context.evaluator.frequency(initiator.frequency)))
        centre = context.names[initiator.centre] if initiator.centre else None
        name = self.initiators.make(initiator.name)
        node = define(
            context.root, "define-initiating-event", name, initiator, None, centre=centre, frequency=frequency
        )
        node.set("event-tree", tree)


def _is_plain(path: Branch) -> bool:
    """Whether the path is just its barrier's failure or success."""
    return path.conditions is None and not path.factors


def _collect_event(node: Node, name: str, negated: bool) -> None:
    formula = child(node, "collect-formula")
    child(child(formula, "not") if negated else formula, "basic-event", name=name)


def _product(factors: list[Expression]) -> Expression:
    return factors[0] if len(factors) == 1 else operation("mul", *factors)


class _Tree:
    def __init__(self, trees: EventTreeWriter, key: str, tree: EventTree) -> None:
        self.trees, self.context, self.tree = trees, trees.context, tree
        self.node = define(self.context.root, "define-event-tree", trees.trees[key], tree, key, "ev")
        self.barriers = {barrier.id: barrier for barrier in tree.barriers}
        self.columns: dict[int, str] = {}  # the functional event of each fork
        self.ends: dict[tuple[str, str | None], str] = {}
        self.stand_ins: dict[str, str] = {}

    def write(self) -> None:
        self._define_columns()
        named: dict[str, str] = {}  # paths whose sequences share a name are one sequence
        for sequence in self.tree.sequences:
            if sequence.name not in named:
                state = self.trees.model.end_states.get(sequence.end_state or "")
                severity = repr(state.severity) if state and state.severity is not None else None
                more = {"end-state": state.name if state else None, "severity": severity}
                if state and self.trees.end_state_names[one_line(state.name)] > 1:
                    del more["severity"]  # a draft's end states of one name may disagree
                named[sequence.name] = name = self.trees.sequences.make(sequence.name)
                define(self.node, "define-sequence", name, sequence, sequence.id, "s", **more)
            self.ends["sequence", sequence.id] = named[sequence.name]
        start = self.node.makeelement("initial-state")
        self._branch(start, self.tree.root, self._shares(self.tree.name, [self.tree.root])[0])
        self.node.append(start)

    def _define_columns(self) -> None:
        """SCRAM wants every path to ask the barriers in order. Where one does not, each depth gets its own copies."""
        order = {key: index for index, key in enumerate(self.barriers)}
        forks: list[tuple[int, str, Branch]] = []
        level, depth = [self.tree.root], 0
        while level:
            forks += [(depth, fork.barrier, fork) for fork in level if fork.barrier]
            level, depth = [path for fork in level for path in fork.paths], depth + 1
        in_order = all(
            order[key] < order[path.barrier] for _, key, fork in forks for path in fork.paths if path.barrier
        )
        wanted = [(0, key) for key in self.barriers] if in_order else dict.fromkeys(fork[:2] for fork in forks)
        unique, names = identifiers(), {}
        for depth, key in wanted:
            names[depth, key] = name = unique.make(self.barriers[key].name)
            define(self.node, "define-functional-event", name, self.barriers[key], key if in_order else None, "b")
        self.columns = {id(fork): names[0 if in_order else depth, key] for depth, key, fork in forks}

    def _leads_back(self, start: str) -> bool:
        trees, reached, pending = self.trees.model.event_trees, {start}, [start]
        while pending:
            if (tree := trees[pending.pop()]) is self.tree:
                return True
            further = {branch.transfer for branch in tree.root.walk() if branch.transfer} - reached
            reached |= further
            pending += further
        return False

    def _branch(self, node: Node, branch: Branch, share: Share, asked: Barrier | None = None) -> None:
        context = self.context
        for key, state in branch.houses.items():
            if context.model.events[key].type == "house":
                constant(child(node, "set-house-event", name=context.names[key]), state)
        for condition in branch.conditions or ():
            context.reference(child(node, "collect-formula"), condition.element, condition.negated)
        if asked and _is_plain(branch):
            self._answer(node, asked, branch.state == "success")
        for name, negated in share:
            _collect_event(node, name, negated)
        if not self.trees.numbers_as_events:
            for factor in branch.factors:
                context.expressions.value(child(node, "collect-expression"), context.expressions.per_year(factor))
        if branch.barrier and branch.paths:
            fork = child(node, "fork", {"functional-event": self.columns[id(branch)]})
            states, barrier = UniqueNames(identifier), self.barriers[branch.barrier]
            for path, own in zip(branch.paths, self._shares(barrier.name, branch.paths), strict=True):
                self._branch(child(fork, "path", state=states.make(path.state)), path, own, barrier)
        else:
            child(node, "sequence", name=self._end(branch))

    def _answer(self, node: Node, barrier: Barrier, success: bool) -> None:
        """Collects the barrier's failure, or its success."""
        context = self.context
        if barrier.gate:
            context.reference(child(node, "collect-formula"), barrier.gate, success)
        elif barrier.probability is not None and not self.trees.numbers_as_events:
            value: Expression = operation("sub", 1.0, barrier.probability) if success else barrier.probability
            context.expressions.value(child(node, "collect-expression"), value)
        else:
            if barrier.id not in self.stand_ins:
                self.stand_ins[barrier.id] = context.stand_in(barrier.name, barrier.probability)
            _collect_event(node, self.stand_ins[barrier.id], success)

    def _shares(self, owner: str, paths: list[Branch]) -> list[Share]:
        """The paths' factors as events. Paths exclude each other, so each takes its share of what earlier ones left."""
        shares: list[Share] = [[] for _ in paths]
        if not self.trees.numbers_as_events:
            return shares
        expressions, value = self.context.expressions, self.context.evaluator.value
        chances = {
            at: _product(list(map(expressions.per_year, path.factors)))
            for at, path in enumerate(paths)
            if path.factors and all(map(expressions.is_known, path.factors))
        }
        exclusive = sum(map(value, chances.values())) <= 1 + 1e-9
        earlier: dict[str, Expression] = {}
        for at, path in enumerate(paths):
            if not path.factors:
                continue
            chance = chances[at] if at in chances and value(chances[at]) <= 1 else None
            if chance is not None and earlier:
                left = operation("sub", 1.0, *earlier.values())
                chance = operation("div", chance, left) if value(left) > 0 else 0.0
            name = self.context.stand_in(owner, chance, f"-{path.state}")
            shares[at] = [*((other, True) for other in earlier), (name, False)]
            if exclusive and at in chances:
                earlier[name] = chances[at]
        return shares

    def _end(self, branch: Branch) -> str:
        """Open-PSA transfers from within a sequence, and every path must have an end."""
        end = ("sequence", branch.sequence) if branch.sequence else ("transfer", branch.transfer)
        if end not in self.ends:
            target = (
                self.trees.trees[branch.transfer] if branch.transfer and not self._leads_back(branch.transfer) else None
            )
            self.ends[end] = name = self.trees.sequences.make(f"To-{target}" if target else "Unfinished")
            sequence = child(self.node, "define-sequence", name=name)
            if target:
                child(sequence, "event-tree", name=target)
            else:
                self.context.warnings.append(f"Paths of '{self.tree.name}' that loop or have no end go to '{name}'")
        return self.ends[end]

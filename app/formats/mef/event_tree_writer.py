"""Writes event trees and bow-ties."""

from collections import Counter
from typing import TYPE_CHECKING

from app.formats.exporting import UniqueNames, one_line
from app.formats.mef.output import child, constant, define, identifier, identifiers, operation
from app.formats.mef.xml import Node
from app.model.event_tree import Barrier, Branch, EventTree, Initiator
from app.model.failure import Expression, Reference

if TYPE_CHECKING:
    from app.formats.mef.writer import Writer


class EventTreeWriter:
    def __init__(self, writer: "Writer") -> None:
        self.writer = writer
        self.model = model = writer.model
        self.trees = identifiers().assign(model.event_trees)
        self.initiators, self.sequences = identifiers(), identifiers()  # both are known across all trees
        self.end_state_names = Counter(one_line(state.name) for state in model.end_states.values())
        # SCRAM refuses to mix formulas and numbers on paths, so beside formulas a number becomes a basic event.
        self.numbers_as_events = any(
            any(
                barrier.gate or barrier.probability is None for barrier in tree.barriers if _is_relied_on(barrier, tree)
            )
            or any(branch.conditions or not all(map(writer.is_known, branch.factors)) for branch in tree.root.walk())
            or not all(writer.is_known(each.probability) for each in tree.barriers if each.probability is not None)
            for tree in model.event_trees.values()
        )

    def write(self) -> None:
        for key, tree in self.model.event_trees.items():
            if tree.initiator:
                self._initiator(tree.initiator, self.trees[key])
            _Tree(self, key, tree).write()

    def _initiator(self, initiator: Initiator, tree: str) -> None:
        writer, frequency = self.writer, None
        if initiator.frequency is not None and writer.is_known(initiator.frequency):
            value = float(writer.evaluator.frequency(initiator.frequency))
            named = isinstance(initiator.frequency, Reference) and value == writer.evaluator.value(initiator.frequency)
            frequency = writer.parameters[initiator.frequency.parameter] if named else repr(value)  # type: ignore[union-attr]
        centre = writer.names[initiator.centre] if initiator.centre else None
        name = self.initiators.make(initiator.name)
        node = define(writer.root, "define-initiating-event", name, initiator, None, centre=centre, frequency=frequency)
        node.set("event-tree", tree)


def _is_relied_on(barrier: Barrier, tree: EventTree) -> bool:
    forks = (branch for branch in tree.root.walk() if branch.barrier == barrier.id)
    return any(path.conditions is None and (barrier.gate or not path.factors) for fork in forks for path in fork.paths)


class _Tree:
    def __init__(self, trees: EventTreeWriter, key: str, tree: EventTree) -> None:
        self.trees, self.writer, self.tree = trees, trees.writer, tree
        self.node = define(self.writer.root, "define-event-tree", trees.trees[key], tree, key, "ev")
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
        self._branch(start, self.tree.root, None)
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

    def _branch(self, node: Node, branch: Branch, asked: Barrier | None) -> None:
        writer = self.writer
        for key, state in branch.houses.items():
            if writer.model.events[key].type == "house":
                constant(child(node, "set-house-event", name=writer.names[key]), state)
        for condition in branch.conditions or ():
            writer.reference(child(node, "collect-formula"), condition.element, condition.negated)
        if asked and branch.conditions is None:
            self._answer(node, branch, asked)
        for factor in branch.factors:
            if self.trees.numbers_as_events:
                name = writer.stand_in(f"{asked.name if asked else self.tree.name}-{branch.state}", factor)
                child(child(node, "collect-formula"), "basic-event", name=name)
            else:
                writer.expression(child(node, "collect-expression"), factor)
        if branch.barrier and branch.paths:
            fork = child(node, "fork", {"functional-event": self.columns[id(branch)]})
            states = UniqueNames(identifier)
            for path in branch.paths:
                self._branch(child(fork, "path", state=states.make(path.state)), path, self.barriers[branch.barrier])
        else:
            child(node, "sequence", name=self._end(branch))

    def _answer(self, node: Node, path: Branch, barrier: Barrier) -> None:
        """Collects the barrier's failure, or its success."""
        writer, success = self.writer, path.state == "success"
        if path.factors and (path.state not in ("success", "failure") or not (barrier.gate or barrier.probability)):
            return
        if barrier.gate:
            writer.reference(child(node, "collect-formula"), barrier.gate, success)
        elif barrier.probability is not None and not self.trees.numbers_as_events:
            value: Expression = operation("sub", 1.0, barrier.probability) if success else barrier.probability
            writer.expression(child(node, "collect-expression"), value)
        else:
            if barrier.id not in self.stand_ins:
                self.stand_ins[barrier.id] = writer.stand_in(barrier.name, barrier.probability)
                writer.unfinished += [barrier.name] * (barrier.probability is None)
            formula = child(node, "collect-formula")
            child(child(formula, "not") if success else formula, "basic-event", name=self.stand_ins[barrier.id])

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
                self.writer.warnings.append(f"Paths of '{self.tree.name}' that loop or have no end go to '{name}'")
        return self.ends[end]

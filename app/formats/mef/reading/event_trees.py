"""Reads event trees with their initiating events, sequences and end states."""

from typing import Any

from app.formats.common.builder import Raw, frequency, id_for
from app.formats.common.text import is_number
from app.formats.mef.reading.barriers import link_barriers
from app.formats.mef.reading.context import ReadingContext
from app.formats.mef.reading.expressions import read_expression
from app.formats.mef.reading.paths import Paths
from app.formats.mef.reading.tree_definitions import TreeDefinitions, TreeParts
from app.formats.mef.xml import Fault, Node, describe, number, only, required


class EventTrees(TreeDefinitions):
    def __init__(self, context: ReadingContext) -> None:
        super().__init__(context)
        self.end_states: dict[str, str] = {}

    def read(self, trees: list[Node], initiators: list[Node], rules: list[Node]) -> None:
        for node in rules:
            self.rules[_new(node, self.rules)] = describe(node, "")[1]
        for node in trees:
            self._declare(node)
        for node in initiators:
            if name := node.get("event-tree"):
                self.named(node, name).initiators.append(node)
            else:
                self.context.warn(node, f"the initiating event '{required(node)}' has no event tree, and is left out")
        for tree in self.trees.values():
            start = only(tree.node, tree.node.findall("initial-state"), "initial-state")
            tree.raw["root"] = Paths(self, tree).branch(start)
            tree.raw |= {"barriers": list(tree.barriers.values()), "sequences": list(tree.sequences.values())}
            link_barriers(tree.raw)
            self._start(tree)

    def _declare(self, node: Node) -> None:
        name = _new(node, self.trees)
        raw, body, key = describe(node, name)
        tree = self.trees[name] = TreeParts(self.context.store("event_trees", node, raw, key), node, raw)
        for child in body:
            if child.tag == "define-functional-event":
                barrier, _, key = describe(child, name := _new(child, tree.barriers))
                tree.barriers[name] = barrier | {"id": key or id_for(name, "b")}
            elif child.tag == "define-sequence":
                sequence, instructions, key = describe(child, name := _new(child, self.sequences))
                sequence["id"] = key or id_for(name, "s")
                self._end_state(child, sequence)
                self.sequences[name] = sequence, instructions
                if child.find("event-tree") is None:
                    tree.sequences[name] = sequence
            elif child.tag == "define-branch":
                tree.branches[_new(child, tree.branches)] = child
            elif child.tag != "initial-state":
                self.context.leave_out(child)

    def _end_state(self, node: Node, sequence: Raw) -> None:
        attributes = sequence.get("attributes", {})
        name, severity = attributes.pop("end-state", None), attributes.pop("severity", None)
        if not name and not severity:
            return
        name = name or sequence["name"]
        if name not in self.end_states:
            self.end_states[name] = self.context.builder.add("end_states", {"name": name})
        sequence["end_state"] = self.end_states[name]
        if severity:
            state = self.context.builder.document["end_states"][self.end_states[name]]
            if state.setdefault("severity", value := number(node, severity)) != value:
                raise Fault(node, f"the end state '{name}' has the severities {state['severity']:g} and {value:g}")

    def _start(self, tree: TreeParts) -> None:
        initiators = [self._initiator(node) for node in tree.initiators]
        if len(initiators) == 1:
            tree.raw["initiator"] = initiators[0]
            if not self.is_linked(tree):
                self._take_frequency(tree.raw["root"], initiators[0])
        elif initiators:
            for node, initiator in zip(tree.initiators, initiators, strict=True):
                name = initiator["name"]
                if name in self.trees:
                    name = f"{name} (initiating event)"
                raw = {"name": name, "initiator": initiator, "root": {"transfer": tree.key}}
                self.context.store("event_trees", node, raw, None)
        elif not self.is_linked(tree):
            tree.raw["initiator"] = {"name": tree.raw["name"]}

    def _take_frequency(self, root: Raw, initiator: Raw) -> None:
        """SCRAM's initiating events have no value, so its users collect one first. Above 1, it must be a frequency."""
        if len(root.get("factors", ())) != 1 or "centre" in initiator or "frequency" in initiator:
            return
        [value] = root["factors"]
        if isinstance(value, dict) and "parameter" in value:
            value = self.context.builder.document["parameters"][value["parameter"]].get("value")
        if isinstance(value, float) and value > 1:
            [initiator["frequency"]] = root.pop("factors")

    def _initiator(self, node: Node) -> Raw:
        context = self.context
        raw, body, _ = describe(node, required(node))
        attributes = raw.get("attributes", {})
        named = [(word, attributes.pop(word)) for word in ("centre", "center", "frequency") if word in attributes]
        if len(body) + len(named) > 1:
            raise Fault(node, f"the initiating event '{raw['name']}' has more than one centre or frequency")
        if body and body[0].tag in ("gate", "basic-event", "house-event", "event"):
            raw["centre"] = context.formulas.element(body[0], "", raw["name"])
        elif body:
            raw["frequency"] = read_expression(body[0], "", context.parameters)
        for word, text in named:
            if word != "frequency" and (found := context.names.find(text)):
                raw["centre"] = found.key
            elif found := context.parameters.find(text):
                raw["frequency"] = {"parameter": found.key}
            elif word == "frequency" and is_number(text.strip()):
                raw["frequency"] = number(node, text)
            else:
                raise Fault(node, f"the {word} '{text:.200}' of the initiating event '{raw['name']}' is not defined")
        match event := context.builder.events.get(raw.get("centre", ""), {}):
            case {"failure": {"probability": float(value)}} if value > 1:
                event |= {"type": "initiating", "failure": frequency(value)}
        return raw


def _new(node: Node, known: dict[str, Any]) -> str:
    if (name := required(node)) in known:
        raise Fault(node, f"'{name}' is defined twice")
    return name

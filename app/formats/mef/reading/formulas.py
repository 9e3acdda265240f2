"""Reads Boolean formulas. A nested one becomes an inline gate; connectives that the model lacks are rewritten."""

from app.formats.common.builder import Builder, Raw
from app.formats.mef.reading.scopes import REFERENCES, Definition, Names
from app.formats.mef.xml import CONSTANTS, Fault, Node, boolean, required, whole_number, within

_SAME = frozenset({"and", "or", "xor", "nand", "nor", "not"})
_REWRITTEN = frozenset({"atleast", "cardinality", "iff", "imply"})


class Formulas:
    """Recursion here is as deep as the XML, which the parser limits."""

    def __init__(self, builder: Builder, names: Names) -> None:
        self.builder = builder
        self.names = names
        self.undeclared: list[str] = []
        self.mistyped: list[str] = []  # references such as <gate> to a basic event, which can mean only one thing

    def element(self, node: Node, scope: str, owner: str) -> str:
        """The id of a gate or event that stands for the formula."""
        tag = node.tag
        if tag in REFERENCES:
            kind = node.get("type", "event") if tag == "event" else str(tag)
            name = required(node)
            if (found := self.names.look_up(name, scope)) and kind in (found.kind, "event"):
                return found.key
            if found := self.names.find(name, scope, kind):
                return found.key
            if found := self.names.find(name, scope):
                self.mistyped.append(name)
                return found.key
            if kind in ("event", "basic-event") and name not in self.names.private:
                return self._declare(node, name)
            return self.names.resolve(node, scope, kind)
        if tag in CONSTANTS:
            return self.builder.constant(boolean(node))
        return self.builder.inline(owner, self.gate(node, scope, owner))

    def _declare(self, node: Node, name: str) -> str:
        """The standard lets a basic event be used with no definition."""
        self.builder.ids.pop(name, None)  # another element may have been exported from this name
        key = self.builder.key(name)
        self.builder.events[key] = {"name": name}
        self.names.define(name, Definition(key, "basic-event", "", node))
        self.undeclared.append(name)
        return key

    def gate(self, node: Node, scope: str, owner: str) -> Raw:
        """The type and inputs of a gate that has this formula."""
        tag = node.tag
        if tag not in _SAME and tag not in _REWRITTEN:
            if tag in REFERENCES or tag in CONSTANTS:
                return {"type": "or", "inputs": [self.element(node, scope, owner)]}
            raise Fault(node, f"<{tag!s}>{within(node)} is not a formula that Treefall supports")
        inputs = []
        definitions = self.names.definitions
        for child in node:
            # Nearly every input is a plain reference, and these are most of a large model's reading time.
            name = child.get("name", "")
            found = definitions.get(scope + name) or definitions.get(name)
            inputs.append(found.key if found and found.kind == child.tag else self.element(child, scope, owner))
        needed = 1 if tag == "not" else 2 if tag == "imply" else len(inputs)
        if len(inputs) != needed:
            raise Fault(node, f"<{tag!s}>{within(node)} has {len(inputs)} arguments, and takes {needed}")
        if tag in _SAME:
            return {"type": tag, "inputs": inputs}
        if tag == "imply":
            return {"type": "or", "inputs": [self.builder.negation(owner, inputs[0]), inputs[1]]}
        if tag == "iff":
            # A chain of equivalences holds when an even number of its arguments are false.
            parity: Raw = {"type": "xor", "inputs": inputs}
            return parity if len(inputs) % 2 else {"type": "not", "inputs": [self.builder.inline(owner, parity)]}
        least = whole_number(node, "min")
        if least > len(inputs):
            raise Fault(node, f"<{tag!s}>{within(node)} has k = {least}, above its {len(inputs)} inputs")
        enough = self._at_least(least, inputs)
        if tag == "atleast" or (most := whole_number(node, "max")) >= len(inputs):
            return enough
        if most < least:
            raise Fault(node, f"<cardinality>{within(node)} has a max of {most}, below its min of {least}")
        too_many = self.builder.inline(owner, self._at_least(most + 1, inputs))
        return {"type": "and", "inputs": [self.builder.inline(owner, enough), self.builder.negation(owner, too_many)]}

    def _at_least(self, k: int, inputs: list[str]) -> Raw:
        if k == 0:
            return {"type": "or", "inputs": [self.builder.constant(True)]}
        return {"type": "atleast", "k": k, "inputs": inputs}

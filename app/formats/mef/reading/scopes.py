"""Open-PSA's names. A public one is known everywhere; a private one by its path, or bare within its container."""

from collections.abc import Callable
from typing import NamedTuple

from app.formats.mef.xml import Fault, Node, required, within

REFERENCES = frozenset({"event", "gate", "basic-event", "house-event"})


class Definition(NamedTuple):
    key: str
    kind: str  # the tag that refers to it
    scope: str  # `Tree.component.`, or empty
    node: Node


class Names:
    def __init__(self, place: Callable[[Node], str]) -> None:
        self.place = place
        self.definitions: dict[str, Definition] = {}  # by bare name if public, by path if private
        self.private: dict[str, str] = {}  # a whole path, by what follows each of its dots

    def define(self, name: str, definition: Definition) -> None:
        first = self.definitions.setdefault(name, definition)
        tail = name
        while tail := tail.partition(".")[2]:
            self.private.setdefault(tail, name)
        if first is not definition:
            raise Fault(definition.node, f"'{name}' is defined twice; the first is in {self.place(first.node)}")

    def look_up(self, name: str, scope: str) -> Definition | None:
        """The usual case, quickly."""
        return self.definitions.get(scope + name) or self.definitions.get(name)

    def resolve(self, node: Node, scope: str, kind: str) -> str:
        """The id of what the reference `node` names."""
        name = node.get("name", "")
        found = self.look_up(name, scope)
        if found and (found.kind == kind or kind == "event"):
            return found.key
        name = required(node)
        if found := self.find(name, scope, kind):
            return found.key
        noun = kind.replace("-", " ")
        if other := self.find(name, scope, "event"):
            raise Fault(node, f"'{name}'{within(node)} is used as a {noun}, but is a {other.kind.replace('-', ' ')}")
        hidden = self.private.get(name)
        hint = f"; a private one is called '{hidden}' here" if hidden else "; if another file defines it, give both"
        raise Fault(node, f"the {noun} '{name:.200}'{within(node)} is not defined{hint}")

    def find(self, name: str, scope: str = "", kind: str = "event") -> Definition | None:
        steps = scope.split(".")[:-1]
        outer = ["".join(f"{step}." for step in steps[:length]) for length in range(len(steps) - 1, 0, -1)]
        for path in (prefix + name for prefix in (scope, "", *outer)):
            container, _, bare = path.rpartition(".")
            public = self.definitions.get(bare)
            for found in (self.definitions.get(path), public if public and public.scope == f"{container}." else None):
                if found and kind in (found.kind, "event"):
                    return found
        return None

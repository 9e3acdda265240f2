"""The event trees, sequences and rules that the files define, which any path may refer to by name."""

from dataclasses import dataclass, field

from app.formats.common.builder import Raw
from app.formats.mef.reading.context import ReadingContext
from app.formats.mef.xml import Fault, Node, required, within


@dataclass
class TreeParts:
    key: str
    node: Node
    raw: Raw
    barriers: dict[str, Raw] = field(default_factory=dict)
    sequences: dict[str, Raw] = field(default_factory=dict)
    branches: dict[str, Node] = field(default_factory=dict)
    initiators: list[Node] = field(default_factory=list)

    def barrier(self, fork: Node, name: str) -> str:
        if name not in self.barriers:
            raise Fault(fork, f"the functional event '{name}'{within(fork)} is not defined")
        return str(self.barriers[name]["id"])

    def barrier_for_houses(self) -> str:
        """A last column, for paths that set house events between two things that they collect."""
        return str(self.barriers.setdefault("", {"id": "houses", "name": "House events"})["id"])


class TreeDefinitions:
    def __init__(self, context: ReadingContext) -> None:
        self.context = context
        self.steps = 0  # taken along the paths of all trees, to hold them to a limit
        self.trees: dict[str, TreeParts] = {}
        self.sequences: dict[str, tuple[Raw, list[Node]]] = {}
        self.rules: dict[str, list[Node]] = {}

    def named(self, node: Node, name: str) -> TreeParts:
        if name not in self.trees:
            raise Fault(node, f"the event tree '{name}' is not defined; if another file defines it, give both")
        return self.trees[name]

    def is_linked(self, tree: TreeParts) -> bool:
        return tree.node.get("name") in self.context.linked_trees

    def rule(self, node: Node) -> list[Node]:
        if (name := required(node)) not in self.rules:
            raise Fault(node, f"the rule '{name}'{within(node)} is not defined")
        return self.rules[name]

    def sequence_instructions(self, node: Node) -> list[Node]:
        if (name := required(node)) not in self.sequences:
            raise Fault(node, f"the sequence '{name}'{within(node)} is not defined")
        return self.sequences[name][1]

    def sequence(self, node: Node, tree: TreeParts) -> str:
        """Open-PSA lets a path end in a sequence of another tree; each of our trees lists its own."""
        name = required(node)
        return str(tree.sequences.setdefault(name, self.sequences[name][0])["id"])

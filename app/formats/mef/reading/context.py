"""What every part of the Open-PSA reader works on: the names met so far, the model being built, and the warnings."""

from collections.abc import Sequence

from app.formats.common.builder import Builder, Raw, stem
from app.formats.mef.reading.forks import Fork
from app.formats.mef.reading.formulas import Formulas
from app.formats.mef.reading.places import Places
from app.formats.mef.reading.scopes import Names
from app.formats.mef.xml import Node
from app.model.document import Collection


class ReadingContext:
    def __init__(self, roots: list[tuple[str, Node]], warnings: list[str], texts: Sequence[str] = ()) -> None:
        self.place = Places(roots, texts).of
        self.forks: list[Fork] = []
        self.roots = roots
        self.warnings = warnings
        self.builder = Builder(stem(roots[0][0]))
        self.names, self.parameters = Names(self.place), Names(self.place)
        self.formulas = Formulas(self.builder, self.names)
        self.linked_trees: set[str | None] = set()
        self.nodes: dict[str | None, Node] = {}

    def warn(self, node: Node, text: str) -> None:
        self.warnings.append(f"{self.place(node)}: {text}")

    def leave_out(self, node: Node) -> None:
        tag = str(node.tag).rpartition("}")[2]
        name = node.get("name") or node.get("file") or node.get("href")
        advice = {
            "include": "; give the file together with this one",
            "define-alignment": "; results are for the house events' own states, over the whole mission",
        }
        self.warn(
            node, f"<{tag!s}>{f' {name!r}' if name else ''} is not supported, and is left out{advice.get(tag, '')}"
        )

    def store(self, collection: Collection, node: Node, raw: Raw, key: str | None) -> str:
        elements = self.builder.document[collection]
        if key is None or key in elements:
            key = self.builder.add(collection, raw)
        elements[key], self.nodes[key] = raw, node
        return key

"""Where an XML element stands, for a message."""

from collections.abc import Sequence

from app.formats.mef.xml import LAST_KEPT_LINE, Node, element_lines


class Places:
    def __init__(self, roots: list[tuple[str, Node]], texts: Sequence[str]) -> None:
        self._roots = roots
        self._texts = {root: text for (_, root), text in zip(roots, texts, strict=False)}
        self._lines: dict[Node, dict[Node, int]] = {}

    def of(self, node: Node) -> str:
        root = node.getroottree().getroot()
        if root not in self._lines:
            text = self._texts.get(root, "")
            self._lines[root] = element_lines(root, text) if text.count("\n") >= LAST_KEPT_LINE else {}
        name = next(name for name, each in self._roots if each is root)
        return f"{name}, line {self._lines[root].get(node, node.sourceline)}"

"""Builds Open-PSA XML: identifiers, and the headings of definitions."""

import re
import unicodedata

from lxml import etree

from app.formats.common.builder import id_for
from app.formats.common.exporting import UniqueNames, one_line
from app.formats.mef.xml import ID_ATTRIBUTE, NAME_ATTRIBUTE, Node
from app.formats.sheets.writer import NOT_IN_XML
from app.model.base import Element
from app.model.failure import Expression, Operation

# Attributes that the reader gives a meaning to. A user's own of these names travel in the restore notes.
_RESERVED = re.compile(r"treefall-.*|flavor|cent(re|er)|frequency|end-state|severity")

child = etree.SubElement


def identifier(name: str) -> str:
    ascii_only = "".join(part for part in unicodedata.normalize("NFKD", name) if not unicodedata.combining(part))
    spelt = re.sub(r"[^A-Za-z0-9_]+", lambda match: "-" if match[0] == "-" else "_", ascii_only)[:200].strip("-")
    return spelt if re.match(r"[A-Za-z_]", spelt) else f"_{spelt}"


def identifiers() -> UniqueNames:
    return UniqueNames(identifier)


def _fit(text: str) -> str:
    return one_line(NOT_IN_XML.sub(" ", text))


def define(
    parent: Node, tag: str, name: str, element: Element, key: str | None, prefix: str = "n", **more: str | None
) -> Node:
    """A definition with its label and attributes. `prefix` is that of the id that the reader would give it."""
    node = child(parent, tag, name=name)
    describe(node, element, {ID_ATTRIBUTE: key if key != id_for(name, prefix) else None} | more)
    return node


def describe(node: Node, element: Element, more: dict[str, str | None]) -> None:
    if label := _fit(element.description):
        child(node, "label").text = label
    own = {name: text for name, text in element.attributes.items() if not _RESERVED.fullmatch(name)}
    attributes = {NAME_ATTRIBUTE: element.name if element.name != node.get("name") else None} | own | more
    fitting = {name: _fit(text) for name, text in attributes.items() if text and name == identifier(name)}
    if any(fitting.values()):
        holder = child(node, "attributes")
        for name, text in fitting.items():
            if text:
                child(holder, "attribute", name=name, value=text)


def constant(parent: Node, state: bool) -> None:
    child(parent, "constant", value=str(state).lower())


def operation(name: str, *arguments: Expression) -> Operation:
    return Operation(operation=name, arguments=list(arguments))

"""Parses XML with entities and the network off, and reads what all Open-PSA definitions share."""

import math
import re
from contextlib import suppress
from xml.parsers import expat

from lxml import etree

from app.errors import InvalidInputError, LimitError
from app.formats.common.builder import Raw
from app.formats.common.text import at_line
from app.model.validation import MAX_ELEMENTS

Node = etree._Element

ID_ATTRIBUTE = "treefall-id"
NAME_ATTRIBUTE = "treefall-name"
MAX_XML_DEPTH = 256  # libxml2's own limit
CONSTANTS = ("constant", "bool", "true", "false")  # the last two are XFTA's
LAST_KEPT_LINE = 65_534  # the highest line number that libxml2 keeps for an element
_ROOTS = ("opsa-mef", "open-psa")
_BOOLEANS = {"true": True, "1": True, "false": False, "0": False}


class Fault(Exception):
    """What is wrong at a node. The reader, which knows the files, turns it into a message."""

    def __init__(self, node: Node, cause: str, kind: type[InvalidInputError | LimitError] = InvalidInputError) -> None:
        super().__init__(cause)
        self.node, self.cause, self.kind = node, cause, kind


def parse(name: str, text: str) -> Node:
    if "<!ENTITY" in text:
        line = text.count("\n", 0, text.index("<!ENTITY")) + 1
        raise at_line(name, line, "XML entities are not accepted; write their text in place")
    if (count := text.count("<define-")) > MAX_ELEMENTS:
        raise LimitError(f"{name}: it defines {count:,} elements; the limit is {MAX_ELEMENTS:,}")
    parser = etree.XMLParser(
        encoding="utf-8",
        resolve_entities=False,
        no_network=True,
        load_dtd=False,
        remove_comments=True,
        remove_pis=True,
        remove_blank_text=True,
        collect_ids=False,
    )
    body = text.lstrip()
    if skipped := text.count("\n", 0, len(text) - len(body)):  # XML allows nothing before its declaration
        body = "\n" * skipped + re.sub(r"\A<\?xml[^>]*>", "", body)
    try:
        root = etree.fromstring(body.encode(errors="replace"), parser)
    except etree.XMLSyntaxError as error:
        if "Excessive depth" in error.msg:
            raise LimitError(f"{name}, line {error.lineno}: the XML is nested more than {MAX_XML_DEPTH} deep") from None
        cause = re.sub(r",? line \d+, column \d+$", "", error.msg).strip()
        raise at_line(name, error.lineno, f"this is not well-formed XML: {cause}") from None
    if "<!DOCTYPE" in text and (entity := next(root.iter(etree.Entity), None)) is not None:
        raise at_line(name, entity.sourceline, f"the XML entity {entity.text} is not accepted; write its text in place")
    if str(root.tag)[0] == "{":
        for node in root.iter():
            node.tag = etree.QName(node).localname
    if root.tag not in _ROOTS:
        hint = " (give the model files that this SCRAM project lists)" if root.tag == "scram" else ""
        raise at_line(name, root.sourceline, f"its root is <{root.tag!s}>, where Open-PSA has <opsa-mef>{hint}")
    return root


def element_lines(root: Node, text: str) -> dict[Node, int]:
    """Where each element starts. libxml2 keeps a line in 16 bits, so a long file is counted again."""
    lines: list[int] = []
    skipped = text.count("\n", 0, len(text) - len(text.lstrip()))
    parser = expat.ParserCreate()
    parser.StartElementHandler = lambda *_: lines.append(parser.CurrentLineNumber + skipped)
    with suppress(expat.ExpatError):
        parser.Parse(text.lstrip(), True)
    return dict(zip(root.iter(), lines, strict=False))


def is_same(one: Node, other: Node) -> bool:
    """Whether two definitions differ only in their layout, and in how their numbers are spelt."""

    def parts(node: Node) -> tuple[object, ...]:
        attributes: dict[object, object] = dict(node.items())
        if node.tag == "float":
            attributes["value"] = number(node, node.get("value", ""))
        return node.tag, attributes, (node.text or "").split(), len(node)

    return all(parts(left) == parts(right) for left, right in zip(one.iter(), other.iter(), strict=False))


def required(node: Node, attribute: str = "name") -> str:
    if not (value := (node.get(attribute) or "").strip()):
        raise Fault(node, f"<{node.tag!s}> has no '{attribute}'")
    return value


def describe(node: Node, name: str) -> tuple[Raw, list[Node], str | None]:
    """A definition's name, label and attributes; its other children; and the id that Treefall exported it with."""
    raw: Raw = {"name": name}
    body = []
    key = None
    for child in node:
        tag = child.tag
        if tag == "label":
            raw["description"] = " ".join("".join(child.itertext()).split())
        elif tag == "attributes":
            attributes = raw.setdefault("attributes", {})
            attributes.update((required(attribute), attribute.get("value", "")) for attribute in child)
            raw["name"] = attributes.pop(NAME_ATTRIBUTE, name)
            key = attributes.pop(ID_ATTRIBUTE, None)
        else:
            body.append(child)
    if node.text and not node.text.isspace() and not body:  # it was meant as the value
        raise Fault(node, f"'{name}' holds the text '{node.text.strip():.60}', where Open-PSA has only elements")
    return raw, body, key


def only(node: Node, children: list[Node], what: str) -> Node:
    if len(children) != 1:
        owner = f"'{node.get('name')}'" if node.get("name") else f"<{node.tag!s}>"
        raise Fault(node, f"{owner} needs one {what}, and has {len(children)}")
    return children[0]


def number(node: Node, text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        hint = "; Open-PSA writes a decimal point" if "," in text else ""
        raise Fault(node, f"'{text:.60}'{within(node)} is not a number{hint}")
    return value


def whole_number(node: Node, attribute: str) -> int:
    text = required(node, attribute)
    if not text.isdecimal() or len(text) > 9:
        raise Fault(node, f"'{attribute}'{within(node)} is '{text:.60}', which is not a whole number")
    return int(text)


def boolean(node: Node) -> bool:
    text = str(node.tag) if node.tag in ("true", "false") else required(node, "value")
    if text.lower() not in _BOOLEANS:
        raise Fault(node, f"'{text:.60}'{within(node)} is neither true nor false")
    return _BOOLEANS[text.lower()]


def within(node: Node) -> str:
    """` in 'G1'`: the definition that holds the node."""
    owners = (parent for parent in node.iterancestors() if str(parent.tag).startswith("define-"))
    return next((f" in '{owner.get('name')}'" for owner in owners), "")

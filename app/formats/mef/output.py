"""Builds Open-PSA XML: identifiers, the headings of definitions, and expressions."""

import re
import unicodedata
from typing import Any

from lxml import etree

from app.formats.builder import id_for
from app.formats.exporting import UniqueNames, one_line
from app.formats.mef.xml import ID_ATTRIBUTE, NAME_ATTRIBUTE, Node
from app.formats.sheet_writer import NOT_IN_XML
from app.model import failure as data
from app.model.base import Element
from app.model.failure import Expression, Measured, Operation, Reference

_HOURS = {"hours": 1.0, "days": 24.0, "years": 8760.0}
_PER_HOURS = {"per-hour": 1.0, "per-year": 8760.0, "fit": 1e9}
PER_YEAR = 8760.0  # the base of a frequency; that of everything else is 1, for hours
MISSION_TIME = Operation(operation="system-mission-time")
# Attributes that the reader gives a meaning to. A user's own of these names travel in the restore notes.
_RESERVED = re.compile(r"treefall-.*|flavor|cent(re|er)|frequency|end-state|severity")

# The arguments of each distribution that are in the unit of its value.
_SCALES = {
    ("lognormal-deviate", 3): (0,),
    ("normal-deviate", 2): (0, 1),
    ("uniform-deviate", 2): (0, 1),
    ("gamma-deviate", 2): (1,),
}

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


def failure_expression(failure: Any) -> Expression:
    match failure:
        case data.FailureRate(rate=rate, time=time):
            return operation("exponential", rate, MISSION_TIME if time is None else time)
        case data.Repairable(rate=rate, repair_time=hours):
            return operation("GLM", 0.0, rate, operation("div", 1.0, hours), MISSION_TIME)
        case data.Tested(rate=rate, interval=interval, first_test=first):
            return operation("periodic-test", rate, interval, interval if first is None else first, MISSION_TIME)
        case data.Weibull(scale=scale, shape=shape, shift=shift):
            return operation("Weibull", scale, shape, shift, MISSION_TIME)
    expression: Expression = failure.frequency if isinstance(failure, data.Frequency) else failure.probability
    return expression


def write_expression(parent: Node, expression: Expression, parameters: dict[str, str], base: float = 1.0) -> None:
    """Open-PSA's units convert nothing, so ours are multiplied out."""
    if isinstance(expression, Reference):
        child(parent, "parameter", name=parameters[expression.parameter])
    elif isinstance(expression, Measured):
        unit = expression.unit
        factor = _HOURS[unit] / base if unit in _HOURS else base / _PER_HOURS[unit]
        write_expression(parent, _scaled(expression.value, factor), parameters, base)
    elif isinstance(expression, Operation):
        name, arguments = expression.operation, expression.arguments
        if _is_first_argument(expression):
            write_expression(parent, arguments[0], parameters, base)
            return
        node = holder = child(parent, name)
        pairs = {"switch": range(0, len(arguments) - 1, 2), "histogram": range(1, len(arguments), 2)}.get(name, ())
        for index, argument in enumerate(arguments):
            if index in pairs:
                holder = child(node, "case" if name == "switch" else "bin")
            elif index - 1 not in pairs:
                holder = node
            write_expression(holder, argument, parameters, base)
    else:
        child(parent, "float", value=repr(float(expression)))


def _scaled(expression: Expression, factor: float) -> Expression:
    """A distribution takes the factor into its own arguments where it can, as a person would write it."""
    if factor == 1 or isinstance(expression, float):
        return expression * factor if isinstance(expression, float) else expression
    if isinstance(expression, Operation) and (scales := _SCALES.get((expression.operation, len(expression.arguments)))):
        arguments = (_scaled(each, factor if index in scales else 1) for index, each in enumerate(expression.arguments))
        return operation(expression.operation, *arguments)
    return operation("mul", expression, factor)


def _is_first_argument(expression: Operation) -> bool:
    """SCRAM refuses arithmetic on one number, and a distribution with no spread."""
    match expression.operation, expression.arguments:
        case ("add" | "sub" | "mul" | "div" | "min" | "max" | "mean", [_]) | ("normal-deviate", [_, 0]):
            return True
        case ("lognormal-deviate", [0, _, _] | [_, 1, _]):
            return True
        case "uniform-deviate", [float(low), high]:
            return low == high
    return False

"""Reads numeric expressions, and recognises the failure models among them."""

import math
from collections.abc import Callable
from typing import Any

from app.formats.common.builder import Raw, probability
from app.formats.mef.reading.scopes import Names
from app.formats.mef.xml import CONSTANTS, Fault, Node, boolean, number, within
from app.model.values.operations import OPERATIONS
from app.model.values.units import HOURS_PER_YEAR

MISSION_TIME: Raw = {"operation": "system-mission-time"}
_TESTS = ("test-functional-event", "test-initiating-event")

Test = Callable[[Node], bool]  # answers a <test-...> on the path that is being read


def read_expression(node: Node, scope: str, parameters: Names, test: Test | None = None) -> Any:
    tag = "system-mission-time" if node.tag == "mission-time" else node.tag  # XFTA's spelling
    if tag in CONSTANTS:
        return float(boolean(node))
    if tag == "float" or tag == "int":
        return number(node, node.get("value", ""))
    if tag == "parameter":
        return {"parameter": parameters.resolve(node, scope, "parameter")}
    if tag == "pi":
        return math.pi
    if tag == "system-mission-time" and (unit := node.get("unit", "hours")) != "hours":
        if unit != "years":
            raise Fault(node, f"the mission time{within(node)} has the unit '{unit:.40}', and takes hours or years")
        return {"operation": "div", "arguments": [MISSION_TIME, HOURS_PER_YEAR]}
    if tag in _TESTS and test:
        return float(test(node))
    if tag == "extern-function":
        raise Fault(node, f"the external function '{node.get('name')}'{within(node)} is not supported")
    if tag not in OPERATIONS:
        raise Fault(node, f"<{tag!s}>{within(node)} is not an expression that Treefall supports")
    parts = [part for child in node for part in (child if child.tag in ("case", "bin") else (child,))]
    arguments = [read_expression(part, scope, parameters, test) for part in parts]
    return {"operation": tag, "arguments": arguments} if arguments else {"operation": tag}


def as_failure(expression: Any) -> Raw:
    """The failure model that the editor has a form for, where the expression is one."""
    if type(expression) is float:
        return probability(expression)
    match expression.get("operation"), expression.get("arguments"):
        case "exponential", [rate, time]:
            return {"model": "rate", "rate": rate} | ({} if time == MISSION_TIME else {"time": time})
        case "Weibull", [scale, shape, shift, time] if time == MISSION_TIME:
            return {"model": "weibull", "scale": scale, "shape": shape} | ({"shift": shift} if shift else {})
        case "periodic-test", [rate, interval, first, time] if time == MISSION_TIME:
            return _tested(rate, interval, first)
        case "periodic-test", [rate, repair, interval, first, time] if time == MISSION_TIME and _repair_time(repair):
            return _tested(rate, interval, first) | {"repair_time": _repair_time(repair)}
        case "GLM", [0, rate, repair, time] if time == MISSION_TIME and _repair_time(repair):
            return {"model": "repairable", "rate": rate, "repair_time": _repair_time(repair)}
    return probability(expression)


def _tested(rate: Any, interval: Any, first: Any) -> Raw:
    start = {} if first == interval and not has_distribution(first) else {"first_test": first}
    return {"model": "tested", "rate": rate, "interval": interval} | start


def _repair_time(repair_rate: Any) -> Any:
    match repair_rate:
        case float() if repair_rate > 1e-300:
            return 1 / repair_rate
        case {"operation": "div", "arguments": [1, hours]}:
            return hours
    return None


def has_distribution(expression: Any) -> bool:
    """Whether each copy of the expression would be drawn apart. A parameter is drawn once, so it does not count."""
    if not isinstance(expression, dict) or "operation" not in expression:
        return False
    own = OPERATIONS[expression["operation"]].quantile is not None
    return own or any(map(has_distribution, expression.get("arguments", ())))

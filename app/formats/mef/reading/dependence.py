"""Reads CCF groups and substitutions."""

from typing import Any

from app.formats.common.builder import Raw
from app.formats.mef.reading.expressions import read_expression
from app.formats.mef.reading.scopes import REFERENCES, Names
from app.formats.mef.xml import CONSTANTS, Fault, Node, boolean, only, required, whole_number

CCF_MODELS = {"beta-factor": "beta", "MGL": "mgl", "alpha-factor": "alpha", "phi-factor": "phi"}


def read_ccf_group(node: Node, scope: str, members: int, parameters: Names) -> tuple[Raw, Any]:
    """The group's model and factors, and a member's total probability."""
    name, spelt = node.get("name"), required(node, "model")
    model = next((ours for theirs, ours in CCF_MODELS.items() if theirs.lower() == spelt.lower()), None)
    if model is None:
        raise Fault(node, f"the CCF group '{name}' has the model '{spelt}', which is none of {', '.join(CCF_MODELS)}")
    distribution = only(node, node.findall("distribution"), "distribution")
    total = read_expression(only(distribution, list(distribution), "expression"), scope, parameters)
    first = {"beta": members, "mgl": 2}.get(model, 1)
    factors: dict[int, Any] = {}
    level = first - 1
    for factor in node.iter("factor"):
        # Tools disagree on the level of a beta factor, and there is only one.
        level = whole_number(factor, "level") if factor.get("level") and model != "beta" else level + 1
        if level in factors or not first <= level <= members:
            raise Fault(factor, f"the CCF group '{name}' takes one factor for each level from {first} to {members}")
        factors[level] = read_expression(only(factor, list(factor), "expression"), scope, parameters)
    levels = range(first, max(factors, default=first) + 1)
    if missing := [level for level in levels if level not in factors]:
        raise Fault(node, f"the CCF group '{name}' has no factor for level {missing[0]}")
    # Levels above the last that is given have no failures.
    return {"model": model, "factors": [factors.get(level, 0.0) for level in range(first, members + 1)]}, total


def read_substitution(node: Node, scope: str, names: Names) -> Raw:
    name = node.get("name")

    def part(tag: str) -> Node:
        holder = only(node, node.findall(tag), tag)
        return only(holder, list(holder), "child")

    def events(nodes: list[Node]) -> list[str]:
        if any(child.tag not in ("event", "basic-event") for child in nodes):
            raise Fault(node, f"the substitution '{name}' is not supported: it must name basic events only, unnested")
        return [names.resolve(child, scope, "basic-event") for child in nodes]

    hypothesis, target = part("hypothesis"), part("target")
    if hypothesis.tag not in REFERENCES | {"and", "or", "atleast"}:
        raise Fault(hypothesis, f"the substitution '{name}' is not supported: its hypothesis is a <{hypothesis.tag!s}>")
    rule: Raw = {"events": events([hypothesis] if hypothesis.tag in REFERENCES else list(hypothesis))}
    if hypothesis.tag in ("or", "atleast"):
        rule["minimum"] = 1 if hypothesis.tag == "or" else whole_number(hypothesis, "min")
    if source := events(node.findall("source/*")):
        rule["source"] = source
    if target.tag not in CONSTANTS:
        [rule["target"]] = events([target])
    elif boolean(target):
        raise Fault(target, f"the substitution '{name}' is not supported: its target is the constant true")
    return rule

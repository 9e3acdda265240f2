"""Open-PSA's beta groups split probabilities. A group that splits rates is written as the events that it expands to."""

from typing import Any

from app.formats.common.builder import Builder, Raw
from app.formats.common.outcomes import listed
from app.model.document import Model
from app.model.problems import ccf_problems
from app.model.quantities import Evaluator


def with_rate_groups_expanded(model: Model, warnings: list[str]) -> Model:
    """Each member keeps its own share of the rates, and is used as the OR of itself and the group's common event."""
    keys = [key for key, group in model.ccf_groups.items() if group.on_rates]
    unfinished = {problem.element for problem in ccf_problems(model, Evaluator(model))} if keys else set()
    if not (keys := [key for key in keys if key not in unfinished]):
        return model
    builder = Builder("", model)
    users = list(builder.gates.values())
    either: dict[str, str] = {}
    for key in keys:
        either |= _expand(builder, builder.document["ccf_groups"].pop(key))
    for gate in users:
        gate["inputs"] = [either.get(child, child) for child in gate.get("inputs", ())]
    _redirect(list(builder.document["event_trees"].values()), either)
    warnings.append(
        "Open-PSA has no beta groups on rates. Other programs will see each member's own failures and a common event, "
        f"with the same results: {listed(model.ccf_groups[key].name for key in keys)}"
    )
    return builder.finish(lambda _: "The export")


def _expand(builder: Builder, group: Raw) -> dict[str, str]:
    [beta] = group["factors"]
    shares = {"rate": beta, "detected_rate": group.get("detected_beta", beta)}
    rests = {field: {"operation": "sub", "arguments": [1.0, share]} for field, share in shares.items()}
    name = f"{group['name']:.400} common"
    while name in builder.ids:
        name += "_"
    common = builder.key(name)
    builder.events[common] = {"name": name, "failure": _scaled(builder.events[group["members"][0]]["failure"], shares)}
    either = {}
    for member in group["members"]:
        event = builder.events[member]
        event["failure"] = _scaled(event["failure"], rests)
        either[member] = builder.inline(event["name"], {"type": "or", "inputs": [member, common]})
    return either


def _scaled(failure: Raw, shares: Raw) -> Raw:
    rates = failure.keys() & shares.keys()
    return failure | {field: {"operation": "mul", "arguments": [shares[field], failure[field]]} for field in rates}


def _redirect(parts: list[Any], either: dict[str, str]) -> None:
    """The centres, barriers and conditions of event trees that name a member."""
    while parts:
        part = parts.pop()
        part |= {field: either[part[field]] for field in ("centre", "gate", "element") if part.get(field) in either}
        parts += [part[field] for field in ("initiator", "root") if field in part]
        parts += [each for field in ("barriers", "paths", "conditions") for each in part.get(field) or ()]

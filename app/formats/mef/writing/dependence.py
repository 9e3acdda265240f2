"""Writes CCF groups and substitutions."""

import math

from app.formats.common.outcomes import listed
from app.formats.mef.reading.dependence import CCF_MODELS
from app.formats.mef.writing.context import WritingContext
from app.formats.mef.writing.output import child, constant, define, identifiers
from app.model.dependence import CcfGroup, Substitution
from app.model.failure import Expression
from app.model.problems import ccf_problems, rule_problems
from app.model.values.ccf import subset_probabilities

_THEIR_MODELS = {ours: theirs for theirs, ours in CCF_MODELS.items()}


def write_ccf_groups(context: WritingContext) -> set[str]:
    """Returns the members, which a group defines and which must not be defined again."""
    model = context.model
    unfinished = {problem.element for problem in ccf_problems(model, context.evaluator)}
    names = identifiers().assign(model.ccf_groups)
    members: set[str] = set()
    converted = []
    for key, group in model.ccf_groups.items():
        if key in unfinished:
            continue
        factors, kind = group.factors, group.model
        own = model.events[group.members[0]].failure
        total = (
            group.probability if group.probability is not None or own is None else context.expressions.of_failure(own)
        )
        if total is None or not _is_theirs(group, context):
            kind, (total, factors) = "mgl", _as_mgl(group, context)
            converted.append(group.name)
        node = define(context.root, "define-CCF-group", names[key], group, key, "cc")
        node.set("model", _THEIR_MODELS[kind])
        holder = child(node, "members")
        for member in group.members:
            child(holder, "basic-event", name=context.names[member])
        context.expressions.probability(child(node, "distribution"), total)
        holder = child(node, "factors")
        for level, factor in enumerate(factors, {"beta": len(group.members), "mgl": 2}.get(kind, 1)):
            context.expressions.probability(child(holder, "factor", level=str(level)), factor)
        members.update(group.members)
    if converted:
        context.warnings.append(
            "Open-PSA has no staggered alpha or basic parameter model, and its phi factors sum to exactly 1. "
            f"Other programs will see MGL groups with the same point values: {listed(converted)}"
        )
    if unfinished:
        names_left = (group.name for key, group in model.ccf_groups.items() if key in unfinished)
        context.warnings.append(f"Other programs will not see the unfinished CCF groups {listed(names_left)}")
    return members


def _is_theirs(group: CcfGroup, context: WritingContext) -> bool:
    if group.model == "phi":
        return math.isclose(sum(map(context.evaluator.value, group.factors)), 1, rel_tol=1e-5)
    return group.model in _THEIR_MODELS


def _as_mgl(group: CcfGroup, context: WritingContext) -> tuple[float, list[Expression]]:
    """Each MGL factor is the share, of a member's failures with k - 1 or more in all, that have k or more."""
    n = len(group.members)
    shares = [math.comb(n - 1, k) * float(q) for k, q in enumerate(subset_probabilities(group, context.evaluator))]
    tails = [math.fsum(shares[k:]) for k in range(n)]
    return min(tails[0], 1.0), [tails[k] / tails[k - 1] if tails[k - 1] else 0.0 for k in range(1, n)]


def write_substitutions(context: WritingContext) -> None:
    model = context.model
    names = identifiers().assign(model.substitutions)
    unfinished = {problem.element for problem in rule_problems(model) if problem.collection == "substitutions"}
    members = {key for group in model.ccf_groups.values() for key in group.members}
    left_out = []
    exchanges: list[Substitution] = []
    for key, rule in model.substitutions.items():
        events, source = list(dict.fromkeys(rule.events)), list(dict.fromkeys(rule.source if rule.target else ()))
        least = rule.minimum or len(events)
        named = {*events, *source, *filter(None, [rule.target])}
        # SCRAM takes an exchange only on an AND or an OR, of events in no CCF group, and if no other one depends on it.
        refused = source and (
            1 < least < len(events)
            or named & members
            or rule.target in source
            or any(_feeds(rule, other) or _feeds(other, rule) for other in exchanges)
        )
        if key in unfinished or refused or any(model.events[each].type == "house" for each in named):
            left_out.append(rule.name)
            continue
        if source:
            exchanges.append(rule)
        node = define(context.root, "define-substitution", names[key], rule, key, "su")
        formula = child(node, "hypothesis")
        if len(events) > 1:
            formula = child(formula, "and" if least == len(events) else "or" if least == 1 else "atleast")
            if formula.tag == "atleast":
                formula.set("min", str(least))
        for holder, keys in ((formula, events), (child(node, "source") if source else node, source)):
            for each in keys:
                context.reference(holder, each)
        if rule.target:
            context.reference(child(node, "target"), rule.target)
        else:
            constant(child(node, "target"), False)
    if exchanges:
        context.warnings.append(
            "No exact method can exchange events, so SCRAM takes this file, even to validate it, only with "
            f"--rare-event, --mcub, --mocus or --zbdd. The exchanges: {listed(rule.name for rule in exchanges)}"
        )
    if left_out:
        context.warnings.append(
            "Other programs will not see the substitutions that are unfinished or that SCRAM refuses, "
            f"so their results may differ: {listed(left_out)}"
        )


def _feeds(one: Substitution, other: Substitution) -> bool:
    """Whether `one` takes out or puts in an event that `other` looks for."""
    return one.target in (*other.events, *other.source) or not set(one.source).isdisjoint(other.events)

"""Delete terms, recovery rules and exchanges (Open-PSA's substitutions).

A rule that takes nothing out is part of the logic: top AND (its events imply its target). The value stays exact.
An exchange has no such meaning. It rewrites listed cut sets, and the value is then estimated from them.
"""

from collections.abc import Sequence

from app.analysis.family import CutSets
from app.analysis.logic import Logic
from app.engine.family import Family
from app.engine.graph import FALSE
from app.errors import AnalysisError
from app.model.dependence import Substitution
from app.model.problems import rule_problems

MOST_EXCHANGED = 500_000


def _rules(logic: Logic, *, exchanges: bool) -> list[Substitution]:
    if not (logic.options.substitutions and logic.model.substitutions):
        return []
    faulty = {problem.element: problem.message for problem in rule_problems(logic.model)}
    for key in faulty.keys() & logic.model.substitutions.keys():
        logic.unfinished(faulty[key], key)
    rules = logic.model.substitutions.items()
    return [rule for key, rule in rules if key not in faulty and bool(rule.source) == exchanges]


def _needed(rule: Substitution) -> int:
    return rule.minimum or len(set(rule.events))


def with_rules(logic: Logic, roots: Sequence[int]) -> list[int]:
    """A rule sees only the events under each root, and those that other rules add to it."""
    graph, rules = logic.graph, _rules(logic, exchanges=False)
    if not rules:
        return list(roots)
    named = dict.fromkeys(key for rule in rules for key in (*rule.events, rule.target) if key)
    bits = {key: 1 << at for at, key in enumerate(named)}
    below = dict.fromkeys([0, *graph.under(roots)], 0)
    for key in filter(logic.translated, named):
        # A CCF member's OR can be merged away or split, but its own failure is under it and under no other member.
        for literal in graph.variables_under([logic.literal(key)]):
            if logic.variables[literal].element == key and literal >> 1 in below:
                below[literal >> 1] |= bits[key]
    for node in below:
        for literal in graph.inputs[node]:
            below[node] |= below[literal >> 1]
    masks = [sum(bits[key] for key in set(rule.events)) for rule in rules]

    def constrained(root: int) -> int:
        present, previous = below[root >> 1], -1
        while present != previous:
            previous = present
            applying = [
                rule for rule, mask in zip(rules, masks, strict=True) if (mask & present).bit_count() >= _needed(rule)
            ]
            for rule in applying:
                present |= bits[rule.target] if rule.target else 0
        implications = []
        for rule in applying:
            events = [logic.literal(key) for key in dict.fromkeys(rule.events) if bits[key] & present]
            target = logic.literal(rule.target) if rule.target else FALSE
            implications.append(graph.any_of([graph.at_least(_needed(rule), events) ^ 1, target]))
            logic.context.note("Delete terms and recovery rules are applied, to the value as well as the cut sets.")
        return graph.all_of([root, *implications])

    return [constrained(root) for root in roots]


def exchanges(logic: Logic) -> list[Substitution]:
    """Those that could apply to what has been translated."""
    rules = _rules(logic, exchanges=True)
    return [rule for rule in rules if sum(map(logic.translated, set(rule.events))) >= _needed(rule)]


def exchanged(logic: Logic, cut_sets: CutSets) -> CutSets:
    """The same object if no exchange applies. Every rule is matched against the sets as they were found."""
    budget, order = logic.context.budget(), cut_sets.family.variables.tolist()
    literals = dict(zip(cut_sets.names, order, strict=True))
    present = {logic.variables[literal].element: literal for literal in order}
    rules = [rule for rule in exchanges(logic) if len(present.keys() & rule.events) >= _needed(rule)]
    if not rules:
        return cut_sets
    if cut_sets.count > MOST_EXCHANGED:
        raise AnalysisError(
            f"The substitution '{rules[0].name}' rewrites cut sets one by one, and there are {cut_sets.count:,}; "
            f"the limit is {MOST_EXCHANGED:,}. Give a higher cut-off, or switch substitutions off"
        )
    plans = []
    for rule in rules:
        target = logic.literal(rule.target) if rule.target else FALSE
        if target > 1 and target not in logic.variables:
            raise AnalysisError(f"The substitution '{rule.name}' cannot put a member of a CCF group into cut sets")
        plans.append(
            ({present.get(key) for key in rule.events}, _needed(rule), set(map(present.get, rule.source)), target)
        )
    sets, changed = [], False
    for row in cut_sets.unranked():
        members = {literals[name] for name in row.events}
        matched = [(source, target) for events, needed, source, target in plans if len(members & events) >= needed]
        changed |= bool(matched)
        if all(target for _, target in matched):
            added = {target for _, target in matched if target > 1}
            sets.append(members.difference(*(source for source, _ in matched)) | added)
    if not changed:
        return cut_sets
    variables = list(dict.fromkeys([*order, *(target for *_, target in plans if target > 1)]))
    return logic.cut_sets(Family.minimal(sets, variables, budget), cut_sets.scale)

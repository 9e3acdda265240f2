"""Delete terms, recovery rules and exchanges (Open-PSA's substitutions).

A rule that takes nothing out is part of the logic: top AND (its events imply its target). That rules out states, also
for cut sets that do not hold its events, which is harmless only while those states are unlikely.
An exchange has no such meaning. It rewrites listed cut sets, and the value is then estimated from them.
"""

import math
from collections import Counter
from collections.abc import Sequence

from app.analysis.families.cut_sets import CutSets
from app.analysis.translation.logic import Logic
from app.analysis.wording import some
from app.engine.graph import FALSE
from app.engine.zbdd.family import Family
from app.errors import AnalysisError
from app.model.dependence import Substitution
from app.model.problems import rule_problems

MOST_EXCHANGED = 500_000
_LIKELY = 0.01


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


def with_rules(logic: Logic, roots: Sequence[int], *, only_deletions: bool = False) -> list[int]:
    """A rule sees only the events under each root, and those that other rules add to it."""
    graph = logic.graph
    rules = [rule for rule in _rules(logic, exchanges=False) if not (only_deletions and rule.target)]
    if not rules:
        return list(roots)
    named = dict.fromkeys(key for rule in rules for key in (*rule.events, rule.target) if key)
    bits = {key: 1 << at for at, key in enumerate(named)}
    below = dict.fromkeys([0, *graph.under(roots)], 0)
    for key in filter(logic.translated, named):
        if (own := _own_failure(logic, key)) and own >> 1 in below:
            below[own >> 1] |= bits[key]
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
            logic.ruled = True
            logic.context.note("Delete terms and recovery rules are part of the logic, as Open-PSA defines them.")
            if not only_deletions and not _leaves_value(logic, rule, events) and logic.lenient:
                implications.append(logic.unfinished("", ""))
        return graph.all_of([root, *implications])

    return [constrained(root) for root in roots]


def _own_failure(logic: Logic, key: str) -> int | None:
    """A CCF member's OR can be merged away or split, but its own failure is under it and under no other member."""
    literal = logic.literal(key)
    own = next((x for x in logic.graph.variables_under([literal]) if logic.variables[x].element == key), None)
    if own is None and literal != FALSE:
        logic.context.warn(
            f"Rules do not see '{logic.model.events[key].name}': it is a house event, or is treated as one, and so "
            "is in no cut set."
        )
    return own


def _leaves_value(logic: Logic, rule: Substitution, events: list[int]) -> bool:
    """False if the rule names a flag that is on: it would then scale or delete cut sets that it is not about."""
    causes = [[logic.variables[x] for x in logic.graph.variables_under([event])] for event in events]
    shared = [name for name, count in Counter(each.name for own in causes for each in own).items() if count > 1]
    if shared and not rule.target:
        logic.context.warn(
            f"The delete term '{rule.name}' names members of one CCF group, and so rules out {some(shared)}."
        )
    chances = [
        sum(each.value for each in own) if own else float(event) for event, own in zip(events, causes, strict=True)
    ]
    chances = [chance for chance, own in zip(chances, causes, strict=True) if not (own and own[0].initiating)]
    if 1 in chances:
        logic.rules_spoil_value = True
        logic.context.warn(
            f"The rule '{rule.name}' names an event of probability 1, so the value is estimated from the cut sets."
        )
        return False
    likeliest = math.prod(sorted(chances, reverse=True)[: _needed(rule)])
    if likeliest > _LIKELY:
        logic.context.warn(
            f"The events of the rule '{rule.name}' are likely together ({likeliest:.2g}). Ruling out those states also "
            "lowers what other cut sets add to the value; compare the value with the MCUB."
        )
    return True


def exchanges(logic: Logic, root: int) -> list[Substitution]:
    """Those whose events are under `root`."""
    rules = _rules(logic, exchanges=True)
    present = {logic.variables[x].element for x in logic.graph.variables_under([root])} if rules else set()
    return [rule for rule in rules if len(present.intersection(rule.events)) >= _needed(rule)]


def needs_cut_sets(logic: Logic, root: int) -> bool:
    """Whether substitutions can make the value differ from that of the logic."""
    return logic.rules_spoil_value or bool(exchanges(logic, root))


def exchanged(logic: Logic, root: int, cut_sets: CutSets, *, complete: bool) -> CutSets:
    """The same object if no exchange applies. Every rule is matched against the sets as they were found."""
    rules = exchanges(logic, root)
    if not rules:
        return cut_sets
    if not complete:
        logic.context.warn("Exchanges are made after truncation, so they miss the sets that were cut off.")
    budget, order = logic.context.budget(), cut_sets.family.variables.tolist()
    literals = dict(zip(cut_sets.names, order, strict=True))
    present = {logic.variables[literal].element: literal for literal in order}
    rules = [rule for rule in rules if len(present.keys() & rule.events) >= _needed(rule)]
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
    logic.context.warn("Exchanges rewrote the cut sets after they were found, so the value is estimated from them.")
    variables = list(dict.fromkeys([*order, *(target for *_, target in plans if target > 1)]))
    return logic.cut_sets(Family.minimal(sets, variables, budget), cut_sets.scale)

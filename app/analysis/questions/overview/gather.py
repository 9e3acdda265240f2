"""Puts the parts of an overview together. A total is given only if all that it sums is known.

Importing this loads no kernel, so a server can do it in any of its processes.
"""

import math
from collections.abc import Sequence
from typing import Any

from app.analysis.describing.verdict import EDGE, Figures, judge
from app.analysis.figures import Report, Verdict
from app.analysis.questions.overview.answers import MIXED, Answer, SolvedPart
from app.analysis.questions.overview.plan import Item, Layout, Plan
from app.analysis.questions.overview.result import (
    EndStateValue,
    EventTreeContribution,
    EventTreeValue,
    Figure,
    OverviewResult,
    SequenceValue,
    TopValue,
    Values,
)
from app.analysis.wording import some
from app.model.target import Target

Answers = dict[Item, Answer]

_MOST_WARNINGS = 30
_FROM_BEST = ("exact", "sampled", "mcub", "rare-event")


def gather(plan: Plan, parts: Sequence[SolvedPart]) -> OverviewResult:
    values = values_of(plan.layout, {answer.item: answer for part in parts for answer in part.answers})
    result = OverviewResult(**dict(values), **dict(merge_reports(plan.report, parts)))
    result.warnings[:0] = cautions(values)
    result.conventions += conventions(values)
    return result


def merge_reports(report: Report, parts: Sequence[SolvedPart]) -> Report:
    reports: list[Report | SolvedPart] = [report, *parts]
    of_instant = [part.warning_of_instant for part in parts if part.warning_of_instant][:1]
    warnings = list(dict.fromkeys([*of_instant, *(warning for each in reports for warning in each.warnings)]))
    if (more := len(warnings) - _MOST_WARNINGS) > 1:
        warnings[_MOST_WARNINGS:] = [f"There are {more:,} more warnings. An analysis of one top gives all of its own."]
    notes = list(dict.fromkeys(note for each in reports for note in each.conventions))
    return report.model_copy(update={"warnings": warnings, "conventions": notes})


def values_of(layout: Layout, answers: Answers) -> Values:
    def fields(item: Item, name: str) -> dict[str, Any]:
        return dict(answers[item].figure or {}) | {"name": name}

    tops = [TopValue(**fields(Item("top", key=key), name)) for key, name in layout.tops.items()]
    trees, sequences = [], {}
    for key, tree in layout.trees.items():
        own = {"initiating_event": tree.initiating_event, "sequences": len(tree.sequences)}
        trees.append(EventTreeValue(**fields(Item("initiator", key), tree.name), **own))
        for item in tree.sequences:
            end_state = layout.end_states[item.end_state].name if item.end_state else None
            row = sequences[item] = SequenceValue(**fields(item, item.key), event_tree=tree.name, end_state=end_state)
            if _is_impossible(row):  # nothing in it shows whether it would be a frequency
                row.measure = trees[-1].measure or row.measure
    end_states = [_end_state(layout, key, answers, sequences) for key in layout.end_states]
    whole = all(row.value is not None for row in (*tops, *trees, *end_states, *sequences.values()))
    return Values(tops=tops, event_trees=trees, end_states=end_states, sequences=list(sequences.values()), whole=whole)


def _end_state(layout: Layout, key: str, answers: Answers, sequences: dict[Item, SequenceValue]) -> EndStateValue:
    state, together = layout.end_states[key], layout.overlapping_trees(key)
    members = {tree: [sequences[x] for x in layout.trees[tree].sequences if x.end_state == key] for tree in state.trees}
    by_tree = {}
    for tree, rows in members.items():
        answer = answers[Item("outcome", tree, end_state=key)]
        remainders: dict[str, Figure] = {each.name: each for each in answer.remainders}
        outcome = dict(answer.figure or add_up([remainders.get(row.name, row) for row in rows]))
        names = {"name": layout.trees[tree].name, "initiating_event": layout.trees[tree].initiating_event}
        by_tree[tree] = EventTreeContribution(**outcome | names)
    terms: list[Figure] = [row for tree, row in by_tree.items() if tree not in together]
    if together and (joint := answers[Item("joint", end_state=key)].figure):
        terms.append(joint.model_copy(update={"name": state.name}))
    total, all_sequences = add_up(terms), [row for rows in members.values() for row in rows]
    for row in (*by_tree.values(), *all_sequences):
        if total.value and row.value is not None:
            row.share = min(1.0, row.value / total.value)
    least_sum = math.fsum(_bounds(row)[0] for row in all_sequences)
    return EndStateValue(
        **dict(total) | {"name": state.name},
        severity=state.severity,
        verdict=_against_tolerable(total, state.tolerable),
        event_trees=sorted(by_tree.values(), key=lambda row: -(row.value or 0)),
        overlapping=total.value is not None and least_sum > _bounds(total)[1] * (1 + 1e-9),
    )


def _against_tolerable(total: Figure, tolerable: float | None) -> Verdict | None:
    """As in a LOPA, a frequency that is just on what is tolerable meets it."""
    if tolerable is None:
        return None
    target = Target(quantity="frequency", limit=tolerable, unit="per-year")
    if total.value is None or (total.measure != "frequency" and not _is_impossible(total)):
        return Verdict(target=target, reason="it has no frequency")
    bounds = total.interval if total.converged else None
    figures = Figures("instant", total.value, "frequency", bounds=bounds, estimated=total.method != "exact")
    verdict = judge(target, figures)
    if total.method == "exact":
        verdict.met = total.value * (1 - EDGE) <= tolerable
    return verdict


def add_up(terms: Sequence[Figure]) -> Figure:
    """Of things that exclude each other. Intervals are added too, which holds however the errors are related."""
    if missing := [term for term in terms if term.value is None]:
        if len(terms) == 1:
            return Figure(name="", reason=missing[0].reason)
        others = f", nor for {len(missing) - 1:,} more" * (len(missing) > 1)
        return Figure(name="", reason=f"There is no value for '{missing[0].name}'{others}. {missing[0].reason}")
    measures = {term.measure for term in terms if not _is_impossible(term)} or {terms[0].measure}
    if len(measures) > 1:
        return Figure(name="", reason=MIXED)
    total = Figure(name="", value=math.fsum(term.value or 0.0 for term in terms), measure=measures.pop())
    total.converged = all(term.converged for term in terms)
    total.method = max((term.method or "exact" for term in terms), key=_FROM_BEST.index)
    if total.method != "exact" and all(term.interval or term.method == "exact" for term in terms):
        lows, highs = zip(*map(_bounds, terms), strict=True)
        total.interval = (math.fsum(lows), math.fsum(highs))
    return total


def _bounds(row: Figure) -> tuple[float, float]:
    return row.interval or (row.value or 0.0, row.value or 0.0)


def _is_impossible(row: Figure) -> bool:
    return row.value == 0 and row.method == "exact"


def cautions(values: Values) -> list[str]:
    rows = [*values.end_states, *values.tops, *values.event_trees, *values.sequences]
    found = []
    if missing := [row.name for row in rows if row.value is None]:
        found.append(f"These have no value, and their rows say why: {some(missing)}.")
    if missed := [row.name for row in (*values.end_states, *values.tops) if row.verdict and row.verdict.met is False]:
        found.append(f"These miss their targets: {some(missed)}.")
    if bounds := [row.name for row in rows if row.method in ("mcub", "rare-event")]:
        found.append(f"These values are estimates (MCUB) from cut sets, with successes as certain: {some(bounds)}.")
    if sampled := [row.name for row in rows if row.method == "sampled"]:
        found.append(f"These values are sampled, and each has a 95% interval: {some(sampled)}.")
    return found


def conventions(values: Values) -> list[str]:
    found = ["Tops are never added to each other, since they can overlap."] if len(values.tops) > 1 else []
    if values.end_states:
        found.append("An end state is the sum of its sequences, with what they can have in common counted once.")
    if any(row.interval for row in values.end_states):
        found.append(
            "A sum's interval is the sum of its terms' intervals, so it holds the true value at 95% or better."
        )
    return found

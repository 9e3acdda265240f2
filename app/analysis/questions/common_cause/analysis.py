"""Common-cause cut sets (Kumamoto and Henley): the cut sets that one cause completes, the rest being neutral."""

from dataclasses import replace

import numpy as np

from app.analysis.context import Context
from app.analysis.questions.common_cause.result import CauseRow, CommonCauseResult, SimplifiedGate
from app.analysis.solving.solved_top import Solved
from app.analysis.solving.solver import Solver
from app.analysis.solving.substitutions import with_rules
from app.analysis.solving.target import find_target
from app.analysis.time.curves import Curves
from app.analysis.translation.logic import Logic
from app.engine.graph import FALSE, TRUE
from app.errors import AnalysisError
from app.model.dependence import Cause
from app.model.document import Model

_LARGEST_SHOWN = 500


def brought_about(model: Model, cause: Cause) -> set[str]:
    """Those that it lists, and those in its domain that are susceptible to its category. Letter case is ignored."""
    category = _plain(cause.category)
    domain = None if cause.domain is None else set(map(_plain, cause.domain))
    susceptible = {
        key
        for key, event in model.events.items()
        if event.susceptibilities
        and category in map(_plain, event.susceptibilities)
        and (domain is None or _plain(event.location) in domain)
    }
    return {key for key in susceptible.union(cause.events) if model.events[key].type not in ("house", "initiating")}


def _plain(label: str) -> str:
    return label.strip().casefold()


def analyze_common_cause(context: Context) -> CommonCauseResult:
    model = context.model
    if not model.causes:
        raise AnalysisError("The model has no common causes. Add some, or import a table of them")
    # A cause fails members of a CCF group as it fails any event, so expanding the group would change only the names.
    plain = {"ccf": False, "flags_as_houses": False, "cutoff": 0, "max_order": None, "substitutions": False}
    options = context.options.model_copy(update=plain | {"basis": "instant"})
    logic = Logic(replace(context, options=options))
    logic.needs_values = False
    target = find_target(logic)
    logic.options, root = options.model_copy(update={"substitutions": context.options.substitutions}), target.root
    progress, tops, trees, reached = context.stage("Removing neutral events", 0.0, 0.05), [], [], []
    for number, cause in enumerate(model.causes.values()):
        reached.append(brought_about(model, cause))
        images = logic.graph.images([root], _settled(logic, reached[-1], own_frequency=target.scale is not None))
        trees.append(_simplified(logic, target.name, left := images.get(root, root), images))
        # A recovery rule's added event would be neutral, and would hide the cause.
        tops.append(Solved(cause.name, with_rules(logic, [left], only_deletions=True)[0], "probability", 1.0))
        progress(number / len(model.causes))
    Solver(logic, may_impose=False).find_cut_sets(tops, [True] * len(tops))
    rows = []
    for number, (cause, top) in enumerate(zip(model.causes.values(), tops, strict=True)):
        assert top.cut_sets is not None
        scale = (1.0 if cause.probability is None else cause.probability) * (
            1.0 if target.scale is None else target.scale
        )
        values = np.where(top.cut_sets.initiating, np.nan_to_num(top.cut_sets.values, nan=1.0), 1.0)
        cut_sets = replace(top.cut_sets, curves=Curves.constant(values), scale=scale)
        rows.append(
            CauseRow(
                cause=cause.name,
                category=cause.category,
                probability=cause.probability,
                events=sorted(model.events[key].name for key in reached[number]),
                count=cut_sets.count,
                cut_sets=cut_sets.ranked(0, options.limit),
                family=context.keep(f"cause-{number}", cut_sets) if cut_sets.count else None,
                simplified=trees[number],
            )
        )
        if top.cut_sets.family.root == 1:
            context.warn(f"'{target.name}' holds with no failure at all, so some causes show the empty cut set.")
    context.note("Events that a cause does not bring about are neutral, and taken not to occur. No cut-off applies.")
    if model.substitutions and context.options.substitutions:
        context.note("Of the substitutions, only delete terms apply: no credit is taken for recovery.")
    context.note("Initiating events are given, house events keep their state, and events of probability 1 occur.")
    context.note("A cut set's value is its cause's probability (1 if it has none), times any initiating frequency.")
    return CommonCauseResult(
        top=target.name, causes=sorted(rows, key=lambda row: (not row.count, -(row.probability or 0)))
    )


def _settled(logic: Logic, reached: set[str], *, own_frequency: bool) -> dict[int, int]:
    """The events that are constants under one cause. An event tree's own frequency rules out other initiators."""
    settled = {}
    for literal, variable in logic.variables.items():
        if variable.initiating:
            if own_frequency:
                settled[literal] = FALSE
        elif variable.value == 1:
            settled[literal] = TRUE
        elif variable.element not in reached:
            settled[literal] = FALSE
    return settled


def _simplified(logic: Logic, top: str, root: int, images: dict[int, int]) -> list[SimplifiedGate]:
    """A gate that is left with one input gives way to it. Nothing if the tree is a constant or too large to draw."""
    graph = logic.graph
    if root < 2 or len(graph.under([root])) > _LARGEST_SHOWN:
        return []
    names = {root: top} if graph.k[root >> 1] else {}
    for old, new in images.items():
        if old in logic.gate_names and graph.k[new >> 1]:
            names.setdefault(new, logic.gate_names.get(new, logic.gate_names[old]))

    def name(literal: int) -> str:
        return names.get(literal) or logic.name(literal)

    gates = [] if names.get(root) else [SimplifiedGate(name=top, type="or", inputs=[name(root)])]
    literals, seen = [root], {root}
    for literal in literals:
        if graph.k[literal >> 1]:
            k, inputs = graph.vote(literal)
            kind = "or" if k == 1 else "and" if k == len(inputs) else "atleast"
            gates.append(
                SimplifiedGate(
                    name=name(literal), type=kind, k=k if kind == "atleast" else None, inputs=list(map(name, inputs))
                )
            )
            literals += [child for child in dict.fromkeys(inputs) if child not in seen]
            seen.update(inputs)
        elif literal & 1:
            gates.append(SimplifiedGate(name=name(literal), type="not", inputs=[name(literal ^ 1)]))
    return gates

"""Two versions of a model: the change in a top's value, and the cut sets gained and lost."""

from collections.abc import Hashable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from app.analysis.context import Context
from app.analysis.describing.over_time import warn_of_instant
from app.analysis.describing.solution import describe, warn_of_limits
from app.analysis.families.cut_sets import CutSets
from app.analysis.figures import Difference, Solution, TimeBasis
from app.analysis.questions.comparison.result import ComparisonResult
from app.analysis.solving.solver import Solver
from app.analysis.solving.target import Target, find_target
from app.analysis.translation.logic import Logic
from app.errors import InvalidInputError, TreefallError
from app.model.bow_tie.lowering import with_lines_as_paths
from app.model.document import Model


class _Side(NamedTuple):
    target: Target
    solution: Solution
    cut_sets: CutSets
    identities: list[Hashable]
    """By level: what the event is known by in both versions."""
    time_basis: TimeBasis


def analyze_comparison(context: Context) -> ComparisonResult:
    old, new = context.baseline and with_lines_as_paths(context.baseline), context.model
    if old is None:
        raise InvalidInputError("A comparison needs a baseline: the earlier version to compare with")
    options = context.options.model_copy(update={"cut_sets": True})
    after = _solve(replace(context, options=options), "after", {})
    options = options.model_copy(update=_earlier_names(context, old, after.target))
    try:
        before = _solve(replace(context, model=old, options=options), "before", _renamed(old, new))
    except TreefallError as error:
        raise type(error)(f"In the earlier version: {error.message}") from None
    if before.time_basis.basis != after.time_basis.basis:
        context.warn(
            f"The earlier value is on the basis '{before.time_basis.basis}' and the later on "
            f"'{after.time_basis.basis}', so they are different figures. Choose one basis for the comparison."
        )
    elif before.time_basis.period != after.time_basis.period:
        context.note(f"The earlier version is averaged over {before.time_basis.period:,g} hours.")
    if not (before.solution.complete and after.solution.complete):
        context.warn("The cut sets are truncated, so a set can be gained or lost just by crossing the cut-off.")
    gained, lost = _only_in(context, after, before, "gained"), _only_in(context, before, after, "lost")
    return ComparisonResult(
        top=after.target.name,
        basis_before=before.time_basis,
        before=before.solution,
        after=after.solution,
        gained=gained,
        lost=lost,
    )


def _renamed(old: Model, new: Model) -> dict[str, str]:
    """The new names of what a cut set can hold. A name that both versions use is taken to mean the same."""
    was, now = _in_cut_sets(old), _in_cut_sets(new)
    old_names, new_names = set(was.values()), set(now.values())
    return {
        was[key]: now[key] for key in was.keys() & now.keys() if was[key] not in new_names and now[key] not in old_names
    }


def _in_cut_sets(model: Model) -> dict[tuple[str, ...], str]:
    names: dict[tuple[str, ...], str] = {(key,): event.name for key, event in model.events.items()}
    for key, tree in model.event_trees.items():
        names |= {(key, barrier.id): barrier.name for barrier in tree.barriers if not barrier.gate}
        if tree.initiator and not tree.initiator.centre:
            names[key, ""] = tree.initiator.name
    return names


def _earlier_names(context: Context, old: Model, target: Target) -> dict[str, str]:
    """The options that name the same things in `old`. Ids outlast renaming, and the renumbering of sequences."""
    new, options = context.model, context.options
    asked = {"event_tree": options.event_tree, "end_state": options.end_state, "sequence": options.sequence}
    earlier: dict[str, str] = {}

    def follow(option: str, name: str, found: list[str]) -> None:
        # In two files that were made apart, only the names agree.
        earlier[option] = found[0] if len(set(found)) == 1 else name
        if earlier[option] != name:
            context.warn(f"'{name}' is compared with '{earlier[option]}' of the earlier version.")

    if target.gate:
        tops = [old.trees[key].top for key, tree in new.trees.items() if tree.top == target.gate and key in old.trees]
        follow("top", target.name, [old.gates[key].name for key in [target.gate, *tops] if key in old.gates][:1])
    elif options.top is not None:
        asked["top"] = options.top
    for option, name in asked.items():
        if name is not None:
            was, now = _names(old, option), _names(new, option)
            follow(option, name, [was[key] for key in now if now[key] == name and key in was])
    return earlier


def _names(model: Model, option: str) -> dict[tuple[str, ...], str]:
    """What an option can name, other than a gate, by id."""
    trees = model.event_trees.items()
    if option == "event_tree":
        return {(key,): tree.name for key, tree in trees}
    states: dict[tuple[str, ...], str] = {(key,): state.name for key, state in model.end_states.items()}
    sequences: dict[tuple[str, ...], str] = {(key, one.id): one.name for key, tree in trees for one in tree.sequences}
    return {"end_state": states, "sequence": sequences, "top": states | sequences}[option]


def _solve(context: Context, key: str, renamed: dict[str, str]) -> _Side:
    logic = Logic(context)
    target = find_target(logic)
    solver = Solver(logic, target.scale)
    (top,) = solver.solve([(target.name, target.root)], skip_zero=not target.gate)
    assert top.cut_sets is not None
    warn_of_limits(logic, top)
    if key == "after":
        warn_of_instant(solver, [top])
    # A CCF event is known by the members that it fails, since its name is made from theirs.
    identities: list[Hashable] = [
        frozenset(renamed.get(each, each) for each in members)
        if (members := context.ccf_events.get(name))
        else renamed.get(name, name)
        for name in top.cut_sets.names
    ]
    return _Side(target, Solution(**describe(logic, top, key)), top.cut_sets, identities, logic.timeline.described())


def _only_in(context: Context, side: _Side, other: _Side, key: str) -> Difference:
    numbers = {name: number for number, name in enumerate(dict.fromkeys([*side.identities, *other.identities]))}
    own, others = (
        replace(each.cut_sets.family, variables=np.array([numbers[name] for name in each.identities], np.int32))
        for each in (side, other)
    )
    cut_sets = replace(side.cut_sets, family=own).part(own.difference(others, context.budget()))
    return Difference(
        count=cut_sets.count, cut_sets=cut_sets.ranked(0, context.options.limit), family=context.keep(key, cut_sets)
    )

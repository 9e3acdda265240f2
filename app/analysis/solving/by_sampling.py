"""A top's value by sampling, with an interval, where no exact method fits.

Sampling from cut sets sees only the states in which one of them occurs. So it lowers a cut-off of its own until the
last decades add next to nothing, and widens the interval by what it judges the further decades would add.
"""

import math
from typing import NamedTuple

import numpy as np

from app.analysis.families.cut_sets import CutSets
from app.analysis.solving.cutoff_path import CutoffPath
from app.analysis.solving.solved_top import Sampled
from app.analysis.translation.logic import Logic
from app.engine.budget import STEPS_TO_SIMPLIFY_A_NODE, TooLargeError
from app.engine.circuit import Circuit
from app.engine.conditions import forced_literals
from app.engine.sampling.karp_luby import Estimate, Sampler
from app.engine.zbdd.family import Family

SAMPLING_STEPS = 120_000_000
"""For the draws of one top. Making its cut sets may take a third as many."""
LEAST_STEPS = 12_000_000
_CONVERGED = 0.005
"""The sum has converged when what lies below the cut-off is judged to be under this share of it."""
_CHEAP_STEPS = 400_000
"""A cut-off is lowered past convergence while it takes fewer, since decades can be empty above a crowded one."""
_LEAP_STEPS = 3_000_000
_STEPS_A_NODE = 15  # for cutting a finished family down to each of its last decades
_WIDE = 0.04  # an interval wider than this share of the value is worth trying the other way of sampling for
_LARGE = 10_000  # nodes, from which making cut sets takes seconds
_LOWEST_EXPONENT = -300


class _Sets(NamedTuple):
    cut_sets: CutSets
    cutoff: float
    missing: float
    """What the sets below the cut-off are judged to add, as a share of the sum of those above it."""


def sample(logic: Logic, root: int, sharing: int = 1) -> Sampled | None:
    """None if the root, whose flags are folded, turns out to be impossible. `sharing` roots divide the steps."""
    steps = max(LEAST_STEPS, SAMPLING_STEPS // sharing)
    path = CutoffPath(logic, [root], 1.0, None, stage="Making cut sets to sample from")
    circuit = path.circuit(with_cutoff=True)
    if len(circuit) > _LARGE and _is_likely(logic, root, circuit, steps):
        return _direct(logic, root, circuit, steps)
    sets = _converged_sets(path, steps // 3)
    if sets and not sets.cut_sets.count:
        return None
    if sets and sets.missing <= _CONVERGED:
        found = _from_sets(logic, root, circuit, sets, steps)
        return min(found, _direct(logic, root, circuit, steps), key=_width) if _is_wide(found) else found
    direct = _direct(logic, root, circuit, steps)
    if sets is None or math.isinf(sets.missing) or (direct.seen and _width(direct) <= sets.missing * direct.value):
        return direct
    # The direct interval misses nothing, so it is taken unless it is far the wider.
    found = _from_sets(logic, root, circuit, sets, steps)
    return direct if _width(direct) <= 2 * _width(found) or direct.low > found.high else found


def _is_likely(logic: Logic, root: int, circuit: Circuit, steps: int) -> bool:
    """Whether a short trial shows that direct sampling will do. Four times the draws halve the interval."""
    trial = _direct(logic, root, circuit, steps // 64)
    return trial.seen and _width(trial) / 8 <= _WIDE / 2 * trial.value


def _width(found: Sampled) -> float:
    return found.high - found.low


def _is_wide(found: Sampled) -> bool:
    return _width(found) > _WIDE * found.value


def _from_sets(logic: Logic, root: int, circuit: Circuit, sets: _Sets, steps: int) -> Sampled:
    found = _estimate(logic, root, circuit, sets.cut_sets.family, steps)
    high, converged = found.high * (1 + sets.missing), sets.missing <= _CONVERGED
    return _bounded(circuit, Sampled(found.value, found.low, high, found.draws, found.seen, sets.cutoff, converged))


def _direct(logic: Logic, root: int, circuit: Circuit, steps: int) -> Sampled:
    """Every event is drawn as it is, after an initiating event if there are any. It suits a top that is not rare."""
    initiators = circuit.literals[circuit.exclusive].tolist()
    family = Family.minimal([[x] for x in initiators] or [[]], initiators, logic.context.budget())
    return Sampled(*_estimate(logic, root, circuit, family, steps), cutoff=None, converged=True)


def _bounded(circuit: Circuit, found: Sampled) -> Sampled:
    if circuit.exclusive.any():
        return found
    return found._replace(value=min(found.value, 1.0), low=min(found.low, 1.0), high=min(found.high, 1.0))


def _estimate(logic: Logic, root: int, circuit: Circuit, family: Family, steps: int) -> Estimate:
    """A moment is drawn in proportion to its weight times the rare-event sum at it."""
    sampler = Sampler(circuit, family, [x ^ 1 for x in forced_literals(logic.graph, root) if x & 1])
    curves = logic.curves(sampler.variables)
    shares = curves.weights * np.concatenate([sampler.sums(curves.matrix(block)) for block in curves.blocks()])
    if not 0 < shares.sum() < math.inf:
        return Estimate(0.0, 0.0, math.inf if shares.any() else 0.0, 0, seen=False)
    return sampler.estimate(
        shares,
        lambda moment: curves.matrix(slice(moment, moment + 1))[:, 0],
        logic.options.seed,
        steps,
        logic.context.stage("Sampling", 0.6, 0.85),
    )


def _converged_sets(path: CutoffPath, steps: int) -> _Sets | None:
    """The deepest that the steps allow, if convergence is not reached. None if not one cut set could be made."""
    setting_up = STEPS_TO_SIMPLIFY_A_NODE * len(path.circuit(with_cutoff=True))
    best: _Sets | None = None
    reached, stride, may_leap, previous_steps = path.highest_exponent() + 1, 2, True, 0
    while reached > _LOWEST_EXPONENT and steps > 0:
        exponent, converged = max(reached - stride, _LOWEST_EXPONENT), bool(best and best.missing <= _CONVERGED)
        allowed = min(steps, _LEAP_STEPS + setting_up) if stride > 1 or converged else steps
        try:
            kept = path.at(float(f"1e{exponent}"), allowed)
        except TooLargeError:
            if stride == 1 or converged:
                break
            steps, stride, may_leap = steps - allowed, stride // 2, False
            continue
        (cut_sets,) = kept.families
        if kept.complete:
            return _Sets(cut_sets, 0.0, 0.0)
        if cut_sets.count:
            best = _Sets(cut_sets, kept.cutoff, _missing_share(path.logic, cut_sets, exponent))
        spent = path.steps + _STEPS_A_NODE * len(cut_sets.family.level)
        steps -= spent + setting_up
        growth = (spent / previous_steps) ** (1 / stride) if previous_steps > _CHEAP_STEPS else 1.0
        is_cheap = spent < _CHEAP_STEPS
        if spent * growth > steps or (best and best.missing <= _CONVERGED and not is_cheap):
            break
        reached, previous_steps = exponent, spent
        stride = _next_stride(stride, spent) if may_leap else stride if is_cheap else 1
    return best


def _next_stride(stride: int, steps: int) -> int:
    """A decade commonly takes three to ten times the steps of the one before."""
    if steps < _CHEAP_STEPS // 20:
        return stride + 1 + stride // 4
    return 2 if steps < _CHEAP_STEPS else 1


def _missing_share(logic: Logic, cut_sets: CutSets, exponent: int) -> float:
    """Further decades are taken to fall off as the last four did, and to add at least as much again as the last."""
    sums = [cut_sets.rare_event]
    if not 0 < sums[0] < math.inf:
        return math.inf
    for decade in range(1, 5):
        cut_sets = cut_sets.above(float(f"1e{exponent + decade}"), logic.context.budget())
        sums.append(cut_sets.rare_event)
    last, last_two, two_before = sums[0] - sums[1], sums[0] - sums[2], sums[2] - sums[4]
    ratio = min(0.9, max(0.5, math.sqrt(max(0.0, last_two) / two_before))) if two_before > 0 else 0.9
    # An empty last decade says little, so the one before it counts too.
    return max(0.0, last, (last_two - last) / 10) * ratio / (1 - ratio) / sums[0]

"""Parametric common-cause failure models (Mosleh et al., NUREG/CR-4780 and NUREG/CR-5485)."""

import math
from functools import reduce

import numpy as np

from app.model.dependence import CcfGroup
from app.model.quantities import Evaluator, MissingValueError
from app.model.values.operations import Number

MAX_CCF_EVENTS = 4095  # a full expansion of 12 members
_SUM_TOLERANCE = 1e-3  # published factors are rounded


def has_own_total(group: CcfGroup) -> bool:
    """Whether the group, and not its members' failure data, says how likely a member is to fail."""
    return group.probability is not None or group.model == "basic-parameter"


def total_probability(group: CcfGroup, evaluator: Evaluator) -> Number:
    """Q: the probability that one given member fails, from any cause."""
    if group.probability is not None:
        return evaluator.probability(group.probability)
    if group.model == "basic-parameter":
        return sum(math.comb(len(group.members) - 1, k) * q for k, q in enumerate(_factors(group, evaluator)))
    members = [evaluator.model.events[key] for key in group.members]
    first = evaluator.event(members[0])
    for member in members[1:]:
        value = evaluator.event(member)
        if isinstance(first, float) and isinstance(value, float) and not math.isclose(value, first, rel_tol=1e-9):
            raise MissingValueError(
                f"its members '{members[0].name}' and '{member.name}' have different probabilities; "
                "make them equal, or give the group a total probability"
            )
    return first


def subset_probabilities(group: CcfGroup, evaluator: Evaluator) -> list[Number]:
    """Q_1 to Q_n: the probability that one given subset of k members, and no other member, fails together."""
    n = len(group.members)
    factors = _factors(group, evaluator)
    if group.model == "basic-parameter":
        return factors
    total = total_probability(group, evaluator)
    if group.model == "beta":
        return [(1 - factors[0]) * total, *[0.0] * (n - 2), factors[0] * total]
    if group.model == "phi":
        return [factor * total for factor in factors]
    if group.model == "mgl":
        ratios = [1.0, *factors, 0.0]
        shares = [reduce(np.multiply, ratios[:k]) * (1 - ratios[k]) for k in range(1, n + 1)]
    elif group.model == "alpha":
        weighted = [k * factor for k, factor in enumerate(factors, 1)]
        shares = [share / sum(weighted) for share in weighted]
    else:
        shares = factors
    return [share * total * (1 / math.comb(n - 1, k)) for k, share in enumerate(shares)]


def check_group(group: CcfGroup, evaluator: Evaluator) -> None:
    """Raises MissingValueError, with the cause, unless the group can be expanded."""
    n = len(group.members)
    if n < 2:
        raise MissingValueError("it needs at least two members")
    if len(set(group.members)) < n:
        raise MissingValueError("a member is listed twice")
    for key in group.members:
        if (event := evaluator.model.events[key]).type in ("house", "initiating"):
            raise MissingValueError(f"the {event.type} event '{event.name}' cannot be a member")
    needed = {"beta": 1, "mgl": n - 1}.get(group.model, n)
    if len(group.factors) != needed:
        raise MissingValueError(f"it has {len(group.factors)} factors, and needs {needed} for {n} members")
    if group.model in ("alpha", "alpha-staggered", "phi"):
        total = sum(_factors(group, evaluator))
        if abs(total - 1) > _SUM_TOLERANCE:
            raise MissingValueError(f"its factors sum to {total:g}, not 1")
    if group.model == "basic-parameter" and n > 1000:
        raise MissingValueError("a basic-parameter group has at most 1,000 members")
    count = sum(math.comb(n, k) for k, q in enumerate(subset_probabilities(group, evaluator), 1) if q > 0)
    if count > max(MAX_CCF_EVENTS, n + 1):
        raise MissingValueError(
            f"it would expand to {f'{count:,}' if count < 10**15 else 'too many'} events, one for each subset of its "
            f"{n} members, and the limit is {MAX_CCF_EVENTS:,}; use the beta factor model, or split the group"
        )


def _factors(group: CcfGroup, evaluator: Evaluator) -> list[Number]:
    return [evaluator.probability(factor) for factor in group.factors]

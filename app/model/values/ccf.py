"""Parametric common-cause failure models (Mosleh et al., NUREG/CR-4780 and NUREG/CR-5485)."""

import math
from functools import reduce

import numpy as np

from app.model.dependence import CcfGroup
from app.model.document import Model
from app.model.failure import FailureRate, Repairable, Tested
from app.model.fault_tree import Event
from app.model.quantities import Evaluator, MissingValueError, RateShare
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
    for member in () if group.on_rates else members[1:]:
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
    if group.on_rates:  # the first member's; the others may differ in their own failures
        first = evaluator.model.events[group.members[0]]
        own, common = (evaluator.event(first, share) for share in rate_shares(group, evaluator))
        return [own, *[0.0] * (n - 2), common]
    return split(group, total_probability(group, evaluator), evaluator)


def rate_shares(group: CcfGroup, evaluator: Evaluator) -> tuple[RateShare, RateShare]:
    """In a beta group on rates: the share of its rates that a member keeps, and the share of the common event."""
    (beta,) = _factors(group, evaluator)
    detected_beta = beta if group.detected_beta is None else evaluator.probability(group.detected_beta)
    return RateShare(1 - beta, 1 - detected_beta), RateShare(beta, detected_beta)


def split(group: CcfGroup, total: Number, evaluator: Evaluator) -> list[Number]:
    """A member's total probability or failure frequency, as that of one given subset of 1 to n members."""
    n, factors = len(group.members), _factors(group, evaluator)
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
    if group.on_rates:
        _check_rates(group, evaluator)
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


def check_alike_over_time(group: CcfGroup, model: Model) -> None:
    """Members that agree at the mission time can still differ before it, and then their averages do."""
    if group.on_rates or has_own_total(group):
        return
    first, *others = (model.events[key] for key in group.members)
    for member in (member for member in others if member.failure != first.failure):
        if _laws(model, member) != _laws(model, first):
            raise MissingValueError(
                f"its members '{first.name}' and '{member.name}' differ over time, as in their tests; "
                "make them equal, or let the group split their rates"
            )


def _laws(model: Model, event: Event) -> set[tuple[str, ...]]:
    """Rounded, since two spellings of one number can differ in the last digit."""
    evaluator = Evaluator(model)
    evaluator.event(event)
    return {(law, *(f"{value:.9g}" for value in arguments)) for law, *arguments in evaluator.scales.laws}


def _check_rates(group: CcfGroup, evaluator: Evaluator) -> None:
    if group.model != "beta":
        raise MissingValueError("it splits rates, which only the beta factor model can")
    if group.probability is not None:
        raise MissingValueError("it splits its members' rates, and so cannot have a total probability of its own")
    for member in (evaluator.model.events[key] for key in group.members):
        if not isinstance(member.failure, FailureRate | Repairable | Tested):
            raise MissingValueError(f"it splits rates, and its member '{member.name}' has no constant failure rate")
        try:
            evaluator.event(member)
        except MissingValueError:
            raise MissingValueError(f"the failure data of its member '{member.name}' is unfinished") from None


def _factors(group: CcfGroup, evaluator: Evaluator) -> list[Number]:
    return [evaluator.probability(factor) for factor in group.factors]

"""The option `case`, which every analysis takes."""

from app.errors import TreefallError
from app.model.applying_cases import find_case, under_case
from app.model.document import Model

SETTLED_MEMBERS = (
    "A member of a CCF group that is taken as failed or working changes alone: the other members keep their "
    "probabilities, common failures included."
)


def model_under(model: Model, case: str | None) -> Model:
    return model if case is None else under_case(model, find_case(model, case))


def baseline_under(baseline: Model, case: str | None) -> Model:
    try:
        return model_under(baseline, case)
    except TreefallError as error:
        raise type(error)(f"In the earlier version: {error.message}") from None


def case_conventions(model: Model, name: str | None) -> list[str]:
    if name is None:
        return []
    states = model.cases[find_case(model, name)].states
    notes = ["A case is solved afresh. Events that it takes as failed or working are constants, and in no cut set."]
    if any(member in states for group in model.ccf_groups.values() for member in group.members):
        notes.append(SETTLED_MEMBERS)
    if any(state and model.events[key].type == "initiating" for key, state in states.items()):
        notes.append(f"In '{name}' an initiating event has occurred, so what follows from it is a probability.")
    return notes

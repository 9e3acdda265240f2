"""What an analysis is about: a gate, a sequence or an end state."""

from typing import NamedTuple

from app.analysis.solving.measures import mixes_measures
from app.analysis.solving.solver import Solver
from app.analysis.solving.substitutions import with_rules
from app.analysis.translation.logic import Logic
from app.analysis.translation.paths import Paths, starting_trees
from app.analysis.wording import some
from app.errors import AnalysisError, InvalidInputError
from app.model.document import Model
from app.model.failure import Expression
from app.model.logic import tops


class Target(NamedTuple):
    name: str
    root: int
    gate: str | None = None
    scale: float | None = None
    frequency: Expression | None = None
    """What `scale` was evaluated from."""


def find_target(logic: Logic) -> Target:
    options, model = logic.options, logic.model
    if sum(name is not None for name in (options.top, options.sequence, options.end_state)) > 1:
        raise InvalidInputError("Give only one of a top, a sequence and an end state")
    if options.sequence is not None or options.end_state is not None:
        return _outcome(logic, options.sequence, options.end_state)
    if options.top is not None and not any(gate.name == options.top for gate in model.gates.values()):
        if any(state.name == options.top for state in model.end_states.values()):
            return _outcome(logic, None, options.top)
        if any(sequence.name == options.top for tree in model.event_trees.values() for sequence in tree.sequences):
            return _outcome(logic, options.top, None)
    return gate_target(logic, find_gate(model, options.top))


def gate_target(logic: Logic, gate: str) -> Target:
    logic.warn_of_initiators([gate])
    return Target(logic.model.gates[gate].name, with_rules(logic, [logic.literal(gate)])[0], gate)


def find_gate(model: Model, name: str | None) -> str:
    named = tops(model) if name is None else [key for key, gate in model.gates.items() if gate.name == name]
    if name is not None and not named:
        named = [key for key, gate in model.gates.items() if gate.name.endswith(f".{name}")]  # a private gate
        named = named if len(named) == 1 else []
    if len(named) == 1:
        return named[0]
    listed = some([model.gates[key].name for key in tops(model)], 60)
    if name is None and not named:
        raise AnalysisError("The model has no fault tree" + "; analyse its sequences" * bool(model.event_trees))
    if name is None:
        raise InvalidInputError(f"The model has {len(named)} tops; choose one (--top): {listed}")
    if named:
        raise AnalysisError(f"{len(named)} gates are named '{name}'; rename all but one", element=named[0])
    raise InvalidInputError(f"No gate is named '{name}'. The tops are: {listed}")


def _outcome(logic: Logic, sequence: str | None, end_state: str | None) -> Target:
    paths = Paths(logic, starting_trees(logic))
    states = {key: state.name for key, state in logic.model.end_states.items()}
    ends = [outcome.sequence for outcome in paths.outcomes]
    labels = [end.name if sequence is not None else states.get(end.end_state or "") for end in ends]
    name = sequence if sequence is not None else end_state
    chosen = [outcome for outcome, label in zip(paths.outcomes, labels, strict=True) if label == name]
    if not chosen or name is None:
        kind = "sequence" if sequence is not None else "end state"
        known = some([label for label in dict.fromkeys(labels) if label], 60) or "none"
        raise InvalidInputError(f"No path ends in the {kind} '{name}'. The {kind}s are: {known}")
    if sequence is not None and len(chosen) > 1:
        trees = some(list(dict.fromkeys(logic.model.event_trees[outcome.start].name for outcome in chosen)))
        logic.context.warn(f"'{name}' is the OR of {len(chosen)} sequences of that name, from the event trees {trees}.")
    roots = [paths.root(outcome) for outcome in chosen]
    # In their OR, a probability's cut sets could absorb those of a frequency.
    may_mix = len(roots) > 1 and paths.scale is None and logic.initiators
    if may_mix and mixes_measures(Solver(logic).prepare([(name, root) for root in roots])):
        raise AnalysisError(
            f"'{name}' mixes frequencies and probabilities: only some of its sequences have an initiating "
            "frequency. Analyse one event tree at a time"
        )
    return Target(name, logic.graph.any_of(roots), None, paths.scale, paths.frequency)

"""What the writers share: names that fit a format, point values, and an account of what is left behind."""

from collections.abc import Callable, Mapping

from app.formats.common.outcomes import counted, listed
from app.model.base import Element
from app.model.document import Model
from app.model.failure import FixedProbability, Frequency
from app.model.problems import ccf_problems
from app.model.quantities import Evaluator, MissingValueError
from app.model.values.ccf import has_own_total, total_probability


class UniqueNames:
    def __init__(self, clean: Callable[[str], str], separator: str = "_") -> None:
        self.clean, self.separator = clean, separator
        self.taken: dict[str, int] = {}

    def make(self, wanted: str) -> str:
        name = base = self.clean(wanted)[:480]
        while name in self.taken:
            self.taken[base] += 1
            name = f"{base}{self.separator}{self.taken[base]}"
        self.taken[name] = 1
        return name

    def assign(self, elements: Mapping[str, Element]) -> dict[str, str]:
        """A name for each id. Those that already fit come first, so that they are kept."""
        names = {}
        for key, element in elements.items():
            if element.name not in self.taken and self.clean(element.name) == element.name:
                names[key], self.taken[element.name] = element.name, 1
        return names | {key: self.make(element.name) for key, element in elements.items() if key not in names}


def one_line(text: str) -> str:
    return " ".join(text.split())


def text_names(model: Model, warnings: list[str]) -> dict[str, str]:
    """Names for formats that take any text, so long as it is on one line and means one thing."""
    elements: dict[str, Element] = {**model.gates, **model.events}
    names = UniqueNames(lambda name: one_line(name) or "Unnamed").assign(elements)
    if changed := [name for key, name in names.items() if name != elements[key].name]:
        warnings.append(f"Names that were empty, repeated or oddly spaced are written as {listed(changed)}")
    return names


def point_values(model: Model) -> dict[str, float]:
    """Each event's probability or frequency at the mission time. Those that have none are left out."""
    evaluator = Evaluator(model)
    values = {}
    for key, event in model.events.items():
        try:
            values[key] = float(evaluator.event(event))
        except MissingValueError:
            continue
    unfinished = {problem.element for problem in ccf_problems(model, evaluator)}
    for key, group in model.ccf_groups.items():
        if key not in unfinished and not group.on_rates:
            values |= dict.fromkeys(group.members, float(total_probability(group, evaluator)))
    return values


def overridden_members(model: Model) -> set[str]:
    """The events whose CCF group, and not their own failure data, says how likely they are."""
    return {key for group in model.ccf_groups.values() if has_own_total(group) for key in group.members}


def flattened(model: Model) -> list[str]:
    """The events whose failure data are more than one number."""
    return [
        event.name
        for event in model.events.values()
        if event.type != "house"
        and event.failure is not None
        and not (isinstance(event.failure, FixedProbability) and isinstance(event.failure.probability, float))
        and not (isinstance(event.failure, Frequency) and isinstance(event.failure.frequency, float))
    ]


def warn_of_flattening(model: Model, names: list[str], warnings: list[str]) -> None:
    if names:
        warnings.append(
            f"The failure data of {counted(len(names), 'event')} are written as point values, "
            f"at a mission time of {model.mission_time:g} hours: {listed(names)}"
        )
        warn_of_basis(model, warnings)


def warn_of_basis(model: Model, warnings: list[str]) -> None:
    meaning = {"average": "averages over a period", "flight": "per flight hour"}.get(model.basis or "")
    if meaning:
        warnings.append(
            f"This model's values are {meaning}. Other programs will give the probability at the end of the mission, "
            "which can be far from that"
        )


def has_report_details(model: Model) -> bool:
    return bool(model.document_number or model.document_issue or model.organisation or model.logo)


def warn_of_losses(model: Model, title: str, warnings: list[str], keeps: tuple[str, ...] = ()) -> None:
    """`keeps` names those of the parts below that the format holds."""
    events, elements = model.events.values(), [*model.gates.values(), *model.events.values()]
    affecting = {
        f"the basis '{model.basis}'": model.basis not in (None, "instant") and "the basis" not in keeps,
        "CCF groups": model.ccf_groups,
        "substitutions": model.substitutions,
        "dependencies": model.dependencies,
        "the floor under joint HEPs": model.hep_floor is not None,
        "the default cut-off": model.cutoff is not None,
    }
    others = {
        "event trees": model.event_trees or model.end_states,
        "parameters": model.parameters,
        "component types, though each event keeps its data": model.component_types,
        "the sources of data, and notes on them": any(event.data_source or event.data_notes for event in events),
        "the report's number, issue, organisation and logo": has_report_details(model),
        "enablers": any(event.enabler for event in events),
        "targets and safety functions": any(gate.target or gate.demand for gate in model.gates.values()),
        "common causes": model.causes,
        "cases": model.cases,
        "locations and susceptibilities": any(event.location or event.susceptibilities for event in events),
        "recovery marks": any(event.recovery for event in events),
        "recovery patterns": model.recovery_patterns,
        "the symbols of undeveloped and conditioning events": any(
            event.type in ("undeveloped", "conditioning") for event in events
        ),
        "inhibit and priority-AND gates, which become AND": any(
            gate.type in ("inhibit", "priority-and") for gate in model.gates.values()
        ),
        "attributes": model.attributes or any(element.attributes for element in elements),
        "the names of fault trees": any(tree.name != model.gates[tree.top].name for tree in model.trees.values()),
        "the descriptions of the model and its fault trees": model.description
        or any(tree.description for tree in model.trees.values()),
    }
    for parts, effect in ((affecting, ", so results will differ"), (others, "")):
        if lost := [name for name, present in parts.items() if present and name not in keeps]:
            warnings.append(f"Left out of {title}{effect}: {'; '.join(lost)}")

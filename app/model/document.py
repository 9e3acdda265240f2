"""The model: one JSON document. Each collection maps stable ids to elements, so a rename breaks nothing."""

from typing import Annotated, Any, Literal, get_args

from pydantic import Field, StringConstraints

from app.model.base import Element, Id, Name, Probability
from app.model.bow_tie.barriers import SharedBarrier
from app.model.bow_tie.risk_matrix import RiskMatrix
from app.model.case import Case
from app.model.dependence import Cause, CcfGroup, Dependency, Substitution
from app.model.event_tree import EndState, EventTree
from app.model.failure import ComponentType, Parameter
from app.model.fault_tree import Event, FaultTree, Gate
from app.model.target import FrequencyUnit

FORMAT_VERSION = 1

Basis = Literal["instant", "average", "flight"]
Logo = Annotated[str, StringConstraints(max_length=400_000, pattern=r"^data:image/(png|jpeg);base64,[A-Za-z0-9+/]+=*$")]

Collection = Literal[
    "trees",
    "gates",
    "events",
    "parameters",
    "component_types",
    "event_trees",
    "end_states",
    "causes",
    "ccf_groups",
    "dependencies",
    "substitutions",
    "barriers",
    "risk_matrices",
    "cases",
]
COLLECTIONS: tuple[Collection, ...] = get_args(Collection)


class Model(Element):
    """A risk model. Gates and events share one space of ids and one of names."""

    format_version: Literal[1] = 1
    mission_time: float = Field(default=8760.0, ge=0, description="Hours")
    basis: Basis | None = Field(default=None, description="What values mean. Left out, `instant`, not yet chosen")
    period: float | None = Field(
        default=None, gt=0, description="Hours averaged over. Default: the mission time, in whole test intervals"
    )
    flight_time: float | None = Field(default=None, gt=0, description="Hours of one flight, for the basis `flight`")
    frequency_unit: FrequencyUnit = Field(default="per-hour", description="How pages show failure frequencies")
    cutoff: float | None = Field(default=None, ge=0, description="Used when an analysis gives none")
    recovery_patterns: list[Name] = Field(default_factory=list, description="Globs that mark recovery events by name")
    hep_floor: Probability | None = Field(default=None, description="No joint HEP is taken to be lower")
    document_number: Name = Field(default="", description="Of the report, as are the next three")
    document_issue: Name = ""
    organisation: Name = ""
    logo: Logo | None = Field(default=None, description="A PNG or JPEG picture, as a `data:` URL")
    trees: dict[Id, FaultTree] = Field(default_factory=dict)
    gates: dict[Id, Gate] = Field(default_factory=dict)
    events: dict[Id, Event] = Field(default_factory=dict)
    parameters: dict[Id, Parameter] = Field(default_factory=dict)
    component_types: dict[Id, ComponentType] = Field(default_factory=dict)
    event_trees: dict[Id, EventTree] = Field(default_factory=dict)
    end_states: dict[Id, EndState] = Field(default_factory=dict)
    causes: dict[Id, Cause] = Field(default_factory=dict)
    ccf_groups: dict[Id, CcfGroup] = Field(default_factory=dict)
    dependencies: dict[Id, Dependency] = Field(default_factory=dict)
    substitutions: dict[Id, Substitution] = Field(default_factory=dict)
    barriers: dict[Id, SharedBarrier] = Field(default_factory=dict)
    risk_matrices: dict[Id, RiskMatrix] = Field(default_factory=dict, description="The first is the one in use")
    cases: dict[Id, Case] = Field(default_factory=dict)

    def to_json(self) -> dict[str, Any]:
        """The document as it is stored and sent: fields at their defaults are left out."""
        return {"format_version": FORMAT_VERSION, **self.model_dump(mode="json", exclude_defaults=True)}

    def name_of(self, element: str) -> str:
        """The name of a gate or event."""
        return (self.gates.get(element) or self.events[element]).name

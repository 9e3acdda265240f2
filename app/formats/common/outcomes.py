"""What reading and writing return. Whatever could not be carried over is in `warnings`."""

from collections.abc import Container, Iterable
from dataclasses import dataclass, field

from app.model.document import COLLECTIONS, Model
from app.model.validation import LABELS
from app.model.values.ccf import has_own_total

MAX_FILE_BYTES = 200 << 20

File = tuple[str, bytes]  # its name, for messages, and its content


@dataclass(frozen=True)
class Imported:
    model: Model
    format: str
    warnings: list[str]

    @property
    def summary(self) -> str:
        """For example `1 fault tree, 5 gates, 6 events`."""
        counts = ((len(getattr(self.model, name)), LABELS[name]) for name in COLLECTIONS)
        parts = [counted(count, label if label[1].isupper() else label.lower()) for count, label in counts if count]
        return ", ".join(parts) or "an empty model"


@dataclass(frozen=True)
class Updated:
    model: Model
    warnings: list[str]


@dataclass(frozen=True)
class Exported:
    data: bytes
    media_type: str
    extension: str  # with its dot
    warnings: list[str] = field(default_factory=list)


def counted(count: int, noun: str) -> str:
    plural = f"{noun[:-1]}ies" if noun.endswith("y") else f"{noun[:-1]}ces" if noun.endswith("ix") else f"{noun}s"
    return f"{count:,} {noun if count == 1 else plural}"


def listed(names: Iterable[str], most: int = 8) -> str:
    """Names for a message, which stays short however many there are."""
    names = list(names)
    shown = ", ".join(f"'{name:.100}'" for name in names[:most])
    return f"{shown} and {len(names) - most:,} more" if len(names) > most else shown


def warn_of_overridden(model: Model, changed: Container[str], warnings: list[str]) -> None:
    """`changed` are the ids of the events that were given a new value."""
    for group in filter(has_own_total, model.ccf_groups.values()):
        if names := [model.events[key].name for key in group.members if key in changed]:
            warnings.append(f"The CCF group '{group.name}' has its own probability, which overrides {listed(names)}")

"""Worked models to start from. Each is a document in this folder, and the tests check its answers."""

from functools import cache
from importlib.resources import files

from pydantic import BaseModel

from app.errors import InvalidInputError
from app.formats.json_document import read_json
from app.model.document import Model

# In the order that they are offered, the simplest first.
_KEYS = (
    "gas-leak",
    "motor",
    "repeated-event",
    "pressure-tank",
    "storage-tank",
    "two-systems",
    "plant-floor",
    "recovery",
    "cooling-pumps",
    "standby-pump",
    "loss-of-cooling",
    "overfill-trip",
    "overpressure-trip",
    "thrust-reverser",
)


class Example(BaseModel):
    key: str
    name: str
    description: str


def list_examples() -> list[Example]:
    return [_example(key) for key in _KEYS]


def load_example(key: str) -> Model:
    if key not in _KEYS:
        raise InvalidInputError(f"There is no example '{key:.100}'; there are {', '.join(_KEYS)}")
    return read_json(key, (files(__name__) / f"{key}.json").read_text(encoding="utf-8"), [])


@cache
def _example(key: str) -> Example:
    model = load_example(key)
    return Example(key=key, name=model.name, description=model.description)

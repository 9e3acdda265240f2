"""Puts a document together from named things. Plain dictionaries, validated once at the end, are the quickest way."""

import hashlib
import re
from collections.abc import Callable, Iterable
from typing import Any

from app.errors import LimitError, TreefallError
from app.model.document import COLLECTIONS, Collection, Model
from app.model.validation import MAX_ELEMENTS, parse_model

Raw = dict[str, Any]

_FITS_AN_ID = re.compile(r"[A-Za-z0-9_.-]{1,60}").fullmatch


def id_for(name: str, prefix: str = "n") -> str:
    """An id that depends on the name alone, so that two imports of one model can be compared element by element."""
    if _FITS_AN_ID(name):
        return f"{prefix}-{name}"
    return f"{prefix}_{hashlib.blake2b(name.encode(errors='replace'), digest_size=10).hexdigest()}"


def probability(value: object) -> Raw:
    return {"model": "probability", "probability": value}


def frequency(value: object) -> Raw:
    return {"model": "frequency", "frequency": value}


class Builder:
    def __init__(self, name: str, base: Model | None = None) -> None:
        self.document: Raw = base.to_json() if base else {"name": name[:500]}
        for collection in COLLECTIONS:
            self.document.setdefault(collection, {})
        self.gates: dict[str, Raw] = self.document["gates"]
        self.events: dict[str, Raw] = self.document["events"]
        self.ids: dict[str, str] = {raw["name"]: key for key, raw in (self.gates | self.events).items()}
        self._made_up: dict[str, int] = {}
        self._constants: dict[bool, str] = {}

    def key(self, name: str) -> str:
        """The id of the gate or event of this name. Give every real name one before any name is made up."""
        if (key := self.ids.get(name)) is None:
            if len(self.ids) >= MAX_ELEMENTS:
                raise LimitError(f"The model has more than {MAX_ELEMENTS:,} elements, which is the limit")
            key = id_for(name)
            while key in self.gates or key in self.events:  # it belongs to something that was renamed
                key = id_for(key)
            self.ids[name] = key
        return key

    def add(self, collection: Collection, raw: Raw) -> str:
        """Adds anything but a gate or an event, and returns its id."""
        elements = self.document[collection]
        key = id_for(raw["name"], collection[:2])
        while key in elements:
            key = id_for(f"{key} {len(elements)}", collection[:2])
        elements[key] = raw
        return key

    def inline(self, owner: str, gate: Raw) -> str:
        """Adds a gate for a nested formula of `owner`, named `owner.1`, `owner.2` and so on."""
        owner = owner[:480]
        number = self._made_up.get(owner, 0) + 1
        while (name := f"{owner}.{number}") in self.ids:
            number += 1
        self._made_up[owner] = number
        gate["name"], gate["inline"] = name, True
        self.gates[key := self.key(name)] = gate
        return key

    def negation(self, owner: str, key: str) -> str:
        return self.inline(owner, {"type": "not", "inputs": [key]})

    def constant(self, state: bool) -> str:
        """A house event that stands for TRUE or FALSE."""
        if state not in self._constants:
            name = str(state).upper()
            while name in self.ids:
                name += "_"
            self.events[self.key(name)] = {"name": name, "type": "house", "state": state}
            self._constants[state] = self.ids[name]
        return self._constants[state]

    def roots(self) -> list[str]:
        used = {child for gate in self.gates.values() for child in gate.get("inputs", ())}
        return [key for key, gate in self.gates.items() if key not in used and not gate.get("inline")]

    def add_trees(self, tops: Iterable[str]) -> None:
        known = {tree["top"] for tree in self.document["trees"].values()}
        for top in dict.fromkeys(tops):
            if top not in known:
                self.add("trees", {"name": self.gates[top]["name"], "top": top})

    def finish(self, place: Callable[[str | None], str]) -> Model:
        """`place` gives the file and line of the element, by id, that validation refuses."""
        try:
            return parse_model(self.document)
        except TreefallError as error:
            raise type(error)(f"{place(error.element)}: {error.message}", element=error.element) from None


def line_finder(name: str, lines: dict[str, int]) -> Callable[[str | None], str]:
    return lambda key: f"{name}, line {lines[key]}" if key in lines else name


def stem(name: str) -> str:
    """A file's name without its folder and extension, to name a model by."""
    base = re.split(r"[/\\]", name)[-1].encode(errors="replace").decode().replace("\x00", "")
    return base.rpartition(".")[0] or base or "Imported model"

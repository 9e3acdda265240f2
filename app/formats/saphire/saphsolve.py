"""Reads the JSON files that SAPHIRE hands to its solver (`.JSInp`).

A file holds the sequences of one event tree that share a flag set, with that flag set already applied to its events.
So one event tree can span files, and an event that is true in one file can have a probability in the next.
"""

import json
import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from typing import Any

from app.errors import InvalidInputError
from app.formats.common.builder import Builder, Raw, frequency, probability
from app.formats.common.outcomes import counted, listed
from app.formats.common.text import at_line
from app.formats.saphire.event_trees import Sequence, Step, draw
from app.formats.saphire.flags import Flags, FlagSet
from app.formats.saphire.gates import CONSTANTS, PASS, GateRow, Gates, Input, free_name
from app.model.document import Model

END_STATE = "Listed sequences"
_SUCCESS_BIT = 1 << 31
_TREE_OFFSET = 0x40000  # a sequence's logic holds this plus the id of a fault tree
_INPUT_LISTS = {  # whether they hold gates, and whether these are negated
    "gateinput": (True, False),
    "compgateinput": (True, True),
    "eventinput": (False, False),
    "compeventinput": (False, True),
}


def read_saphsolve(title: str, texts: list[tuple[str, str]], warnings: list[str]) -> Model:
    files = []
    for name, text in sorted(texts):
        with _naming_faults(name):
            files.append(_File(name, _parse(name, text)))
    plant = _Plant(title, files)
    for file in files:
        with _naming_faults(file.name):
            plant.add(file)
    return plant.finish(warnings)


@contextmanager
def _naming_faults(name: str) -> Iterator[None]:
    try:
        yield
    except KeyError as error:
        raise InvalidInputError(f"{name}: this SAPHSOLVE file lacks {error!s:.60}") from None
    except (TypeError, ValueError, AttributeError, OverflowError, RecursionError) as error:
        raise InvalidInputError(f"{name}: this SAPHSOLVE file is damaged ({error!s:.100})") from None


def _parse(name: str, text: str) -> Any:
    # The project's path is not needed, and its backslashes may be unescaped.
    head = re.sub(r'("projectpath"\s*:\s*)".*?"(?=\s*,\s*"eventtree")', r'\1""', text[:2000], count=1)
    try:
        return json.loads(head + text[2000:])["saphiresolveinput"]
    except json.JSONDecodeError as error:
        raise at_line(name, error.lineno, f"this is not valid JSON: {error.msg}") from None


class _File:
    def __init__(self, name: str, content: Any) -> None:
        self.name, self.content = name, content
        self.events: dict[int, Raw] = {
            int(event["id"]): {
                "name": event["name"].strip(),
                "value": float(event["value"]),
                "calculation": event.get("calctype", "").strip(),
                "process": event.get("processf", "").strip(),
                "initiating": event.get("initf", "").strip() == "I",
            }
            for event in content["eventlist"]
        }
        self.tree_names = {int(each["id"]): each["name"].strip() for each in content["sysgatelist"]}
        self.flags: FlagSet = {}
        self.keys: dict[int, str | None] = {}  # of the events, in the model


class _Plant:
    def __init__(self, title: str, files: list[_File]) -> None:
        self.builder = Builder(title)
        self.gates = Gates(self.builder)
        self.files = files
        self.sequences: dict[str, dict[str, Sequence]] = defaultdict(dict)
        self.initiators: dict[str, Raw] = {}
        self.tops: dict[str, None] = {}
        self.cutoffs: set[float] = set()
        self.overruled: dict[str, None] = {}
        self.end_state = self.builder.add("end_states", {"name": END_STATE})
        self._events: dict[tuple[str, float | None], str] = {}
        self._values: dict[str, Counter[float]] = defaultdict(Counter)
        self._states: dict[str, Counter[bool]] = defaultdict(Counter)
        for event in (event for file in files for event in file.events.values()):
            if event["calculation"] in ("T", "F"):
                self._states[event["name"]][event["calculation"] == "T"] += 1
            else:
                self._values[event["name"]][event["value"]] += 1

    def add(self, file: _File) -> None:
        header = file.content["header"]
        trees = {int(tree["ftheader"]["ftid"]): tree for tree in file.content["faulttreelist"]}
        tops = {number: self._fault_tree(file, file.tree_names[number], each) for number, each in trees.items()}
        limits = header.get("truncparam", {})
        if "NoTrunc" not in limits.get("ettruncopt", "NoTrunc"):
            self.cutoffs.add(float(limits["ettruncval"]))
        if not (listed_sequences := file.content.get("sequencelist")):
            self._set_own_states(file)
            return
        tree = header["eventtree"]["name"].strip()
        initiator = file.events[int(header["eventtree"]["initevent"])]
        if self.initiators.setdefault(tree, initiator)["value"] != initiator["value"]:
            raise InvalidInputError(f"{file.name}: another file gives '{tree}' another initiating frequency")
        for entry in listed_sequences:
            steps = self._steps(file, entry, tops)
            sequence = Sequence(str(entry["seqid"]), steps, file.flags, self.end_state)
            if self.sequences[tree].setdefault(sequence.name, sequence) != sequence:
                raise InvalidInputError(f"{file.name}: another file has another sequence {sequence.name} of '{tree}'")

    def _set_own_states(self, file: _File) -> None:
        """A file of fault trees alone has no path to carry its flags, so they must be the model's own."""
        for key, state in file.flags.items():
            if (event := self.builder.events[key]).get("type") != "house" or event["state"] != state:
                raise InvalidInputError(
                    f"{file.name}: other files give '{event['name']}' another value; import it alone"
                )

    def _steps(self, file: _File, entry: Raw, tops: dict[int, str | None]) -> list[Step]:
        steps = []
        for code in map(int, entry["logiclist"]):
            if (number := (code & (_SUCCESS_BIT - 1)) - _TREE_OFFSET) not in tops:
                raise InvalidInputError(
                    f"{file.name}: sequence {entry['seqid']} asks for a fault tree that is not there"
                )
            if (top := tops[number]) is not None:
                steps.append(Step(file.tree_names[number], top, bool(code & _SUCCESS_BIT)))
        return steps

    def _fault_tree(self, file: _File, name: str, tree: Raw) -> str | None:
        """Its top is `gtid`, wherever that is in the list. A tree with no gates is its event."""
        header, place = tree["ftheader"], f"{file.name}, fault tree '{name}'"
        rows = {gate["gateid"]: gate for gate in tree.get("gatelist") or ()}
        if not rows:
            return self._event(file, header["evid"], place)
        if file.events.get(header["evid"], {}).get("calculation") in ("T", "F", "I"):
            self.overruled[name] = None

        def look_up(number: Hashable) -> GateRow:
            if (gate := rows.get(number)) is None:
                raise InvalidInputError(f"{place}: the gate {number!s:.20} is not defined")
            inputs = [
                Input(is_gate, each if is_gate else self._event(file, each, place), negated)
                for field, (is_gate, negated) in _INPUT_LISTS.items()
                for each in gate.get(field) or ()
            ]
            if len(inputs) != gate.get("numinputs", len(inputs)):
                raise InvalidInputError(
                    f"{place}: the gate {number} has {len(inputs)} of its {gate['numinputs']} inputs"
                )
            return GateRow(name if number == header["gtid"] else f"G{number}", gate["gatetype"], inputs, place)

        if (top := self.gates.add(header["gtid"], look_up, {})) is not None:
            self.tops[top] = None
        return top

    def _event(self, file: _File, number: int, place: str) -> str | None:
        if (number := int(number)) not in file.keys:
            if (event := file.events.get(number)) is None:
                raise InvalidInputError(f"{place}: the event {number!s:.20} is not defined")
            file.keys[number] = key = self._store_event(event)
            if key and event["calculation"] in ("T", "F") and event["name"] not in CONSTANTS:
                file.flags[key] = event["calculation"] == "T"
            self.gates.places.setdefault(key, file.name)
        return file.keys[number]

    def _store_event(self, event: Raw) -> str | None:
        name, value = event["name"], event["value"]
        if name == PASS or event["calculation"] == "I":
            return None
        if name in CONSTANTS:
            return self.builder.constant(CONSTANTS[name])
        if event["calculation"] in ("T", "F"):  # its own value is the one that it has where it is not flagged
            value = next((usual for usual, _ in self._values[name].most_common(1)), None)
        if (name, value) not in self._events:
            raw: Raw = {"name": free_name(self.builder, name)}
            if value is None:
                raw |= {"type": "house", "state": self._states[name][True] > self._states[name][False]}
            elif event["initiating"]:
                raw |= {"type": "initiating", "failure": frequency(value)}
            else:
                raw["failure"] = probability(value)
            self._events[name, value] = key = self.builder.key(raw["name"])
            self.builder.events[key] = raw
        return self._events[name, value]

    def finish(self, warnings: list[str]) -> Model:
        builder = self.builder
        flags = Flags(builder, (file.flags for file in self.files))
        for name, sequences in self.sequences.items():
            event = self.initiators[name]
            key = self._events.get((event["name"], event["value"]))  # if a fault tree holds it too
            initiator = {"name": event["name"]} | ({"centre": key} if key else {"frequency": event["value"]})
            ordered = sorted(sequences.values(), key=lambda each: (len(each.name), each.name))
            builder.add("event_trees", {"name": name, "initiator": initiator, **draw(name, ordered, flags, {})})
        if not self.sequences:
            builder.document["end_states"].clear()
        builder.add_trees(sorted(self.tops, key=lambda top: builder.gates[top]["name"]))
        builder.document["cutoff"] = min(self.cutoffs, default=None)
        warnings += self._warnings()
        return builder.finish(lambda key: self.gates.places.get(key, self.files[0].name))

    def _warnings(self) -> Iterator[str]:
        events = [event for file in self.files for event in file.events.values()]
        yield (
            "SAPHSOLVE files hold no descriptions, end states, uncertainty or post-processing rules. Events have the "
            f"values that SAPHIRE worked out, and all sequences end in '{END_STATE}'"
        )
        if flagged := dict.fromkeys(event["name"] for event in events if event["process"]):
            yield (
                f"The process flags of {counted(len(flagged), 'event')} are not read: {listed(flagged)}. Every fault "
                "tree is used in full, successes included, where SAPHIRE's own figures mostly take successes as certain"
            )
        if self.overruled:
            yield f"SAPHIRE sets these trees true, false or ignored; their logic is used: {listed(self.overruled)}"
        if variants := [name for name in self.gates.variants if self.builder.ids[name] in self.tops]:
            yield f"Fault trees whose logic differs from file to file are kept in each version: {listed(variants)}"
        values = Counter(name for name, _ in self._events)
        if differing := [name for name, count in values.items() if count > 1]:
            yield f"Events whose value differs from file to file are one event for each value: {listed(differing)}"

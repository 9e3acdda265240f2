"""Reads the text files that CAFTA hands to FTREX (`.ftp`)."""

import json
from collections.abc import Iterator

from app.errors import InvalidInputError
from app.formats.common.builder import Builder, Raw, frequency, line_finder, probability, stem
from app.formats.common.outcomes import counted, listed
from app.formats.common.text import at_line, parse_number
from app.model.document import Model

NOTE = "**TREEFALL "  # a comment to other programs: what the format itself cannot say about a gate or event
_OPERATORS = {"+": "or", "*": "and"}
_KEYWORDS = {"ENDTREE", "PROCESS", "IMPORT", "LIMIT"}

Statement = tuple[int, list[str]]


def read_ftp(name: str, text: str, warnings: list[str]) -> Model:
    return _Reader(name, warnings).read(text)


class _Reader:
    def __init__(self, name: str, warnings: list[str]) -> None:
        self.name = name
        self.warnings = warnings
        self.builder = Builder(stem(name))
        self.lines: dict[str, int] = {}
        self.notes: list[tuple[int, str]] = []

    def read(self, text: str) -> Model:
        gates: list[Statement] = []
        values: list[Statement] = []
        tops: list[tuple[int, str]] = []
        section = "TREE"
        margin = 0  # of the last line that was not a continuation: a whole file may be indented
        for line, words, indent in self._statements(text):
            word, indented = words[0].upper(), indent > margin
            if section == "TREE" and gates and indented and word != "ENDTREE" and not _has_symbol(words):
                gates[-1][1].extend(words)
            elif word in _KEYWORDS and not (section == "TREE" and _is_gate(words)):
                section, margin = word, indent
                if word == "PROCESS":
                    tops += [(line, top) for top in words[1:]]
                elif word == "LIMIT":
                    self._limit(line, words)
                elif len(words) > 1:
                    raise at_line(self.name, line, f"{word} stands alone on its line; '{words[1]:.60}' is not read")
            elif section == "TREE":
                gates.append((line, words))
                margin = indent
            elif section == "PROCESS" and indented:
                tops += [(line, top) for top in words]
            elif section == "IMPORT" or (section == "LIMIT" and indented):
                values.append((line, words))
            else:
                raise at_line(self.name, line, f"expected PROCESS, IMPORT or LIMIT, and found '{words[0]:.60}'")
        if not gates and section == "TREE":
            raise at_line(self.name, None, "it defines no gates")
        if section == "TREE":
            self.warnings.append(f"{self.name} has no ENDTREE line: check that it is whole")
        self._build(gates, values)
        self._trees(tops)
        for line, note in self.notes:
            self._apply_note(line, note)
        return self.builder.finish(line_finder(self.name, self.lines))

    def _statements(self, text: str) -> Iterator[tuple[int, list[str], int]]:
        for number, line in enumerate(text.split("\n"), 1):
            if not (words := line.split()):
                continue
            if words[0][0] != "*":
                yield number, words, len(line) - len(line.lstrip())
            elif line.startswith(NOTE):
                self.notes.append((number, line[len(NOTE) :]))

    def _limit(self, line: int, words: list[str]) -> None:
        if len(words) != 2:
            raise at_line(self.name, line, "LIMIT takes one number, the cut-off")
        if self.builder.document.setdefault("cutoff", cutoff := self._number(line, words[1])) != cutoff:
            raise at_line(self.name, line, "an earlier LIMIT gives another cut-off")

    def _number(self, line: int, word: str) -> float:
        try:
            return parse_number(word)
        except InvalidInputError as error:
            raise at_line(self.name, line, error.message) from None

    def _build(self, gates: list[Statement], values: list[Statement]) -> None:
        builder, key_of = self.builder, self.builder.key
        for line, words in gates:
            if (key := key_of(words[0])) in builder.gates:
                raise at_line(self.name, line, f"the gate '{words[0]}' is already defined on line {self.lines[key]}")
            builder.gates[key], self.lines[key] = self._gate(line, words), line
        for line, words in values:
            self._value(line, words)
        used = dict.fromkeys(word.removeprefix("-") for _, words in gates for word in words[2:])
        if unvalued := [name for name in used if name not in builder.ids]:
            for name in unvalued:
                builder.events[key_of(name)] = {"name": name}
            self.warnings.append(f"{self.name} gives no value to {counted(len(unvalued), 'event')}: {listed(unvalued)}")
        ids = builder.ids
        for _, words in gates:
            builder.gates[ids[words[0]]]["inputs"] = [
                builder.negation(words[0], ids[word[1:]]) if word[0] == "-" else ids[word] for word in words[2:]
            ]

    def _gate(self, line: int, words: list[str]) -> Raw:
        name = words[0]
        if "-" in words:
            raise at_line(self.name, line, f"the gate '{name}' has a '-' with no name joined to it")
        if len(words) > 1 and words[1] in _OPERATORS:
            if stray := next((word for word in words[2:] if word in _OPERATORS), None):
                raise at_line(self.name, line, f"the gate '{name}' has the operator '{stray}' among its inputs")
            return {"name": name, "type": _OPERATORS[words[1]]}
        if _is_gate(words):
            return {"name": name, "type": "atleast", "k": int(words[1])}
        found = f"'{words[1]:.60}'" if len(words) > 1 else "nothing"
        raise at_line(self.name, line, f"the gate '{name:.60}' needs +, * or a whole number, and has {found}")

    def _value(self, line: int, words: list[str]) -> None:
        if len(words) < 2 or [word.upper() for word in words[2:]] not in ([], ["I"]):
            raise at_line(self.name, line, "after IMPORT, a line is a value and a name, with I to mark a frequency")
        value, name = self._number(line, words[0]), words[1]
        key = self.builder.key(name)
        if key in self.builder.gates:
            self.warnings.append(f"{self.name}, line {line}: '{name}' is a gate, so its value is not used")
            return
        event: Raw = {"name": name}
        if len(words) == 3 and value != -1:
            event |= {"type": "initiating", "failure": frequency(value)}
        else:
            event["failure"] = probability(1.0 if value == -1 else value)
        if self.builder.events.setdefault(key, event) != event:
            raise at_line(self.name, line, f"'{name}' has another value on line {self.lines[key]}")
        self.lines[key] = line

    def _trees(self, tops: list[tuple[int, str]]) -> None:
        builder = self.builder
        keys = []
        for line, top in tops:
            if top not in builder.ids:
                raise at_line(self.name, line, f"PROCESS names '{top:.100}', which is not defined")
            if builder.ids[top] in builder.gates:
                keys.append(builder.ids[top])
            else:
                self.warnings.append(f"{self.name}, line {line}: PROCESS names '{top}', an event, which is not a top")
        builder.add_trees(keys or builder.roots())

    def _apply_note(self, line: int, note: str) -> None:
        word, _, text = note.partition(" ")
        key = self.builder.ids.get(word, "")
        try:
            fields = json.loads(text)
        except (ValueError, RecursionError):
            fields = None
        element = self.builder.gates.get(key) or self.builder.events.get(key)
        if element is None or not isinstance(fields, dict):
            self.warnings.append(f"{self.name}, line {line}: the note on '{word:.100}' does not fit, and is left out")
            return
        element |= {field: fields[field] for field in ("name", "description") if field in fields}
        if fields.get("type") == "house" and element.get("failure") in (probability(0), probability(1)):
            element |= {"type": "house", "state": element.pop("failure") == probability(1)}


def _has_symbol(words: list[str]) -> bool:
    return len(words) > 1 and words[1] in _OPERATORS


def _is_gate(words: list[str]) -> bool:
    return _has_symbol(words) or (len(words) > 2 and words[1].isdecimal() and len(words[1]) < 10)

"""Reads static fault trees in Galileo's text format (`.dft`)."""

import re
from collections.abc import Iterator

from app.errors import InvalidInputError
from app.formats.common.builder import Builder, Raw, line_finder, probability, stem
from app.formats.common.text import at_line, parse_number
from app.model.document import Model

_TOKEN = re.compile(r'//[^\n]*|/\*.*?(?:\*/|\Z)|"[^"\n]*"|[;=\n"]|(?:[^\s;="/]|/(?![/*]))+', re.DOTALL)
_STATIC = ("and", "or", "not", "nand", "nor", "xor")
_VOTE = re.compile(r"(\d{1,7})(?:of|/)(\d{1,7})|vot(\d{1,7})")
_DYNAMIC = re.compile(r"pand|por|seq|[chw]sp|spare|[fp]dep|mutex")
# Dormancy matters only under a spare gate. The others are harmless at these values alone.
_NEUTRAL = {"cov": 1.0, "res": 0.0, "repl": 1.0, "phases": 1.0}


def read_galileo(name: str, text: str, warnings: list[str]) -> Model:
    builder = Builder(stem(name))
    lines: dict[str, int] = {}
    tops = []
    for line, words in _statements(name, text):
        if words[0].lower() == "toplevel" and len(words) == 2:
            tops.append((line, words[1].strip('"')))
            continue
        label = words[0].strip('"')
        if (key := builder.key(label)) in lines:
            raise at_line(name, line, f"'{label}' is already defined on line {lines[key]}")
        lines[key] = line
        try:
            element = {"name": label} | _element(label, words[1:])
        except InvalidInputError as error:
            raise at_line(name, line, error.message) from None
        (builder.gates if "inputs" in element else builder.events)[key] = element
    for key, gate in builder.gates.items():
        if undefined := [child for child in gate["inputs"] if child not in builder.ids]:
            raise at_line(name, lines[key], f"the input '{undefined[0]}' of '{gate['name']}' is not defined")
        gate["inputs"] = [builder.ids[child] for child in gate["inputs"]]
    for line, top in tops:
        if builder.ids.get(top) not in builder.gates:
            raise at_line(name, line, f"the toplevel '{top}' is not a gate of this file")
    builder.add_trees([builder.ids[top] for _, top in tops] or builder.roots())
    if any("rate" in event.get("failure", ()) for event in builder.events.values()):
        warnings.append(f"{name} has no unit of time: rates are taken to be per hour, over a mission of 8760 hours")
    return builder.finish(line_finder(name, lines))


def _statements(name: str, text: str) -> Iterator[tuple[int, list[str]]]:
    words: list[str] = []
    line = start = 1
    for token in _TOKEN.findall(text):
        if token == "\n" or token.startswith(("//", "/*")):
            line += token.count("\n")
        elif token == '"':
            raise at_line(name, line, "a quote is opened and never closed")
        elif token != ";":
            start = start if words else line
            words.append(token)
        elif words:
            yield start, words
            words = []
    if words:
        raise at_line(name, start, f"the definition of {words[0]:.100} does not end with ';'")


def _element(name: str, words: list[str]) -> Raw:
    kind = words[0].lower() if words else ""
    if dynamic := _DYNAMIC.match(kind):
        raise InvalidInputError(
            f"'{name}' is a {dynamic[0].upper()} gate, which is dynamic; only static fault trees can be imported"
        )
    inputs = [word.strip('"') for word in words[1:]]
    if kind in _STATIC:
        return {"type": kind, "inputs": inputs}
    if vote := _VOTE.fullmatch(kind):
        if vote[2] and int(vote[2]) != len(inputs):
            raise InvalidInputError(f"'{name}' is {kind}, and has {len(inputs)} inputs")
        return {"type": "atleast", "k": int(vote[1] or vote[3]), "inputs": inputs}
    if len(words) % 3 or any(sign != "=" for sign in words[1::3]):
        raise InvalidInputError(
            f"'{name:.100}' needs a gate's type or settings such as lambda=0.001; it has '{kind:.60}'"
        )
    settings = {key.lower(): parse_number(value) for key, value in zip(words[::3], words[2::3], strict=True)}
    if 3 * len(settings) < len(words):
        raise InvalidInputError(f"'{name:.100}' has a setting twice")
    settings = {key: value for key, value in settings.items() if key != "dorm" and _NEUTRAL.get(key) != value}
    if not settings.get("repair"):
        settings.pop("repair", None)
    match sorted(settings):
        case []:
            return {}
        case ["prob"]:
            return {"failure": probability(settings["prob"])}
        case ["lambda"]:
            return {"failure": {"model": "rate", "rate": settings["lambda"]}}
        case ["lambda", "repair"]:
            return {
                "failure": {"model": "repairable", "rate": settings["lambda"], "repair_time": 1 / settings["repair"]}
            }
    raise InvalidInputError(f"'{name}' has {' and '.join(settings)}; Treefall reads prob, lambda, or lambda and repair")

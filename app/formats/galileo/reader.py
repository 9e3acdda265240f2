"""Reads static and dynamic fault trees in Galileo's text format (`.dft`)."""

import re
from collections.abc import Iterator

from app.errors import InvalidInputError
from app.formats.common.builder import Builder, Raw, line_finder, probability, stem
from app.formats.common.text import at_line, parse_number
from app.model.document import Model
from app.model.fault_tree import CONSTRAINTS

OVER_THE_DEFAULT_MISSION = "over a mission of 8760 hours"
_TOKEN = re.compile(r'//[^\n]*|/\*.*?(?:\*/|\Z)|"[^"\n]*"|[;=\n"]|(?:[^\s;="/]|/(?![/*]))+', re.DOTALL)
_STATIC = ("and", "or", "not", "nand", "nor", "xor")
_VOTE = re.compile(r"(\d{1,7})(?:of|/)(\d{1,7})|vot(\d{1,7})")
_DYNAMIC = {
    **dict.fromkeys(("pand", "pand-incl", "pand-inc", "pand<"), "priority-and"),
    **dict.fromkeys(("por", "por-incl", "por-inc", "por<"), "priority-or"),
    **dict.fromkeys(("wsp", "csp", "hsp", "spare"), "spare"),
    **dict.fromkeys(("fdep", "pdep"), "functional-dependency"),
    "seq": "sequence",
    "mutex": "mutual-exclusion",
}
_DORMANCY = {"csp": 0.0, "hsp": 1.0}
# Settings that Treefall does not model, each with the one value at which it changes nothing and is accepted.
_NEUTRAL = {"cov": 1.0, "res": 0.0, "repl": 1.0, "phases": 1.0}


def read_galileo(name: str, text: str, warnings: list[str]) -> Model:
    builder = Builder(stem(name))
    lines: dict[str, int] = {}
    tops, spare_kinds = [], {}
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
        if element.get("type") == "spare" and words[1].lower() in _DORMANCY:
            spare_kinds[key] = words[1].lower()
        (builder.gates if "inputs" in element else builder.events)[key] = element
    for key, gate in builder.gates.items():
        if undefined := [child for child in gate["inputs"] if child not in builder.ids]:
            raise at_line(name, lines[key], f"the input '{undefined[0]}' of '{gate['name']}' is not defined")
        gate["inputs"] = [builder.ids[child] for child in gate["inputs"]]
    for key, kind in spare_kinds.items():
        _give_dormancy(name, builder, builder.gates[key], kind, warnings)
    roots = [_top_gate(name, line, builder, top) for line, top in tops]
    builder.add_trees(roots or [key for key in builder.roots() if builder.gates[key]["type"] not in CONSTRAINTS])
    _warn_of_conventions(name, builder, warnings)
    return builder.finish(line_finder(name, lines))


def with_mission_time(warning: str, hours: float) -> str:
    """The reader's warning about time, for an analysis that overrides the mission time."""
    return warning.replace(OVER_THE_DEFAULT_MISSION, f"over a mission of {hours:g} hours")


def _top_gate(name: str, line: int, builder: Builder, top: str) -> str:
    """A fault tree starts at a gate, so an event that is the top gets one above it."""
    key = builder.ids.get(top)
    if key is None:
        raise at_line(name, line, f"the toplevel '{top}' is not defined")
    if key in builder.events:
        key = builder.inline(top, {"type": "or", "inputs": [key]})
        builder.gates[key]["inline"] = False
    elif builder.gates[key]["type"] in CONSTRAINTS:
        raise at_line(name, line, f"the toplevel '{top}' only acts on its inputs, and has no output")
    return key


def _give_dormancy(name: str, builder: Builder, gate: Raw, kind: str, warnings: list[str]) -> None:
    """`csp` and `hsp` give the dormancy of the spares' events that state none."""
    pending, seen = gate["inputs"][1:], set()
    while pending:
        if (key := pending.pop()) in seen:
            continue
        seen.add(key)
        if key in builder.gates:
            pending += builder.gates[key]["inputs"] if builder.gates[key]["type"] != "spare" else []
        elif (own := builder.events[key].setdefault("dormancy", _DORMANCY[kind])) != _DORMANCY[kind]:
            event = builder.events[key]["name"]
            warnings.append(
                f"{name}: '{gate['name']}' is a {kind}, but its spare '{event}' has dorm={own:g}, which is used"
            )


def _warn_of_conventions(name: str, builder: Builder, warnings: list[str]) -> None:
    models = {event["failure"]["model"] for event in builder.events.values() if "failure" in event}
    if models - {"probability"}:
        warnings.append(f"{name} has no unit of time: rates are taken to be per hour, {OVER_THE_DEFAULT_MISSION}")
    if "weibull" in models:
        warnings.append(
            f"{name}: a Weibull event's `rate` is taken as its scale in hours, as Storm takes it. "
            "If the file means 1 / scale, correct the events' scales"
        )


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
    if kind.startswith(("pand-ex", "por-ex")) or (kind in ("pand<", "por<") and words[1:2] != ["="]):
        raise InvalidInputError(f"'{name}' is a {kind:.20} gate; only those that take a tie as being in order are read")
    if name == "param" and len(words) == 1:
        raise InvalidInputError(f"'{words[0]:.100}' is a parameter with no value; write a number in its place")
    if kind == "pdep":
        if words[1:2] != ["="] or len(words) < 3:
            raise InvalidInputError(f"'{name:.100}' needs its probability, as in pdep=0.2")
        inputs = [word.strip('"') for word in words[3:]]
        return {"type": _DYNAMIC[kind], "probability": parse_number(words[2]), "inputs": inputs}
    inputs = [word.strip('"') for word in words[2 if kind.endswith("<") else 1 :]]
    if kind in _DYNAMIC:
        return {"type": _DYNAMIC[kind], "inputs": inputs}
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
    dormancy = {"dormancy": settings.pop("dorm")} if "dorm" in settings else {}
    return dormancy | _failure(name, {key: value for key, value in settings.items() if _NEUTRAL.get(key) != value})


def _failure(name: str, settings: dict[str, float]) -> Raw:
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
        case ["rate", "shape"]:
            return {"failure": {"model": "weibull", "scale": settings["rate"], "shape": settings["shape"]}}
    raise InvalidInputError(
        f"'{name}' has {' and '.join(settings)}; Treefall reads prob, lambda, lambda and repair, or rate and shape"
    )

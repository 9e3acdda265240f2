"""Seeded models that use every gate, every failure model and awkward names."""

import itertools
import random
from typing import get_args

from app.model.fault_tree import StaticGateType
from app.model.validation import parse_model

NAMES = [
    *("A", "b", "B", "G1", "RS-AA", "227-1/2_1", "42", "1e", "0.5", "-X", "*star", "+", "a.b", "a--b", "x_y", "x y"),
    *(
        "Pump A",
        "Pumpe Ä",
        "冷却泵",
        "مضخة",
        "50% & more",
        "<script>",
        'say "hi"',
        "it's",
        "a,b",
        "a;b",
        "#3",
        "=SUM(A1)",
    ),
    *("'=quoted", "@at", "or", "NOT", "true", "ENDTREE", "LIMIT", "Name", "atleast", "f(x)", "?", "{a}", "toplevel"),
]
DESCRIPTIONS = ["", "Plain words", "Two\nlines", "  spaced  ", "=1+1", 'a "b", c; #d', "阀门 <b>&amp;</b>"]


def _failure(rng):
    rate = rng.choice([1e-5, {"value": 0.2, "unit": "per-year"}, {"value": 9000.0, "unit": "fit"}, {"parameter": "p"}])
    lognormal = {"operation": "lognormal-deviate", "arguments": [rng.choice([0.01, 0.3]), 3.0, 0.95]}
    others = [
        {"model": "probability", "probability": lognormal},
        {"model": "probability", "probability": {"operation": "normal-deviate", "arguments": [0.1, 0.05]}},
        {"model": "probability", "probability": {"operation": "beta-deviate", "arguments": [2.0, 30.0]}},
        {"model": "probability", "probability": {"operation": "gamma-deviate", "arguments": [2.0, 0.05]}},
        {"model": "rate", "rate": rate},
        {"model": "rate", "rate": rate, "time": {"value": 30.0, "unit": "days"}},
        {"model": "repairable", "rate": rate, "repair_time": 49.0},
        {"model": "tested", "rate": rate, "interval": 731.0},
        {"model": "tested", "rate": rate, "interval": {"value": 0.3, "unit": "years"}, "first_test": 100.0},
        {"model": "weibull", "scale": 20000.0, "shape": 1.5, "shift": rng.choice([0.0, 10.0])},
    ]
    return rng.choice(others) if rng.random() < 0.5 else {"model": "probability", "probability": rng.random()}


def _logic(rng, names):
    events, gates = {}, {}
    for number in range(rng.randint(3, 6)):
        event = {"name": names.pop(), "description": rng.choice(DESCRIPTIONS)}
        if number and rng.random() < 0.2:
            event |= {"type": "house", "state": rng.random() < 0.5}
        else:
            event |= {"type": rng.choice(["basic", "undeveloped", "conditioning"]), "failure": _failure(rng)}
        events[f"e{number}"] = event
    for number in range(rng.randint(1, 5)):
        kind, below = rng.choice((*get_args(StaticGateType), "priority-and")), [*events, *gates]
        if kind == "atleast":  # SCRAM 0.16 miscounts a vote when an input reaches it again through a gate of one input
            below = [key for key in below if key in events or len(set(gates[key]["inputs"])) > 1]
        inputs = rng.sample(below, 1 if kind == "not" else rng.randint(1, 3))
        if kind not in ("not", "atleast") and rng.random() < 0.2:
            inputs.append(rng.choice(below))
        gate = {"name": names.pop(), "description": rng.choice(DESCRIPTIONS), "type": kind, "inputs": inputs}
        gates[f"g{number}"] = gate | ({"k": rng.randint(1, len(inputs))} if kind == "atleast" else {})
    used = {child for gate in gates.values() for child in gate["inputs"]}
    trees = {f"t{key}": {"name": rng.choice(NAMES) + key, "top": key} for key in gates if key not in used}
    return {"events": events, "gates": gates, "trees": trees}


def _event_tree(rng, document, names, numbers, transfer):
    links = [{"probability": round(rng.random(), 3)}, *({"gate": key} for key in document["gates"])]
    barriers = [{"id": f"b{number}", "name": names.pop(), **rng.choice(links)} for number in range(rng.randint(1, 3))]
    houses = [key for key, event in document["events"].items() if event.get("type") == "house"]
    sequences = []

    def branch(column):
        if column < len(barriers) and (column == 0 or rng.random() < 0.8):
            both = {"houses": {rng.choice(houses): rng.random() < 0.5}} if houses and rng.random() < 0.4 else {}
            paths = [{"state": state, **both, **branch(column + rng.randint(1, 2))} for state in ("success", "failure")]
            return {"barrier": barriers[column]["id"], "paths": paths}
        if transfer and rng.random() < 0.3:
            return {"transfer": transfer}
        sequences.append(
            {"id": f"s{len(sequences)}", "name": f"S {next(numbers)}", "end_state": rng.choice(["ok", None])}
        )
        return {"sequence": sequences[-1]["id"]}

    return {"name": names.pop(), "barriers": barriers, "root": branch(0), "sequences": sequences}


def random_model(seed, event_trees=False):
    rng = random.Random(seed)
    names = rng.sample(NAMES, len(NAMES))
    document = {"name": names.pop(), "mission_time": rng.choice([8760.0, 1000.0]), **_logic(rng, names)}
    document["parameters"] = {"p": {"name": names.pop(), "value": {"value": 0.1, "unit": "per-year"}}}
    if event_trees:
        numbers = itertools.count(1)
        first, second = (_event_tree(rng, document, names, numbers, transfer) for transfer in ("second", None))
        first["initiator"] = {"name": names.pop(), **rng.choice([{}, {"centre": "g0"}, {"frequency": 2.5}])}
        document["event_trees"] = {"first": first}
        if "'transfer'" in str(first):
            document["event_trees"]["second"] = second
        document["end_states"] = {"ok": {"name": names.pop(), "severity": 2.0}}
    return parse_model(document)

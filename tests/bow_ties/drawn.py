"""Bow-ties as documents, for tests."""

from app.analysis.options import Options
from app.analysis.run import analyze
from app.model.validation import parse_model


def probability(value):
    return {"model": "probability", "probability": value}


def bow_tie(threats, consequences, values=None, trees=None, tolerable=None):
    """`threats` and `consequences` map names to barriers. `trees` gives some barriers an OR of events."""
    values, trees = values or {}, trees or {}
    barriers = dict.fromkeys(name for line in [*threats.values(), *consequences.values()] for name in line)
    basic = {*barriers, *(name for inputs in trees.values() for name in inputs)} - trees.keys() - threats.keys()
    events = {name: {"name": name} for name in sorted(basic)}
    events |= {name: {"name": name, "type": "initiating"} for name in threats}
    for name, value in values.items():
        plain = {"model": "frequency", "frequency": value} if name in threats else probability(value)
        events[name]["failure"] = value if isinstance(value, dict) else plain
    gates = {f"L{name}": {"name": f"L{name}", "type": "and", "inputs": [name, *line]} for name, line in threats.items()}
    gates["TOP"] = {"name": "TOP", "type": "or", "inputs": list(gates)}
    gates |= {name: {"name": name, "type": "or", "inputs": inputs} for name, inputs in trees.items()}
    lines = [
        {"id": f"to{name}", "consequence": name, "layers": [f"b{each}" for each in line]}
        for name, line in consequences.items()
    ]
    return {
        "name": "Tank",
        "trees": {"t": {"name": "Top", "top": "TOP"}},
        "gates": gates,
        "events": events,
        "barriers": {f"b{name}": {"name": name, "gate": name} for name in barriers},
        "end_states": {name: {"name": name, "severity": 1, "tolerable": tolerable} for name in consequences},
        "event_trees": {"e": {"name": "Tank", "initiator": {"name": "Top", "centre": "TOP"}, "consequences": lines}},
    }


def run(document, kind="lopa", **options):
    model = parse_model(document) if isinstance(document, dict) else document
    return analyze(model, Options(kind=kind, **options)).result

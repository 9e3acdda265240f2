"""The figures in the worked examples of docs/methods.md are those that Treefall gives."""

import json

import pytest

from app.analysis.options import Options
from app.analysis.run import analyze
from app.formats.registry import read_model
from app.model.validation import parse_model
from tests.calls import event, gate
from tests.processes import ROOT


def example(key, **more):
    document = json.loads((ROOT / "app" / "examples" / f"{key}.json").read_text(encoding="utf-8"))
    return document | {name: document.get(name, {}) | elements for name, elements in more.items()}


def run(document, **options):
    return analyze(parse_model(document), Options(**options)).result


def equations(text):
    return read_model([("example.txt", text.encode())]).model.to_json()


def all_fail(failure, names="A", **more):
    events = {name: {"name": name, "failure": failure} for name in names}
    return {"name": "Example", "gates": {"T": gate("T", "and", *names)}, "events": events, **more}


def assert_printed(figures):
    """Each key is on the page, and is its value rounded to as many digits."""
    page = (ROOT / "docs" / "methods.md").read_text(encoding="utf-8")
    for printed, value in figures.items():
        digits = len(printed.partition("e")[0].replace(".", "").lstrip("0"))
        assert printed in page
        assert float(f"{value:.{digits}g}") == float(printed)


def test_the_two_supplies():
    exact = run(example("repeated-event"))
    assert_printed({"0.106": exact.value, "0.12": exact.rare_event, "0.1156": exact.mcub})
    assert_printed({"0.0801": exact.gate_by_gate.value})
    [b2] = [row for row in exact.importance if row.event == "B2"]
    assert_printed({"0.33": b2.birnbaum, "0.623": b2.criticality, "0.667": b2.fussell_vesely})
    assert_printed({"3.49": b2.raw, "2.65": b2.rrw})
    assert_printed({"0.0976": run(example("repeated-event"), cutoff=0.03, path="cut-off").value})


@pytest.mark.parametrize(
    ("printed", "failure"),
    [
        ("0.0839", {"model": "rate", "rate": 1e-5}),
        ("2.40e-4", {"model": "repairable", "rate": 1e-5, "repair_time": 24}),
        ("0.0217", {"model": "tested", "rate": 1e-5, "interval": 2190}),
        ("0.0302", {"model": "weibull", "scale": 50_000, "shape": 2}),
    ],
)
def test_failure_models(printed, failure):
    assert_printed({printed: run(all_fail(failure)).value})


def test_negations_and_initiating_events():
    negated = run(equations("T = A * -B + B * C\nA = 0.1\nB = 0.2\nC = 0.3"), prime_implicants=True)
    initiated = run(equations("T = I1 * A + I2 * A * B\nI1 = 0.1 /year\nI2 = 2 /year\nA = 0.01\nB = 0.1"))
    assert_printed({"0.14": negated.value, "0.17": negated.prime_implicants.total, "0.003": initiated.value})


def test_the_pressure_tank():
    tank = run(example("pressure-tank"), kind="sequences")
    assert_printed(dict(zip(("0.0223", "5.06e-4", "1.78e-4"), (row.value for row in tank.sequences), strict=True)))
    assert_printed({"0.00122": tank.risk, "0.00152": tank.barriers[1].risk_increase})


def test_dependent_failures():
    pumps = run(example("cooling-pumps"))
    assert_printed({"0.00165": pumps.value, "0.00166": pumps.rare_event, "2.98e-4": pumps.value_without_ccf})
    dependency = {"name": "High", "events": ["n-H1", "n-H2"], "levels": ["high"]}
    recovery = run(example("recovery", dependencies={"high": dependency}), kind="recovery")
    assert_printed({"6.60e-6": recovery.value_before, "5.89e-5": recovery.value_after})


@pytest.mark.parametrize(
    ("printed", "effect"),
    [("0.066", {}), ("0.0664", {"target": "R"}), ("0.0880", {"target": "R", "source": ["n-B1", "n-B4"]})],
)
def test_substitutions(printed, effect):
    rule = {"name": "Rule", "events": ["n-B1", "n-B4"], **effect}
    model = example("repeated-event", events={"R": event("R", 0.01)}, substitutions={"rule": rule})
    assert_printed({printed: run(model).value})


def test_mission_and_uncertainty():
    valve = all_fail({"model": "tested", "rate": 1e-5, "interval": 2190})
    assert_printed({"0.01087": run(valve, kind="mission").mean})
    lognormal = {"operation": "lognormal-deviate", "arguments": [0.01, 3, 0.95]}
    parameters = {"p": {"name": "P", "value": lognormal}}
    for printed, probability in (("9.94e-5", lognormal), ("1.56e-4", {"parameter": "p"})):
        model = all_fail({"model": "probability", "probability": probability}, "AB", parameters=parameters)
        assert_printed({printed: run(model, kind="uncertainty").mean})

"""Open-PSA's periodic-test with 11 arguments, against SCRAM."""

import random

import numpy as np
import pytest

from app.errors import InvalidInputError
from tests.analysis.building import model, operation, run
from tests.formats.oracle import read
from tests.formats.scram import gate_values, needs_scram, scram_report


def arguments(rng):
    rates = [7e-4, 6e-4, rng.choice([4e-4, 7e-4, 0.05])]
    return [*rates, 120, 100, 0.01, 20, rng.choice([False, True]), rng.choice([1, 0.9]), rng.choice([0, 0.01])]


def as_xml(value):
    return f'<bool value="{str(value).lower()}"/>' if isinstance(value, bool) else f'<float value="{value}"/>'


@needs_scram
def test_it_agrees_with_scram_before_during_and_after_tests(tmp_path):
    rng, parts = random.Random(1), []
    for n in range(30):
        law = "".join(map(as_xml, [*arguments(rng), rng.choice([50, 110, 130, 1000, 1070, 1140])]))
        parts.append(f'<define-gate name="G{n}"><basic-event name="E{n}"/></define-gate>')
        parts.append(f'<define-basic-event name="E{n}"><periodic-test>{law}</periodic-test></define-basic-event>')
    (file := tmp_path / "m.xml").write_text(
        f'<opsa-mef><define-fault-tree name="T">{"".join(parts)}</define-fault-tree></opsa-mef>'
    )
    made, theirs = read(file.read_bytes(), "m.xml").model, gate_values(scram_report(file))
    assert len(theirs) == 30
    assert {name: run(made, top=name).value for name in theirs} == pytest.approx(theirs, rel=1e-5)


def test_its_average_counts_the_time_in_test():
    law = operation(
        "periodic-test", 7e-4, 6e-4, 0.05, 120, 100, 0.01, 20, 0, 0.9, 0.01, operation("system-mission-time")
    )
    made = model({"Top": "+ A"}, {"A": law}, mission_time=240)
    midpoints = [run(made, mission_time=time, cut_sets=False).value for time in np.arange(1, 240, 2)]
    assert run(made, basis="average").value == pytest.approx(np.mean(midpoints), rel=1e-4)


def test_a_test_that_outlasts_its_interval_is_refused():
    with pytest.raises(InvalidInputError, match="above the test's duration"):
        model({"Top": "+ A"}, {"A": operation("periodic-test", 1e-4, 0, 0.1, 10, 10, 0, 20, 0, 1, 0, 100)})

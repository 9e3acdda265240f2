"""The fields of the time basis are kept by our own round trips, and are right or warned of for other programs."""

import re

import pytest

from app.analysis.options import Options
from app.analysis.run import analyze
from app.formats.registry import write_model
from app.model.quantities import Evaluator
from tests.formats.oracle import DATA, event, read
from tests.formats.scram import gate_values, needs_scram, scram_report

MODEL = read((DATA / "format-1-time.json").read_bytes()).model
ELEVEN = "".join(f'<float value="{value}"/>' for value in (1e-4, 2e-4, 0.1, 720, 360, 0.01, 2, 0, 0.9, "{omega}"))
TESTED = (
    '<opsa-mef><define-fault-tree name="F"><define-gate name="T"><basic-event name="A"/></define-gate>'
    '<define-basic-event name="A"><periodic-test>{arguments}<system-mission-time/></periodic-test>'
    "</define-basic-event></define-fault-tree></opsa-mef>"
)


def test_open_psa_keeps_every_field_and_says_what_others_will_not_see():
    exported = write_model(MODEL, "mef")
    assert read(exported.data).model == MODEL
    for words in ("averages over a period", "groups on rates", "enablers", "targets", "centres"):
        assert words in "\n".join(exported.warnings)


def test_a_group_on_rates_is_not_applied_twice_to_an_export_that_was_edited():
    model = read(write_model(MODEL, "mef").data.replace(b"3e-06", b"4e-06")).model
    assert not model.ccf_groups
    assert (model.basis, model.gates["top"].target) == ("average", MODEL.gates["top"].target)


@needs_scram
@pytest.mark.parametrize("hours", [8000, 20_000])
def test_scram_finds_our_value_at_an_instant(tmp_path, hours):
    model = MODEL.model_copy(deep=True, update={"basis": "instant", "mission_time": hours, "event_trees": {}})
    del model.events["c"]
    (path := tmp_path / "export.xml").write_bytes(write_model(model, "mef").data)
    theirs = gate_values(scram_report(path, options=("--mission-time", hours)))["Trip"]
    assert analyze(model, Options()).result.value == pytest.approx(theirs, rel=1e-5)


@pytest.mark.parametrize("omega", [0, 0.05])
def test_a_periodic_test_with_eleven_arguments_is_read_and_written(omega):
    imported = read(TESTED.format(arguments=ELEVEN.format(omega=omega)))
    assert imported.model.basis is None
    assert ["bad restart" in each for each in imported.warnings] == [True] * bool(omega)
    assert read(write_model(imported.model, "mef").data).model == imported.model


def test_a_periodic_test_with_a_repair_rate_is_a_tested_event():
    arguments = "".join(f'<float value="{value}"/>' for value in (1e-4, 0.125, 720, 720))
    failure = event(read(TESTED.format(arguments=arguments)).model, "A").failure
    assert (failure.model, failure.interval, failure.repair_time) == ("tested", 720, 8)


@pytest.mark.parametrize("format", ["csv", "xlsx"])
def test_tables_keep_tested_events_and_enablers(format):
    back = read(write_model(MODEL, format).data).model
    assert [event(back, name) for name in "AB"] == [event(MODEL, name) for name in "AB"]
    assert back.basis == "average"


@pytest.mark.parametrize("format", ["ftp", "equations"])
def test_point_values_of_an_averaged_model_come_with_a_warning(format):
    exported = write_model(MODEL, format)
    assert re.search(r"averages over a period.*basis 'average'.*enablers; targets", " ".join(exported.warnings))
    back = read(exported.data).model
    assert event(back, "B").failure.probability == Evaluator(MODEL).event(event(MODEL, "B"))

"""Safety functions and targets. The expected figures come from listing every state and from IEC 61508-6, Annex B."""

import json
import math

import pytest
import typer
from typer.testing import CliRunner

from app.analysis.live.queries import LiveQuery
from app.analysis.live.values import live_values
from app.analysis.questions.safety_function.bands import high_demand_sil, low_demand_sil
from app.commands.analyze import analyze
from app.errors import AnalysisError, InvalidInputError
from app.examples import load_example
from app.model.validation import parse_model
from tests.analysis.building import document, run

CHANNEL = {"model": "tested", "rate": 2e-6, "interval": 8760, "repair_time": 8, "detected_rate": 3e-6}
TESTED = {"model": "tested", "rate": 1e-6, "interval": 8760}
REPAIRED = {"model": "repairable", "rate": 5e-8, "repair_time": 10}
SIL_2 = {"quantity": "probability", "limit": 0.01, "average": True}


def voted(must_fail, channels, **fields):
    group = {"name": "G", "model": "beta", "members": list(channels), "factors": [0.1], "on_rates": True}
    groups = {"g": group | {"detected_beta": 0.05}}
    gates, events = {"Top": f"{must_fail} {' '.join(channels)}"}, dict.fromkeys(channels, CHANNEL | fields)
    return parse_model(document(gates, events, mission_time=87600, ccf_groups=groups))


def aimed(target, failure, basis="average", **rest):
    made = document({"Top": "+ A"}, {"A": failure}, basis=basis, **rest)
    made["gates"]["Top"]["target"] = target
    return made


@pytest.mark.parametrize(
    ("channels", "vote", "sil", "pfd", "pfh"),
    [
        ("AB", "1oo2", 3, (9.604e-4, 9.683e-4), (2.278e-7, 2.295e-7)),
        ("ABC", "2oo3", 2, (1.123e-3, 1.147e-3), (2.830e-7, 2.884e-7)),
    ],
)
def test_a_voted_group_exactly_and_by_annex_b(channels, vote, sil, pfd, pfh):
    result = run(voted(2, channels), kind="safety-function")
    assert (result.pfd_avg, result.formula_pfd) == pytest.approx(pfd, rel=4e-4)
    assert (result.pfh, result.formula_pfh) == pytest.approx(pfh, rel=4e-4)
    assert (result.sil, result.high_demand_sil, result.fault_tolerance, result.basis) == (sil, 2, 1, "average")
    assert (result.subsystems[0].vote, result.risk_reduction) == (vote, pytest.approx(1 / result.pfd_avg))


@pytest.mark.parametrize(("must_fail", "channels"), [(1, "AB"), (3, "ABC"), (3, "ABCD"), (2, "ABCD")])
def test_annex_b_is_near_the_exact_value_for_any_vote(must_fail, channels):
    result = run(voted(must_fail, channels, coverage=0.98, overhaul=87600), kind="safety-function")
    assert result.formula_pfd == pytest.approx(result.pfd_avg, rel=0.08)
    assert result.formula_pfh == pytest.approx(result.pfh, rel=0.08)
    assert result.fault_tolerance == must_fail - 1


def test_annex_b_is_not_applied_to_channels_that_differ():
    made = parse_model(document({"Top": "* A B"}, {"A": TESTED, "B": TESTED | {"first_test": 4380}}))
    result = run(made, kind="safety-function")
    assert (result.subsystems[0].vote, result.formula_pfd) == ("1oo2", None)


def test_the_subsystems_and_the_time_in_each_band():
    result = run(load_example("overfill-trip"), kind="safety-function")
    assert [(row.vote, row.fault_tolerance) for row in result.subsystems] == [("2oo3", 1), ("1oo1", 0), ("1oo2", 1)]
    assert sum(row.pfd_avg for row in result.subsystems) == pytest.approx(result.pfd_avg, rel=1e-3)
    assert (result.sil, result.fault_tolerance, result.verdict.met) == (2, 0, True)
    single = run(parse_model(document({"Top": "+ A"}, {"A": TESTED})), kind="safety-function")
    reaches = [-math.log1p(-limit) / 1e-6 / 8760 for limit in (1e-3, 1e-4)]
    expected = [0, 0, 1 - reaches[0], reaches[0] - reaches[1], reaches[1]]
    assert [band.share for band in single.bands] == pytest.approx(expected, abs=1e-5)


def test_a_figure_on_the_edge_of_a_band_is_in_the_worse_one():
    assert [low_demand_sil(pfd) for pfd in (0.1, 0.1 * 0.1 * (1 - 1e-12), 0.0099, 1e-4, 1e-9)] == [0, 1, 2, 3, 4]
    assert [high_demand_sil(pfh) for pfh in (1e-5, 9e-6, 1e-7, 9e-9)] == [0, 1, 2, 4]


@pytest.mark.parametrize(
    ("made", "met", "value", "reason"),
    [
        (aimed(SIL_2, TESTED), True, 4.367e-3, None),
        (aimed(SIL_2, TESTED | {"rate": 1e-5}), False, 4.255e-2, None),
        (aimed(SIL_2, 0.01), False, 0.01, None),
        (aimed(SIL_2, 0.001, "instant"), True, 0.001, None),
        (aimed(SIL_2, TESTED, "instant"), None, None, "it is for an average"),
        (aimed(SIL_2, TESTED, "flight", flight_time=2), None, None, "per flight hour"),
        (aimed({"quantity": "frequency", "limit": 10, "unit": "fit"}, REPAIRED), False, 50, None),
        (aimed({"quantity": "frequency", "limit": 1e-3, "unit": "per-year"}, REPAIRED), True, 4.38e-4, None),
        (aimed({"quantity": "frequency", "limit": 1e-6}, 0.001), None, None, "the gate has none"),
        (aimed({"quantity": "per-flight-hour", "limit": 1e-7}, REPAIRED, "flight", flight_time=2), True, 5e-8, None),
        (aimed({"quantity": "per-flight-hour", "limit": 1e-7}, REPAIRED), None, None, "not 'flight'"),
    ],
)
def test_a_target_is_judged_only_by_its_own_kind_of_figure(made, met, value, reason):
    made = parse_model(made)
    result = run(made, kind="targets")
    assert result.all_met == bool(met)
    for verdict in (result.targets[0], run(made).verdict, live_values(made, LiveQuery()).verdicts["Top"]):
        assert (verdict.met, verdict.value) == (met, value and pytest.approx(value, rel=1e-3))
        assert reason in verdict.reason if reason else verdict.margin == verdict.target.limit / verdict.value


def test_an_estimate_without_an_interval_meets_no_target():
    assert run(parse_model(aimed(SIL_2, TESTED)), kind="targets", path="cut-off").targets[0].met is None


@pytest.mark.parametrize("present", [100, 8760, 90_000])
def test_the_longest_interval_meets_the_target_and_an_hour_more_does_not(present):
    made = parse_model(aimed(SIL_2, TESTED | {"interval": present}))
    hours = run(made, kind="targets", longest_interval=["A"]).targets[0].longest_interval.hours
    average, next_average = (1 + math.expm1(-1e-6 * each) / (1e-6 * each) for each in (hours, hours + 1))
    assert average < 0.01 <= next_average


def test_the_longest_interval_says_what_else_bounds_it():
    def found(failure):
        return (
            run(parse_model(aimed(SIL_2, failure)), kind="targets", longest_interval=["A"]).targets[0].longest_interval
        )

    bounded, hopeless = found(TESTED | {"coverage": 0.9, "overhaul": 17520}), found(TESTED | {"rate": 0.01})
    assert (bounded.hours, bounded.note) == (17520, "The target is still met at the overhaul interval")
    assert (hopeless.hours, hopeless.note) == (None, "Not even a test every 24 hours meets the target")
    with pytest.raises(InvalidInputError, match="'A' is not a tested event"):
        found(REPAIRED)
    with pytest.raises(AnalysisError, match="Choose the basis 'average'"):
        run(parse_model(aimed(SIL_2, TESTED, "instant")), kind="targets", longest_interval=["A"])


@pytest.mark.parametrize("analysis", [[], ["--analysis", "cut-sets"]])
@pytest.mark.parametrize(
    ("made", "code", "said"),
    [
        (aimed(SIL_2, TESTED), 0, ""),
        (aimed(SIL_2, 0.5), 3, "The target of 'Top' is missed"),
        (aimed(SIL_2, TESTED, "instant"), 3, "cannot be judged"),
        (aimed(None, TESTED), 1, "No gate has a target"),
    ],
)
def test_a_pipeline_fails_unless_every_target_is_met(made, code, said, analysis, tmp_path):
    (file := tmp_path / "model.json").write_text(json.dumps(made))
    command = typer.Typer()
    command.command()(analyze)
    done = CliRunner().invoke(command, [str(file), "--check-targets", *analysis])
    assert done.exit_code == code
    assert said in done.stderr

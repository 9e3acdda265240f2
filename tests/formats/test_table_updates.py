"""Export, edit a few cells, update: only what was edited may change."""

import csv
import io
import json
import random

import pytest

from app.errors import InvalidInputError
from app.examples import list_examples, load_example
from app.formats.event_data.update import update_events
from app.formats.registry import write_model
from app.model.validation import parse_model
from tests.formats.oracle import DATA, event, read
from tests.formats.random_models import random_model


def call(operation, *arguments):
    return {"operation": operation, "arguments": list(arguments)}


def lognormal(mean, factor):
    return call("lognormal-deviate", mean, factor, 0.95)


def per_year(value):
    return {"value": value, "unit": "per-year"}


SHARED, FIXED = {"parameter": "shared"}, {"parameter": "fixed"}
FAILURES = {
    "A": {"model": "repairable", "rate": SHARED, "repair_time": 24},
    "B": {"model": "repairable", "rate": per_year(lognormal(0.2, 3)), "repair_time": {"value": 2, "unit": "days"}},
    "C": {"model": "probability", "probability": call("beta-deviate", 1, 6)},
    "D": {"model": "rate", "rate": FIXED},
}
PARAMETERS = {
    "shared": {"name": "LAMBDA", "value": per_year(lognormal(0.5, 5))},
    "fixed": {"name": "FIXED", "value": 1e-6},
}
PUMPS = parse_model(
    {
        "name": "Pumps",
        "events": {name: {"name": name, "failure": failure} for name, failure in FAILURES.items()},
        "parameters": PARAMETERS,
    }
)


def failures(model):
    return {key: each["failure"] for key, each in model.to_json()["events"].items()}


def update(table, model=PUMPS):
    return update_events(model, "data.csv", table.encode())


def exported_rows(model):
    return list(csv.DictReader(io.StringIO(write_model(model, "csv").data.decode("utf-8-sig"), newline="")))


def as_csv(rows):
    writer = csv.DictWriter(text := io.StringIO(), list(rows[0]))
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def tangled_model(seed):
    """Parameters and expressions in any field, CCF groups, and names and texts that a cell does not keep."""
    rng = random.Random(seed)
    document = random_model(seed).to_json()
    parameters, events = document["parameters"], document["events"]
    parameters["blank"] = {"name": "Blank"}

    def tangle(value):
        match rng.randrange(7):
            case 0 | 1:
                inner = tangle(value)
                key = f"p{len(parameters)}"
                parameters[key] = {"name": key, "value": inner}
                return {"parameter": key}
            case 2:
                return call("mul", tangle(value), rng.uniform(0.5, 1))
            case 3 if value:
                return lognormal(tangle(value), tangle(rng.uniform(50, 60)))
        return value

    members = [key for key, each in events.items() if "failure" in each][:2]
    if len(members) == 2 and rng.random() < 0.5:
        group = {"name": "Group", "model": "beta", "factors": [0.1], "members": members}
        document["ccf_groups"] = {"ccf": group | rng.choice([{}, {"probability": rng.random()}])}
    for number, failure in enumerate(
        [
            {"model": "frequency", "frequency": rng.choice([2.5, per_year(3.0), {"value": 1e-4, "unit": "per-hour"}])},
            {"model": "probability", "probability": rng.random()},
        ]
    ):
        events[f"i{number}"] = {"name": f"I{number}", "type": "initiating", "failure": failure}
    for each in events.values():
        each["name"] = rng.choice([each["name"]] * 3 + ["Twin", " two  spaces", document["gates"]["g0"]["name"]])
        each["location"] = rng.choice(["", " Room 1", "a\r\nb"])
        each["susceptibilities"] = rng.choice([[], ["-"], ["Fire, flood", " Grit"]])
        if failure := each.get("failure"):
            failure |= {field: tangle(value) for field, value in failure.items() if field != "model"}
    events["draft"] = {"name": "Draft", "failure": {"model": "rate", "rate": {"parameter": "blank"}}}
    return parse_model(document)


@pytest.mark.parametrize("format", ["csv", "xlsx"])
@pytest.mark.slow
def test_an_unedited_export_changes_nothing(format):
    everything = parse_model(json.loads((DATA / "format-1.json").read_text(encoding="utf-8")))
    examples = [load_example(example.key) for example in list_examples()]
    for model in [PUMPS, everything, *examples, *map(tangled_model, range(100))]:
        updated = update_events(model, f"export.{format}", write_model(model, format).data)
        assert (updated.preview.changes, updated.preview.missing) == ([], [])
        assert updated.model == model


def test_an_export_keeps_the_failure_model_of_an_event_whose_rate_is_a_parameter():
    exported = write_model(PUMPS, "csv")
    back = event(read(exported.data).model, "A").failure.model_dump()
    hours = {"value": 24, "unit": "hours"}  # spelt out beside a yearly rate
    assert back == {"model": "repairable", "rate": per_year(lognormal(0.5, 5)), "repair_time": hours}
    assert "in 3 events: 'A', 'C', 'D'" in exported.warnings[0]


@pytest.mark.parametrize(
    ("name", "heading", "cell", "changed"),
    [
        ("A", "Repair time", "8", {"repair_time": 8}),
        ("A", "Rate", "0.7 per year", {"rate": per_year(lognormal(0.7, 5))}),
        ("A", "Error factor", "10", {"rate": per_year(lognormal(0.5, 10))}),
        ("A", "Error factor", "", {}),
        ("B", "Error factor", "", {"rate": per_year(0.2)}),
        ("B", "Rate", "LAMBDA", {"rate": SHARED}),
        ("C", "Probability", "0.142857", {}),
        ("C", "Probability", "0.14", {"probability": 0.14}),
        ("C", "Error factor", "3", {"probability": lognormal(1 / 7, 3)}),
        ("D", "Error factor", "3", {"rate": lognormal(FIXED, 3)}),
        ("D", "Repair time", "8", {"model": "repairable", "repair_time": 8}),
    ],
)
def test_only_the_edited_cell_changes(name, heading, cell, changed):
    rows = [row | {heading: cell} if row["Name"] == name else row for row in exported_rows(PUMPS)]
    assert failures(update(as_csv(rows)).model) == FAILURES | {name: FAILURES[name] | changed}


def test_an_events_own_point_value_leaves_its_failure_model():
    assert update("Name,Probability,Error factor\nA,0.001367989,").model == PUMPS
    assert failures(update("Name,Probability\nA,0.0014").model)["A"] == {"model": "probability", "probability": 0.0014}


def test_a_parameter_named_like_a_number_is_not_linked_by_an_export():
    model = PUMPS.model_copy(deep=True)
    model.parameters["fixed"].name = "24.0"
    assert update(as_csv(exported_rows(model)), model).model == model


def test_an_error_factor_is_never_stacked_on_a_distribution():
    same = update("Name,Error factor\nA,5")
    assert (same.model, same.preview.warnings) == (PUMPS, [])
    other = update("Name,Error factor\nA,3")
    assert failures(other.model)["A"]["rate"] == per_year(lognormal(0.5, 3))
    assert other.preview.warnings == ["These events get a value of their own, in place of the parameter 'LAMBDA': 'A'"]
    assert failures(update("Name,Rate\nB,LAMBDA").model)["B"]["rate"] == SHARED
    with pytest.raises(InvalidInputError, match="row 2: the parameter that is its rate has a distribution of its own"):
        update("Name,Rate,Error factor\nB,LAMBDA,10")


def test_a_preview_spells_out_units_and_warns_of_a_bare_number_that_changes_one():
    preview = update("Name,Rate,Repair time\nA,,1\nB,0.3,4").preview
    assert [(change.before, change.after) for change in preview.changes] == [
        (
            "rate LAMBDA = 0.5 per year (lognormal, error factor 5), repair time 24 hours",
            "rate LAMBDA = 0.5 per year (lognormal, error factor 5), repair time 1 hour",
        ),
        (
            "rate 0.2 per year (lognormal, error factor 3), repair time 2 days",
            "rate 0.3 per hour (lognormal, error factor 3), repair time 4 hours",
        ),
    ]
    assert preview.warnings == [
        "A rate with no unit is per hour, but the one that it replaces was per year: 'B'",
        "A repair time with no unit is in hours, but the one that it replaces was in days: 'B'",
    ]
    assert update("Name,Rate (per hour)\nB,0.3").preview.warnings == []


def test_a_distribution_that_is_lost_is_reported():
    assert update("Name,Probability\nC,0.2").preview.warnings == [
        "These events lose their uncertainty distribution: 'C'"
    ]


def test_tag_heads_the_names_where_nothing_else_does():
    assert [change.event for change in update("Tag,Probability\nC,0.2").preview.changes] == ["C"]
    assert [change.event for change in update("Tag,Name,Probability\nA,C,0.2").preview.changes] == ["C"]

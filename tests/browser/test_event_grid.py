"""The event grid, and blocks pasted from a spreadsheet."""

import pytest
from playwright.sync_api import expect

from tests.browser.drawing import (
    GAS_LEAK_GATES,
    events_of,
    expect_toast,
    logic_of,
    paste_text,
    press,
    saved_document,
    tree_of,
    type_keys,
)
from tests.browser.teamwork import revising


@pytest.fixture
def events(page, api, open_model):
    """Opens the grid of the gas-leak tree, and reads its events as they are saved."""
    document = tree_of(GAS_LEAK_GATES)
    document["events"]["B6"]["failure"]["probability"] = {"operation": "lognormal-deviate", "arguments": [0.1, 3, 0.95]}
    open_model(document)
    page.get_by_role("link", name="Events").click()
    expect(page.get_by_role("grid")).to_be_focused()
    return lambda: events_of(saved_document(page, api))


def probabilities(events):
    return [event["failure"].get("probability") for _, event in sorted(events.items())]


def test_typing_works_as_in_a_spreadsheet(page, events, axe):
    press(page, "ArrowRight")
    type_keys(page, "Hole\t1e-5\n0,05\n7\n")
    expect_toast(page, "Probability “7” of B3: Enter a number from 0 to 1.")
    press(page, "Escape")
    assert events()["B1"]["description"] == "Hole"
    assert probabilities(events())[:3] == [1e-5, 0.05, 0.1]
    axe(page)


def test_the_last_row_adds_an_event(page, events):
    page.get_by_text("New event…").click()
    type_keys(page, "A0\tSpare\t0.3\n")
    spare = {"name": "A0", "description": "Spare", "failure": {"model": "probability", "probability": 0.3}}
    assert events()["A0"] == spare


def test_a_block_with_headings_is_matched_by_name(page, events):
    before = events()
    rows = [
        "Kitchen data\t\t\t\t",
        "\t\t\t\t",
        "PROBABILITY\tEvent\tDescription\tFailure rate (/h)\tSource",
        '0,02\tB6\t"Burner is ""out""\nagain"\t\t',
        "\tPUMP\tPump stops\t2,5E-06\tHandbook",
        "",
    ]
    paste_text(page, "\r\n".join(rows))
    expect_toast(page, "Added 1 event and changed 1.")
    after = events()
    assert after["B6"]["description"] == 'Burner is "out"\nagain'
    assert after["B6"]["failure"]["probability"]["arguments"] == [0.02, 3, 0.95]
    assert after["PUMP"]["failure"] == {"model": "rate", "rate": {"value": 2.5e-6, "unit": "per-hour"}}
    assert after["PUMP"]["data_source"] == "Handbook"
    press(page, "ControlOrMeta+z")
    assert events() == before


@pytest.mark.parametrize(
    ("block", "failure"),
    [
        ("Name\tRate\tUnit\nB1\t0,1\tper year", {"model": "rate", "rate": {"value": 0.1, "unit": "per-year"}}),
        ("Name\tRate (per year)\nb1\t0.1", {"model": "rate", "rate": {"value": 0.1, "unit": "per-year"}}),
        ("\tper year\nNom\tTaux\nB1\t0,1", {"model": "rate", "rate": {"value": 0.1, "unit": "per-year"}}),
        ("Pumps\nTag\tMTBF\tRepair time\nB1\t1e4\t8", {"model": "repairable", "rate": 1e-4, "repair_time": 8}),
    ],
)
def test_a_block_that_changes_a_failure_model_is_previewed(page, events, block, failure):
    before = events()
    paste_text(page, block)
    expect(page.get_by_role("dialog")).to_contain_text("1 event will change")
    assert events() == before
    page.get_by_role("button", name="Apply").click()
    after = events()
    assert {key: value for key, value in after["B1"]["failure"].items() if value is not None} == failure
    assert after | {"B1": before["B1"]} == before
    expect(page.get_by_role("grid")).to_be_focused()


def test_headings_and_new_events_are_not_taken_for_each_other(page, events):
    before = events()
    paste_text(page, "Description\nValve")
    expect_toast(page, "Row 1 looks like headings")
    for block, added in (("Name\nX\nName\nY\nZ", 3), ("P\tPump\nQ\tValve", 2), ("Name\nW", 1)):
        paste_text(page, block)
        expect_toast(page, f"Added {added} event")
    assert events().keys() - before.keys() == set("XYZPQW")


def test_a_paste_takes_away_the_refusal_of_the_one_before(page, events):
    paste_text(page, "B1\t7")
    expect_toast(page, "Nothing was pasted")
    paste_text(page, "B1\t0.7")
    expect_toast(page, "changed 1")
    assert page.locator(".toast").count() == 1


def test_every_rate_is_shown_per_hour_and_an_edit_says_what_it_replaces(page, api, open_model, axe):
    document = tree_of({"T": ("or", ["A", "B", "C", "D", "E"])})
    document["parameters"] = {"p": {"name": "LAMBDA", "value": {"value": 0.876, "unit": "per-year"}}}
    lognormal = {"operation": "lognormal-deviate", "arguments": [0.0876, 3, 0.95]}
    rates = {
        "A": {"value": lognormal, "unit": "per-year"},
        "B": {"parameter": "p"},
        "C": {"value": 3000, "unit": "fit"},
        "D": {"value": 2e-6, "unit": "per-hour"},
        "E": {"operation": "mul", "arguments": [2, 1e-6]},
    }
    for name, rate in rates.items():
        document["events"][name]["failure"] = {"model": "rate", "rate": rate}
    open_model(document)
    page.get_by_role("link", name="Events").click()
    expect(page.locator(".grid td:nth-child(4)")).to_have_text(["1.00e-5", "1.00e-4", "3.00e-6", "2e-6", "formula", ""])
    axe(page)
    page.get_by_title("Given as lognormal").click()
    type_keys(page, "2e-5\n3e-5\n")
    expect(page.locator(".toast")).to_have_text(["Replaced the link to the parameter LAMBDA of B."])
    assert events_of(saved_document(page, api))["A"]["failure"]["rate"]["arguments"] == [2e-5, 3, 0.95]
    press(page, "Home")
    paste_text(page, "C\t0.5")
    expect_toast(page, "changed 1. Replaced the constant rate of C.")


def test_names_and_numbers_never_rename_the_rows_that_they_land_on(page, events):
    paste_text(page, "B3\t0.3\nB2\t0.2\n")
    assert probabilities(events())[:3] == [0.1, 0.2, 0.3]


def test_a_column_of_numbers_goes_where_the_cursor_is(page, events):
    press(page, "ArrowDown", "ArrowRight", "ArrowRight")
    paste_text(page, "0.2\n0.3\n")
    assert probabilities(events())[:4] == [0.1, 0.2, 0.3, 0.1]
    press(page, "Shift+ArrowDown", "ControlOrMeta+c")
    assert page.evaluate("navigator.clipboard.readText()") == "0.2\n0.3"


@pytest.mark.parametrize(
    ("block", "fault"),
    [
        ("B1\t0.5\nB2\t1.5", "Row 2: Probability “1.5” of B2"),
        ("B1\t0.5\nG2\t0.5", "Row 2: G2 is a gate"),
        ("B1\t0.5\nB1\t0.6", "Row 2: B1 is in row 1 too"),
    ],
)
def test_one_bad_row_stops_the_whole_block(page, events, block, fault):
    before = events()
    paste_text(page, block)
    expect_toast(page, f"Nothing was pasted. {fault}")
    assert events() == before


def test_deleting_an_event_takes_it_out_of_every_gate(page, api, events):
    page.get_by_label("Filter the events").fill("b2")
    page.get_by_role("button", name="Delete events").click()
    assert logic_of(saved_document(page, api)) == {**GAS_LEAK_GATES, "G2": ("and", ["B3"]), "G3": ("and", ["G4"])}


@pytest.mark.parametrize(("row", "name"), [("New event…", "Valve"), ("B3", "Tube")])
def test_typing_stays_with_its_event_when_someone_else_moves_the_rows(page, api, open_model, row, name):
    model = open_model(tree_of(GAS_LEAK_GATES))
    page.get_by_role("link", name="Events").click()
    page.get_by_role("grid").get_by_text(row).click()
    type_keys(page, name[:2])
    with revising(api, model) as document:
        document["events"]["theirs"] = {"name": "A1"}
    expect(page.get_by_role("grid")).to_contain_text("A1")
    type_keys(page, f"{name[2:]}\n")
    assert set(events_of(saved_document(page, api))) == {"A1", "B1", "B2", "B3", "B4", "B5", "B6", name} - {row}


def test_what_is_typed_about_a_deleted_event_goes_to_no_other(page, api, open_model):
    model = open_model(tree_of({"T": ("or", ["A", "B"])}))
    page.get_by_role("link", name="Events").click()
    expect(page.get_by_role("grid")).to_be_focused()
    press(page, "ArrowRight", "ArrowRight")
    type_keys(page, "0.5")
    with revising(api, model) as document:
        document["gates"]["T"]["inputs"] = ["B"]
        del document["events"]["A"]
    expect_toast(page, "has been deleted")
    assert probabilities(events_of(saved_document(page, api))) == [0.1]


def test_computed_figures_are_shown_and_sorted_with_the_others(page, open_model):
    document = tree_of({"T": ("and", ["A", "B", "I"])})
    document["events"]["B"]["failure"] = {"model": "rate", "rate": 1e-4}
    hourly = {"model": "frequency", "frequency": {"value": 1e-3, "unit": "per-hour"}}
    document["events"]["I"].update(type="initiating", failure=hourly)
    open_model(document)
    page.get_by_role("link", name="Events").click()
    expect(page.get_by_title("Computed from its failure data")).to_have_text(["0.584", "8.76"])
    page.get_by_role("grid").get_by_role("button", name="Probability").click()
    expect(page.locator(".grid td:first-child")).to_have_text(["I", "A", "B", "New event…"])
    page.get_by_text("New event…").click()
    type_keys(page, "C\n")
    expect(page.locator(".grid td:first-child")).to_have_text(["I", "C", "A", "B", "New event…"])


def test_a_ccf_groups_probability_is_shown_in_place_of_its_members_own(page, api, open_model):
    document = tree_of({"T": ("and", ["A", "B", "C", "D"])})
    document["events"]["B"]["failure"] = {"model": "rate", "rate": 1e-4}
    document["ccf_groups"] = {
        "p": {"name": "Pumps", "model": "beta", "members": ["A", "B"], "factors": [0.1], "probability": 0.5},
        "v": {"name": "Valves", "model": "beta", "members": ["C", "D"], "factors": [0.1]},
    }
    model = open_model(document)
    page.get_by_role("link", name="Events").click()
    used = page.get_by_title("The total probability of the CCF group Pumps")
    expect(used).to_have_text(["0.500", "0.500"])
    expect(page.locator(".grid s")).to_have_text(["0.1", "1e-4"])
    page.get_by_role("grid").get_by_role("button", name="Probability").click()
    expect(page.locator(".grid td:first-child")).to_have_text(["C", "D", "B", "A", "New event…"])

    with revising(api, model) as document:
        document["ccf_groups"]["p"]["factors"] = []
    expect(page.get_by_role("tab", name="Problems")).to_contain_text("1")
    expect(page.locator(".grid i")).to_have_count(0)
    expect(page.locator(".grid s")).to_have_count(2)

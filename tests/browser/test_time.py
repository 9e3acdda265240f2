"""The basis of the values, failure frequencies, and entering failure data that depends on time."""

import math

import pytest
from playwright.sync_api import expect

from tests.browser.analysing import (
    analyse,
    analyse_with,
    button,
    enter,
    exact,
    expect_sets,
    fact,
    field,
    headline,
    model_of,
    open_common_causes,
    open_page,
    open_tab,
    panel,
    rows,
    stored,
)
from tests.browser.drawing import BLANK, box, events_of, expect_toast, press, type_keys, value_of

TESTED = {"model": "tested", "rate": 1e-6, "interval": 4320}
PAIR = model_of({"Top": ("and", "AB")}, {"A": 0.01, "B": 0.01})


def inspector(page):
    return page.get_by_role("complementary", name="Inspector")


def frequency_of(page, name):
    return box(page, name).locator("[data-part=frequency]")


def mean_of_sawtooth(rate, interval):
    return 1 + math.expm1(-rate * interval) / (rate * interval)


def test_two_repairable_pumps_are_drawn_and_their_frequency_is_read(page, open_model, axe):
    open_model(BLANK)
    expect(page.locator(".box-editor")).to_be_visible()
    type_keys(page, "No cooling\naePump A stops\nePump B stops\n")
    box(page, "B1").click(modifiers=["Shift"])
    field(page, "Failure model").select_option(label="Repairable")
    enter(page, "Failure rate", "1e-4")
    enter(page, "Mean time to repair", "24")
    down = 1e-4 / (1e-4 + 1 / 24)
    per_hour = 2 * 1e-4 * (1 - down) * down
    expect(value_of(page, "G1")).to_have_text("5.73e-6")
    expect(frequency_of(page, "G1")).to_have_text("4.78e-7/h")

    box(page, "G1").click()
    assert exact(fact(inspector(page), "Failure frequency")) == pytest.approx(per_hour)
    expect(fact(inspector(page), "Mean down time")).to_have_text("12.0 hours")
    field(page, "Failure frequencies").select_option(label="FIT")
    expect(frequency_of(page, "G1")).to_have_text("4.78e2 FIT")
    field(page, "Failure frequencies").select_option(label="per year")
    analyse(page)
    expect(panel(page).locator(".meaning")).to_have_text("Probability at hour 8,760")
    assert exact(fact(panel(page), "Failure frequency")) == pytest.approx(8760 * per_hour)
    expect(fact(panel(page), "Mean time between failures")).to_have_text("239 years")
    open_tab(page, "Importance")
    expect(rows(page, "events by importance").locator("td:last-child")).to_have_text(["50.0%", "50.0%"])
    axe(page)

    box(page, "B2").click()
    page.get_by_label("Enabler").check()
    expect(frequency_of(page, "G1")).to_have_text("2.09e-3/yr")


def test_a_rate_typed_before_its_repair_time_is_kept_as_a_draft(page, open_model, api):
    model = open_model(PAIR)
    box(page, "A").click()
    field(page, "Failure model").select_option(label="Repairable")
    enter(page, "Failure rate", "2e-5")
    assert stored(page, api, model)["events"]["A"]["failure"] == {"model": "repairable", "rate": 2e-5}
    page.reload()
    box(page, "A").click()
    expect(field(page, "Failure rate")).to_have_value("2e-5")
    expect(inspector(page).locator(".notice")).to_contain_text("repair time")
    expect(page.get_by_role("tab", name="Problems")).to_contain_text("1")


def test_the_first_tested_event_makes_the_values_averages_in_one_undo_step(page, open_model, api):
    document = model_of({"Top": ("or", "A")}, {"A": {"model": "rate", "rate": 1e-6}})
    model = open_model(document)
    open_page(page, "Events")
    expect(page.get_by_role("grid")).to_be_focused()
    press(page, *["ArrowRight"] * 4)
    type_keys(page, "180 days\n")
    expect_toast(page, "Values are now averages")
    saved = stored(page, api, model)
    assert saved["basis"] == "average"
    assert saved["events"]["A"]["failure"] == TESTED | {"interval": {"value": 180, "unit": "days"}}
    press(page, "ControlOrMeta+z")
    saved = stored(page, api, model)
    assert (saved.get("basis"), saved["events"]) == (None, document["events"])


def test_a_stored_model_keeps_its_number_and_is_offered_the_average(page, open_model):
    open_model(model_of({"Top": ("or", "A")}, {"A": TESTED}))
    expect(value_of(page, "Top")).to_have_text("1.20e-4")
    expect(button(page, "Probability at hour 8,760")).to_be_visible()
    analyse_with(page, Basis="Average over a period")
    expect(panel(page).locator(".meaning")).to_have_text("Average probability over 540 days")
    expect(panel(page).get_by_text("basis: average over a period")).to_be_visible()
    assert exact(headline(page)) == pytest.approx(mean_of_sawtooth(1e-6, 4320))
    button(page, "Use the average").click()
    expect(value_of(page, "Top")).to_have_text("2.16e-3")
    button(page, "Average probability over 540 days").click()
    enter(page.get_by_role("dialog"), "Period (h)", "0")
    expect(page.get_by_role("dialog").get_by_role("alert")).to_have_text("Enter a number above 0.")


def test_values_per_flight_hour_list_the_latent_cut_sets(page, open_model):
    active, latent = {"model": "rate", "rate": 1e-5}, {"model": "tested", "rate": 1e-5, "interval": 100}
    gates = {"Top": ("or", ["Hidden", "Both"]), "Hidden": ("and", "AL"), "Both": ("and", "AB")}
    open_model(model_of(gates, {"A": active, "B": active, "L": latent}, mission_time=100))
    field(page, "Basis of the values").select_option(label="Per flight hour")
    expect(button(page, "Give the flight time")).to_be_visible()
    enter(page, "Flight time (h)", "2")
    expect(value_of(page, "Hidden")).to_have_text("5.10e-9/FH")  # 1e-5 x 1e-5 x the mean exposure of 51 hours
    analyse(page)
    expect(panel(page).locator(".meaning")).to_contain_text("per flight hour over 100 hours of 2-hour flights")
    button(page, "Latent").click()
    expect_sets(page, ["A L"])


def test_a_dangerous_rate_is_split_by_its_diagnostic_coverage_and_beta_splits_rates(page, open_model, api, axe):
    group = {"name": "Pair", "model": "beta", "members": ["A", "B"], "factors": [0.1]}
    model = open_model(model_of({"Top": ("and", "AB")}, dict.fromkeys("AB", TESTED), ccf_groups={"g": group}))
    box(page, "A").click()
    box(page, "B").click(modifiers=["Shift"])
    button(page, "Diagnostics, test coverage, first test…").click()
    button(page, "λD and coverage").click()
    enter(page, "Dangerous failure rate", "5e-6")
    enter(page, "Diagnostic coverage", "60%")
    enter(page, "Repair time", "8")
    enter(page, "Proof test coverage", "1.2")
    expect(inspector(page).get_by_role("alert")).to_have_text("Enter a number from 0 to 1.")
    enter(page, "Proof test coverage", "0.9")
    axe(page)
    failure = TESTED | {"rate": 2e-6, "detected_rate": 3e-6, "repair_time": 8, "coverage": 0.9}
    assert [event["failure"] for event in stored(page, api, model)["events"].values()] == [failure, failure]
    page.get_by_role("tab", name="Problems").click()
    expect(panel(page)).to_contain_text("overhaul")
    open_common_causes(page, "CCF groups")
    page.get_by_label("Beta splits the failure rates").check()
    enter(page, "Beta of detected failures", "5%")
    assert stored(page, api, model)["ccf_groups"]["g"] == group | {"on_rates": True, "detected_beta": 0.05}


def test_ten_tested_events_take_15_actions(page, open_model, api):
    """An action is a click, a key, or a value typed with its Enter or Tab."""
    names = [f"E{number}" for number in range(10)]
    document = model_of({"Top": ("or", names)}, dict.fromkeys(names))
    model = open_model(document)
    actions = [
        lambda: open_page(page, "Events"),
        lambda: page.locator(".grid tbody tr").first.locator("td").nth(3).click(),
        *(lambda number=number: type_keys(page, f"{number + 1}e-6\n") for number in range(10)),
        lambda: page.locator(".grid tbody tr").first.locator("td").nth(4).click(),
        lambda: page.locator(".grid tbody tr").nth(9).locator("td").nth(4).click(modifiers=["Shift"]),
        lambda: type_keys(page, "1 y\n"),
    ]
    for action in actions:
        action()
    year = {"value": 1, "unit": "years"}
    assert [events_of(stored(page, api, model))[name]["failure"] for name in names] == [
        {"model": "tested", "rate": float(f"{number + 1}e-6"), "interval": year} for number in range(10)
    ]


def test_a_figure_called_a_probability_is_never_read_per_year(page, open_model, api):
    document = model_of({"Top": ("and", "AI")}, {"A": 0.01, "I": 0.5})
    document["events"]["I"]["type"] = "initiating"
    model = open_model(document)
    box(page, "I").click()
    expect(field(page, "Frequency")).to_have_value("0.5")
    expect(field(page, "Probability")).to_have_count(0)
    box(page, "A").click()
    field(page, "Type").select_option(label="Initiating")
    expect_toast(page, "The figure of A is now a frequency per year")
    open_page(page, "Events")
    page.locator(".grid tbody tr").nth(1).locator("td").nth(2).click()
    type_keys(page, "0.2\n")
    expect_toast(page, "I is an initiating event, so its figure is a frequency per year")
    assert stored(page, api, model)["events"]["I"] == document["events"]["I"]


def test_a_bow_ties_centre_can_be_a_frequency(page, open_model):
    tree = {"name": "Response", "initiator": {"name": "Stop", "centre": "Top"}, "root": {"sequence": "s"}}
    pump = {"model": "repairable", "rate": 1e-4, "repair_time": 24}
    event_trees = {"e": tree | {"sequences": [{"name": "S1", "id": "s"}]}}
    model = open_model(model_of({"Top": ("or", "A")}, {"A": pump}, event_trees=event_trees))
    page.goto(f"/models/{model}#event-tree/e")
    field(page, "The centre’s figure").select_option("frequency")
    expect(page.locator(".canvas-surface")).to_contain_text("0.874/yr")  # 1e-4 x 8760 x the share of time it runs
    analyse(page)
    expect(panel(page).locator(".meaning").first).to_contain_text("hour 8,760")

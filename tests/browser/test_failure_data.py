"""Failure models, parameters and distributions, and the analyses that use them."""

import math

import pytest
from playwright.sync_api import expect

from tests.browser.analysing import (
    analyse,
    analyse_with,
    button,
    choose,
    enter,
    exact,
    fact,
    field,
    headline,
    model_of,
    open_page,
    open_tab,
    pick,
    rows,
    stored,
    upload,
)
from tests.browser.drawing import box
from tests.processes import wait_until

PAIR = model_of({"Top": ("and", "AB")}, {"A": 0.01, "B": 0.01})


def inspector(page):
    return page.get_by_role("complementary", name="Inspector")


def expect_point_value(page, value):
    page.wait_for_function(
        """value => Math.abs(document.querySelector('.point-value [data-exact]')?.dataset.exact / value - 1) < 1e-9""",
        arg=value,
    )


def set_form(page, quantity, item):
    button(page, f"Distribution or parameter for {quantity}").click()
    choose(page, item)


def test_every_failure_model_gives_its_value(page, open_model, api, axe):
    model = open_model(PAIR | {"basis": "instant"})
    box(page, "A").click()
    field(page, "Failure model").select_option(label="Constant rate")
    assert stored(page, api, model)["events"]["A"]["failure"] == {"model": "rate"}
    field(page, "Failure model").select_option(label="Fixed probability")
    assert stored(page, api, model)["events"]["A"] == PAIR["events"]["A"]
    field(page, "Failure model").select_option(label="Constant rate")
    field(page, "Unit of failure rate").select_option(label="FIT")
    enter(page, "Failure rate", "2000")
    expect_point_value(page, -math.expm1(-2e-6 * 8760))

    field(page, "Failure model").select_option(label="Repairable")
    enter(page, "Mean time to repair", "0")
    expect(inspector(page).get_by_role("alert")).to_have_text("Enter a number above 0.")
    enter(page, "Mean time to repair", "2")
    field(page, "Unit of mean time to repair").select_option(label="days")
    expect_point_value(page, 2e-6 / (2e-6 + 1 / 48))

    field(page, "Failure model").select_option(label="Periodically tested")
    enter(page, "Test interval", "1000")
    enter(page, "Repair time", "")
    expect_point_value(page, -math.expm1(-2e-6 * 760))
    axe(page)

    field(page, "Failure model").select_option(label="Weibull")
    enter(page, "Characteristic life", "20000")
    enter(page, "Shape factor", "2")
    expect_point_value(page, -math.expm1(-((8760 / 20000) ** 2)))
    assert stored(page, api, model)["events"]["A"]["failure"] == {"model": "weibull", "scale": 20000, "shape": 2}


def test_an_initiating_event_takes_a_frequency(page, open_model):
    open_model(PAIR | {"events": PAIR["events"] | {"A": {"name": "A", "type": "initiating"}}})
    box(page, "A").click()
    expect(field(page, "Frequency")).to_be_visible()
    expect(field(page, "Failure model")).to_have_count(0)
    enter(page, "Frequency", "3")
    analyse(page)
    expect(headline(page)).to_have_text("0.0300/yr")
    field(page, "Unit of frequency").select_option(label="per hour")
    analyse(page)
    expect(headline(page)).to_have_text("263/yr")


def test_a_distribution_keeps_the_mean_and_is_checked(page, open_model, api):
    model = open_model(PAIR)
    box(page, "A").click()
    for name in ("Beta", "Gamma", "Normal", "Uniform", "Lognormal"):
        set_form(page, "probability", f"{name} distribution")
        assert stored(page, api, model)["events"]["A"]["failure"]["probability"]["operation"].startswith(name.lower())
        expect_point_value(page, 0.01)
    enter(page, "Error factor", "0.5")
    expect(inspector(page).get_by_role("alert")).to_have_text("An error factor is 1 or more.")
    enter(page, "Error factor", "10")
    enter(page, "Mean", "2")
    expect(inspector(page).get_by_role("alert")).to_have_text("That puts the mean out of range.")
    assert stored(page, api, model)["events"]["A"]["failure"]["probability"]["arguments"] == [0.01, 10, 0.95]
    set_form(page, "probability", "A plain number")
    expect(field(page, "Probability")).to_have_value("0.01")


def test_an_imported_expression_is_shown_and_kept(page, open_model, api):
    rate = {"operation": "mul", "arguments": [2, {"operation": "add", "arguments": [{"parameter": "base"}, 1e-6]}]}
    events = {"A": {"model": "rate", "rate": rate}}
    model = open_model(model_of({"Top": ("or", "A")}, events, parameters={"base": {"name": "Base", "value": 1e-5}}))
    box(page, "A").click()
    expect(inspector(page).get_by_text("2 × (Base + 1e-6)")).to_be_visible()
    enter(page, "Exposure", "100")
    assert stored(page, api, model)["events"]["A"]["failure"] == {"model": "rate", "rate": rate, "time": 100}
    set_form(page, "failure rate", "A plain number")
    enter(page, "Failure rate", "3e-6")
    assert stored(page, api, model)["events"]["A"]["failure"]["rate"] == 3e-6


def test_a_shared_parameter_moves_its_events_and_is_drawn_once(page, open_model, axe):
    open_model(PAIR)
    box(page, "A").click()
    set_form(page, "probability", "Share as a parameter…")
    enter(page.get_by_role("dialog"), "Name", "Pump")
    box(page, "B").click()
    set_form(page, "probability", "Use a parameter…")
    pick(page, "Probability", "Pump")

    open_page(page, "Parameters")
    expect(page.get_by_role("region", name="Pump").locator(".chip")).to_have_text(["A", "B"])
    set_form(page, "value", "Uniform distribution")
    enter(page, "Highest", "0.6")
    enter(page, "Lowest", "0")
    analyse_with(page, Analysis="Uncertainty", Samples="2000")
    expect(fact(page, "Point value")).to_have_text("9.00e-2")
    assert exact(headline(page)) == pytest.approx(0.6**2 / 3, rel=1e-3)  # two separate draws would give 0.09
    assert exact(fact(page, "95th percentile")) == pytest.approx(0.57**2, rel=1e-2)
    expect(page.get_by_role("img", name="Samples of Top")).to_be_visible()
    axe(page)

    button(page, "Delete Pump").click()
    expect(page.get_by_role("dialog")).to_contain_text("2 elements will lose")


def test_the_mission_is_charted_with_its_mean(page, open_model, axe):
    open_model(model_of({"Top": ("or", "A")}, {"A": {"model": "rate", "rate": 1e-3}}))
    open_page(page, "Parameters")
    enter(page, "Mission time (hours)", "1000")
    open_tab(page, "Mission")
    analyse(page)
    expect(headline(page)).to_have_text("0.368")  # the mean of 1 - exp(-x) over 0..1 is 1 / e
    expect(fact(page, "Peak")).to_have_text("0.632")
    chart = page.get_by_role("img", name="Top over the mission")
    expect(chart.get_by_text("Average 0.368")).to_be_visible()
    expect(page.locator(".headline-label")).to_contain_text("Average over the mission")
    small = chart.bounding_box()["height"]
    button(page, "Enlarge the panel").click()
    wait_until(lambda: chart.bounding_box()["height"] > 1.5 * small)
    chart.hover()
    expect(chart.locator(".chart-reading text")).to_contain_text("hours")
    axe(page)


def test_the_enlarged_panel_leaves_no_sliver_of_the_diagram(page, open_model):
    open_model(PAIR)
    open_tab(page, "Importance")
    button(page, "Enlarge the panel").click()
    expect(page.locator(".canvas-surface")).to_have_css("opacity", "0")
    expect(button(page, "Zoom in")).to_have_count(0)
    button(page, "Shrink the panel").click()
    expect(page.locator(".canvas-surface")).to_have_css("opacity", "1")


def test_the_histograms_labels_are_clear_of_its_bars_and_of_each_other(page, open_model):
    skewed = {"operation": "lognormal-deviate", "arguments": [1e-3, 10, 0.95]}
    open_model(model_of({"Top": ("or", "A")}, {"A": {"model": "probability", "probability": skewed}}))
    open_tab(page, "Uncertainty")
    analyse(page)
    expect(page.locator(".chart-mark text")).to_have_count(3)
    labels, bars = (
        page.locator(part).evaluate_all("(all) => all.map((it) => it.getBoundingClientRect().toJSON())")
        for part in (".chart-mark text", ".chart-bin")
    )
    assert max(label["bottom"] for label in labels) <= min(bar["top"] for bar in bars)
    assert labels[0]["right"] < labels[1]["left"] < labels[1]["right"] < labels[2]["left"]


@pytest.mark.parametrize("analysis", ["Value over the mission", "Uncertainty"])
def test_a_curve_or_samples_from_no_cut_sets_give_no_figures(page, open_model, analysis):
    open_model(PAIR)
    analyse_with(page, Analysis=analysis, Solver="Cut-off only", **{"Cut-off": "0.001"})
    expect(headline(page)).to_have_text("No estimate")
    expect(page.locator(".headline .badge")).to_have_text("none kept")
    expect(page.locator(".result-frame")).to_contain_text("With no cut sets there is no estimate")
    expect(page.locator(".result-frame").locator("[data-exact], .chart")).to_have_count(0)
    analyse_with(page, Analysis=analysis, **{"Cut-off": "1e-6"})
    expect(page.locator(".chart figcaption")).to_contain_text("estimated")


def test_a_table_updates_events_after_a_preview(page, open_model, api, axe):
    model = open_model(PAIR)
    open_page(page, "Parameters")
    button(page, "Update events from a table").click()
    upload(page, "Name;Probability\nA;0,25\nB;0,01\nZ;0,5\n")
    expect(page.get_by_text("1 event will change")).to_be_visible()
    expect(page.get_by_text("1 row is left out")).to_be_visible()
    expect(rows(page, "changes")).to_contain_text(["0.25"])
    expect(rows(page, "rows that do not match")).to_contain_text(["Z"])
    axe(page)
    assert stored(page, api, model)["events"] == PAIR["events"]
    button(page, "Apply").click()
    assert stored(page, api, model)["events"]["A"]["failure"]["probability"] == 0.25

"""Safety functions built by the form, and targets."""

import math
import re

import pytest
from playwright.sync_api import expect

from tests.browser.analysing import button, choose, enter, exact, fact, field, headline, model_of, panel, rows, stored
from tests.browser.drawing import BLANK, box, logic_of, press, value_of

# Every press of the mouse, every choice from a list, and every field that is typed in.
COUNT_ACTIONS = """() => {
    window.actions = 0;
    for (const type of ["pointerdown", "input"]) addEventListener(type, () => window.actions++, true);
}"""


def verdict_of(page, name):
    return box(page, name).locator("[data-part=verdict]")


def open_form(page):
    button(page.locator(".editor-sidebar"), "More").click()
    choose(page, "New safety function…")
    return page.get_by_role("dialog")


def test_a_2oo3_function_is_built_by_the_form_in_under_25_actions(page, open_model, api, axe):
    model = open_model(BLANK)
    page.evaluate(COUNT_ACTIONS)
    form = open_form(page)
    sensors = form.get_by_role("group", name="Sensors")
    field(form, "Target").select_option(label="SIL 2")
    field(sensors, "Vote").select_option("2oo3")
    typed = {"Undetected, λDU": "2e-6", "Detected, λDD": "3e-6", "Test interval": "8760", "Repair time": "8"}
    for label, text in (typed | {"Beta": "10%", "Beta, detected": "5%"}).items():
        field(sensors, label).click()
        field(sensors, label).fill(text)
    axe(page)
    button(form, "Build the tree").click()
    expect(headline(page)).to_have_text("1.12e-3")
    expect(panel(page).locator(".headline")).to_contain_text("SIL 2")
    expect(panel(page).locator(".meaning")).to_contain_text("PFDavg over 1 year")
    assert 10 < page.evaluate("actions") < 25

    expect(fact(page, "PFDavg by Annex B")).to_have_text("1.15e-3")
    expect(fact(page, "PFH")).to_have_text("2.83e-7/h")
    expect(fact(page, "Fault tolerance")).to_have_text("1")
    expect(rows(page, "subsystems")).to_contain_text(["Sensors2oo3"])
    expect(verdict_of(page, "SIF1")).to_have_text("SIL 2 met by 8.9×")
    button(page, "PFD over time").click()
    expect(page.get_by_role("img", name="PFD of SIF1 over time").get_by_text("SIL 3")).to_be_visible()
    shares = rows(page, "time in each band").locator("td:last-child").all_inner_texts()
    assert sum(float(share.rstrip("%")) for share in shares) == pytest.approx(100, abs=0.2)
    axe(page)

    document = stored(page, api, model)
    assert logic_of(document) == {"SIF1": ("or", ["Sensors"]), "Sensors": ("atleast", ["S1", "S2", "S3"])}
    button(page, "Undo").click()
    undone = stored(page, api, model)
    assert (undone["gates"], undone.get("basis")) == (BLANK["gates"], None)


def test_the_form_says_what_is_missing_and_keeps_what_was_typed(page, open_model, api):
    model = open_model(model_of({"Top": ("or", "A")}, {"A": 0.1}))
    form = open_form(page)
    valves = form.get_by_role("group", name="Final elements")
    field(form, "Demand mode").select_option("high")
    field(form, "Rates given as").select_option("coverage")
    field(form, "Unit of rates").select_option("fit")
    field(valves, "Vote").select_option("1oo2")
    enter(valves, "Dangerous, λD", "5000")
    enter(valves, "Diagnostics, DC", "60%")
    enter(valves, "Test interval", "0")
    expect(valves.get_by_role("alert")).to_have_text("Enter a time above 0.")
    enter(valves, "Test interval", "12 months")
    button(form, "Build the tree").click()
    expect(form.get_by_role("alert")).to_contain_text("Final elements: enter beta")
    press(page, "Escape")
    open_form(page)
    enter(valves, "Beta", "0.1")
    enter(valves, "Beta, detected", "0.05")
    button(form, "Build the tree").click()
    expect(headline(page)).to_have_text("2.28e-7/h")
    assert logic_of(stored(page, api, model))["Final elements"] == ("and", ["FE1", "FE2"])


def test_a_target_is_judged_on_the_diagram_and_gives_the_longest_interval(page, open_model, axe):
    tested = {"model": "tested", "rate": 1e-6, "interval": 8760}
    model = open_model(model_of({"Top": ("or", "A")}, {"A": tested}))
    box(page, "Top").click()
    page.locator("summary", has_text="Target").click()
    field(page, "From a standard").select_option(label="SIL 3, low demand")
    expect(verdict_of(page, "Top")).to_have_text("SIL 3 not judged")
    button(page.get_by_role("complementary"), "Use the average").click()
    expect(verdict_of(page, "Top")).to_have_text("SIL 3 missed by 4.4×")
    enter(page, "Limit", "0.002")
    expect(verdict_of(page, "Top")).to_have_text("Target missed by 2.2×")

    box(page, "A").click()
    button(page, "Find the longest interval").click()
    longest = max(hours for hours in range(1, 8760) if 1 + math.expm1(-1e-6 * hours) / (1e-6 * hours) < 0.002)
    expect(rows(page, "targets")).to_contain_text(["missed by 2.2×"])
    axe(page)
    button(page, f"Test every {longest:,} hours").click()
    expect(verdict_of(page, "Top")).to_have_text(re.compile("^Target met by 1.000"))
    expect(value_of(page, "Top")).to_have_text("2.00e-3")

    page.goto(f"/models/{model}/report")
    summary = page.locator("section", has=page.get_by_role("heading", name="Targets: 1 of 1 met")).last
    assert 0.00199 < exact(rows(summary, "targets").first) < 0.002
    expect(page.locator("[data-part=verdict]")).to_contain_text(["Target met"])


def test_analyse_gives_a_safety_functions_sil_and_five_cut_sets_fit_the_panel(page, open_model):
    open_model("overfill-trip")
    button(page, "Analyse").click()
    expect(rows(page, "subsystems")).to_have_count(3)
    page.get_by_role("tab", name="Cut sets").click()
    button(page, "Analyse").click()
    expect(rows(page, "cut sets").nth(4)).to_be_in_viewport(ratio=0.9)

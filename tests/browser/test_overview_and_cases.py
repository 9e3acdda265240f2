import json

import pytest
from playwright.sync_api import expect

from tests.analysis.building import END_STATES, document, full_tree
from tests.browser.analysing import (
    analyse,
    button,
    choose,
    enter,
    exact,
    field,
    headline,
    model_of,
    open_page,
    panel,
    pick,
    rows,
    stored,
)
from tests.browser.drawing import box
from tests.formats.oracle import DATA


def plant():
    trees = {name: full_tree(["X", "Y"], {"frequency": rate}, name) for name, rate in {"T": 2.0, "U": 0.5}.items()}
    logic = document({"X": "+ A B", "Y": "* B C"}, {"A": 0.1, "B": 0.2, "C": 0.3})
    fault_trees = {key: {"name": key, "top": key} for key in "XY"}
    return logic | {"trees": fault_trees, "event_trees": trees, "end_states": END_STATES}


def test_the_overview_lists_sorts_charts_and_prints_the_whole_model(page, open_model, axe):
    model = open_model(plant())
    open_page(page, "Overview")
    analyse(page)
    assert exact(rows(page, "end states").filter(has_text="Harm")) == pytest.approx(0.15)
    expect(page.get_by_text("Harm, by initiating event and sequence")).to_be_visible()
    expect(page.get_by_role("img", name="T: sequence S4: 0.120/yr")).to_be_visible()
    expect(rows(page, "sequences")).to_have_count(6)
    field(page, "Show 2 impossible sequences").check()
    expect(rows(page, "sequences")).to_have_count(8)
    tops = page.get_by_role("table", name="tops", exact=True)
    expect(tops.locator(".overview-name")).to_have_text(["X", "Y"])
    button(tops, "Value").click()
    button(tops, "Value").click()
    expect(tops.locator(".overview-name")).to_have_text(["Y", "X"])
    axe(page)

    rows(page, "sequences").first.get_by_role("button", name="S1").click()
    analyse(page)
    expect(rows(panel(page), "sequences").locator("td:nth-child(2)")).to_have_text(["S1", "S3", "S4"])
    field(panel(page), "Show 1 impossible sequence").check()
    button(rows(panel(page), "sequences").filter(has_text="S3"), "Select row 2").click()
    rows(panel(page), "cut sets").first.click()
    button(page, "Explain").click()
    expect(page.get_by_role("list", name="Successes that it needs")).to_have_text("Y")

    page.goto(f"/models/{model}/report")
    expect(page.get_by_text("Harm, by initiating event and sequence")).to_be_visible()


def test_one_small_tree_is_offered_no_overview_case_or_group(page, open_model):
    open_model("gas-leak")
    analyse(page)
    expect(headline(page)).to_be_visible()
    button(page, "More analyses").click()
    for word in ("Overview", "Cases", "Base case", "Groups", "Importance of groups"):
        expect(page.get_by_text(word)).to_have_count(0)


def test_a_case_is_made_shown_on_the_diagram_and_run_beside_the_base(page, open_model, api, axe):
    model = open_model(json.loads((DATA / "format-1-cases.json").read_text()) | {"cases": {}})
    open_page(page, "Cases")
    button(page, "Add case").click()
    pick(page, "Override an event", "LINE")
    field(page, "LINE in this case").select_option(label="Other failure data")
    enter(page, "Probability", "0.5")
    pick(page, "Override an event", "STORM")
    pick(page, "Override a parameter", "Q")
    enter(page, "Q in this case", "0.2")
    button(page, "Run side by side").click()
    expect(rows(page, "values under each case")).to_contain_text("0.520×52.0")
    axe(page)

    button(page, "Show on the diagram").click()
    expect(box(page, "TOP")).to_contain_text("0.520")
    expect(box(page, "STORM")).to_contain_text("true")
    box(page, "LINE").click()
    page.keyboard.press("Delete")
    expect(box(page, "LINE")).to_have_count(0)
    page.keyboard.press("Control+z")
    expect(box(page, "TOP")).to_contain_text("0.520")
    (case,) = stored(page, api, model)["cases"].values()
    assert case["failures"] == {"line": {"model": "probability", "probability": 0.5}}

    page.get_by_role("tab", name="Cut sets").click()
    analyse(page)
    expect(headline(page)).to_have_text("0.520")
    expect(panel(page)).to_contain_text("case C1")
    button(page, "Case: C1").click()
    choose(page, "Base")
    expect(box(page, "TOP")).to_contain_text("0.0100")
    expect(panel(page)).to_contain_text("This result is of the case C1, not of the base")


def test_groups_by_selection_and_by_pattern(page, open_model):
    open_model(model_of({"Top": ("or", ["G", "C"]), "G": ("and", ["P1", "P2"])}, {"P1": 0.1, "P2": 0.1, "C": 0.02}))
    box(page, "P1").click()
    box(page, "C").click(modifiers=["Control"])
    button(page, "Importance as a group").click()
    expect(rows(page, "groups")).to_contain_text("100.0%")
    pick(page, "Add a group", "P*")
    expect(rows(page, "groups").filter(has_text="P*")).to_contain_text("33.3%33.61.49")


def test_a_long_path_is_explained_as_soon_as_it_is_selected(page, open_model, axe):
    chain = {f"G{n}": ("or", [f"G{n + 1}" if n < 11 else "A", f"E{n}"]) for n in range(12)}
    gates = {"Top": ("and", ["G0", "B", "N"]), "N": ("not", ["S"]), **chain}
    open_model(model_of(gates, {"A": 0.5, "B": 0.2, "S": 0.1} | {f"E{n}": 0.01 * (n + 1) for n in range(12)}))
    analyse(page)
    rows(page, "cut sets").first.click()
    events = page.get_by_role("list", name="Events of the cut set")
    expect(events).to_contain_text("Through G0 and 11 more")
    expect(page.get_by_role("list", name="Successes that it needs")).to_have_text("S")
    axe(page)
    page.keyboard.press("ArrowDown")
    expect(events).to_contain_text("E11")
    button(page, "Back to the whole tree").click()
    expect(box(page, "Top")).to_be_visible()


def test_new_wording_or_the_same_logic_again_leaves_a_result_current(page, open_model, api):
    model, mark = open_model("gas-leak"), page.get_by_text("Out of date")
    analyse(page)
    expect(headline(page)).to_have_text("9.92e-5")
    box(page, "B1").click()
    enter(page, "Description", "Other words")
    assert not mark.count()
    enter(page, "Probability", "0.5")
    stored(page, api, model)
    expect(mark).to_be_visible()
    button(page, "Undo").click()
    stored(page, api, model)
    expect(mark).to_have_count(0)

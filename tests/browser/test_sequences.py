"""The Sequences tab, and what it lights in the pictures."""

import pytest
from playwright.sync_api import expect

from tests.browser.analysing import analyse_with, button, fact, panel, rows
from tests.browser.drawing import type_keys
from tests.browser.event_trees import SHARED, analyse, cell, event_tree, fork, model_of, needs_shared, show
from tests.processes import ROOT

BOW_TIE = ROOT / "tests" / "formats" / "data" / "bow-tie.xml"
RISK = "Risk (value \N{MULTIPLICATION SIGN} severity, summed)"


def row(table, text):
    return table.get_by_role("row").filter(has_text=text)


def sets_in(page, name, count):
    listed = page.get_by_role("table", name=name).locator("tbody tr")
    expect(listed).to_have_count(count)
    return {frozenset(each.locator(".chip").all_text_contents()) for each in listed.all()}


def sets(*texts):
    return {frozenset(text.replace("-", "¬").split()) for text in texts}


def turn_to(page, part):
    page.get_by_role("group", name="Show").get_by_role("button", name=part).click()


@pytest.mark.parametrize(
    "source", ["two-systems", pytest.param(SHARED / "cases" / "two-systems.xml", marks=needs_shared)]
)
def test_a_sequence_lists_its_cut_sets_or_its_products_with_successes(page, open_model, axe, source):
    open_model(source)
    row(analyse(page), "S2").click()
    assert sets_in(page, "cut sets", 2) == sets("A", "G")
    expect(page.locator("[data-lit=outcome] text").first).to_have_text("S2")
    expect(page.locator("[data-lit=path]")).to_have_count(1)
    page.get_by_label("Show successes").check()
    assert sets_in(page, "prime implicants", 6) == sets(
        "A -B -C -D -F", "A -B -C -E -F", "G -A -C -D -F", "G -B -C -D -F", "G -A -C -E -F", "G -B -C -E -F"
    )
    axe(page)
    page.get_by_label("Show successes").uncheck()
    cell(page, "Sequence S4").click()
    assert sets_in(page, "cut sets", 6) == sets("F", "A B", "A C", "C G", "A D E", "D E G")


@needs_shared
def test_the_textbooks_sums_stand_beside_the_exact_values(page, open_model):
    open_model(SHARED / "cases" / "pressure-tank.xml")
    table = analyse(page)
    page.get_by_label("Show successes").check()
    for name, exact, total in [("S2", "0.0220", "0.0222"), ("S3", "0.00774", "0.00780")]:
        cell(page, f"Sequence {name}").click()
        expect(row(table, name)).to_have_class("selected")
        heading = page.get_by_role("region", name=f"Details of {name}").locator(".result-toolbar")
        expect(heading).to_contain_text(f"{exact}exactsum of products {total}")


def test_a_cut_set_lights_its_events_on_both_sides(page, open_model, axe):
    open_model(BOW_TIE)
    show(page, "Bow-tie")
    table = analyse(page)
    expect(page.get_by_role("button", name="can defeat them together: Power")).to_be_visible()
    row(table, "S3").click()
    row(page.get_by_role("table", name="cut sets"), "Power").locator("td").first.click()
    picture = page.get_by_role("application")
    expect(picture.locator("[data-lit=event] text")).to_have_text(["Power", "RF"])
    cards = ["OperatorShutdown", "PressureProtection", "Rupture", "Power"]
    expect(picture.locator("[data-lit=card]")).to_contain_text(cards)
    expect(picture.locator("[data-lit=card]")).to_have_count(4)
    axe(page)
    turn_to(page, "Shared events")
    expect(row(page.get_by_role("table", name="shared events"), "Power")).to_contain_text("OperatorShutdown")


def test_a_barrier_with_a_plain_probability_is_lit_too(page, open_model):
    open_model(model_of(event_tree(fork("A", "S1", fork("B", "S2", "S3")), A=0.1, B=0.2)))
    row(analyse(page), "S2").click()
    page.get_by_role("table", name="cut sets").get_by_role("button", name="Select row 1").click()
    expect(page.locator("[data-lit=head] text").first).to_have_text("A")
    expect(page.locator(".event-words")).to_have_text("A fails")
    expect(page.locator("[data-failed]")).to_have_count(1)


def test_a_barrier_that_holds_a_lit_event_but_works_is_not_shown_failed(page, open_model):
    open_model("two-systems")
    row(analyse(page), "S2").click()
    row(page.get_by_role("table", name="cut sets"), "Shared temperature").locator("td").first.click()
    expect(page.locator("[data-lit=head]")).to_have_count(2)
    expect(page.locator("[data-failed]")).to_have_count(1)
    show(page, "Bow-tie")
    expect(page.locator("[data-lit=event]")).to_have_count(2)
    expect(page.locator("[data-lit=card] > rect[fill*=danger]")).to_have_count(1)


@pytest.mark.parametrize("example", ["two-systems", "pressure-tank"])
def test_the_table_of_sequences_shows_its_last_column_whole(page, open_model, example):
    open_model(example)
    expect(analyse(page).get_by_role("columnheader").last).to_be_in_viewport(ratio=0.99)


def test_a_sequence_that_kept_no_cut_sets_has_no_estimate_and_no_bar(page, open_model):
    open_model(model_of(event_tree(fork("A", "S1", fork("B", "S2", "S3")), A=0.1, B=2e-6), cutoff=1e-5))
    analyse_with(page, Solver="Cut-off only")
    lost = row(page.get_by_role("table", name="sequences", exact=True), "S3")
    expect(lost).to_contain_text("No estimate")
    expect(page.locator(".bar-value")).to_have_count(2)
    lost.click()
    page.get_by_role("button", name="Run at a cut-off of 1e-8").click()
    expect(lost).to_contain_text("2.00e-7")


def three_layers(cutoff):
    """Loss, the only harm, has the one cut set {A, B, C} of 1e-7. Without A it has 1e-6, and without B, 1e-4."""
    tree = event_tree(fork("A", "S1", fork("B", "S2", fork("C", "S3", "S4"))), A=0.1, B=0.001, C=0.001)
    tree["sequences"][3]["end_state"] = "loss"
    return model_of(tree, end_states={"loss": {"name": "Loss", "severity": 2}}, cutoff=cutoff)


@pytest.mark.parametrize("stored_as_zeros", [False, True])
def test_a_barrier_has_no_worth_where_no_cut_set_was_kept(page, open_model, stored_as_zeros):
    def with_zeros(route):
        analysis = route.fetch().json()
        if result := analysis["result"]:
            result["risk"] = 0
            result["barriers"][0] |= {"risk_without": 0, "risk_increase": 0}
            result["barriers"][1] |= {"risk_without": 2e-4, "risk_increase": 2e-4, "risk_ratio": "Infinity"}
        route.fulfill(json=analysis)

    open_model(three_layers(cutoff=1e-5))
    if stored_as_zeros:
        page.route("**/api/v1/analyses/*", with_zeros)
    analyse_with(page, Solver="Cut-off only")
    turn_to(page, "Barriers")
    first, second = (rows(page, "barriers").nth(at).locator("td") for at in (0, 1))
    expect(first).to_have_text(["1", "A", "No estimate", "No estimate", "No estimate", "none kept"])
    expect(second.nth(3)).to_have_text("No estimate")
    expect(second.nth(4)).to_have_text("No estimate")
    expect(page.locator(".bar-value")).to_have_count(0)
    second.first.click()
    expect(page.get_by_role("columnheader", name="Without it, estimated")).to_be_visible()
    turn_to(page, "Notes")
    expect(fact(page, RISK)).to_have_text("No estimate")


def test_estimates_are_marked_in_the_charts_and_the_risk(page, open_model):
    open_model(three_layers(cutoff=1e-9))
    analyse_with(page, Solver="Cut-off only")
    expect(panel(page)).to_contain_text("Sequences by estimated value")
    turn_to(page, "End states")
    expect(page.get_by_role("group", name="End states by estimated value and severity")).to_be_visible()
    turn_to(page, "Barriers")
    expect(panel(page)).to_contain_text("Estimated rise in risk")
    turn_to(page, "Notes")
    expect(fact(page, RISK)).to_have_text("2.00e-7 MCUB estimate")
    expect(panel(page)).to_contain_text("The risk leaves out 3 sequences with no end state.")


def test_the_inspector_does_not_call_a_missing_estimate_0(page, open_model):
    def without_sequences(route):
        route.fulfill(json=route.fetch().json() | {"sequences": []})

    page.route("**/live", without_sequences)
    open_model(three_layers(cutoff=1e-5))
    analyse_with(page, Solver="Cut-off only")
    cell(page, "Sequence S4, Loss, No estimate").click()
    expect(fact(page, "Value, estimated")).to_have_text("No estimate")
    expect(fact(page, "Conditional")).to_have_count(0)
    page.unroute_all(behavior="wait")


def test_showing_successes_keeps_the_options_of_the_result(page, open_model):
    open_model(three_layers(cutoff=1e-5))
    analyse_with(page, Solver="Cut-off only")
    row(page.get_by_role("table", name="sequences", exact=True), "S4").click()
    page.get_by_role("button", name="Run at a cut-off of 1e-8").click()
    details = page.get_by_role("region", name="Details of S4")
    expect(details).to_contain_text("1.00e-7")
    page.get_by_label("Show successes").check()
    expect(details).to_contain_text("1.00e-7MCUB estimatesum of products")


def two_trees():
    trees = [event_tree(fork("A", "S1", "S2"), name, A=fails) for name, fails in (("Fire", 0.1), ("Flood", 0.3))]
    for tree in trees:
        tree["initiator"] = {"name": tree["name"], "frequency": 2}
    return model_of(trees[0], event_trees={"flood": trees[1]})


def test_the_result_of_another_event_tree_says_so(page, open_model):
    model = open_model(two_trees())
    table = analyse(page)
    expect(row(table, "S2")).to_contain_text("0.200/yr")
    page.goto(f"/models/{model}#event-tree/flood")
    expect(panel(page)).to_contain_text("This result is of Fire, not of Flood.")
    button(page, "Run for Flood").click()
    expect(row(table, "S2")).to_contain_text("0.600/yr")
    expect(panel(page)).not_to_contain_text("This result is of")


def test_outcomes_without_a_barrier_are_matched_across_several_trees(page, open_model):
    model = open_model(two_trees())
    page.goto(f"/models/{model}#end-states")
    page.get_by_role("tab", name="Sequences").click()
    button(page, "Run").click()
    turn_to(page, "Barriers")
    row(page.get_by_role("table", name="barriers"), "Flood").click()
    outcome = row(page.get_by_role("table", name="outcomes without"), "Flood: S2")
    expect(outcome).to_contain_text("0.600/yr2.00/yr")


def test_an_imposed_cut_off_is_announced_once(page, open_model):
    def impose(route):
        analysis = route.fetch().json()
        if result := analysis["result"]:
            result["warnings"].insert(0, "A cut-off of 1e-9 was imposed, because of the bounds on work.")
            for sequence in result["sequences"]:
                sequence |= {"cutoff": 1e-9, "cutoff_imposed": True, "complete": False}
        route.fulfill(json=analysis)

    open_model("two-systems")
    page.route("**/api/v1/analyses/*", impose)
    row(analyse(page), "S2").click()
    expect(page.get_by_role("region", name="Details of S2")).to_contain_text("cut off at 1e-9")
    expect(page.get_by_text("was imposed")).to_have_count(1)


def test_end_states_and_the_worth_of_barriers(page, open_model, axe):
    open_model("pressure-tank")
    show(page, "Event tree")
    expect(page.get_by_role("application")).to_contain_text("2.23e-2")  # in the notation of the 5.06e-4 below it
    analyse(page)
    turn_to(page, "End states")
    chart = page.get_by_role("group", name="End states by value and severity")
    expect(chart.get_by_role("button")).to_have_count(3)
    axe(page)
    chart.get_by_role("button", name="Rupture: Severity 4").locator("circle").click()
    assert frozenset({"TC", "PG", "RF"}) in sets_in(page, "cut sets", 6)
    page.get_by_role("group", name="Details").get_by_role("button", name="Importance").click()
    expect(page.get_by_role("table", name="events by importance").locator("tbody tr").first).to_contain_text("RF")

    turn_to(page, "Barriers")
    # Without the relief valve every failed shutdown is a rupture: 4 / (0.74 x 1 + 0.26 x 4) times the risk.
    relief = row(page.get_by_role("table", name="barriers"), "Pressure protection")
    expect(relief.locator("td").last).to_have_text("2.25")
    relief.click()
    expect(row(page.get_by_role("table", name="outcomes without"), "Rupture")).to_contain_text("1.78e-46.83e-4")
    axe(page)


def test_an_edit_marks_the_result_and_refreshes_the_diagram(page, open_model):
    open_model(model_of(event_tree(fork("A", "S1", "S2"), A=0.1)))
    table = analyse(page)
    expect(row(table, "S2")).to_contain_text("0.100")
    cell(page, "Barrier A").click()
    type_keys(page, "v0.3\n")
    expect(cell(page, "Sequence S2")).to_have_accessible_name("Sequence S2, 0.300")
    expect(page.get_by_text("Out of date")).to_be_visible()
    expect(row(table, "S2")).to_contain_text("0.100")

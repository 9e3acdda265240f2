"""Reading cut sets, importance and the working."""

import itertools
import math

import pytest
from playwright.sync_api import expect

from tests.browser.analysing import (
    analyse,
    analyse_with,
    button,
    download_csv,
    enter,
    exact,
    expect_lit,
    expect_sets,
    fact,
    field,
    headline,
    model_of,
    open_page,
    open_tab,
    panel,
    pick,
    rows,
    run,
    trains,
)
from tests.browser.drawing import box


def test_the_toolbar_makes_way_for_a_lit_cut_set(page, open_model):
    open_model("gas-leak")
    analyse(page)
    box(page, "B3").click()
    toolbar = page.get_by_role("toolbar", name="Selected element")
    expect(toolbar).to_be_visible()
    button(page, "Select row 1").click()
    expect_lit(page, "B2", "B3")
    expect(toolbar).to_be_hidden()
    box(page, "B3").click()
    expect(toolbar).to_be_visible()


def test_a_selected_cut_set_is_lit_in_the_tree(page, open_model, axe):
    open_model("gas-leak")
    analyse(page)
    expect_sets(page, ["B2 B3", "B2 B4 B6", "B2 B5 B6", "B1"])
    expect(page.locator(".single-points")).to_have_text("1 single point of failure B1")
    button(page, "Select row 1").click()
    expect_lit(page, "B2", "B3")
    axe(page)
    page.keyboard.press("ArrowDown")
    expect_lit(page, "B2", "B4", "B6")
    button(rows(page, "cut sets"), "B6").click()
    expect(box(page, "B6")).to_have_attribute("aria-selected", "true")
    open_tab(page, "Importance")
    expect_lit(page)


def test_cut_sets_are_paged_sorted_and_filtered_without_solving_again(page, open_model, api):
    document = trains(4, 4)
    model = open_model(document)
    chance = {name: event["failure"]["probability"] for name, event in document["events"].items()}
    sets = list(itertools.product(*(document["gates"][f"T{train}"]["inputs"] for train in range(4))))
    values = sorted((math.prod(map(chance.get, events)) for events in sets), reverse=True)

    def expect_first(rank, value):
        first = rows(page, "cut sets").first
        expect(first.locator(".rank")).to_have_text(str(rank))
        expect(page.locator(".result-scroll")).to_have_attribute("aria-busy", "false")
        assert exact(first) == pytest.approx(value)

    analyse(page)
    for offset in (0, 50, 100):  # the third page is past what the result itself lists
        expect_first(offset + 1, values[offset])
        button(page, "Next cut sets").click()
    button(page, "Value").click()
    expect_first(1, values[-1])

    pick(page, "With event", "T0P1")
    pick(page, "Without", "T1P2")
    kept = [events for events in sets if "T0P1" in events and "T1P2" not in events]
    expect(panel(page).get_by_text(f"{len(kept)} cut sets pass the filter")).to_be_visible()
    listed = download_csv(page)
    assert len(listed) == len(kept)
    assert all("T0P1" in str(row) and "T1P2" not in str(row) for row in listed)
    button(page, "Remove with T0P1").click()
    expect(panel(page).get_by_text("192 cut sets pass the filter")).to_be_visible()
    assert api.get(f"/models/{model}/analyses").json()["total"] == 1


def test_a_count_past_what_a_double_holds_keeps_every_digit(page, open_model):
    open_model(trains(20, 7))
    analyse(page)
    expect(panel(page).get_by_text(f"{7**20:,} cut sets", exact=True)).to_be_visible()
    expect(panel(page).get_by_text(f"1–50 of {7**20:,}")).to_be_visible()
    page.get_by_role("link", name="CSV").click()
    expect(page.get_by_role("dialog")).to_contain_text(f"{7**20:,} rows")


def test_the_chart_of_orders_leads_to_the_sets_of_one_order(page, open_model, axe):
    open_model("gas-leak")
    analyse(page)
    button(page, "Order").click()
    expect_sets(page, ["B1", "B2 B3", "B2 B4 B6", "B2 B5 B6"])
    button(page, "Orders").click()
    expect(page.locator(".bar-value")).to_have_text(["1", "1", "2"])
    axe(page)
    page.get_by_role("button", name="Order 3").click()
    expect_sets(page, ["B2 B4 B6", "B2 B5 B6"])


def test_a_truncated_result_has_a_convergence_study(page, open_model, axe):
    events = {"A": 2e-2, "B": 2e-3, "C": 2e-4, "D": 2e-6}
    open_model(model_of({"Top": ("or", events)}, events))
    analyse_with(page, **{"Cut-off": "1e-4", "Solver": "Cut-off only"})
    expect(panel(page).get_by_text("estimate", exact=False).first).to_be_visible()
    button(page, "Convergence").click()
    expect(page.get_by_role("img", name="Rare-event sum by cut-off")).to_be_visible()
    expect(rows(page, "decades of cut-off").last.locator("td").nth(2)).to_have_text("3")
    assert exact(rows(page, "decades of cut-off").last) == pytest.approx(0.0222)
    axe(page)
    open_tab(page, "Importance")
    expect(panel(page).get_by_text("These figures are estimated")).to_be_visible()


def test_an_estimate_from_no_cut_sets_is_not_shown_as_zero(page, open_model, new_page, axe):
    model = open_model(model_of({"Top": ("and", "AB")}, {"A": 2e-4, "B": 1e-4}, cutoff=1e-5))
    analyse_with(page, Solver="Cut-off only")
    expect(headline(page)).to_have_text("No estimate")
    expect(page.locator(".solution-summary")).to_contain_text("Every cut set is below the cut-off of 1e-5.")
    expect(fact(page, "MCUB")).to_have_count(0)
    open_tab(page, "Importance")
    expect(page.locator(".result-main")).to_contain_text("Every cut set is below the cut-off")
    open_tab(page, "Cut sets")
    axe(page)
    report = new_page()
    report.goto(f"/models/{model}/report")
    expect(report.locator(".findings strong")).to_have_text("No estimate")
    expect(report.locator(".headline strong")).to_have_text("No estimate")
    button(page, "Run at a cut-off of 1e-11").click()
    expect(headline(page)).to_have_text("2.00e-8")


def test_shares_under_a_cut_off_are_said_to_be_of_the_kept_sets(page, open_model):
    events = {"A": 0.02, "B": 0.01, "C": 0.01}
    open_model(model_of({"Top": ("or", events)}, events, cutoff=0.015))
    analyse(page)
    expect(page.get_by_role("columnheader", name="Share of kept")).to_be_visible()
    share = 0.02 / (1 - 0.98 * 0.99**2)
    expect(page.locator(".solution-summary")).to_contain_text(f"sum to 0.0200, which is {share:.1%} of the exact value")
    button(page, "Orders").click()
    expect(page.locator(".chart figcaption")).to_have_text("Kept cut sets by order")
    open_tab(page, "Importance")
    expect(panel(page).get_by_text("Fussell-Vesely counts only the cut sets that were kept")).to_be_visible()


def test_the_result_of_another_tree_is_flagged(page, open_model):
    open_model("two-systems")
    open_page(page, "System 1 fails")
    analyse(page)
    expect(headline(page)).to_have_text("0.00559")
    flag = panel(page).get_by_text("This result is of")
    expect(flag).to_have_count(0)
    open_page(page, "System 2 fails")
    expect(flag).to_have_text("This result is of F1, not of F2.")
    button(page, "Run for F2").click()
    expect(headline(page)).to_have_text("0.0317")
    expect(flag).to_have_count(0)


def test_an_imposed_cut_off_stands_out(page, open_model):
    def impose(route):
        analysis = route.fetch().json()
        if analysis["result"]:
            analysis["result"] |= {"cutoff": 1e-9, "cutoff_imposed": True, "complete": False}
            analysis["result"]["warnings"] = ["The server's reason, in any words."]
        route.fulfill(json=analysis)

    open_model("gas-leak")
    page.route("**/api/v1/analyses/*", impose)
    analyse(page)
    expect(panel(page).get_by_text("cut off at 1e-9 (imposed)")).to_be_in_viewport(ratio=1)
    expect(panel(page).locator(".notice")).to_have_text(["The server's reason, in any words."])
    expect(panel(page).locator(".notice")).to_be_in_viewport(ratio=1)


def test_an_estimate_of_the_value_alone_names_its_cut_off(page, open_model):
    open_model("gas-leak")
    analyse_with(page, Solver="Cut-off only", **{"Cut-off": "1.5e-5", "Find the cut sets, not the value alone": False})
    expect(page.locator(".solution-summary")).to_contain_text("cut off at 1.5e-5")


def test_a_column_has_one_notation_and_a_frequency_its_unit(page, open_model):
    events = {"Start": {"model": "frequency", "frequency": 2}, "A": 0.02, "B": 4e-6}
    document = model_of({"Top": ("and", ["Start", "Either"]), "Either": ("or", "AB")}, events)
    document["events"]["Start"]["type"] = "initiating"
    open_model(document)
    analyse(page)
    expect(rows(page, "cut sets").locator("[data-exact]")).to_have_text(["4.00e-2/yr", "8.00e-6/yr"])
    pick(page, "With event", "A")
    expect(rows(page, "cut sets").locator("[data-exact]")).to_have_text(["0.0400/yr"])
    open_tab(page, "Importance")
    button(page, "Chart").click()
    expect(page.locator(".bar-value:visible")).to_have_text(["1", "9.998e-1", "2.00e-4"])


def test_gate_by_gate_is_called_wrong_only_when_events_repeat(page, open_model):
    gates = {"Top": ("and", ["Left", "Right"]), "Left": ("or", "AB"), "Right": ("or", "AC")}
    open_model(model_of(gates, dict.fromkeys("ABC", 0.1)))
    analyse(page)
    expect(headline(page)).to_have_text("0.109")
    expect(fact(page, "Gate by gate (wrong)")).to_be_hidden()
    page.get_by_text("Working notes").click()
    expect(fact(page, "Gate by gate (wrong)")).to_be_visible()
    expect(fact(page, "Gate by gate (wrong)")).to_have_text("0.0361")
    expect(panel(page).get_by_text("66.9% too low, because these are repeated: A")).to_be_attached()
    pick(page, "Gate, sequence or end state", "Left")
    analyse(page)
    expect(fact(page, "Gate by gate")).to_have_text("0.190")


def test_importance_ranks_and_colours_the_events(page, open_model, axe):
    open_model(model_of({"Top": ("and", ["A", "Either"]), "Either": ("or", "BC")}, {"A": 0.1, "B": 0.01, "C": 0.03}))
    open_tab(page, "Importance")
    analyse(page)
    table = rows(page, "events by importance")
    expect(table.locator(".wide")).to_have_text(["A", "C", "B"])
    expect(table.first.locator("td").last).to_have_text("∞")
    button(page, "Value").click()
    button(page, "Value").click()
    expect(table.locator(".wide")).to_have_text(["B", "C", "A"])

    button(page, "Chart").click()
    expect(page.locator(".bar-value:visible")).to_have_text(["1", "0.750", "0.250"])

    coloured = page.locator('.node:has([fill^="color-mix"])')
    field(page, "Colour the events").check()
    expect(coloured).to_have_count(3)
    axe(page)
    box(page, "A").click()
    enter(page, "Probability", "0.2")
    expect(coloured).to_have_count(0)


def test_a_share_that_misses_one_by_rounding_is_shown_as_one(page, open_model):
    def miss(route):
        analysis = route.fetch().json()
        if analysis["result"]:
            analysis["result"]["importance"][0]["fussell_vesely"] = math.nextafter(1, 0)
        route.fulfill(json=analysis)

    open_model(model_of({"Top": ("and", "AB")}, {"A": 0.1, "B": 0.2}))
    page.route("**/api/v1/analyses/*", miss)
    open_tab(page, "Importance")
    analyse(page)
    expect(rows(page, "events by importance").locator("td:nth-child(4)")).to_have_text(["1", "1"])


def test_mocus_and_micsup_are_stepped_through(page, open_model, axe):
    open_model("repeated-event")
    run(page, "Working, step by step")
    table = page.locator(".step-rows li:not(.removed)")
    expect(table.locator(".chip")).to_have_text(["GA"])
    button(page, "Next step").click()
    expect(table.locator(".chip")).to_have_text(["GB", "GD"])
    expect(box(page, "GA")).to_have_attribute("data-tone", "accent")
    button(page, "Next step").click()
    expect(table.locator(".chip")).to_have_text(["B1", "GD", "GC", "GD"])
    expect(box(page, "GB")).to_have_attribute("data-tone", "accent")
    axe(page)

    for method in ("MOCUS", "MICSUP"):
        button(page, method).click()
        expect(panel(page).get_by_text(f"{method} works")).to_be_visible()
        expect(page.locator(".result-frame")).to_have_attribute("aria-busy", "false")
        field(page, "Step").press("End")
        expect(rows(page, "cut sets")).to_have_count(3)
        found = {frozenset(row.locator(".chip").all_inner_texts()) for row in table.all()}
        assert found == {frozenset(pair.split()) for pair in ("B1 B2", "B1 B4", "B2 B3")}


def test_the_equivalent_tree_is_an_or_of_ands(page, open_model, axe):
    open_model("gas-leak")
    analyse(page)
    button(page, "Equivalent tree").click()
    button(page, "Enlarge").click()
    titles = page.get_by_role("application", name="Equivalent tree of G1").locator("title")
    drawn = [text.split(":")[0] for text in titles.all_text_contents()]
    assert drawn == ["G1", "K1", "K2", "K3", "B1", "B2", "B3", "B2", "B4", "B6", "B2", "B5", "B6"]
    axe(page)
    button(page, "Back to the tree").click()
    expect(box(page, "G5")).to_be_attached()

    box(page, "B1").click()
    enter(page, "Probability", "0.5")
    button(page, "Enlarge").click()
    expect(page.get_by_role("heading", name="Equivalent tree of G1 (out of date)")).to_be_visible()


def test_an_equivalent_tree_says_what_it_leaves_out(page, open_model):
    open_model(trains(3, 5))
    analyse(page)
    button(page, "Equivalent tree").click()
    button(page, "Enlarge").click()
    expect(page.get_by_role("application").locator("title", has_text="85 more cut sets")).to_be_attached()


def test_prime_implicants_show_the_successes(page, open_model, axe):
    open_model(model_of({"Top": ("xor", "AB")}, {"A": 0.2, "B": 0.1}))
    analyse(page)
    expect_sets(page, ["A", "B"])
    button(page, "Prime implicants").click()
    button(page, "Find the prime implicants").click()
    expect_sets(page, ["A ¬B", "B ¬A"], "prime implicants")
    assert [exact(row) for row in rows(page, "prime implicants").all()] == pytest.approx([0.18, 0.08])
    axe(page)

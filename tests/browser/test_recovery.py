"""Recovery combinations, dependence, and rules for cut sets."""

from fnmatch import fnmatchcase

import pytest
from playwright.sync_api import expect

from tests.browser.analysing import (
    analyse,
    button,
    choose,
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
    stored,
)
from tests.browser.drawing import box, expect_toast
from tests.browser.teamwork import revising

TWO_TRAINS, THREE_TRAINS = 0.03 * 0.02 + 0.03 * 0.01 + 0.02 * 0.01, 0.03 * 0.02 * 0.01


def find_combinations(page, open_model):
    model = open_model("recovery")
    open_tab(page, "Recovery")
    analyse(page)
    expect(headline(page)).to_have_text("3 combinations")
    return model


def test_combinations_are_ranked_opened_and_exported(page, open_model, axe):
    find_combinations(page, open_model)
    expect_sets(page, ["H1 H2", "H1 H3", "H2 H3"], "combinations")
    expect(panel(page).get_by_text("in 7 cut sets")).to_be_visible()
    axe(page)
    assert len(download_csv(page)) == 3
    button(page, "HEPs at 1").click()
    button(page, "HEPs at 1").click()
    expect(rows(page, "combinations").first).to_contain_text("H2 H3")

    rows(page, "combinations").filter(has_text="H1 H3").locator(".rank").click()
    expect_sets(page, ["A B H1 H3", "A C H1 H3", "B C H1 H3"])
    expect_lit(page, "H1", "H3")
    assert len(download_csv(page)) == 3
    button(page, "Combinations").click()
    expect(rows(page, "combinations").first).to_contain_text("H2 H3")
    pick(page, "With event", "H1")
    expect(rows(page, "combinations")).to_have_count(2)


def test_combinations_are_opened_by_keyboard(page, open_model):
    find_combinations(page, open_model)
    button(page, "Select row 1").press("ArrowDown")
    page.keyboard.press("Enter")
    expect(rows(page, "cut sets").first).to_contain_text("H1 H3")
    expect(button(page, "Combinations")).to_be_focused()
    page.keyboard.press("Enter")
    expect(button(page, "Select row 2")).to_be_focused()


def test_the_initiator_method_shows_its_working(page, open_model, api, axe):
    model = find_combinations(page, open_model)
    method = page.get_by_role("group", name="Method")
    button(method, "Cut set initiators").click()
    expect(panel(page).get_by_text("may be incomplete", exact=True)).to_be_visible()
    button(page, "Steps and mapping").click()
    expect(page.get_by_role("list", name="Steps").get_by_role("listitem")).to_have_count(4)
    expect(page.locator(".mapping code")).to_have_text(["A = M1 + M2 + N", "B = M1 + M3 + N", "C = M2 + M3 + N"])
    axe(page)

    button(page, "Initiators").click()
    button(page, "Select row 1").click()
    expect_sets(page, ["H1 H2", "H1 H3"], "combinations of the initiator")
    button(page, "Select row 4").click()
    expect(rows(page, "combinations of the initiator").filter(has_text="H2 H3")).to_have_count(1)
    axe(page)

    field(page, "N on").uncheck()
    field(page, "Solve one after another").check()
    button(page, "Solve with 3 of 4 on").click()
    expect(headline(page)).to_have_text("2 combinations")
    options = api.get(f"/models/{model}/analyses").json()["items"][0]["options"]
    assert (options["initiators"], options["one_by_one"]) == (["M1", "M2", "M3"], True)


def test_dependence_and_the_floor_raise_the_top(page, open_model, api, axe):
    def top(h1_h2, h1_h3, h2_h3):
        return pytest.approx(TWO_TRAINS * (h1_h2 + h1_h3) + THREE_TRAINS * h2_h3)

    def expect_after(revision, *joint_heps):
        expect(button(page, f"Revision {revision}")).to_be_visible()
        assert exact(fact(page, "Before dependence")) == top(0.005, 0.001, 0.0005)
        assert exact(fact(page, "After dependence")) == top(*joint_heps)

    model = find_combinations(page, open_model)
    page.get_by_role("button", name="Set the dependence of H1, H2").click()
    dialog = page.get_by_role("dialog")
    words = next(it["description"] for it in stored(page, api, model)["events"].values() if it["name"] == "H1")
    expect(dialog).to_contain_text(words)
    expect(rows(page, "combinations").first).to_contain_text(words)
    button(dialog, "Take H2 earlier").click()
    moderate = 0.05 * (1 + 6 * 0.1) / 7
    for level, joint in (("Low", "0.00725"), ("High", "0.0275"), ("Complete", "0.0500"), ("Moderate", "0.0114")):
        field(dialog, "Dependence of H1").select_option(label=level)
        expect(fact(dialog, "Joint HEP")).to_have_text(joint)
    axe(page)
    button(dialog, "Save").click()
    expect_after(2, moderate, 0.001, 0.0005)

    page.get_by_role("button", name="Set the dependence of H1, H3").click()
    field(dialog, "Or type the joint HEP").fill("0.02")
    button(dialog, "Save").click()
    expect_after(3, moderate, 0.02, 0.0005)

    button(page, "Edit the marks and the floor").click()
    enter(page, "Floor under every joint HEP", "0.015")
    analyse(page)
    expect_after(4, 0.015, 0.02, 0.015)
    expect_sets(page, ["H2 H1", "H1 H3"], "dependencies")
    axe(page)
    assert len(stored(page, api, model)["dependencies"]) == 2

    open_tab(page, "Cut sets")
    button(page, "Run").click()
    expect(page.locator(".solution-summary")).to_contain_text("takes recovery events as independent")
    button(page, "See it with dependence").click()
    expect(fact(page, "After dependence")).to_be_visible()


def two_actions(**more):
    events = {"PUMP": 0.01, "OA-1": 0.1, "OA-2": 0.1}
    return model_of({"Top": ("and", events)}, events, recovery_patterns=["OA-*"], **more)


def test_with_no_cut_set_kept_the_top_has_no_estimate(page, open_model):
    open_model(two_actions(cutoff=0.5))
    open_tab(page, "Recovery")
    analyse(page)
    for label in ("Before dependence", "After dependence"):
        expect(fact(page, label)).to_have_text("No estimate")


def test_a_method_that_does_not_apply_gives_no_count(page, open_model):
    document = two_actions()
    document["gates"]["Top"]["inputs"].remove("PUMP")
    open_model(document)
    open_tab(page, "Recovery")
    button(page.get_by_role("group", name="Method"), "Cut set initiators").click()
    expect(headline(page)).to_have_text("No result")


def test_the_combinations_of_a_frequency_are_per_year(page, open_model):
    document = two_actions()
    document["events"]["PUMP"] |= {"type": "initiating", "failure": {"model": "frequency", "frequency": 2}}
    open_model(document)
    open_tab(page, "Recovery")
    analyse(page)
    expect(rows(page, "combinations").locator("[data-exact]")).to_have_text(
        ["2.00/yr", "0.0200/yr", "0.0100", "0.0200/yr"]
    )
    expect(fact(page, "After dependence")).to_have_text("≈ 0.0200/yr")


def test_a_combination_whose_action_was_renamed_is_not_taken_for_a_smaller_one(page, open_model, api):
    model = open_model(two_actions())
    open_tab(page, "Recovery")
    analyse(page)
    expect(headline(page)).to_have_text("1 combination")
    with revising(api, model) as document:
        document["events"]["OA-2"]["name"] = "OA-3"
    expect(page.get_by_text("Out of date")).to_be_visible()
    page.get_by_role("button", name="Set the dependence of OA-1, OA-2").click()
    expect_toast(page, "Run the analysis again")
    expect(page.get_by_role("dialog")).to_have_count(0)


def test_recovery_events_are_marked_singly_and_by_pattern(page, open_model):
    events = {"PUMP": 0.01, "OA-1": 0.1, "OA-2": 0.1, "oa-3": 0.1, "CREW": 0.1}
    open_model(model_of({"Top": ("and", events)}, events))
    box(page, "CREW").click(button="right")
    choose(page, "Recovery event")
    open_page(page, "Recovery")
    pick(page, "Add a pattern", "OA-*")
    expect(page.get_by_role("heading", name="3 recovery events")).to_be_visible()
    analyse(page)
    expect_sets(page, ["CREW OA-1 OA-2"], "combinations")
    button(page, "Remove CREW").click()
    pick(page, "Mark an event", "oa-3")
    analyse(page)
    expect_sets(page, ["OA-1 OA-2 oa-3"], "combinations")


def test_a_pattern_matches_what_it_will_on_the_server(page, open_model):
    names = ["A1", "A2", "AB1", "a1", "A.1", "A[1", "A]", "B-1", "A!", "A" * 60]
    document = model_of({"Top": ("or", [f"e{at}" for at in range(len(names))])}, {})
    document["events"] = {f"e{at}": {"name": name} for at, name in enumerate(names)}
    open_model(document)
    open_page(page, "Recovery")
    patterns = ["A?", "A*1", "*", "A.1", "A[12]", "A[!1]", "[A-B]*", "A[1", "A[]]", "?[-]1", "A[!]", "*A" * 20 + "B"]
    for pattern in patterns:
        field(page, "Add a pattern").fill(pattern)
        count = sum(fnmatchcase(name, pattern) for name in names)
        expect(page.get_by_role("option")).to_contain_text(f"{pattern}matches {count} event")


def test_delete_terms_and_recovery_rules_change_the_cut_sets(page, open_model, axe):
    gates = {"Top": ("and", ["Left", "Right"]), "Left": ("or", ["A", "MA"]), "Right": ("or", ["B", "MB"])}
    open_model(model_of(gates, {"A": 0.01, "MA": 0.2, "B": 0.02, "MB": 0.1, "R": 0.5}))
    open_page(page, "Cut set rules")
    button(page, "Add rule").click()
    for name in ("MA", "MB"):
        pick(page, "Add an event", name)
    expect(page.get_by_text("A cut set that holds MA and MB is deleted.")).to_be_visible()
    analyse(page)
    expect_sets(page, ["B MA", "A MB", "A B"])

    button(page, "Add rule").click()
    second = page.get_by_role("region", name="Rule 2")
    field(second, "Kind").select_option(label="Recovery rule (add an event)")
    pick(second, "Add an event", "B")
    expect(page.get_by_role("tab", name="Problems")).to_contain_text("1")  # and not a delete term meanwhile
    pick(second, "Event to add", "R")
    analyse(page)
    expect_sets(page, ["B MA R", "A MB", "A B R"])
    axe(page)


def test_a_dependence_that_changes_while_its_dialog_is_open_is_not_replaced_in_silence(page, open_model, api):
    model = open_model(two_actions(dependencies={"d": {"name": "Both", "events": ["OA-1", "OA-2"], "joint": 0.05}}))
    open_tab(page, "Recovery")
    analyse(page)
    page.get_by_role("button", name="dependence of OA-1, OA-2").click()
    dialog = page.get_by_role("dialog")
    expect(button(dialog, "Save")).to_be_visible()
    with revising(api, model) as document:
        document["dependencies"]["d"]["joint"] = 0.07
    expect(dialog).to_contain_text("Someone has changed this dependence")
    expect(button(dialog, "Save")).to_have_count(0)
    button(dialog, "Replace theirs").click()
    assert stored(page, api, model)["dependencies"]["d"]["joint"] == 0.05

"""Reshaping a tree: dragging, the clipboard, deleting, and what each refuses."""

import pytest
from playwright.sync_api import expect

from tests.browser.drawing import (
    GAS_LEAK_GATES,
    box,
    drag,
    events_of,
    expect_toast,
    logic_of,
    paste_text,
    press,
    saved_document,
    selected,
    tree_of,
    type_keys,
    value_of,
)


@pytest.fixture
def logic(page, api, open_model):
    """Opens the gas-leak tree, and reads its gates as they are saved."""
    open_model(tree_of(GAS_LEAK_GATES))
    expect(box(page, "G1")).to_be_visible()
    return lambda: logic_of(saved_document(page, api))


def test_drag_moves_reorders_and_reuses(page, logic):
    drag(page, box(page, "B1"), box(page, "G5"))
    assert logic() == {**GAS_LEAK_GATES, "G1": ("or", ["G2", "G3"]), "G5": ("or", ["B4", "B5", "B1"])}
    press(page, "f")
    drag(page, box(page, "B1"), box(page, "B4"), across=0.1)
    assert logic()["G5"] == ("or", ["B1", "B4", "B5"])
    page.keyboard.down("Control")
    drag(page, box(page, "B6"), box(page, "G2"))
    page.keyboard.up("Control")
    assert (logic()["G2"], logic()["G4"]) == (("and", ["B2", "B3", "B6"]), ("and", ["G5", "B6"]))


def test_a_cycle_is_refused_with_its_path(page, logic):
    box(page, "G3").click()
    press(page, "ControlOrMeta+c")
    box(page, "G5").click()
    press(page, "ControlOrMeta+v")
    expect_toast(page, "G5 → G3 → G4 → G5")
    assert logic() == GAS_LEAK_GATES


def test_paste_as_the_same_events_or_as_new_ones(page, logic):
    box(page, "G5").click()
    press(page, "ControlOrMeta+c")
    box(page, "G2").click()
    press(page, "ControlOrMeta+v")
    assert logic() == {**GAS_LEAK_GATES, "G2": ("and", ["B2", "B3", "G5"])}
    expect(page.locator("[data-form=transfer]")).to_have_count(1)
    press(page, "Home", "ControlOrMeta+Shift+v")
    assert (logic()["G1"], logic()["G6"]) == (("or", ["B1", "G2", "G3", "G6"]), ("or", ["B7", "B8"]))


def test_paste_into_another_model_keeps_its_namesakes_apart(page, api, open_model, logic):
    box(page, "G5").click()
    press(page, "ControlOrMeta+c")
    open_model(tree_of({"T": ("and", ["B4"])}, B4="Another component"))
    box(page, "T").click()
    press(page, "ControlOrMeta+v")
    assert logic() == {"T": ("and", ["B4", "G5"]), "G5": ("or", ["B1", "B5"])}


def test_cut_and_paste_moves_several(page, logic):
    box(page, "B4").click()
    box(page, "B6").click(modifiers=["Shift"])
    press(page, "ControlOrMeta+x")
    box(page, "G2").click()
    press(page, "ControlOrMeta+v")
    changed = {"G2": ("and", ["B2", "B3", "B4", "B6"]), "G4": ("and", ["G5"]), "G5": ("or", ["B5"])}
    assert logic() == {**GAS_LEAK_GATES, **changed}


def test_rows_of_text_become_events(page, api, logic):
    box(page, "G5").click()
    paste_text(page, "Valve D open\t0,02\r\nB1\r\nV-E\tValve E open\t0.03\r\n")
    assert logic()["G5"] == ("or", ["B4", "B5", "B7", "B1", "V-E"])
    events = events_of(saved_document(page, api))
    assert (events["B7"]["description"], events["B7"]["failure"]["probability"]) == ("Valve D open", 0.02)


def test_a_rectangle_selects_and_a_gate_groups(page, logic):
    first, last = box(page, "B4").bounding_box(), box(page, "B5").bounding_box()
    page.keyboard.down("Shift")
    page.mouse.move(first["x"] - 20, first["y"] + 10)
    page.mouse.down()
    page.mouse.move(last["x"] + 20, last["y"] + 30, steps=3)
    page.mouse.up()
    page.keyboard.up("Shift")
    expect(selected(page)).to_have_count(2)
    type_keys(page, "iEither valve\n2")
    assert (logic()["G5"], logic()["G6"]) == (("or", ["G6"]), ("atleast", ["B4", "B5"]))


def test_deleting_keeps_what_is_used_elsewhere_and_cleans_up_the_rest(page, api, open_model):
    document = {
        **tree_of(GAS_LEAK_GATES),
        "causes": {"fire": {"name": "Fire", "events": ["B2", "B4"]}},
        "ccf_groups": {"valves": {"name": "Valves", "model": "beta", "members": ["B2", "B4", "B5"], "factors": [0.1]}},
        "substitutions": {"rule": {"name": "Never together", "events": ["B3", "B4"]}},
    }
    open_model(document)
    before = saved_document(page, api)
    box(page, "G3").click(button="right")
    page.get_by_role("menuitem", name="Delete").click()
    expect_toast(page, "Deleted 3 gates, 3 events, 1 rule. This also changed Fire, Valves.")
    after = saved_document(page, api)
    assert set(events_of(after)) == {"B1", "B2", "B3"}
    assert after["causes"]["fire"]["events"] == after["ccf_groups"]["valves"]["members"] == ["B2"]
    press(page, "ControlOrMeta+z")
    assert saved_document(page, api) == before


def test_a_voting_gate_saves_before_it_has_enough_inputs(page, logic):
    box(page, "G5").click()
    press(page, "3")
    page.get_by_role("tab", name="Problems").click()
    box(page, "B1").click()
    page.get_by_role("tabpanel").get_by_role("button", name="needs 3 inputs to fail").click()
    expect(selected(page)).to_have_attribute("data-name", "G5")
    type_keys(page, "eValve D open\t0.1\n")
    expect(page.get_by_role("tabpanel")).to_contain_text("No problems")
    expect(value_of(page, "G5")).to_have_text("1.00e-3")


def test_develop_and_negate(page, logic):
    box(page, "B2").click()
    press(page, "d")
    assert logic() == {**GAS_LEAK_GATES, "G2": ("and", ["G6", "B3"]), "G3": ("and", ["G6", "G4"]), "G6": ("or", [])}
    box(page, "B4").click()
    press(page, "x")
    expect(value_of(page, "G5")).to_have_text("0.910")
    press(page, "x")
    assert logic()["G5"] == ("or", ["B4", "B5"])
    assert "NOT1" not in logic()


def test_typing_in_a_box(page, api, logic):
    box(page, "B1").click()
    press(page, "Shift+H")
    type_keys(page, "ole\t1.5\n")
    expect(page.get_by_role("alert")).to_have_text("Enter a number from 0 to 1.")
    page.locator(".box-editor").get_by_label("Probability").fill("0.5")
    type_keys(page, "\tB2\n")
    expect(page.get_by_role("alert")).to_have_text("Another event is called B2.")
    type_keys(page, "0\n")
    event = events_of(saved_document(page, api))["B20"]
    assert (event["description"], event["failure"]["probability"]) == ("Hole", 0.5)
    # An element that is added and at once abandoned leaves nothing behind.
    press(page, "e", "Escape")
    assert logic()["G1"] == ("or", ["B20", "G2", "G3"])


def test_the_inspector_saves_to_the_element_that_was_typed_about(page, api, logic):
    box(page, "B3").click()
    page.get_by_role("complementary").get_by_label("Description").fill("Tube ruptures")
    box(page, "B1").click()
    events = events_of(saved_document(page, api))
    assert (events["B3"].get("description"), events["B1"].get("description")) == ("Tube ruptures", None)


def test_the_inspector_shows_no_refused_choice_and_drops_no_number_unsaid(page, logic):
    inspector = page.get_by_role("complementary")
    box(page, "G2").click()
    inspector.get_by_label("Type").select_option("not")
    expect_toast(page, "A NOT gate takes one input")
    expect(inspector.get_by_label("Type")).to_have_value("and")
    box(page, "B3").click()
    inspector.get_by_label("Probability", exact=True).fill("1.5")
    box(page, "B1").click()
    expect_toast(page, "Probability was left as it was. Enter a number from 0 to 1.")


def test_reuse_says_that_a_given_probability_is_not_taken(page, logic):
    box(page, "G5").click()
    type_keys(page, "eB1\t0.3\n")
    expect_toast(page, "B1 is reused as it is")
    paste_text(page, "B2\t0.1\nB3\t0.3")
    expect_toast(page, "Reused without the pasted probability: B3.")
    assert logic()["G5"] == ("or", ["B4", "B5", "B1", "B2", "B3"])


def test_developing_an_event_says_what_else_it_changes(page, open_model):
    open_model({**tree_of(GAS_LEAK_GATES), "causes": {"fire": {"name": "Fire", "events": ["B2", "B4"]}}})
    box(page, "B4").click()
    press(page, "d")
    expect_toast(page, "This also changed Fire.")


def test_what_is_being_edited_stays_put(page, logic):
    box(page, "G2").click()
    before = box(page, "G2").bounding_box()
    type_keys(page, "eOne more\n")
    press(page, "ArrowUp")
    assert box(page, "G2").bounding_box() == pytest.approx(before, abs=0.5)


def test_a_viewer_changes_nothing(api, new_page, open_model):
    model = open_model(tree_of(GAS_LEAK_GATES))
    viewer = new_page("bob")
    api.put(f"/models/{model}/members/bob", json={"role": "viewer"}).raise_for_status()
    viewer.goto(f"/models/{model}")
    box(viewer, "G2").click()
    press(viewer, "e", "Delete", "o", "Enter", "Space")
    expect(box(viewer, "G2")).to_have_attribute("aria-expanded", "false")
    expect(viewer.locator(".save-state")).to_have_text("Read only")
    expect(viewer.get_by_role("button", name="Add event")).to_have_count(0)
    assert api.get(f"/models/{model}").json()["revision"] == 1

"""Drawing and changing event trees."""

import random
import re

import pytest
from playwright.sync_api import expect

from tests.browser.drawing import box, expect_toast, press, saved_document, type_keys
from tests.browser.event_trees import (
    TRANS,
    analyse,
    cell,
    event_tree,
    fork,
    in_column_order,
    model_of,
    needs_shared,
    rows_of,
    show,
    tool,
    tree_in,
    truth_table,
)


def two_barriers():
    return model_of(event_tree(fork("A", "S1", fork("B", "S2", "S3")), A=0.1, B=0.2))


def expect_rows(page, *labels):
    expect(rows_of(page)).to_have_count(len(labels))
    for at, label in enumerate(labels):
        expect(rows_of(page).nth(at)).to_have_accessible_name(label)


def test_the_pressure_tank_from_nothing_by_keyboard(page, axe):
    page.goto("/")
    page.get_by_role("button", name="New event tree").click()
    expect(page.get_by_role("application")).to_be_focused()
    type_keys(page, "\nPump overrun\n")
    type_keys(page, "bOperator shutdown\nd")
    expect(box(page, "G1")).to_contain_text("Operator shutdown fails")
    type_keys(page, "eSwitch stays closed\t0.001\nsOperator does not respond\t0.01\nsPressure gauge stuck\t0.019\n")
    page.go_back()
    expect(page.get_by_role("application", name="Event tree")).to_be_focused()
    type_keys(page, "bPressure protection\nv0.26\n")
    press(page, "ArrowRight")
    type_keys(page, "eContained\n")
    press(page, "ArrowDown")
    type_keys(page, "eCont\n")
    press(page, "ArrowDown")
    type_keys(page, "eRupture\n")
    expect_rows(
        page, "Sequence S1, Contained, 0.970", "Sequence S2, Contained, 0.0220", "Sequence S3, Rupture, 0.00774"
    )
    expect(analyse(page).get_by_role("row").filter(has_text="Rupture")).to_contain_text("0.00774")
    axe(page)


def test_by_mouse(page, api, open_model, axe):
    open_model("gas-leak")
    page.get_by_role("button", name="New event tree").click()
    type_keys(page, "Leak\n")
    inspector = page.get_by_role("complementary", name="Inspector")
    inspector.get_by_label("Given as").select_option("frequency")
    inspector.get_by_role("textbox", name="Frequency").fill("2")
    for name in ("Detector", "Fan"):
        page.get_by_role("button", name="Add barrier").click()
        type_keys(page, f"{name}\n")
    tool(page, "Give a probability")
    type_keys(page, "1.5\n")
    expect(page.get_by_role("alert")).to_have_text("Enter a number from 0 to 1.")
    page.get_by_role("toolbar").get_by_label("Probability of failing").fill("0,25")
    cell(page, "Barrier Detector").click()
    inspector.get_by_label("Fails when this occurs").fill("B2")
    page.get_by_role("option", name=re.compile("^B2")).click()
    expect_rows(page, "Sequence S1, 1.90/yr", "Sequence S2, 0.0750/yr", "Sequence S3, 0.0250/yr")

    cell(page, "Fan not asked").hover(position={"x": 10, "y": 10})
    page.locator(".split-hint").click()
    expect_rows(page, *(f"Sequence S{n}, {v}/yr" for n, v in enumerate(["1.42", "0.475", "0.0750", "0.0250"], 1)))
    axe(page)
    cell(page, "Fan fails, after Detector fails").click(button="right")
    page.get_by_role("menuitem", name="Skip this barrier").click()
    expect(cell(page, "Sequence S3")).to_have_accessible_name("Sequence S3, 0.100/yr")

    cell(page, "Sequence S3").dblclick(position={"x": 20, "y": 20})
    type_keys(page, "Undetected\n")
    inspector.get_by_label("End state").fill("Explosion")
    page.get_by_role("option", name="Explosion").click()
    inspector.get_by_label("Severity").fill("5")
    page.keyboard.press("Enter")
    expect(cell(page, "Sequence Undetected, Explosion")).to_be_visible()
    document = saved_document(page, api)
    assert list(document["end_states"].values()) == [{"name": "Explosion", "severity": 5}]
    assert [sequence["name"] for sequence in tree_in(document)["sequences"]] == ["S1", "S2", "Undetected"]


def test_dragging_a_barrier_keeps_each_sequences_value(page, api, open_model):
    open_model(two_barriers())
    before = saved_document(page, api)
    cell(page, "Barrier B").drag_to(cell(page, "Barrier A"))
    expect_rows(page, "Sequence S1, 0.900", "Sequence S2, 0.0800", "Sequence S1, 0.900", "Sequence S3, 0.0200")
    expect(page.get_by_text("see above")).to_have_count(1)
    press(page, "]")
    assert saved_document(page, api) == before


def random_branch(chance, barriers, ends):
    asked = [at for at in range(len(barriers)) if chance.random() < 0.6]
    if not asked:
        return {"transfer": "other"} if chance.random() < 0.1 else {"sequence": chance.choice(ends)}
    answers = [random_branch(chance, barriers[asked[0] + 1 :], ends) for _ in range(2)]
    for answer in answers:
        if chance.random() < 0.2:
            answer["houses"] = {"H": chance.random() < 0.5}
    if chance.random() < 0.2:
        answers[chance.randrange(2)] = None
    return fork(barriers[asked[0]], *answers)


@pytest.mark.parametrize("seed", range(4))
def test_reordering_keeps_the_meaning_of_every_path(page, api, open_model, seed):
    chance, barriers = random.Random(seed), list("ABCDE")
    answers = [random_branch(chance, barriers[1:], [f"End{n}" for n in range(8)]) for _ in range(2)]
    tree = event_tree(fork("A", *answers), **dict.fromkeys(barriers, 0.1))
    other = event_tree({"sequence": "Later"}, "Other", initiator=False)
    open_model(model_of(tree, events={"H": {"name": "H", "type": "house"}}, event_trees={"other": other}))
    expect(page.get_by_role("application")).to_be_focused()
    for _ in range(8):
        start, end = chance.sample(range(5), 2)
        press(page, "Home", *["ArrowRight"] * (start + 1), *["]" if end > start else "["] * abs(end - start))
        barriers.insert(end, barriers.pop(start))
        moved = saved_document(page, api)["event_trees"]["tree"]
        assert [barrier["id"] for barrier in moved["barriers"]] == barriers
        assert in_column_order(moved)
        assert truth_table(moved) == truth_table(tree)


def test_an_order_that_would_change_a_meaning_is_refused(page, api, open_model):
    logic = {
        "events": {"H": {"name": "Bypass", "type": "house"}},
        "gates": {"G": {"name": "G", "type": "or", "inputs": ["H"]}},
    }
    root = fork("A", "S1", {"houses": {"H": True}, **fork("B", "S2", "S3")})
    open_model(model_of(event_tree(root, A=0.1, B="G"), **logic))
    before = saved_document(page, api)
    cell(page, "Barrier B").click()
    press(page, "[")
    expect_toast(page, "depends on “Bypass”")
    assert saved_document(page, api) == before


def test_random_edits_leave_a_complete_tree_and_undo_to_the_start(page, api, open_model):
    open_model(two_barriers())
    start, chance = saved_document(page, api), random.Random(4)
    expect(page.get_by_role("application")).to_be_focused()
    keys = ["ArrowRight"] * 4 + ["ArrowDown"] * 4 + ["ArrowLeft", "ArrowUp"] * 2 + [*"bssskxo[]", "Delete", "Home"]
    shapes = set()
    for _ in range(12):
        for key in chance.choices(keys, k=15):
            press(page, *([key, "Escape"] if key == "b" else [key]))
        tree = tree_in(saved_document(page, api))
        names = [sequence["name"] for sequence in tree["sequences"]]
        ends = list(truth_table(tree).values())
        assert all(len(found) == 1 for found in ends)
        assert sorted({found[0][0] for found in ends}) == sorted(names)
        assert in_column_order(tree)
        shapes.add(str(tree["root"]))
    assert len(shapes) > 6
    while page.get_by_role("button", name="Undo").first.is_enabled():
        press(page, "ControlOrMeta+z")
    assert saved_document(page, api) == start


def test_removing_a_barrier_takes_it_as_failed(page, open_model):
    open_model(two_barriers())
    cell(page, "Barrier A").click()
    press(page, "Delete")
    expect_rows(page, "Sequence S1, 0.800", "Sequence S2, 0.200")
    page.locator(".toast").get_by_role("button", name="Undo").click()
    expect(rows_of(page)).to_have_count(3)


def test_paths_that_share_a_name_are_one_sequence(page, open_model):
    open_model(two_barriers())
    cell(page, "Sequence S2").click()
    type_keys(page, "nS1\n")
    expect_rows(page, "Sequence S1, 0.980", "Sequence S1, 0.980", "Sequence S3, 0.0200")
    press(page, "o")
    expect_rows(page, "Sequence S1, 0.900", "Sequence S2, 0.0800", "Sequence S3, 0.0200")


def test_a_transfer_and_a_house_event_set_on_the_way(page, open_model, axe):
    logic = {
        "events": {
            "H": {"name": "Blackout", "type": "house"},
            "P": {"name": "Pump", "failure": {"model": "probability", "probability": 0.5}},
        },
        "gates": {"G": {"name": "Cooling", "type": "or", "inputs": ["H", "P"]}},
    }
    open_model({**two_barriers(), **logic})
    cell(page, "Sequence S3").click()
    type_keys(page, "t\n")
    expect(cell(page, "Transfer to Event tree 1")).to_be_visible()
    type_keys(page, "\n")
    expect(page.get_by_role("application", name="Event tree Event tree 1")).to_be_focused()
    type_keys(page, "bCool\nlCooling\n")
    page.go_back()
    table = analyse(page)
    expect(table.get_by_role("row").filter(has_text="S2-2")).to_contain_text("0.0100")

    cell(page, "B fails").click()
    type_keys(page, "hBlack\n")
    expect(page.get_by_role("application")).to_contain_text("Blackout = true")
    axe(page)
    analyse(page)
    expect(table.get_by_role("row").filter(has_text="S2-2")).to_contain_text("0.0200")
    page.get_by_label("Show 1 impossible sequence").check()
    expect(table.get_by_role("row").filter(has_text="S2-1")).to_contain_text("impossible")


def test_an_unfinished_tree_is_drawn_and_its_problems_are_named(page, api, open_model):
    looping = event_tree({"transfer": "tree"}, "Back", initiator=False)
    root = fork("A", {}, {"transfer": "back"})
    open_model(model_of(event_tree(root, A=None), event_trees={"back": looping}))
    expect_rows(page, "No end", "Transfer to Back")
    expect(page.get_by_role("application")).to_contain_text("not linked")
    page.get_by_role("tab", name="Problems").click()
    for problem in ("is linked to no gate", "has no end", "form a loop: Response"):
        expect(page.get_by_role("button", name=problem)).to_be_visible()
    show(page, "Bow-tie")
    expect(page.get_by_role("button", name="A not linked")).to_be_visible()
    show(page, "Event tree")
    cell(page, "No end").click()
    tool(page, "End in a sequence of its own")
    assert [sequence["name"] for sequence in tree_in(saved_document(page, api))["sequences"]] == ["S1"]


def test_what_only_a_file_can_hold_is_drawn_and_kept(page, api, open_model):
    valve = {"name": "Valve", "failure": {"model": "probability", "probability": 0.5}}
    modes = [
        {"state": "open", "conditions": [], "factors": [0.7], "sequence": "S1"},
        {"state": "leaking", "conditions": [], "factors": [0.2], **fork("B", None, "S2")},
        {"state": "shut", "conditions": [{"element": "V", "negated": True}], "factors": [0.1], "sequence": "S3"},
    ]
    open_model(model_of(event_tree({"barrier": "A", "paths": modes}, A=None, B=0.5), events={"V": valve}))
    expect_rows(page, "Sequence S1, 0.700", "Sequence S2, 0.100", "Sequence S3, 0.0500")
    for text in ("leaking", "not Valve × 0.1", "set by branch"):
        expect(page.get_by_role("application")).to_contain_text(text)
    before = tree_in(saved_document(page, api))["root"]
    cell(page, "Barrier B").click()
    press(page, "[")
    expect_rows(
        page,
        "Sequence S1, 0.700",
        "Sequence S3, 0.0500",
        "Sequence S1, 0.700",
        "Sequence S2, 0.100",
        "Sequence S3, 0.0500",
    )
    press(page, "]")
    assert tree_in(saved_document(page, api))["root"] == before
    cell(page, "B fails").click()
    tool(page, "Add the other branch")
    expect(cell(page, "B works, after A leaking")).to_be_visible()


def test_a_barrier_shows_no_figure_that_its_branches_replace(page, open_model):
    root = fork("A", {"factors": [0.75], "sequence": "S1"}, {"factors": [0.25], "sequence": "S2"})
    open_model(model_of(event_tree(root, A=0.1)))
    expect_rows(page, "Sequence S1, 0.750", "Sequence S2, 0.250")
    expect(page.get_by_role("application")).to_contain_text("set by branch")
    expect(page.get_by_role("application")).not_to_contain_text("0.100")


def test_a_house_event_under_a_branchs_own_barrier_is_warned_of_and_never_moved_there(page, api, open_model):
    logic = {
        "events": {
            "H": {"name": "Bypass", "type": "house"},
            "P": {"name": "Pump", "failure": {"model": "probability", "probability": 0.5}},
        },
        "gates": {"G": {"name": "G", "type": "or", "inputs": ["H", "P"]}},
    }
    root = fork("A", "S1", fork("B", "S2", {"houses": {"H": True}, "sequence": "S3"}))
    open_model(model_of(event_tree(root, A="G", B=0.1), **logic))
    before = saved_document(page, api)
    cell(page, "Barrier B").click()
    press(page, "Delete")
    expect_toast(page, "“A” depends on “Bypass”")
    assert saved_document(page, api) == before
    cell(page, "A fails").click()
    type_keys(page, "hBypass\n")
    expect(page.get_by_role("complementary", name="Inspector")).to_contain_text("A itself depends on Bypass")
    expect_rows(page, "Sequence S1, 0.500", "Sequence S2, 0.900", "Sequence S3, 0.100")


def test_emptying_a_barriers_probability_leaves_its_field_in_place(page, open_model):
    open_model(two_barriers())
    cell(page, "Barrier A").click()
    probability = page.get_by_role("textbox", name="Probability of failing")
    probability.fill("")
    probability.press("Enter")
    expect(page.get_by_role("application")).to_contain_text("not linked")
    expect(probability).to_be_visible()


def test_a_viewer_can_look_but_not_edit(new_page, api):
    model = api.post("/models", json=two_barriers()).json()["id"]
    page = new_page("bob")
    api.put(f"/models/{model}/members/bob", json={"role": "viewer"})
    page.goto(f"/models/{model}")
    cell(page, "Barrier A").click()
    press(page, "Delete", "b", "]")
    expect(page.get_by_label("Barrier name")).to_be_disabled()
    expect(page.get_by_role("button", name="Add barrier")).to_have_count(0)
    assert api.get(f"/models/{model}").json()["revision"] == 1


def test_end_states_are_renamed_and_deleted_in_their_table(page, api, open_model, axe):
    open_model("pressure-tank")
    page.get_by_role("link", name="End states").click()
    page.get_by_label("Name of Vented").fill("Rupture")
    press(page, "Enter")
    expect(page.get_by_role("alert")).to_have_text("Another end state has this name.")
    axe(page)
    page.get_by_role("button", name="Delete Vented").click()
    sequences = tree_in(saved_document(page, api))["sequences"]
    assert [sequence.get("end_state") for sequence in sequences] == ["contained", None, "rupture"]


@needs_shared
def test_a_plant_event_tree_is_readable(page, open_model, axe):
    open_model(TRANS)
    expect(rows_of(page)).to_have_count(29)
    assert cell(page, "Sequence S78").bounding_box()["height"] > 20
    expect(cell(page, "Sequence S78")).to_be_in_viewport(ratio=1)
    expect(page.get_by_role("application")).to_contain_text(re.compile(r"\d+ more"))
    axe(page)
    press(page, *["ArrowRight"] * 19, *["ArrowDown"] * 29)
    head, last = cell(page, "Barrier FE57"), cell(page, "Sequence S50")
    expect(page.locator(".cell-target.selected")).to_have_accessible_name(
        "FE57 not asked, after FE62 fails, FE141 fails"
    )
    for part in (head, last, page.locator(".cell-target.selected")):
        expect(part).to_be_in_viewport(ratio=0.9)
    assert head.bounding_box()["x"] + head.bounding_box()["width"] <= last.bounding_box()["x"]

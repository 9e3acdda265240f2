"""A bow-tie whose right side is an event tree, and both pictures as files."""

import re
import struct

import pytest
from lxml import etree
from playwright.sync_api import expect

from tests.browser.analysing import fact, stored
from tests.browser.drawing import box, export, press, saved_document, selected, tree_of, type_keys
from tests.browser.event_trees import AWKWARD, OVERFLOWS, cell, event_tree, fork, model_of, show, tree_in


def awkward_model():
    document = tree_of(
        {"Top": ("or", list("WXYZ")), "G": ("and", list("WXYZ"))}, **dict(zip("WXYZ", AWKWARD, strict=True))
    )
    tree = event_tree(
        fork("A", "S1", fork("B", "S2", fork("C", "S3", fork("D", None, "S4")))), A="G", B=0.1, C=0.1, D=0.1
    )
    tree["initiator"] = {"name": AWKWARD[3], "description": AWKWARD[1], "centre": "Top"}
    for at, text in enumerate(AWKWARD):
        tree["barriers"][at] |= {"name": text, "description": AWKWARD[at - 1]}
        tree["sequences"][at] |= {"name": text, "end_state": f"e{at}"}
    states = {f"e{at}": {"name": text, "severity": at * 1000} for at, text in enumerate(AWKWARD)}
    return model_of(tree, **document, end_states=states)


def part(page, name):
    return page.get_by_role("application").get_by_role("button", name=re.compile(f"^{name}\\b"))


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_each_part_shows_its_value_and_opens_its_fault_tree(page, open_model, axe, scheme):
    page.emulate_media(color_scheme=scheme)
    open_model("pressure-tank")
    show(page, "Bow-tie")
    centre = 1 - 0.98 * 0.997
    expect(part(page, "Pump overrun")).to_contain_text(f"{centre:.3g}")
    expect(part(page, "Pressure protection")).to_contain_text("0.260")
    expect(part(page, "Rupture")).to_contain_text("1.78e-4")
    axe(page)
    opens = {"Pump overrun": "Overrun", "Operator shutdown": "OS"}
    opens["Timer is set too long"] = "Timer is set too long"  # a plain event, so its fault tree is started
    for name, element in opens.items():
        part(page, name).click()
        if element != "OS":  # a part of the bow-tie itself is selected first
            press(page, "o")
        expect(selected(page)).to_have_attribute("data-name", element)
        page.go_back()
    part(page, "RF: Relief valve stays shut").focus()
    press(page, "Enter")
    expect(selected(page)).to_have_attribute("data-name", "RF")


def test_a_gate_becomes_the_centre_of_a_bow_tie(page, api, open_model):
    open_model("gas-leak")
    box(page, "G1").click(button="right", position={"x": 30, "y": 12})
    page.get_by_role("menuitem", name="centre of a bow-tie").click()
    expect(page.get_by_role("application", name="Bow-tie Gas")).to_be_focused()
    expect(part(page, "Gas escapes from the tube")).to_contain_text("5.00e-5")
    press(page, "p")
    expect(page.get_by_role("application", name="Event tree Gas")).to_be_focused()
    type_keys(page, "bDetector\nv0.1\np")
    expect(part(page, "S2")).to_contain_text("9.92e-6")
    document = saved_document(page, api)
    assert document["gates"][tree_in(document)["initiator"]["centre"]]["name"] == "G1"
    part(page, "Detector").click()
    expect(page.get_by_role("textbox", name="Probability of failing")).to_have_value("0.1")


def test_an_end_state_has_no_sum_of_sequences_that_overlap(page, open_model):
    document = tree_of({"Top": ("or", ["X", "Y"])})
    paths = [{"state": key, "conditions": [{"element": key}], "sequence": f"S{key}"} for key in "XY"]
    tree = event_tree({"barrier": "A", "paths": paths}, A=None)
    for sequence in tree["sequences"]:
        sequence["end_state"] = "loss"
    open_model(model_of(tree, **document, end_states={"loss": {"name": "Loss"}}))
    expect(cell(page, "Sequence SX")).to_have_accessible_name("Sequence SX, Loss, 0.100")
    press(page, "p")
    expect(part(page, "A")).to_be_visible()
    expect(part(page, "Loss").locator("text")).to_have_text(["Loss", ""])


@pytest.mark.parametrize("picture", ["Event tree", "Bow-tie"])
def test_awkward_text_stays_text_in_its_box_in_exports(page, open_model, tmp_path, picture):
    open_model(awkward_model())
    show(page, picture)
    file = tmp_path / "picture.svg"
    export(page, "Diagram as SVG").save_as(file)
    png = export(page, "Diagram as PNG").path().read_bytes()

    svg = etree.parse(file).getroot()
    assert not [it for it in svg.iter() if etree.QName(it).localname in ("script", "img", "foreignObject")]
    assert "var(--" not in file.read_text(encoding="utf-8")
    lines = list(svg.iter("{*}text"))
    for start in ("The standby", "主冷却剂", "فشل", "<script>"):
        assert any((line.text or "").startswith(start) for line in lines), start
    assert all(line.get("direction") == "rtl" for line in lines if (line.text or "").startswith("فشل"))
    assert png.startswith(b"\x89PNG")
    assert struct.unpack(">I", png[16:20])[0] >= 2 * int(svg.get("width"))

    page.goto(file.as_uri())
    page.evaluate("() => document.fonts.ready")
    assert page.evaluate(OVERFLOWS) == []


def test_an_event_tree_gains_a_barrier_on_the_picture(page, open_model, api):
    model = open_model("pressure-tank")
    page.get_by_role("button", name="Add barrier").click()
    page.get_by_role("dialog").get_by_label("Name").fill("Deluge")
    press(page, "Enter")
    expect(part(page, "Deluge")).to_be_visible()
    tree = tree_in(stored(page, api, model))
    assert (tree["barriers"][-1]["name"], len(tree["sequences"])) == ("Deluge", 4)


def test_a_sequence_that_goes_on_after_a_transfer_is_counted_once(page, open_model):
    first = event_tree(fork("A", "Safe", {"transfer": "later"}), A=0.1)
    later = event_tree(fork("B", "Safe", "Lost"), "Later", initiator=False, B=0.2)
    for tree in (first, later):
        tree["sequences"][0]["end_state"] = "ok"
    open_model(model_of(first, event_trees={"later": later}, end_states={"ok": {"name": "Contained"}}))
    expect(cell(page, "Sequence Safe")).to_have_accessible_name("Sequence Safe, Contained, 0.980")
    picture = page.get_by_role("application")
    expect(picture).to_contain_text("0.980all its paths")
    expect(picture).not_to_contain_text("1.00")  # 0.98 + 0.02 is not the value of the transfer
    show(page, "Bow-tie")
    expect(part(page, "Contained").locator("text")).to_have_text(["Contained", "0.980"])


def test_the_values_of_a_tree_reached_by_transfer_are_called_its_own(page, open_model):
    first = event_tree(fork("A", "S1", {"transfer": "later"}), A=0.1)
    later = event_tree(fork("B", "Safe", "Lost"), "Later", initiator=False, B=0.2)
    model = open_model(model_of(first, event_trees={"later": later}))
    expect(page.get_by_role("application")).to_contain_text("To Later0.100")
    page.goto(f"/models/{model}#event-tree/later")
    cell(page, "Sequence Lost").click()
    expect(page.get_by_role("application")).to_contain_text("Tree alone")
    expect(fact(page, "Value, this tree alone")).to_have_text("0.200")


def test_a_frequency_and_a_probability_are_not_summed(page, open_model):
    spark = {"name": "Spark", "type": "initiating", "failure": {"model": "frequency", "frequency": 2}}
    paths = [
        {"state": "rare", "conditions": [{"element": "I"}], "factors": [0.1], "sequence": "S1"},
        {"state": "often", "conditions": [], "factors": [0.5], "sequence": "S2"},
    ]
    tree = event_tree({"barrier": "A", "paths": paths}, A=None)
    for sequence in tree["sequences"]:
        sequence["end_state"] = "loss"
    open_model(model_of(tree, events={"I": spark}, end_states={"loss": {"name": "Loss"}}))
    expect(cell(page, "Sequence S1")).to_have_accessible_name("Sequence S1, Loss, 0.200/yr")
    show(page, "Bow-tie")
    expect(part(page, "Loss").locator("text")).to_have_text(["Loss", ""])

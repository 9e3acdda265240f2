"""Reading a tree: values, what-if, transfers, folding, search, and pictures."""

import itertools
import re
import struct

import pytest
from lxml import etree
from playwright.sync_api import expect

from tests.browser.drawing import (
    GAS_LEAK_GATES,
    box,
    export,
    press,
    saved_document,
    selected,
    tree_of,
    type_keys,
    value_of,
)

AWKWARD = {
    "LONG": "The standby pump does not start when the duty pump trips on low suction pressure " * 30,
    "UNBROKEN": "W" * 300,
    "CHINESE": "备用冷却水泵在主泵因吸入压力过低而跳闸后未能按要求自动启动，导致反应堆失去冷却。",
    "ARABIC": "فشل تشغيل المضخة الاحتياطية عند توقف المضخة الرئيسية (P-101) بسبب انخفاض الضغط.",
    "SCRIPT": "<script>window.ran = 1</script><img src=x onerror='window.ran = 1'> ]]> &amp; \x08",
    "N" * 60: "A long name",
}

# The lines of text that cross the edge of the box that they belong to.
OVERFLOWING = """() => [...document.querySelectorAll("g > rect[rx='5']")].flatMap((rect) => {
    const outer = rect.getBBox();
    return [...rect.parentNode.querySelectorAll(":scope > text")].filter((text) => {
        const { x, y, width, height } = text.getBBox();
        return x < outer.x || x + width > outer.x + outer.width || y < outer.y || y + height > outer.y + outer.height;
    }).map((text) => text.textContent);
})"""


def wide_tree(depth, fan=4):
    paths = ["".join(path) for level in range(depth) for path in itertools.product("abcdefgh"[:fan], repeat=level)]
    return tree_of({f"N{path}": ("or", [f"N{path}{step}" for step in "abcdefgh"[:fan]]) for path in paths})


def test_values_are_exact_and_never_stale(page, open_model):
    # The values are asked for, and not streamed, so that they can be held back.
    page.route("**/stream?*", lambda route: route.continue_(url=route.request.url.replace("values=true", "values=0")))
    # Gate by gate this would be 0.0199, since A is repeated.
    open_model(tree_of({"T": ("or", ["X", "Y"]), "X": ("and", ["A", "B"]), "Y": ("and", ["A", "C"])}))
    expect(value_of(page, "T")).to_have_text("0.0190")
    held = []
    page.route("**/live", lambda route: held.append(route))
    box(page, "A").click()
    expect(page.locator(".node[data-twin]")).to_have_attribute("data-name", "A")
    with page.expect_request("**/live"):
        type_keys(page, "v0.99999\n")
    expect(value_of(page, "A")).to_have_text("0.99999")
    expect(value_of(page, "T")).to_have_count(0)
    page.unroute_all()
    expect(value_of(page, "T")).to_have_text("0.190")


def test_what_if(page, api, open_model, axe):
    open_model("gas-leak")
    before = saved_document(page, api)
    page.get_by_role("button", name="What if").click()
    panel = page.get_by_role("complementary")
    for name in ("B4", "B5", "B6"):
        box(page, name).click()
    expect(panel).to_contain_text("Not a cut set")
    expect(box(page, "G4")).to_contain_text("Tripped")
    expect(value_of(page, "G1")).to_have_text("5.00e-2")
    box(page, "B2").click()
    expect(panel).to_contain_text("not a minimal one")
    assert sorted(panel.get_by_role("listitem").all_inner_texts()) == ["{B2, B4, B6}", "{B2, B5, B6}"]
    box(page, "B5").click()
    expect(box(page, "B5")).to_contain_text("Working")
    expect(panel).to_contain_text("A minimal cut set of G1")
    axe(page)
    press(page, "Escape")
    expect(value_of(page, "G1")).to_have_text("9.92e-5")
    assert saved_document(page, api) == before


def test_what_if_values_say_so_wherever_they_are_seen(page, open_model):
    open_model("gas-leak")
    page.get_by_role("button", name="What if").click()
    box(page, "B4").click()
    press(page, "[", "ControlOrMeta+i")
    expect(page.locator(".legend")).to_have_text("What if B4 fails")
    svg = etree.fromstring(export(page, "Diagram as SVG").path().read_bytes())
    assert "What if B4 fails" in [text.text for text in svg.iterfind(".//{*}text")]


def test_a_bow_tie_has_one_row_in_the_sidebar_for_both_its_pictures(page, open_model):
    open_model("pressure-tank")
    row = page.locator(".editor-sidebar").get_by_role("link", name="Pump overrun", exact=True)
    page.get_by_role("group", name="Picture").get_by_role("button", name="Event tree").click()
    expect(row).to_have_count(1)
    expect(row).to_have_attribute("aria-current", "page")


def test_the_tree_shrinks_only_while_readable_when_the_panel_opens_and_grows_back(page, open_model):
    open_model("gas-leak")
    lowest = box(page, "B5")
    width = lowest.bounding_box()["width"]
    page.get_by_role("tab", name="Problems").click()
    expect(page.get_by_title("Life size")).to_have_text("75%")
    expect(box(page, "G1")).to_be_in_viewport(ratio=1)
    expect(page.get_by_role("img", name="Minimap")).to_be_visible()
    page.get_by_role("button", name="Hide the panel").click()
    expect(page.get_by_title("Life size")).to_have_text(re.compile(r"^8\d%"))
    assert lowest.bounding_box()["width"] == pytest.approx(width, abs=0.5)


def test_transfers_folds_and_pages(page, open_model):
    open_model(tree_of({**GAS_LEAK_GATES, "G2": ("and", ["B2", "G5"])}))
    page.locator("[data-form=transfer]").click(position={"x": 10, "y": 10})
    press(page, "j")
    expect(selected(page)).to_have_attribute("aria-expanded", "true")
    expect(selected(page)).to_have_attribute("data-name", "G5")
    press(page, "Space")
    expect(box(page, "B4")).to_have_count(0)
    page.reload()
    box(page, "G5").locator("[data-part=fold]").click()
    expect(box(page, "B4")).to_be_visible()
    box(page, "G4").click()
    press(page, "p")
    expect(page.get_by_role("treeitem")).to_have_count(5)
    page.get_by_role("navigation", name="Gates above").get_by_role("button", name="Tree").click()
    expect(selected(page)).to_have_attribute("data-name", "G4")
    expect(box(page, "G1")).to_be_visible()


def test_a_large_tree_opens_readable_and_only_what_is_in_view_is_drawn(page, open_model):
    open_model(wide_tree(5))
    expect(box(page, "N")).to_be_in_viewport()
    assert page.get_by_role("treeitem").count() < 30
    press(page, "]", "/")
    type_keys(page, "Ndcbad\n")
    expect(selected(page)).to_have_attribute("data-name", "Ndcbad")
    expect(selected(page)).to_be_in_viewport(ratio=1)
    boxes = [node.bounding_box() for node in page.get_by_role("treeitem").all()]
    assert 4 < len(boxes) < 60
    for a, b in itertools.combinations(boxes, 2):
        assert abs(a["x"] - b["x"]) > 0.9 * a["width"] or abs(a["y"] - b["y"]) > 0.9 * a["height"]
    page.get_by_role("img", name="Minimap").click(position={"x": 6, "y": 70})
    expect(page.locator(".node[data-name^=Naaa]").first).to_be_attached()


def test_search_finds_an_event_at_the_end_of_a_long_chain(page, open_model):
    open_model(tree_of({f"G{level}": ("or", [f"E{level}", f"G{level + 1}"]) for level in range(5000)}))
    expect(box(page, "G0")).to_be_visible()
    press(page, "]", "[", "/")
    type_keys(page, "E4999\n")
    expect(selected(page)).to_have_attribute("data-name", "E4999")
    expect(selected(page)).to_be_in_viewport()


def test_the_palette_the_menu_and_the_help_offer_the_same_action(page, open_model, axe):
    open_model("gas-leak")
    box(page, "G5").click(button="right")
    expect(page.get_by_role("menuitem", name="Insert gate above").locator("kbd")).to_have_text("I")
    axe(page)
    press(page, "Escape", "?")
    expect(page.get_by_role("dialog")).to_contain_text("Insert gate aboveI")
    axe(page)
    press(page, "Escape", "ControlOrMeta+k")
    type_keys(page, "insert")
    axe(page)
    type_keys(page, "\nFrom the palette\n")
    expect(selected(page)).to_contain_text("From the palette")


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_the_editor_is_accessible(page, open_model, axe, scheme):
    page.emulate_media(color_scheme=scheme)
    open_model("gas-leak")
    expect(value_of(page, "G1")).to_be_visible()
    axe(page)
    box(page, "G5").click()
    type_keys(page, "eValve")
    page.get_by_role("option").first.wait_for()
    axe(page)
    press(page, "Enter", "q")
    axe(page)
    press(page, "Escape")
    page.get_by_role("tab", name="Problems").click()
    page.get_by_role("link", name="Events").click()
    axe(page)


def test_awkward_text_stays_text_and_in_its_box(page, open_model, tmp_path):
    page.emulate_media(color_scheme="dark")
    open_model(tree_of({"T": ("or", list(AWKWARD))}, name="A/B <c>", **AWKWARD))
    press(page, "f")
    expect(box(page, "SCRIPT")).to_contain_text("<script>")
    expect(box(page, "ARABIC").locator("text[direction=rtl]").first).to_be_visible()
    assert page.evaluate(OVERFLOWING) == []

    png = export(page, "Diagram as PNG").path().read_bytes()
    download = export(page, "Diagram as SVG")
    assert download.suggested_filename == "A B c T.svg"
    download.save_as(tmp_path / "tree.svg")
    markup = (tmp_path / "tree.svg").read_bytes()
    svg = etree.fromstring(markup)
    assert {etree.QName(element).localname for element in svg.iter()} <= {
        "svg",
        "style",
        "title",
        "g",
        "rect",
        "path",
        "text",
    }
    assert b"var(--" not in markup
    assert {rect.get("fill") for rect in svg.iterfind(".//{*}rect")} == {"#ffffff"}
    lines = [text.text for text in svg.iterfind(".//{*}text")]
    assert "0.469" in lines
    assert AWKWARD["CHINESE"] in "".join(lines)
    assert AWKWARD["ARABIC"] in " ".join(lines)
    assert struct.unpack(">II", png[16:24]) == (3 * int(svg.get("width")), 3 * int(svg.get("height")))
    assert page.evaluate("window.ran") is None

    page.goto((tmp_path / "tree.svg").as_uri())
    page.evaluate("document.fonts.ready")
    assert page.locator("rect[rx='5']").count() == 7
    assert page.evaluate(OVERFLOWING) == []
    assert page.evaluate("window.ran") is None


def test_an_export_says_what_its_format_cannot_hold(page, open_model):
    open_model("gas-leak")
    assert b"<define-gate" in export(page, "Open-PSA").path().read_bytes()
    open_model("pressure-tank")
    page.get_by_role("button", name="Export", exact=True).click()
    page.get_by_role("menuitem", name="CAFTA").click()
    expect(page.get_by_role("dialog")).to_contain_text("event tree")
    with page.expect_download() as download:
        page.get_by_role("dialog").get_by_role("button", name="Export").click()
    assert b"ENDTREE" in download.value.path().read_bytes()


def test_the_mission_time_is_a_setting_of_the_model(page, api, open_model):
    document = tree_of({"T": ("or", ["A"])})
    document["events"]["A"]["failure"] = {"model": "rate", "rate": 1e-3}
    open_model(document)
    field = page.get_by_label("Mission time")
    field.fill("100")
    field.press("Enter")
    expect(value_of(page, "T")).to_have_text("9.52e-2")
    page.get_by_role("button", name="Undo").click()
    expect(value_of(page, "T")).to_have_text("9.998e-1")
    assert "mission_time" not in saved_document(page, api)

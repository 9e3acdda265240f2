"""Sources, component types, libraries, and the report's own details."""

import base64

import pytest
from playwright.sync_api import expect

from tests.browser.analysing import open_page, rows
from tests.browser.teamwork import COOLING, expect_saved, inspector, node, revising, stored
from tests.browser.test_report import open_report
from tests.calls import ok


def chance(value):
    return {"model": "probability", "probability": value}


def enter(field, text):
    field.fill(text)
    field.press("Enter")


@pytest.fixture
def typed():
    """Both pumps are of one type."""
    events = {key: COOLING["events"][key] | {"component_type": "pump", "failure": chance(0.1)} for key in "BC"}
    return COOLING | {
        "events": COOLING["events"] | events,
        "component_types": {"pump": {"name": "Pump", "failure": chance(0.1), "data_source": "Site log"}},
    }


def test_one_events_data_become_a_type_that_others_follow(page, api, open_model, axe):
    model = open_model(COOLING)
    node(page, "B").click()
    inspector(page).get_by_text("Where the data come from").click()
    enter(inspector(page).get_by_label("Source"), "Site log")
    inspector(page).get_by_label("Component type").select_option(label="New type from these data…")
    enter(page.get_by_role("dialog").get_by_label("Name"), "Pump")
    node(page, "C").click()
    inspector(page).get_by_label("Component type").select_option(label="Pump")
    expect(inspector(page).get_by_label("Source")).to_have_value("Site log")
    expect(inspector(page).get_by_label("Probability", exact=True)).to_be_disabled()

    inspector(page).get_by_role("link", name="Change the data of its 2 events").click()
    enter(page.get_by_role("region", name="Pump").get_by_label("Probability", exact=True), "0.5")
    axe(page)
    expect_saved(page)
    assert [stored(api, model)["events"][key]["failure"] for key in "BC"] == [chance(0.5)] * 2
    page.get_by_role("button", name="Undo").first.click()
    expect_saved(page)
    assert [stored(api, model)["events"][key]["failure"] for key in "BC"] == [chance(0.1)] * 2

    open_report(page, model)
    expect(rows(page, "Sources of data")).to_have_text(["Site logB, C"])
    expect(rows(page, "Events with no source")).to_have_text(["APipe breaks"])


def test_an_event_of_a_type_cannot_be_given_other_data_in_its_box(page, api, open_model, typed):
    model = open_model(typed)
    node(page, "B").dblclick()
    enter(page.locator(".box-editor").get_by_label("Probability"), "0.9")
    expect(page.locator(".toasts")).to_contain_text("B has the failure data of the component type “Pump”")
    assert stored(api, model)["events"]["B"]["failure"] == chance(0.1)


def test_a_change_in_the_library_is_shown_and_offered(page, api, open_model, typed):
    library = ok(api.post("/models", json={"name": "Site data", "component_types": typed["component_types"]}))["id"]
    model = open_model(COOLING)
    open_page(page, "Component types")
    page.get_by_role("button", name="Take from another model").click()
    page.get_by_label("Library").select_option(label="Site data")
    page.get_by_role("checkbox", name="Pump").check()
    page.get_by_role("button", name="Take 1 type").click()
    page.goto(f"/models/{model}#gate/TOP")
    node(page, "B").click()
    inspector(page).get_by_text("Where the data come from").click()
    inspector(page).get_by_label("Component type").select_option(label="Pump")
    expect_saved(page)

    with revising(api, library) as document:
        document["component_types"]["pump"]["failure"] = chance(0.3)
    page.reload()
    page.get_by_role("button", name="See the difference").click()
    card = page.get_by_role("region", name="Pump")
    expect(card).to_contain_text("probability: 0.1 → 0.3")
    assert stored(api, model)["events"]["B"]["failure"] == chance(0.1)
    card.get_by_role("button", name="Update it and 1 event").click()
    expect(card).to_contain_text("Taken from revision 2")
    expect_saved(page)
    assert stored(api, model)["events"]["B"]["failure"] == chance(0.3)


def test_the_reports_number_and_logo_are_set_in_the_settings(page, open_model):
    model = open_model(COOLING)
    page.get_by_role("button", name="Settings").click()
    enter(page.get_by_label("Document number"), "SA-7")
    logo = page.get_by_label("Logo", exact=True)
    logo.set_input_files({"name": "logo.png", "mimeType": "image/png", "buffer": b"no picture"})
    expect(page.locator(".toasts")).to_contain_text("logo.png is not a picture")
    svg = b'<svg xmlns="http://www.w3.org/2000/svg" width="40" height="20"><rect width="40" height="20"/></svg>'
    logo.set_input_files({"name": "logo.svg", "mimeType": "image/svg+xml", "buffer": svg})
    expect(page.get_by_role("button", name="Change the logo")).to_be_visible()
    expect_saved(page)
    open_report(page, model)
    expect(page.locator("#title")).to_contain_text("Document numberSA-7")
    expect(page.get_by_role("img", name="Logo")).to_have_js_property("naturalWidth", 320)


NOISE_WITH_A_CLEAR_EDGE = """() => {
    const canvas = Object.assign(document.createElement("canvas"), { width: 560, height: 160 });
    const pixels = new ImageData(544, 160);
    let seed = 1;
    const randomByte = () => (seed = (seed * 48271) % 2147483647) % 256;
    pixels.data.forEach((_, at) => (pixels.data[at] = randomByte() | (at % 4 === 3 ? 128 : 0)));
    canvas.getContext("2d").putImageData(pixels, 16, 0);
    return canvas.toDataURL().split(",")[1];
}"""
FIRST_PIXEL = """async (image) => {
    await image.decode();
    const context = new OffscreenCanvas(1, 1).getContext("2d");
    context.drawImage(image, 0, 0);
    return [image.src.slice(0, 15), Math.min(...context.getImageData(0, 0, 1, 1).data) > 240];
}"""


def test_a_logo_too_large_for_png_stays_white_where_it_is_transparent(page, open_model):
    model = open_model(COOLING)
    page.get_by_role("button", name="Settings").click()
    png = base64.b64decode(page.evaluate(NOISE_WITH_A_CLEAR_EDGE))
    page.get_by_label("Logo", exact=True).set_input_files({"name": "logo.png", "mimeType": "image/png", "buffer": png})
    expect(page.get_by_role("button", name="Change the logo")).to_be_visible()
    expect_saved(page)
    open_report(page, model)
    assert page.get_by_role("img", name="Logo").evaluate(FIRST_PIXEL) == ["data:image/jpeg", True]

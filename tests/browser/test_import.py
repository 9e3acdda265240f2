"""Bringing files in from the first screen."""

import json

from playwright.sync_api import expect

from tests.browser.analysing import model_of
from tests.formats.sheets import book
from tests.formats.test_saphire import MARD

TREE = """<opsa-mef><define-fault-tree name="Cooling"><define-gate name="TOP">
<or><basic-event name="PUMP"/><basic-event name="VALVE"/></or></define-gate></define-fault-tree></opsa-mef>"""
DATA = """<opsa-mef><model-data><define-basic-event name="PUMP"><float value="0.1"/></define-basic-event>
<define-basic-event name="VALVE"><float value="0.2"/></define-basic-event></model-data></opsa-mef>"""
EQUATIONS = "TOP = A * B\nA = 0.1\nB = 0.2\n"


def choose(page, files):
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="choose files").click()
    chooser.value.set_files(
        [{"name": name, "mimeType": "text/plain", "buffer": text.encode()} for name, text in files.items()]
    )
    return page.get_by_role("dialog")


def test_a_dropped_file_is_reported_and_opens(page, api):
    page.goto("/")
    expect(page.get_by_role("heading", name="Examples")).to_be_visible()
    files = page.evaluate_handle(
        "text => { const held = new DataTransfer(); held.items.add(new File([text], 'pumps.txt')); return held; }",
        EQUATIONS,
    )
    page.dispatch_event("h1", "drop", {"dataTransfer": files})
    expect(page.get_by_role("dialog")).to_contain_text("1 fault tree, 1 gate, 2 events")
    expect(page.get_by_role("dialog")).to_contain_text("Equations")
    expect(page.get_by_role("link", name="Open model")).to_be_focused()
    page.keyboard.press("Enter")
    page.wait_for_url(f"**/models/{api.get('/models').json()['items'][0]['id']}*")


def test_files_that_belong_together_make_one_model(page, api):
    page.goto("/")
    dialog = choose(page, {"tree.xml": TREE, "data.xml": DATA})
    dialog.get_by_role("button", name="As one model").click()
    expect(dialog).to_contain_text("Open-PSA XML")
    [model] = api.get("/models").json()["items"]
    events = api.get(f"/models/{model['id']}").json()["document"]["events"].values()
    assert {event["name"]: event["failure"]["probability"] for event in events} == {"PUMP": 0.1, "VALVE": 0.2}


def test_one_bad_file_among_several_is_named_and_the_rest_come_in(page, api, console, axe):
    console.allow("status of 422")
    page.goto("/")
    dialog = choose(page, {"one.txt": EQUATIONS, "broken.xml": "<opsa-mef>\n<oops>\n</opsa-mef>", "two.txt": EQUATIONS})
    dialog.get_by_role("button", name="As 3 models").click()
    expect(dialog.get_by_role("heading", name="Imported 2 of 3 files")).to_be_visible()
    expect(dialog.get_by_role("alert")).to_contain_text("broken.xml")
    expect(dialog.get_by_role("alert")).to_contain_text("line 3")
    axe(page)
    dialog.get_by_role("button", name="Close").last.click()
    expect(page.locator(".model-link")).to_have_count(2)


def test_warnings_are_shown_before_the_model_is_opened(page, api, axe):
    library = '<define-extern-library name="physics" path="physics"/>'
    files = {"tree.xml": TREE, "data.xml": DATA.replace("<model-data>", library + "<model-data>")}
    page.goto("/")
    dialog = choose(page, files)
    dialog.get_by_role("button", name="As one model").click()
    expect(dialog.get_by_role("listitem")).to_contain_text(["physics"])
    axe(page)


def test_the_table_template_imports_as_it_is(page):
    page.goto("/")
    for kind in ("Excel", "CSV"):
        with page.expect_download() as download:
            page.get_by_role("link", name=kind, exact=True).click()
        file = {"name": download.value.suggested_filename, "mimeType": "", "buffer": download.value.path().read_bytes()}
        page.get_by_label("Files to import").set_input_files(file)
        page.get_by_role("button", name="Import", exact=True).click()
        expect(page.get_by_role("heading", name="Imported 1 model")).to_be_visible()
        page.keyboard.press("Escape")


def test_a_cut_off_that_came_with_the_file_is_mentioned(page):
    page.goto("/")
    document = model_of({"Top": ("or", "AB")}, {"A": 0.1, "B": 0.2}, cutoff=1e-5)
    expect(choose(page, {"model.json": json.dumps(document)})).to_contain_text("default cut-off of 1e-5")


PUMPS = book(
    Pumps="Cooling study, issue 2\nName|Gate|Goes to|Description|Lambda|Outage\nTOP|OR||Cooling is lost\n"
    "POWER||TOP|Power is lost|120|8\nPUMPS|AND|TOP|Both pumps stop\n"
    "A||PUMPS|Pump A stops|4500|24\nB||PUMPS|Pump B stops|4500|24"
)


def choose_workbook(page):
    [(name, data)] = PUMPS
    page.get_by_label("Files to import").set_input_files({"name": name, "mimeType": "", "buffer": data})
    return page.get_by_role("region", name="What you will get")


def test_a_wrong_guess_is_corrected_in_the_preview_and_the_mapping_is_used_again(page, api, axe):
    page.goto("/")
    result = choose_workbook(page)
    expect(page.get_by_label("Meaning of Outage")).to_have_value("ignore")
    expect(result).to_contain_text("cells E4, E6, E7: the rate makes failure all but certain")
    expect(result).to_contain_text("rate 120 per hour")
    axe(page)
    page.get_by_label("Meaning of Outage").select_option(label="Repair time")
    page.get_by_label("Unit of Lambda").select_option("FIT")
    expect(result).to_contain_text("rate 120 FIT, repair time 8 hours")
    expect(result).not_to_contain_text("warning")
    assert api.get("/models").json()["items"] == []
    with page.expect_download() as saved:
        page.get_by_role("button", name="Save mapping").click()
    page.get_by_role("button", name="Cancel").click()
    expect(page.get_by_role("dialog")).to_have_count(0)

    expect(choose_workbook(page)).to_contain_text("rate 120 per hour")
    page.get_by_label("Mapping to load").set_input_files(saved.value.path())
    expect(result).to_contain_text("rate 120 FIT")
    page.get_by_role("button", name="Import", exact=True).click()
    expect(page.get_by_role("link", name="Open model")).to_be_focused()
    [model] = api.get("/models").json()["items"]
    document = api.get(f"/models/{model['id']}").json()["document"]
    assert document["events"]["n-POWER"]["failure"]["rate"] == {"value": 120, "unit": "fit"}
    assert document["gates"]["n-PUMPS"]["inputs"] == ["n-A", "n-B"]


def test_a_folder_is_one_model(page, tmp_path):
    (inner := tmp_path / "plant" / "PLANT_Subs").mkdir(parents=True)
    for name, text in (MARD | {"notes.pdf": "%PDF"}).items():
        (inner / name).write_text(text)
    page.goto("/")
    page.get_by_label("Folder to import").set_input_files(inner.parent)
    expect(page.get_by_role("dialog")).to_contain_text("SAPHIRE MAR-D")
    expect(page.get_by_role("dialog")).to_contain_text("1 event tree")
    expect(page.get_by_role("dialog")).to_contain_text("These files are not read: notes.pdf")

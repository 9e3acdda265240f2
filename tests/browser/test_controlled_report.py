"""The report as a controlled document: its signatures, summary and running heads, in two browsers and as Word."""

import json
import subprocess
import zipfile

import pytest
from lxml import etree
from playwright.sync_api import expect

from tests.browser.firefox import FIREFOX, print_in_firefox
from tests.browser.teamwork import COOLING, revising
from tests.browser.test_report import needs_poppler, open_report, pdf_pages, run
from tests.calls import event, fire, ok
from tests.formats.oracle import DATA

WORD = {"w": "http://schemas.openxmlformats.org/wordprocessingml/2006/main"}
LOGO = json.loads((DATA / "format-1-sources.json").read_text())["logo"]

# The pumps fail together with 0.02, and apart with 0.08 each. TOP = 1 - 0.99 x 0.98 x (1 - 0.08 x 0.08) = 0.0360.
ISSUED = COOLING | {
    "document_number": "SA-1042",
    "document_issue": "B",
    "organisation": "Harbour Works",
    "logo": LOGO,
    "gates": COOLING["gates"]
    | {"TOP": COOLING["gates"]["TOP"] | {"target": {"quantity": "probability", "limit": 0.01}}},
    "events": COOLING["events"] | {"C": event("C", 0.1, description="Standby pump stops\x0b")},
    "ccf_groups": {"p": {"name": "Pumps", "model": "beta", "members": ["B", "C"], "factors": [0.2]}},
}


@pytest.fixture
def approved(api, api_for):
    """A model whose first revision bob has checked and cy has approved, with one result."""
    model = ok(api.post("/models", json=ISSUED))["id"]
    reviewers = {name: api_for(name) for name in ("bob", "cy")}
    for name in reviewers:
        ok(api.put(f"/models/{model}/members/{name}", json={"role": "viewer"}))
    run(api, model)
    review = ok(api.post(f"/models/{model}/reviews", json={"reviewers": list(reviewers), "name": "Issue B"}))["id"]
    for reviewer in reviewers.values():
        ok(reviewer.post(f"/models/{model}/reviews/{review}/decisions", json={"decision": "approve"}))
    return model


def check_running(sheets, mark, revision):
    for number, sheet in enumerate(sheets, 1):
        assert mark in sheet[:120]
        assert sheet.endswith(f"Cooling · SA-1042 · issue B · revision {revision} Page {number} of {len(sheets)}")


@needs_poppler
def test_an_approved_revision_is_signed_and_a_later_one_is_a_draft(page, api, approved, tmp_path):
    run(api, approved, cutoff=0.015)
    with revising(api, approved) as document:
        document["events"]["A"]["failure"]["probability"] = 0.5
    open_report(page, approved)
    expect(page.get_by_role("table", name="Signatures")).to_have_count(0)
    check_running(pdf_pages(page, tmp_path, "Letter"), "Draft", 2)

    page.get_by_role("link", name="Open the approved").click()
    expect(page.get_by_role("heading", name="Minimal cut sets", exact=True)).to_be_visible()
    expect(page.get_by_role("main")).to_have_attribute("aria-busy", "false")
    sheets = pdf_pages(page, tmp_path, "A4")
    check_running(sheets, "Approved", 1)
    for text in ("Harbour Works", "Prepared by Ada", "Checked by Bob", "Approved by Cy", "“Issue B”"):
        assert text in sheets[0]
    assert ok(api.get(f"/models/{approved}/approval"))["approval"]["fingerprint"] in sheets[0]
    assert "Draft" not in " ".join(sheets)


def test_the_summary_gives_the_verdict_and_the_drivers_and_common_causes_keep_their_words(page, api, approved):
    run(api, approved, top="G1")
    open_report(page, approved)
    summary = page.locator("#summary")
    expect(summary).to_contain_text("0.0360, exact. Its target, probability below 0.01, is missed by 3.6×.")
    expect(summary).to_contain_text("likeliest way to it is Pumps [B, C] “2 fail from one cause (Duty pump stops and")
    expect(page.get_by_role("table", name="cut sets").get_by_role("row").last).to_contain_text(
        "Duty pump stops (on its own) ·"
    )
    expect(page.locator(".bar-chart").last).to_contain_text("A Pipe breaks")
    expect(page.locator(".diagram text", has_text="CCF: Pumps")).to_have_count(2)
    expect(page.get_by_role("main")).not_to_contain_text("Gate by gate")
    expect(page.get_by_role("checkbox", name="G1 · not reviewed")).not_to_be_checked()


def test_the_summary_holds_an_end_state_against_its_tolerable_frequency(page, api):
    document = fire()
    document["event_trees"]["fire"]["initiator"] = {"name": "Ignition", "frequency": 0.1}
    document["end_states"]["loss"]["tolerable"] = 1e-4
    open_report(page, ok(api.post("/models", json=document))["id"])
    expect(page.locator("#summary")).to_contain_text("below 1e-4 per year, is not judged in this report")
    page.get_by_role("button", name="Run all").click()
    expect(page.locator("#summary")).to_contain_text("below 1e-4 per year, is missed by 20×")  # 0.1 x 0.1 x 0.2


@needs_poppler
@pytest.mark.skipif(not FIREFOX, reason="Firefox is not installed")
def test_firefox_prints_the_same_heads_and_feet(api, server, approved, tmp_path):
    link = ok(api.put(f"/models/{approved}/link"))["url"]
    (file := tmp_path / "firefox.pdf").write_bytes(print_in_firefox(link, f"{server.url}/models/{approved}/report"))
    text = subprocess.run(["pdftotext", "-layout", file, "-"], capture_output=True, check=True).stdout.decode()
    sheets = [" ".join(sheet.split()) for sheet in text.split("\f")[:-1]]
    assert len(sheets) > 5
    check_running(sheets, "Approved", 1)


def test_the_word_file_has_every_heading_and_table_and_the_diagrams_as_pictures(page, approved):
    open_report(page, approved)
    with page.expect_download() as download:
        page.get_by_role("button", name="Save as Word").click()
    assert download.value.suggested_filename == "SA-1042 Cooling revision 1.docx"
    with zipfile.ZipFile(download.value.path()) as file:
        body = etree.fromstring(file.read("word/document.xml"))
        feet = [file.read(name).decode() for name in file.namelist() if name.startswith("word/footer")]
        assert any(name.endswith(".png") for name in file.namelist())

    def texts(path):
        return ["".join(found.xpath(".//w:t/text()", namespaces=WORD)) for found in body.xpath(path, namespaces=WORD)]

    for tag, style in (("h1", "Title"), ("h2", "Heading1"), ("h3", "Heading2")):
        assert texts(f"//w:p[w:pPr/w:pStyle/@w:val='{style}']") == page.locator(f"main {tag}").all_text_contents()
    assert len(texts("//w:tbl")) == page.locator("main :is(table, dl, .bar-chart)").count()
    assert texts("//w:tbl[.//w:t='Signatures']/w:tr/w:tc[2]") == ["Name", "Ada", "Bob", "Cy"]
    assert set(page.locator("main [data-exact]").all_text_contents()) <= set(texts("//w:r"))
    assert {"Logo", "Fault tree of TOP"} <= set(body.xpath("//@descr"))
    assert feet and all("SA-1042 · issue B · revision 1" in foot and "NUMPAGES" in foot for foot in feet)

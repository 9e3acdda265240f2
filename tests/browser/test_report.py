"""The report, on screen and as a PDF."""

import re
import shutil
import subprocess
from importlib.metadata import version

import pytest
from playwright.sync_api import expect

from tests.browser.analysing import rows
from tests.browser.drawing import tree_of
from tests.browser.event_trees import AWKWARD, SHARED, TRANS, event_tree, fork, model_of, needs_shared
from tests.browser.teamwork import revising
from tests.processes import wait_until

needs_poppler = pytest.mark.skipif(not shutil.which("pdftotext"), reason="pdftotext (poppler-utils) is not installed")

# For each page of fault trees: the gates that it draws in full, and its transfers with the pages that they name.
GATES_BY_PAGE = """() => Object.fromEntries([...document.querySelectorAll(".sheet[id^=page-]")].map((sheet) => [
  sheet.id.slice(5),
  [...sheet.querySelectorAll("g > title")].map((title) => [
    title.textContent.split(":")[0],
    [...title.parentNode.querySelectorAll("text")].map((it) => /^p\\.(.+)/.exec(it.textContent)?.[1]).find(Boolean),
  ]),
]))"""
SMALLEST_POINTS = """() => Math.min(...[...document.querySelectorAll(".diagram text")]
  .filter((it) => it.textContent.length > 4).map((it) => it.getAttribute("font-size") * it.getScreenCTM().a * 0.75))"""
OVERFULL = """() => [...document.querySelectorAll(".sheet")]
  .filter((it) => it.scrollHeight > it.clientHeight || it.scrollWidth > it.clientWidth).length"""


def open_report(page, model):
    page.goto(f"/models/{model}/report")
    expect(page.get_by_role("main")).to_have_attribute("aria-busy", "false")


def pdf_pages(page, tmp_path, paper):
    file = tmp_path / f"{paper}.pdf"
    page.pdf(path=file, format=paper)
    text = subprocess.run(["pdftotext", "-layout", file, "-"], capture_output=True, check=True).stdout.decode()
    return [" ".join(sheet.split()) for sheet in text.split("\f")[:-1]]


def check_contents(page, sheets):
    """Each part starts where the contents say, and the parts cover every page after the first."""
    last = 1
    for entry in page.get_by_role("navigation", name="Contents").locator("dl > div:has(a)").all():
        title, numbers = entry.locator("dt").inner_text(), re.findall(r"\d+", entry.locator("dd").inner_text())
        assert int(numbers[0]) == last + 1
        for sheet in sheets[last : int(numbers[-1])]:
            assert sheet.startswith(title)
        last = int(numbers[-1])
    assert last == len(sheets)


def run(api, model, **options):
    started = api.post(f"/models/{model}/analyses", json=options).json()
    wait_until(lambda: api.get(f"/analyses/{started['id']}").json()["status"] == "done")


def cells(page, table, name):
    return rows(page, table).filter(has=page.get_by_role("cell", name=name, exact=True)).get_by_role("cell")


def large_tree():
    """Wider and deeper than a page, with a gate that is used twice."""
    gates = {"Top": ("or", [f"Branch{n}" for n in range(8)])}
    for n in range(8):
        gates[f"Branch{n}"] = ("and", [f"Left{n}", f"Right{n}", "Support"])
        gates |= {f"{side}{n}": ("or", [f"{side}{n}x{m}" for m in range(3)]) for side in ("Left", "Right")}
    return tree_of({**gates, "Support": ("or", ["Power", "Cooling"])})


def test_it_opens_from_the_editor_and_runs_what_is_missing(page, api, open_model, axe):
    model = open_model("pressure-tank")
    page.get_by_role("button", name="Export", exact=True).click()
    with page.expect_popup() as popup:
        page.get_by_role("menuitem", name="Report").click()
    report = popup.value
    paper = report.get_by_role("main")
    expect(report.get_by_role("heading", level=1)).to_have_text("Pressure tank")
    for text in ("Revision1", "AuthorAda", "no analysis has been run", "8760 hours", "Bow-tie: Pump overrun"):
        expect(paper).to_contain_text(text)
    expect(paper).to_contain_text(f"with Treefall {version('treefall')}")
    expect(report.get_by_role("table", name="Events", exact=True).get_by_role("row", name="RF")).to_contain_text(
        "0.260"
    )

    report.get_by_role("button", name="Run Sequences").click()
    expect(report.get_by_role("table", name="sequences", exact=True).get_by_role("row", name="S3")).to_contain_text(
        "0.00774"
    )
    expect(report.get_by_role("img", name="End states by value and severity")).to_be_visible()
    expect(paper).not_to_contain_text("Out of date")
    axe(report)

    stored = api.get(f"/models/{model}").json()
    stored["document"]["events"]["n-RF"]["failure"]["probability"] = 0.5
    api.put(f"/models/{model}", json={"revision": 1, "document": stored["document"]}).raise_for_status()
    report.emulate_media(color_scheme="dark")
    open_report(report, model)
    expect(paper).not_to_contain_text("Run on revision 1")
    report.get_by_role("checkbox", name="out of date").check()
    expect(paper).to_contain_text("Out of date. This result is of revision 1.")
    expect(report.get_by_role("img", name="Event tree Pump overrun")).to_contain_text("3.42e-4")
    axe(report)
    report.get_by_role("button", name="Run Sequences").click()
    expect(paper).to_contain_text("Run on revision 2")
    expect(paper).not_to_contain_text("Out of date")


@needs_poppler
@pytest.mark.parametrize("source", ["large", pytest.param("baobab1", marks=needs_shared)])
def test_transfers_name_their_pages_on_both_papers(page, open_model, tmp_path, api, source):
    model = open_model(large_tree() if source == "large" else SHARED / "reference" / "aralia" / "baobab1.xml")
    gates = {gate["name"] for gate in api.get(f"/models/{model}").json()["document"]["gates"].values()}
    open_report(page, model)
    page.get_by_role("button", name="Run Cut sets").click()
    expect(page.get_by_role("heading", name="Importance", exact=True)).to_be_visible()
    assert page.evaluate(SMALLEST_POINTS) >= 5.5
    assert page.evaluate(OVERFULL) == 0

    drawn = page.evaluate(GATES_BY_PAGE)
    in_full = {(name, number) for number, boxes in drawn.items() for name, target in boxes if not target}
    transfers = {(name, target) for boxes in drawn.values() for name, target in boxes if target}
    assert len(transfers) > 5
    assert transfers <= in_full
    assert gates <= {name for name, _ in in_full}
    for paper in ("A4", "Letter"):
        sheets = pdf_pages(page, tmp_path, paper)
        check_contents(page, sheets)
        for name, number in transfers:
            assert f"Page {number} of {len(sheets)}" in sheets[int(number) - 1]
            assert f"Fault trees Page {number} " in sheets[int(number) - 1]
            assert name in sheets[int(number) - 1].split()
        assert source == "large" or "The 100 largest cut sets, of 46,188" in " ".join(sheets)


@needs_poppler
def test_the_contents_number_every_part_and_each_page_of_a_stale_result_says_so(page, api, tmp_path):
    document = large_tree() | {"description": "Scope\n" + "One paragraph that is longer than a page. " * 280 + "\nEnd"}
    model = api.post("/models", json=document).json()["id"]
    run(api, model, mission_time=100)
    api.put(f"/models/{model}", json={"revision": 1, "document": document | {"mission_time": 50}}).raise_for_status()
    run(api, model, kind="working", top="Branch0")
    run(api, model, kind="mission")
    open_report(page, model)
    page.get_by_role("checkbox", name="mission time 100 hours").check()
    expect(page.get_by_role("navigation", name="Contents").get_by_role("link")).to_have_count(8)
    for paper in ("A4", "Letter"):
        sheets = pdf_pages(page, tmp_path, paper)
        check_contents(page, sheets)
        stale = [sheet for sheet in sheets if sheet.startswith("Cut sets and importance")]
        assert len(stale) > 2
        assert all("Top · out of date · mission time 100 hours" in sheet for sheet in stale)


def test_a_result_of_a_gate_since_renamed_is_not_offered_to_run_again(page, api):
    model = api.post("/models", json=tree_of({"Top": ("or", ["A", "G"]), "G": ("and", ["B", "C"])})).json()["id"]
    run(api, model, top="G")
    run(api, model, top="Top")
    with revising(api, model) as document:
        document["gates"]["Top"]["name"] = "Leak"
        document["gates"]["Top"]["description"] = "Gas leaks"
    open_report(page, model)
    page.get_by_role("button", name="Run all").click()
    expect(page.locator(".findings th > bdi")).to_have_text(["Leak: Gas leaks", "G"])
    expect(page.get_by_role("heading", name="Missing results")).to_have_count(0)


def test_run_all_goes_on_after_an_analysis_that_fails_and_says_which(page, api):
    document = tree_of({"Top": ("or", ["A", "B"]), "Other": ("and", ["B", "C"])})
    document["trees"] = {name: {"name": name, "top": name} for name in ("Top", "Other")}
    del document["events"]["A"]["failure"]
    open_report(page, api.post("/models", json=document).json()["id"])
    page.get_by_role("button", name="Run all").click()
    expect(page.locator(".findings th > bdi")).to_have_text(["Other"])
    expect(page.get_by_role("complementary").locator(".notice")).to_contain_text(re.compile("importance: Top.*'A'"))


def test_a_doubtful_unit_is_told_and_does_not_make_the_model_unfinished(page, open_model):
    document = tree_of({"Top": ("or", ["A", "B"])})
    document["parameters"] = {"p": {"name": "Demand", "value": {"value": 8.76, "unit": "per-year"}}}
    document["events"]["A"]["failure"]["probability"] = {"parameter": "p"}
    doubt = "Event 'A': its probability has the unit 'per-year'"
    model = open_model(document)
    page.get_by_role("tab", name="Problems").click()
    expect(page.get_by_role("tabpanel")).to_contain_text(doubt)
    open_report(page, model)
    expect(page.locator("#settings .notice")).to_contain_text(doubt)
    expect(page.locator("#settings .notice")).not_to_contain_text("unfinished")
    page.get_by_role("button", name="Run Cut sets").click()
    expect(page.locator(".findings .badge")).to_contain_text(["1 warning"])


def test_failure_data_that_a_ccf_group_overrides_is_marked(page, api):
    document = tree_of({"Top": ("and", ["A", "B"])})
    group = {"name": "Pumps", "model": "beta", "members": ["A", "B"], "factors": [0.1], "probability": 0.5}
    open_report(page, api.post("/models", json=document | {"ccf_groups": {"p": group}}).json()["id"])
    expect(cells(page, "Events", "A")).to_contain_text(
        ["probability 0.1; the CCF group Pumps gives its value", "0.500"]
    )


def test_a_main_result_carries_what_qualifies_it(page, api):
    model = api.post("/examples/gas-leak").json()["id"]
    run(api, model, path="cut-off", cutoff=1.5e-5, ccf=False)
    open_report(page, model)
    expect(page.locator(".findings")).to_have_count(0)
    page.get_by_role("checkbox", name="CCF groups off").check()
    badges = ["cut off at 1.5e-5", "CCF groups off", "1 warning", "MCUB estimate"]
    expect(page.locator(".findings .badge")).to_have_text(badges)
    expect(page.get_by_role("heading", name="Minimal cut sets that were kept")).to_be_visible()


def test_the_means_are_among_the_main_results(page, api):
    document = tree_of({"Top": ("or", ["A"])}) | {"mission_time": 1000}
    document["events"]["A"]["failure"] = {"model": "rate", "rate": 1e-3}
    model = api.post("/models", json=document).json()["id"]
    run(api, model, kind="mission")
    run(api, model, kind="uncertainty", samples=100)
    open_report(page, model)
    expect(page.locator(".findings th")).to_contain_text(["Top, average over the mission", "Top, mean of 100 samples"])
    expect(page.locator(".findings strong")).to_have_text(["0.368", "0.632"])  # 1 / e, and 1 - 1 / e


def test_an_end_state_is_not_given_as_whole_when_one_event_tree_was_analysed(page, api):
    model = api.post("/examples/pressure-tank").json()["id"]
    document = api.get(f"/models/{model}").json()["document"]
    [tree] = document["event_trees"].values()
    document["event_trees"]["second"] = tree | {"name": "Fire", "initiator": {"name": "Fire", "frequency": 0.1}}
    api.put(f"/models/{model}", json={"revision": 1, "document": document}).raise_for_status()
    run(api, model, kind="sequences", event_tree="Fire")
    open_report(page, model)
    expect(page.locator(".findings th").first).to_contain_text("End state Rupture, from Fire alone")


@needs_poppler
def test_a_report_that_did_not_load_says_so_on_every_page(page, api, console, tmp_path):
    console.allow("503")
    page.route("**/analyses?*", lambda route: route.fulfill(status=503))
    open_report(page, api.post("/examples/gas-leak").json()["id"])
    sheets = pdf_pages(page, tmp_path, "A4")
    assert "This report is incomplete." in sheets[0]
    assert "no analysis has been run" not in sheets[0]
    assert all("revision 1 · incomplete" in sheet for sheet in sheets)


def test_the_data_are_printed_with_their_units_and_marks(page, api):
    document = tree_of({"Top": ("or", ["A", "B", "OA-1"])})
    uncertain = {"operation": "lognormal-deviate", "arguments": [1e-8, 3, 0.95]}
    document["events"]["A"] |= {"failure": {"model": "rate", "rate": uncertain}}
    document["events"]["B"] |= {"location": "Hall", "susceptibilities": ["impact", "grit"]}
    document |= {
        "recovery_patterns": ["OA-*"],
        "parameters": {"p": {"name": "Pump", "value": {"value": 8.76, "unit": "per-year"}}},
        "substitutions": {"r": {"name": "Rule", "events": ["A", "B"], "draft": True}},
    }
    open_report(page, api.post("/models", json=document).json()["id"])
    expect(cells(page, "Events", "A").filter(has_text="rate")).to_contain_text("per hour")
    expect(cells(page, "Events", "OA-1").filter(has_text="Basic")).to_have_text("Basic, recovery")
    expect(rows(page, "Events").locator("[data-exact]")).to_have_text([re.compile("e-")] * 3)
    expect(cells(page, "Parameters", "Pump")).to_have_text(["Pump", "8.76 per year", "0.00100", "per hour"])
    expect(cells(page, "Locations and susceptibilities", "B")).to_contain_text(["Hall", "impact, grit"])
    expect(cells(page, "Rules", "Rule").last).to_contain_text("unfinished")


@needs_poppler
@needs_shared
def test_a_large_event_tree_is_divided_among_pages(page, open_model, tmp_path):
    open_report(page, open_model(TRANS))
    expect(page.get_by_role("navigation", name="Contents")).to_contain_text("Fault treesleft out of this report")
    assert page.evaluate(SMALLEST_POINTS) >= 5.5
    page.get_by_label("Event data").uncheck()
    sheets = pdf_pages(page, tmp_path, "Letter")
    assert sorted(re.findall(r"\bS\d\d\b", " ".join(sheets))) == [f"S{n}" for n in range(50, 79)]
    transfers = re.findall(r"Page (\d+): Part (\d+)", " ".join(sheets))
    assert transfers
    for number, part in transfers:
        assert f"TRANS, part {part} of" in sheets[int(number) - 1]


@needs_poppler
def test_awkward_text_neither_runs_nor_moves_the_pages(page, api, tmp_path):
    document = tree_of({"Top": ("or", list("WXYZ"))}, **dict(zip("WXYZ", AWKWARD, strict=True)))
    tree = event_tree(fork("A", "S1", "S2"), AWKWARD[3], A="Top")
    name = ('"; } \\ </style><script>alert(1)</script>' + AWKWARD[1] * 8)[:500]
    document = model_of(tree, **{**document, "name": name, "description": (AWKWARD[1] * 5)[:320]})
    open_report(page, api.post("/models", json=document).json()["id"])
    page.get_by_role("button", name="Run Sequences").click()
    expect(page.get_by_role("heading", name="Main results")).to_be_visible()
    expect(page.get_by_role("heading", level=1)).to_have_text(name)
    expect(page.locator("main script, main img")).to_have_count(0)
    assert page.evaluate(OVERFULL) == 0
    sheets = pdf_pages(page, tmp_path, "Letter")
    assert "Event trees and bow-ties Page 4" in sheets[3]
    assert "</style><script>" in sheets[2]  # the running title


def test_a_shortened_table_of_end_states_can_be_had_whole(page, api):
    states = {f"E{n}": {"name": f"E{n}"} for n in range(1002)}
    open_report(page, api.post("/models", json={"name": "Many", "end_states": states}).json()["id"])
    page.get_by_label("Rows past the first").check()
    expect(page.locator(".data-table tbody tr")).to_have_count(1002)


def test_a_shortened_table_says_so(page, api):
    events = {f"E{n}": {"name": f"E{n}"} for n in range(1002)}
    open_report(page, api.post("/models", json={"name": "Many", "events": events}).json()["id"])
    expect(page.get_by_role("heading", name="Events: the first 1,000 of 1,002")).to_be_visible()
    expect(page.get_by_role("main")).to_contain_text("This model is unfinished: it has 1,002 problems.")
    page.get_by_label("Rows past the first").check()
    expect(page.locator(".data-table tbody tr")).to_have_count(1002)


def test_a_guest_reads_it_but_runs_nothing(new_page, api):
    model = api.post("/examples/gas-leak").json()["id"]
    guest = new_page(None)
    guest.goto(api.put(f"/models/{model}/link").json()["url"])
    open_report(guest, model)
    expect(guest.get_by_role("img", name="Fault tree of G1")).to_contain_text("9.92e-5")
    expect(guest.get_by_role("button", name="Run")).to_have_count(0)

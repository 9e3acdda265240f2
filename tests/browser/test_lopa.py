"""The LOPA sheet, the risk matrix and the F-N curve."""

from playwright.sync_api import expect

from tests.bow_ties.drawn import bow_tie
from tests.browser.analysing import enter, open_page
from tests.browser.bow_ties import card, lines_of
from tests.browser.drawing import saved_document


def test_the_sheet_edits_the_same_elements_as_the_picture(page, api, open_model, axe):
    open_model("storage-tank")
    open_page(page, "LOPA")
    fire = page.get_by_role("region", name="Pool fire")
    expect(fire.locator(".lopa-gap")).to_contain_text("4.15e-5/yr")
    expect(fire).to_contain_text("too low, by a factor of 2.02. Layers share: Power.")
    axe(page)
    enter(fire, "Add a cause of Pool fire", "Lightning")
    enter(fire, "Frequency per year of Lightning", "0.1")
    enter(fire, "Add a layer to Lightning", "Earthing")
    enter(fire, "PFD of Earthing", "0.5")
    # 4.146e-5 + 0.1 x 0.5 x 0.2 x 0.3 x 0.2
    expect(fire.locator(".lopa-gap")).to_contain_text("6.41e-4/yr")
    expect(fire.locator(".lopa-gap")).to_contain_text("Needs SIL 2")
    assert lines_of(saved_document(page, api))["Lightning"] == ["Earthing"]
    fire.get_by_role("button", name="Open its bow-tie").click()
    expect(card(page, "Earthing")).to_contain_text("PFD 0.500")


def test_a_safety_function_closes_the_gap(page, api, open_model):
    open_model(bow_tie({"Overfill": ["Alarm"]}, {"Fire": []}, {"Overfill": 0.5, "Alarm": 0.1}, tolerable=1e-3))
    open_page(page, "LOPA")
    page.get_by_role("button", name="Start a safety function").click()
    form = page.get_by_role("dialog")
    sensors = form.get_by_role("group", name="Sensors")
    enter(sensors, "Undetected, λDU", "1e-6")
    enter(sensors, "Test interval", "8760")
    form.get_by_role("button", name="Build the tree").click()
    # 0.05 a year, times the mean of 1 - exp(-1e-6 t) over a year.
    gap = page.locator(".lopa-gap")
    expect(gap).to_contain_text("2.18e-4/yr")
    expect(gap).to_contain_text("Tolerable")
    document = saved_document(page, api)
    assert lines_of(document)["Fire"] == ["Trip against Fire"]
    assert [gate["target"]["limit"] for gate in document["gates"].values() if "target" in gate] == [0.02]


def test_a_team_defines_its_matrix_and_rates_a_consequence_without_numbers(page, api, open_model, axe):
    open_model(bow_tie({"Overfill": ["Alarm"]}, {"Fire": []}))
    open_page(page, "Risk")
    page.get_by_role("button", name="Define the matrix").click()
    enter(page, "Add a category", "Reputation")
    page.get_by_role("button", name="Rare, Major: Tolerable").click()
    axe(page)
    page.get_by_role("button", name="Done").click()
    page.get_by_label("Harm of Fire to Reputation").select_option(label="Major")
    page.get_by_label("Likelihood of Fire after barriers").select_option(label="Rare")
    expect(page.get_by_role("row", name="Rare").locator(".rating-intolerable .risk-mark")).to_have_text(
        "Fire after, judged"
    )
    assert len(saved_document(page, api)["risk_matrices"]["matrix"]["categories"]) == 4


def test_risk_is_drawn_and_reported(page, open_model, axe):
    model = open_model("storage-tank")
    open_page(page, "Risk")
    expect(page.get_by_role("row", name="up to 1e-4/yr").locator(".risk-mark")).to_contain_text(
        ["river after", "Pool fire after"]
    )
    expect(page.get_by_text("The curve meets the criterion.")).to_be_visible()
    axe(page)
    enter(page, "Fatalities of Pool fire", "50")
    expect(page.get_by_text("above the criterion at N = 50")).to_be_visible()
    page.get_by_role("button", name="Analyse", exact=True).click()
    expect(page.get_by_role("table", name="Scenarios of Pool fire")).to_contain_text("3.13e-5")
    expect(page.locator(".save-state")).to_have_text("Saved")
    page.goto(f"/models/{model}/report?revision=1")  # an earlier revision, as an approved one may be
    expect(page.locator("main")).to_contain_text("The curve meets the criterion.")
    page.goto(f"/models/{model}/report")
    for text in ("Petrol stored in", "Too many alarms", "Register of barriers", "Pool fire: Needs SIL 1", "F-N curve"):
        expect(page.locator("main")).to_contain_text(text)

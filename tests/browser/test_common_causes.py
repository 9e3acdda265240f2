"""Common-cause cut sets and CCF groups."""

import pytest
from playwright.sync_api import expect

from tests.browser.analysing import (
    analyse,
    button,
    choose,
    enter,
    exact,
    expect_lit,
    expect_sets,
    fact,
    field,
    headline,
    model_of,
    open_common_causes,
    pick,
    rows,
    run,
    stored,
    upload,
)
from tests.browser.drawing import box

PUMPS = model_of({"Top": ("and", "ABC")}, dict.fromkeys("ABC", 0.01))


def test_five_causes_of_the_plant_floor_matter(page, open_model, axe):
    open_model("plant-floor")
    run(page, "Common-cause cut sets")
    expect(headline(page)).to_have_text("5 of 20 causes")
    causes = rows(page, "causes")
    expect(causes).to_have_count(20)
    enough = causes.filter(has_text="cut set").locator(".cause-name > bdi").all_inner_texts()
    assert sorted(enough) == ["I2", "O1", "S1", "S3", "T2"]

    expect(causes.first).to_contain_text("A pipe whips along the west rooms")
    causes.get_by_text("I2", exact=True).click()
    expect_sets(page, ["B1 B2", "B1 B7 B8"])
    expect(box(page, "B4").locator("[opacity]")).to_have_count(1)
    expect(box(page, "B1").locator("[opacity]")).to_have_count(0)
    titles = page.get_by_role("img", name="Simplified tree for I2").locator("g > title").all_text_contents()
    assert {text.split(":")[0] for text in titles if text.startswith("B")} == {"B1", "B2", "B7", "B8"}
    rows(page, "cut sets").first.locator(".rank").click()
    expect_lit(page, "B1", "B2")
    axe(page)

    button(page, "Simplified tree").click()
    expect(page.get_by_role("application", name="Simplified tree for I2")).to_be_visible()
    causes.get_by_text("I1", exact=True).click()
    expect(page.get_by_text("I1 is not enough alone")).to_be_visible()


def test_a_cause_is_drawn_up_in_the_matrix(page, open_model, api, axe):
    model = open_model(PUMPS)
    open_common_causes(page, "Shared causes")
    button(page, "Add cause").click()
    enter(page, "Name", "Flood")
    enter(page, "Category", "Water")
    enter(page, "Probability", "0.001")
    field(page, "Reaches every location").uncheck()
    pick(page, "Add a location", "Cellar")
    for name, place in (("A", "Cellar"), ("B", "Cellar"), ("C", "Roof")):
        enter(page, f"Location of {name}", place)
        page.get_by_role("button", name=f"Susceptibilities of {name}").click()
        choose(page, "Water")
    expect(page.locator(".matrix-cell.exposed")).to_have_count(2)
    analyse(page)
    expect(headline(page)).to_have_text("0 of 1 cause")

    page.get_by_label("Flood brings about B").focus()
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Space")
    analyse(page)
    expect(headline(page)).to_have_text("1 of 1 cause")
    axe(page)
    [cause] = stored(page, api, model)["causes"].values()
    assert cause == {"name": "Flood", "category": "Water", "domain": ["Cellar"], "events": ["C"], "probability": 0.001}


def test_the_matrix_and_the_analysis_agree_on_what_a_cause_brings_about(page, open_model):
    document = model_of({"Top": ("and", "AH")}, {"A": 0.01})
    document["events"]["A"] |= {"location": "Straße", "susceptibilities": ["Impact"]}
    document["events"]["H"] = {"name": "H", "type": "house", "state": True}
    cause = {"name": "Lorry", "category": "impact", "domain": ["STRASSE"], "events": ["H"]}
    open_model(document | {"causes": {"lorry": cause}})
    open_common_causes(page, "Shared causes")
    button(page, "Lorry").click()
    analyse(page)
    expect(rows(page, "causes").locator(".chip")).to_have_text(["A"])
    expect(page.get_by_role("complementary", name="Inspector").locator(".chips .chip")).to_have_text(["A"])


def test_a_table_of_causes_is_checked_previewed_and_undone(page, open_model, api, console, axe):
    console.allow("422")
    model = open_model(PUMPS)
    open_common_causes(page, "Shared causes")
    button(page, "Import a table").click()
    upload(page, 'Category,Cause,Domain,Events\nImpact,Crane,,"A,B"\nGrit,Dust,,"A,Z"\n')
    expect(page.get_by_role("dialog").get_by_role("alert")).to_contain_text("row 3")
    expect(page.get_by_role("dialog").get_by_role("alert")).to_contain_text("'Z'")
    expect(button(page, "Apply")).to_be_disabled()

    upload(page, 'Category,Cause,Domain,Events\nImpact,Crane,,"A,B"\nGrit,Dust,,"A,B,C"\n')
    expect(page.get_by_text("2 causes will be added")).to_be_visible()
    axe(page)
    button(page, "Apply").click()
    expect(field(page, "Dust brings about C")).to_be_checked()
    expect(field(page, "Crane brings about C")).not_to_be_checked()
    page.keyboard.press("Control+z")
    expect(page.get_by_text("No causes yet")).to_be_visible()
    assert "causes" not in stored(page, api, model)


def test_a_ccf_group_is_made_from_a_selection(page, open_model, axe):
    open_model(PUMPS)
    box(page, "A").click()
    for name in "BC":
        box(page, name).click(modifiers=["Shift"])
    button(page, "Make a CCF group").click()
    enter(page, "Beta", "0.1")
    preview = rows(page, "Probability of each subset")
    expect(preview.locator("td:nth-child(2)")).to_have_text(["0.00900", "0", "0.00100"])

    button(page, "Value with and without").click()
    expect(fact(page, "Without CCF groups")).to_have_text("1.00e-6")
    assert exact(headline(page)) == pytest.approx(1 - (1 - 0.001) * (1 - 0.009**3))
    axe(page)
    button(page, "Select row 1").click()
    expect_lit(page, "A", "B", "C")


def test_ccf_factors_are_checked(page, open_model):
    open_model(PUMPS | {"ccf_groups": {"group": {"name": "Pumps", "model": "beta", "members": list("ABC")}}})
    open_common_causes(page, "CCF groups")
    field(page, "Model").select_option(label="Alpha factor, staggered testing")
    enter(page, "Alpha 1", "1.5")
    expect(page.get_by_role("alert")).to_have_text("Enter a number from 0 to 1.")
    for level, factor in enumerate(("0.95", "0.04", "0.2"), 1):
        enter(page, f"Alpha {level}", factor)
    expect(page.get_by_text("its factors sum to 1.19, not 1")).to_be_visible()
    enter(page, "Alpha 3", "0.01")
    preview = rows(page, "Probability of each subset").locator("td:nth-child(2)")
    expect(preview).to_have_text(["0.00950", "2.00e-4", "1.00e-4"])
    field(page, "Model").select_option(label="Alpha factor, non-staggered testing")
    expect(preview).to_have_text(["0.00896", "3.77e-4", "2.83e-4"])  # k a_k Q / (C(2, k - 1) x 1.06)


def test_a_group_too_large_to_expand_says_why(page, open_model):
    members = [f"P{number}" for number in range(50)]
    group = {"name": "Rods", "model": "mgl", "members": members, "factors": [0.5] * 49}
    open_model(model_of({"Top": ("and", members)}, dict.fromkeys(members, 0.01), ccf_groups={"group": group}))
    open_common_causes(page, "CCF groups")
    expect(page.get_by_text("use the beta factor model, or split the group")).to_be_attached()
    field(page, "Model").select_option(label="Beta factor")
    enter(page, "Beta", "0.1")
    analyse(page)
    expect(headline(page)).to_have_text("0.00100")

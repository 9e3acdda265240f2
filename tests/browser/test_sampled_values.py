"""A sampled value shows its method and its interval wherever it stands."""

import re

from playwright.sync_api import expect

from tests.browser.analysing import analyse_with, exact, fact, headline, model_of, panel, rows
from tests.browser.test_report import open_report
from tests.processes import ROOT

BOW_TIE = ROOT / "tests" / "formats" / "data" / "bow-tie.xml"


def ends(interval):
    return [float(end) for end in re.fullmatch(r"95%: (\S+) to ([\d.e-]+)\S*", interval.inner_text()).groups()]


def test_a_sampled_top_has_its_interval_and_the_mcub_beside_it(page, open_model, axe):
    gates = {"Top": ("and", ["Leak", "NotBoth"]), "Leak": ("or", "AB"), "NotBoth": ("nand", "CD")}
    model = open_model(model_of(gates, {"A": 0.01, "B": 0.02, "C": 0.9, "D": 0.6}))
    analyse_with(page, Solver="Sampled")
    expect(panel(page).locator(".headline .badge")).to_have_text("sampled")
    low, high = ends(panel(page).locator(".headline .interval"))
    assert 0.98 * high < low <= exact(headline(page)) <= high
    assert low <= 0.0298 * 0.46 <= high
    expect(panel(page).locator(".mcub-beside")).to_contain_text("0.0298. The MCUB is 2.2 times the value, because")
    axe(page)
    open_report(page, model)
    assert ends(page.locator(".findings .interval").first) == [low, high]


def test_sampled_sequences_have_intervals(page, open_model):
    open_model(BOW_TIE)
    analyse_with(page, Solver="Sampled")
    listed = rows(panel(page), "sequences")
    expect(listed.first.locator(".badge")).to_have_text("sampled")
    for row in listed.all():
        low, high = ends(row.locator(".interval"))
        assert low <= float(row.locator("[data-exact]").nth(1).get_attribute("data-exact")) <= high
    page.get_by_role("group", name="Show").get_by_role("button", name="Barriers").click()
    expect(rows(panel(page), "barriers").locator(".interval")).to_have_count(2)
    page.get_by_role("group", name="Show").get_by_role("button", name="Notes").click()
    risk = fact(page, "Risk (value \N{MULTIPLICATION SIGN} severity, summed)")
    low, high = ends(risk.locator(".interval"))
    assert low <= exact(risk) <= high

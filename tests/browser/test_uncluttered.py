"""The window shows what the model calls for, and no more."""

from playwright.sync_api import expect

from tests.browser.analysing import analyse, button, field, model_of, open_common_causes, panel, rows, run
from tests.browser.drawing import box, value_of

FIVE_EVENTS = model_of(
    {"Top": ("or", ["A", "Both"]), "Both": ("and", ["Left", "Right"]), "Left": ("or", "BC"), "Right": ("or", "DE")},
    {"A": 1e-4, "B": 0.01, "C": 0.02, "D": 0.03, "E": 0.05},
)


def links(page):
    return page.locator(".sidebar-section").filter(has_text="Model").last.get_by_role("link")


def test_a_student_sees_only_what_five_events_call_for(page, open_model, axe):
    open_model(FIVE_EVENTS)
    expect(page.get_by_role("tab", name="Cut sets")).to_be_visible()
    for name in ("Mission", "Uncertainty", "Working", "Recovery", "Common causes", "Targets", "Safety function"):
        expect(page.get_by_role("tab", name=name)).to_have_count(0)
    for name in ("Parameters", "Common causes", "Recovery", "Cut set rules"):
        expect(links(page).filter(has_text=name)).to_have_count(0)
    expect(links(page).filter(has_text="Events")).to_have_count(1)
    expect(page.get_by_label("Mission time")).to_have_count(0)
    box(page, "A").click()
    expect(field(page, "Location")).to_be_hidden()
    page.get_by_text("Dependent failures").click()
    expect(field(page, "Location")).to_be_visible()
    run(page, "Working, step by step")
    page.get_by_role("tab", name="Cut sets").click()
    expect(page.get_by_role("tab", name="Working")).to_be_visible()
    axe(page)


def test_the_tree_and_five_cut_sets_are_readable_together_in_one_notation(page, open_model):
    open_model(FIVE_EVENTS)
    expect(value_of(page, "E")).to_have_text("5.00e-2")
    analyse(page)
    expect(rows(page, "cut sets")).to_have_count(5)
    expect(rows(page, "cut sets").last).to_be_in_viewport(ratio=1)
    expect(panel(page).locator(".meaning")).to_have_text("Probability")
    assert int(page.get_by_title("Life size").inner_text().rstrip("%")) >= 75
    for name in ("Top", "A", "B", "C", "D", "E"):
        expect(value_of(page, name)).to_be_in_viewport(ratio=1)
    expect(page.locator(".canvas > :not(.canvas-surface)")).to_have_count(0)


def test_common_causes_are_one_place(page, open_model):
    open_model(FIVE_EVENTS)
    open_common_causes(page, "CCF groups")
    button(page, "Add CCF group").click()
    open_common_causes(page, "Shared causes")
    button(page, "Add cause").click()
    expect(links(page).filter(has_text="Common causes")).to_have_text("Common causes2")
    expect(page.get_by_role("tab", name="Common causes")).to_be_visible()
    links(page).filter(has_text="Events").click()
    expect(page.get_by_role("tab", name="Common causes")).to_have_count(0)

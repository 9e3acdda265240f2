"""A colleague changes the model while someone is typing."""

import pytest
from playwright.sync_api import expect

from tests.browser.teamwork import COOLING, expect_saved, inspector, node, revising, stored


@pytest.fixture
def model(page, api, open_model, api_for, console):
    console.allow("status of 409.*/edits")
    api_for("bob")
    model = open_model(COOLING)
    api.put(f"/models/{model}/members/bob", json={"role": "editor"}).raise_for_status()
    return model


@pytest.fixture
def bob_changes(page, api_for, model):
    """Changes the event A, and waits until the page has heard of it."""

    def change(**fields):
        with revising(api_for("bob"), model) as document:
            document["events"]["A"] |= fields
            document["name"] = "Heard"
        expect(page).to_have_title("Heard · Treefall")

    return change


def chance(value):
    return {"model": "probability", "probability": value}


def in_the_inspector(page):
    node(page, "A").click()
    return inspector(page).get_by_label("Probability", exact=True)


def in_the_box(page):
    node(page, "A").dblclick()
    return page.locator(".box-editor").get_by_label("Probability")


def in_the_grid(page):
    page.get_by_role("link", name="Events").first.click()
    page.get_by_role("grid").get_by_text("0.01", exact=True).dblclick()
    return page.locator(".grid-editor")


@pytest.mark.parametrize(
    ("field_in", "choice", "kept"),
    [(in_the_inspector, "Keep mine", 0.3), (in_the_box, "Keep theirs", 0.7), (in_the_grid, "Keep mine", 0.3)],
)
def test_the_same_field_is_a_conflict(page, api, model, bob_changes, field_in, choice, kept):
    field = field_in(page)
    field.fill("0.3")
    bob_changes(failure=chance(0.7))
    field.press("Enter")
    dialog = page.get_by_role("dialog", name="Bob changed the same thing")
    expect(dialog.get_by_role("cell")).to_have_text(["probability 0.7", "probability 0.3"])
    assert stored(api, model)["events"]["A"]["failure"] == chance(0.7)
    dialog.get_by_role("button", name=choice, exact=True).click()
    expect_saved(page)
    assert stored(api, model)["events"]["A"]["failure"] == chance(kept)


def test_another_field_merges(page, api, model, bob_changes):
    field = in_the_inspector(page)
    field.fill("0.3")
    bob_changes(description="Header breaks")
    field.press("Enter")
    expect(node(page, "A")).to_contain_text("0.300")
    expect_saved(page)
    assert stored(api, model)["events"]["A"] == {"name": "A", "description": "Header breaks", "failure": chance(0.3)}


def test_a_change_that_was_on_show_before_the_typing_is_no_conflict(page, api, model, bob_changes):
    field = in_the_inspector(page)
    field.focus()
    bob_changes(failure=chance(0.7))
    expect(field).to_have_value("0.7")
    field.fill("0.3")
    field.press("Enter")
    expect_saved(page)
    assert stored(api, model)["events"]["A"]["failure"] == chance(0.3)


def test_a_cell_that_was_opened_and_left_alone_does_not_put_the_old_value_back(page, api, model, bob_changes):
    field = in_the_grid(page)
    bob_changes(failure=chance(0.7))
    field.press("Enter")
    expect(page.locator(".toasts")).to_contain_text("while you were typing")
    assert stored(api, model)["events"]["A"]["failure"] == chance(0.7)

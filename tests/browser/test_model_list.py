"""The first screen: starting a model, and finding, copying and throwing away those that one has."""

import re

import pytest
from playwright.sync_api import expect

EDITOR = re.compile(r"/models/(\w+)")


def act_on(page, model, action):
    page.get_by_role("button", name=f"Actions for {model}", exact=True).click()
    page.get_by_role("menuitem", name=action).click()


def names(page):
    return page.locator(".model-link strong")


def opened_document(page, api):
    expect(page).to_have_url(EDITOR)
    return api.get(f"/models/{EDITOR.search(page.url)[1]}").json()["document"]


@pytest.mark.parametrize(
    ("kind", "gates", "event_trees"), [("fault tree", 1, 0), ("event tree", 0, 1), ("bow-tie", 1, 1)]
)
def test_a_new_model_opens_on_its_own_diagram(page, api, kind, gates, event_trees):
    page.goto("/")
    page.get_by_role("button", name=f"New {kind}").dblclick()
    document = opened_document(page, api)
    assert (len(document.get("gates", ())), len(document.get("event_trees", ()))) == (gates, event_trees)
    expect(page.locator(".editor-main").get_by_label(re.compile(f"^{kind}", re.IGNORECASE)).first).to_be_visible()
    assert api.get("/models").json()["total"] == 1


def test_an_example_opens_as_a_copy_and_is_in_the_list_on_going_back(page, api):
    page.goto("/")
    expect(page.get_by_role("heading", name="Welcome to Treefall")).to_be_visible()
    page.get_by_role("button", name="Gas leak").click()
    assert len(opened_document(page, api)["events"]) == 6
    page.go_back()
    expect(page.get_by_role("row", name="Gas leak")).to_contain_text("5 gates, 6 events")


def test_paging_and_search(page, api):
    for number in range(1, 23):
        api.post("/models", json={"name": f"Unit {number:02}"})
    page.goto("/")
    expect(names(page)).to_have_count(20)
    page.get_by_role("button", name="Next page").click()
    expect(names(page)).to_have_text(["Unit 02", "Unit 01"])
    expect(page.get_by_text("21–22 of 22")).to_be_visible()

    page.get_by_label("Search models").fill("unit 2")
    expect(names(page).first).to_have_text("Unit 22")
    expect(names(page).filter(has_text="Unit 01")).to_have_count(0)
    page.get_by_label("Search models").fill("boiler")
    expect(page.get_by_text("No model matches")).to_be_visible()
    page.get_by_label("Search models").fill("")
    expect(names(page)).to_have_count(20)


def test_emptying_the_last_page_goes_back_to_the_one_before(page, api):
    for number in range(21):
        api.post("/models", json={"name": f"Unit {number}"})
    page.goto("/")
    page.get_by_role("button", name="Next page").click()
    act_on(page, "Unit 0", "Move to trash")
    expect(names(page)).to_have_count(20)


def test_rename_duplicate_trash_and_restore(page, api):
    name = "<b>Kessel</b> 锅炉"
    api.post("/examples/motor")
    page.goto("/")
    act_on(page, "Motor overheats", "Rename")
    page.get_by_label("Name", exact=True).fill(name)
    page.keyboard.press("Enter")
    expect(names(page)).to_have_text([name])
    act_on(page, name, "Duplicate")
    expect(names(page)).to_have_count(2)

    act_on(page, name, "Move to trash")
    expect(names(page)).to_have_count(1)
    page.get_by_role("button", name="Undo").click()
    expect(names(page)).to_have_count(2)

    act_on(page, name, "Move to trash")
    expect(names(page)).to_have_count(1)
    page.get_by_role("link", name="Trash").click()
    page.get_by_role("row", name=name).get_by_role("button", name="Restore").click()
    expect(page.get_by_text("The trash is empty")).to_be_visible()
    assert api.get("/models").json()["total"] == 2


def test_deleting_for_good_asks_first(page, api):
    model = api.post("/examples/motor").json()["id"]
    api.delete(f"/models/{model}")
    page.goto("/trash")
    page.get_by_role("button", name="Delete").click()
    page.get_by_role("button", name="Cancel").click()
    assert api.get("/models", params={"trashed": True}).json()["total"] == 1
    page.get_by_role("button", name="Delete").click()
    page.get_by_role("button", name="Delete for good").click()
    expect(page.get_by_text("The trash is empty")).to_be_visible()
    assert api.post(f"/models/{model}/untrash").status_code == 404


def test_a_viewer_is_offered_only_what_a_viewer_may_do(new_page, api):
    model = api.post("/examples/motor").json()["id"]
    bob = new_page("bob")
    api.put(f"/models/{model}/members/bob", json={"role": "viewer"})
    bob.goto("/")
    expect(bob.get_by_role("row", name="Motor overheats")).to_contain_text("Viewer")
    bob.get_by_role("button", name="Actions for").click()
    expect(bob.get_by_role("menuitem")).to_have_text(["Share", "Duplicate", "Download", "Leave"])
    bob.get_by_role("menuitem", name="Leave").click()
    bob.get_by_role("button", name="Leave").click()
    expect(bob.get_by_text("You have no models")).to_be_visible()


def test_a_list_left_open_after_the_session_ends_offers_to_sign_in(page, api, console):
    console.allow("status of 401")
    api.post("/examples/motor")
    page.goto("/")
    expect(page.get_by_role("button", name="Gas leak")).to_be_visible()
    page.context.clear_cookies()
    page.get_by_label("Search models").fill("m")
    page.get_by_role("alert").get_by_role("button", name="Sign in").click()
    expect(page.get_by_label("Password")).to_be_visible()

"""Two people take a model from a request for review, through changes, to approval."""

import re

from playwright.sync_api import expect

from tests.browser.teamwork import COOLING, expect_saved, inspector, join, node


def command(page, name):
    page.keyboard.press("Control+k")
    page.get_by_role("combobox").last.fill(name)
    page.get_by_role("option", name=name).first.click()


def ask(page, name):
    command(page, "Ask for a review")
    dialog = page.get_by_role("dialog", name="Ask for a review")
    dialog.get_by_label("Bob").check()
    dialog.get_by_label("Name of this version").fill(name)
    dialog.get_by_label("Message").fill("Mind the pipe")
    dialog.get_by_role("button", name="Send request").click()
    expect(inspector(page)).to_contain_text("Bob is yet to decide")


def take_up(page, task):
    page.goto("/")
    page.get_by_role("region", name="Things to do").get_by_role("link", name=task).click()


def set_probability(page, model, name, value):
    page.goto(f"/models/{model}#gate/TOP")
    node(page, name).click()
    field = inspector(page).get_by_label("Probability", exact=True)
    field.fill(value)
    field.press("Enter")
    expect_saved(page)


def test_from_request_through_changes_to_approval(page, new_page, api, open_model, axe):
    ada, model = page, open_model(COOLING)
    bob = join(api, new_page("bob"), model, "bob", "viewer")
    ask(ada, "Draft 1")
    expect(inspector(ada).get_by_role("button", name="Approve")).to_have_count(0)
    expect(bob.locator(".standing")).to_have_text("Your review is wanted")

    take_up(bob, "Ada asks you for a review")
    bob.get_by_label("Your comment").fill("The pipe is too good")
    bob.get_by_role("button", name="Ask for changes").click()
    expect(ada.locator(".standing")).to_have_text("Changes requested")
    take_up(ada, "Bob asks for changes")
    expect(inspector(ada)).to_contain_text("The pipe is too good")

    set_probability(ada, model, "A", "0.02")
    ask(ada, "Issue A")
    take_up(bob, "Ada asks you for a review")
    bob.get_by_label("Compare with").select_option(label="Changes since #1, sent back")
    expect(bob.locator(".comparison-figures")).to_have_text(["0.0298", "0.0396"])
    expect(inspector(bob)).to_contain_text("with 1 result")
    expect(bob.get_by_role("button", name="Run", exact=True)).to_have_count(0)  # the latest revision's results
    axe(bob)
    bob.get_by_role("button", name="Approve").click()
    bob.get_by_role("dialog").get_by_role("button", name="Approve").click()
    expect(ada.locator(".standing")).to_have_text("Approved: Issue A")

    set_probability(ada, model, "B", "0.5")
    expect(bob.locator(".standing")).to_have_text("Changed since Issue A")
    ask(ada, "Issue B")
    expect(ada.locator(".comparison-figures")).to_have_text(["0.0396", "0.118"])
    expect(node(ada, "B").or_(ada.locator(".comparison text").get_by_text("changed")).first).to_be_visible()
    command(ada, "Show activity")
    expect(ada.get_by_role("table", name="Activity")).to_contain_text(
        re.compile("Approved revision 2.*Shared with bob")
    )


def test_a_mention_leads_from_the_model_list_to_the_comment(page, new_page, api, open_model, axe):
    model = open_model(COOLING)
    bob = join(api, new_page("bob"), model, "bob")
    node(page, "A").click()
    composer = inspector(page).locator(".composer textarea")
    composer.fill("Is this from the log, @b")
    page.get_by_role("button", name="@bob").click()
    composer.press("Enter")
    expect(inspector(page).locator(".thread")).to_contain_text("log, @bob")
    bob.goto("/")
    expect(bob.get_by_role("region", name="Things to do")).to_contain_text("Cooling")
    axe(bob)
    take_up(bob, "Ada mentioned you")
    bob.get_by_role("button", name="Resolve", exact=True).click()
    expect(inspector(page).locator(".thread:not(.resolved)")).to_have_count(0)
    bob.goto("/")
    expect(bob.get_by_role("link", name="Cooling")).to_be_visible()
    expect(bob.get_by_role("region", name="Things to do")).to_have_count(0)

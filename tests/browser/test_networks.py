"""Proxies that buffer or answer for themselves, many windows, and a server without its engine."""

import pytest
from playwright.sync_api import expect

from tests.browser.drawing import value_of
from tests.browser.teamwork import COOLING, describe, expect_saved, node, revising, stored
from tests.calls import ok
from tests.proxies import behind_two_stock_proxies


@pytest.fixture
def model(api, console):
    console.allow("Failed to load resource")
    return ok(api.post("/models", json=COOLING))["id"]


def open_editor(page, model):
    page.goto(f"/models/{model}")
    expect(value_of(page, "TOP")).to_have_text("0.0298")


def polling_note(page):
    return page.get_by_text("Updates every 2 s")


def test_behind_a_proxy_that_buffers_the_page_polls_and_says_so(api, new_page, server, model, axe):
    with behind_two_stock_proxies(server) as fronted:
        page, asked = new_page(server=fronted), []
        page.clock.install()
        open_editor(page, model)
        page.on("request", lambda request: request.url.endswith("/live") and asked.append(request))
        with revising(api, model) as document:
            document["events"]["A"]["failure"]["probability"] = 0.5
        page.clock.fast_forward(12_000)
        expect(polling_note(page)).to_be_visible()
        expect(value_of(page, "TOP")).to_have_text("0.510")
        describe(page, "B", "Saved all the same")
        expect_saved(page)
        with revising(api, model) as document:
            document["events"]["C"]["description"] = "Seen all the same"
        expect(node(page, "C")).to_contain_text("Seen all the")
        assert len(asked) <= 2
        axe(page)
        page.close()


def test_on_a_good_network_values_come_with_the_edits_unasked(api, page, model):
    open_editor(page, model)
    asked = []
    for probability, value in ((0.2, "0.216"), (0.5, "0.510")):
        asked.clear()
        page.on("request", lambda request: request.url.endswith(("/live", "/news")) and asked.append(request))
        with revising(api, model) as document:
            document["events"]["A"]["failure"]["probability"] = probability
        expect(value_of(page, "TOP")).to_have_text(value)
    assert asked == []
    expect(polling_note(page)).to_have_count(0)


@pytest.mark.parametrize("status", [404, 403, 200])
def test_a_proxys_own_page_neither_ends_access_nor_loses_an_edit(api, page, model, status):
    open_editor(page, model)
    page.route("**/api/**", lambda route: route.fulfill(status=status, content_type="text/html", body="<h1>Proxy</h1>"))
    describe(page, "A", "Kept")
    expect(page.locator(".save-state")).to_have_text("Offline, 1 edit waiting")
    page.unroute("**/api/**")
    expect_saved(page)
    expect(page.get_by_role("dialog")).to_have_count(0)
    assert stored(api, model)["events"]["A"]["description"] == "Kept"


def test_a_stream_that_a_proxy_refuses_gives_way_to_polling(api, page, model):
    page.route("**/stream?*", lambda route: route.fulfill(status=404))
    page.route("**/news?*", lambda route: route.fulfill(status=404), times=1)
    open_editor(page, model)
    expect(polling_note(page)).to_be_visible()
    expect(page.get_by_role("dialog")).to_have_count(0)
    ok(api.delete(f"/models/{model}"))
    expect(page.get_by_role("dialog", name="This model is closed to you")).to_be_visible()


@pytest.mark.parametrize(("choice", "description"), [("Try again", "Large"), ("Discard this edit", "Pipe breaks")])
def test_an_edit_that_a_proxy_finds_too_large_is_kept(api, page, model, choice, description):
    open_editor(page, model)
    page.route("**/edits", lambda route: route.fulfill(status=413, content_type="text/html", body="Too large"))
    describe(page, "A", "Large")
    expect(page.locator(".save-state")).to_contain_text("1 edit not saved")
    page.unroute("**/edits")
    page.get_by_role("button", name=choice).click()
    expect_saved(page)
    expect(node(page, "A")).to_contain_text(description)
    assert stored(api, model)["events"]["A"]["description"] == description


def test_seven_visible_windows_all_save_and_follow(api, page, model):
    windows = [page, *(page.context.new_page() for _ in range(6))]
    for window in windows:
        open_editor(window, model)
    describe(windows[-1], "A", "From the seventh")
    expect_saved(windows[-1])
    for number, window in enumerate(windows):
        expect(node(window, "A")).to_contain_text("From the seventh")
        expect(polling_note(window)).to_have_count(int(number >= 3))
    page.goto("/")
    expect(polling_note(windows[3])).to_have_count(0)


def test_an_engine_that_did_not_load_is_reported(page, model):
    failure = {"gates": {}, "events": {}, "failure": "The engine could not be loaded: there is too little memory."}
    page.route("**/stream?*", lambda route: route.continue_(url=route.request.url.replace("values=true", "values=0")))
    page.route("**/live", lambda route: route.fulfill(json=route.fetch().json() | failure))
    page.goto(f"/models/{model}")
    expect(page.get_by_title(failure["failure"])).to_have_text("Engine not loaded")
    page.unroute_all(behavior="wait")

"""The API's docs page. The console fixture fails these tests if it asks anything of another host."""

import pytest
from playwright.sync_api import expect


def operation(page, method, path):
    return page.locator(f".opblock-{method.lower()}").filter(has=page.locator(f'[data-path="{path}"]'))


def opened(page, method, path):
    route = operation(page, method, path)
    route.locator(".opblock-summary-control").click()
    return route


def test_every_route_is_listed_and_opens_without_signing_in(new_page, api):
    paths = api.get("/openapi.json").json()["paths"]
    routes = {(method.upper(), path.removeprefix("/api/v1")) for path, methods in paths.items() for method in methods}
    page = new_page(None)
    page.goto("/api/docs")
    summaries = page.locator(".opblock-summary-control")
    expect(summaries).to_have_count(len(routes))
    assert {tuple(text.replace("\u200b", "").split()[:2]) for text in summaries.all_inner_texts()} == routes
    # One at a time, and searched for: each click draws every route that is listed again.
    for method, path in sorted(routes):
        page.get_by_label("Search routes").fill(f"{method} {path}")
        route = operation(page, method, path)
        route.locator(".opblock-summary-control").dispatch_event("click")
        route.locator("button.execute").wait_for(state="attached")
        route.locator(".responses-table .response").first.wait_for(state="attached")
        assert route.locator(".fallback").count() == 0  # what Swagger UI shows for a part that it could not draw
        route.locator(".opblock-summary-control").dispatch_event("click")


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_nested_types_unfold(new_page, axe, scheme):
    page = new_page(color_scheme=scheme)
    page.goto("/api/docs")
    page.get_by_label("Search routes").fill("post models")
    expect(operation(page, "GET", "/me")).to_have_count(0)
    body = opened(page, "POST", "/models").locator(".opblock-section-request-body")
    body.get_by_role("tab", name="Schema").click()
    gates = body.locator("article").filter(has=page.get_by_text("gates", exact=True)).last
    gates.get_by_role("button", name="Expand all").first.click()
    expect(body).to_contain_text("Ids of gates and events, left to right")
    expect(body).to_contain_text('"atleast"')
    axe(page)


def test_trying_a_route_sends_it_and_shows_the_command(page, api, console, axe):
    console.allow("status of 404")
    page.goto("/api/docs")
    create = opened(page, "POST", "/models")
    expect(create.get_by_label("Body", exact=True)).to_have_value('{\n  "name": ""\n}')
    create.get_by_label("Body", exact=True).fill('{"name": "Boiler\'s trip"}')
    create.get_by_role("button", name="Execute").click()
    expect(create.locator(".live-responses-table")).to_contain_text('"revision": 1')
    expect(create.locator(".curl")).to_contain_text("""-d '{"name": "Boiler'\\''s trip"}'""")
    expect(create.locator(".curl")).to_contain_text('-H "Authorization: Bearer $TREEFALL_TOKEN"')
    assert [model["name"] for model in api.get("/models").json()["items"]] == ["Boiler's trip"]

    read = opened(page, "GET", "/models/{model_id}")
    read.get_by_placeholder("model_id").fill("missing")
    read.get_by_role("button", name="Execute").click()
    expect(read.locator(".live-responses-table .response .response-col_status")).to_contain_text("404")
    expect(read.locator(".live-responses-table")).to_contain_text("not-found")
    axe(page)

"""The API's docs page. The console fixture fails these tests if it asks anything of another host."""

from playwright.sync_api import expect


def operation(page, method, path):
    row = page.locator(".api-operation").filter(has=page.get_by_text(path, exact=True))
    return row.filter(has=page.locator("summary .badge", has_text=method))


def test_every_route_is_listed_and_opens_without_signing_in(new_page, api):
    paths = api.get("/openapi.json").json()["paths"]
    routes = {(method.upper(), path.removeprefix("/api/v1")) for path, methods in paths.items() for method in methods}
    page = new_page(None)
    page.goto("/api/docs")
    summaries = page.locator(".api-operation > summary")
    expect(summaries).to_have_count(len(routes))
    assert {tuple(text.split()[:2]) for text in summaries.all_inner_texts()} == routes
    summaries.evaluate_all("all => all.forEach((summary) => summary.click())")
    expect(page.get_by_role("button", name="Send")).to_have_count(len(routes))


def test_nested_types_unfold(page, axe):
    page.goto("/api/docs")
    page.get_by_label("Search routes").fill("post models")
    expect(operation(page, "GET", "/me")).to_have_count(0)
    create = operation(page, "POST", "/models")
    create.locator("summary").click()
    create.locator("summary").get_by_text("Gate", exact=True).click()
    expect(create).to_contain_text("Ids of gates and events, left to right")
    expect(create).to_contain_text('"and" | "or" | "atleast"')
    axe(page)


def test_trying_a_route_sends_it_and_shows_the_command(page, api, console):
    console.allow("status of 404")
    page.goto("/api/docs")
    create = operation(page, "POST", "/models")
    create.locator("summary").click()
    create.get_by_label("Body").fill('{"name": "Boiler\'s trip"}')
    create.get_by_role("button", name="Send").click()
    expect(create.get_by_role("status")).to_contain_text('"revision": 1')
    expect(create).to_contain_text("""-d '{"name":"Boiler'\\''s trip"}'""")
    assert [model["name"] for model in api.get("/models").json()["items"]] == ["Boiler's trip"]

    read = operation(page, "GET", "/models/{model_id}")
    read.locator("summary").click()
    read.get_by_label("model_id").fill("missing")
    read.get_by_role("button", name="Send").click()
    expect(read.get_by_role("status")).to_contain_text("404 not-found")

"""Who may open each page, and what the server puts in it."""

import json
from urllib.parse import parse_qs, urlsplit

import pytest
from lxml import html

from app.pages.routes import router

SIGN_IN = "sign in"
# What each page answers to nobody, to a user who is not a member, to a viewer, and to the administrator who owns it.
RIGHTS = {
    "/": (SIGN_IN, 200, 200, 200),
    "/trash": (SIGN_IN, 200, 200, 200),
    "/account": (SIGN_IN, 200, 200, 200),
    "/admin": (SIGN_IN, 403, 403, 200),
    "/models/{model_id}": (SIGN_IN, 404, 200, 200),
    "/models/{model_id}/report": (SIGN_IN, 404, 200, 200),
    "/sign-in": (200, 303, 303, 303),
    "/invitation/{key}": (404, 404, 404, 404),
    "/reset/{key}": (404, 404, 404, 404),
    "/api/docs": (200, 200, 200, 200),
}


def start_of(response):
    return json.loads(html.fromstring(response.text).get_element_by_id("app").get("data-start"))


def test_every_page_checks_who_is_asking(server, api, api_for):
    assert {route.path for route in router.routes} == set(RIGHTS)
    model = api.post("/models", json={"name": "Secret plant"}).json()["id"]
    callers = [api_for(None), api_for("eve"), api_for("bob"), api]
    api.put(f"/models/{model}/members/bob", json={"role": "viewer"}).raise_for_status()
    for pattern, answers in RIGHTS.items():
        path = pattern.format(model_id=model, key="unknown")
        for caller, answer in zip(callers, answers, strict=True):
            response = caller.get(server.url + path)
            if answer == SIGN_IN:
                assert response.is_redirect, path
                target = urlsplit(response.headers["location"])
                assert (target.path, parse_qs(target.query).get("next", ["/"])) == ("/sign-in", [path])
            else:
                assert response.status_code == answer, path
            if answer != 200:
                assert "Secret plant" not in response.text
            if answer in (200, 403, 404):
                assert response.headers["content-type"].startswith("text/html")
                assert response.headers["cache-control"] == "no-store"


@pytest.mark.parametrize(
    ("asked", "given"),
    [
        ("/models/abc?x=1", "/models/abc?x=1"),
        ("https://elsewhere.example/", "/"),
        ("//elsewhere.example", "/"),
        ("/\\elsewhere.example", "/"),
        ("/\t/elsewhere.example", "/"),
        ("javascript:void(0)", "/"),
        ("", "/"),
    ],
)
def test_signing_in_leads_only_to_our_own_pages(server, api, api_for, asked, given):
    assert start_of(api_for(None).get(f"{server.url}/sign-in", params={"next": asked}))["next"] == given
    assert api.get(f"{server.url}/sign-in", params={"next": asked}).headers["location"] == given


def test_names_stay_text(server, api):
    name = "'\"></title></div><script>x</script> 泵"
    api.patch("/me", json={"name": name}).raise_for_status()
    model = api.post("/models", json={"name": name}).json()["id"]
    assert start_of(api.get(f"{server.url}/"))["account"]["name"] == name
    for path in ("/", f"/models/{model}", f"/models/{model}/report"):
        page = html.fromstring(api.get(server.url + path).text)
        assert page.xpath("//script[not(@src)]") == []
        assert path == "/" or name in page.findtext(".//title")


def test_an_unknown_address_gets_a_page_with_a_way_back(server, api):
    response = api.get(f"{server.url}/no/such/page")
    page = html.fromstring(response.text)
    assert (response.status_code, page.findtext(".//h1")) == (404, "There is nothing here")
    assert page.xpath("//a[text()='Go to your models']/@href") == ["/"]

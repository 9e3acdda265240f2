"""axe on each screen outside the editor, light and dark."""

import pytest
from playwright.sync_api import expect

SCREENS = {
    "/trash": "Motor overheats",
    "/account": "Current password",
    "/admin": "Next year's analyst",
    "/api/docs": "/models/import",
    "/models/missing": "There is nothing here",
    "/": "Your models",
}


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_screens_have_no_serious_fault(new_page, api, api_for, axe, console, scheme):
    console.allow("status of 404.*/models/missing")
    api_for("bob")
    api.delete(f"/models/{api.post('/examples/motor').json()['id']}")
    model = api.post("/examples/gas-leak").json()["id"]
    api.put(f"/models/{model}/members/bob", json={"role": "editor"})
    api.put(f"/models/{model}/link")
    api.post("/invitations", json={"note": "Next year's analyst"})
    page = new_page(color_scheme=scheme)
    for path, text in SCREENS.items():
        page.goto(path)
        expect(page.get_by_text(text, exact=True)).to_be_visible()
        axe(page)
    page.get_by_role("button", name="Actions for").click()
    axe(page)
    page.get_by_role("menuitem", name="Share").click()
    expect(page.get_by_role("button", name="Revoke link")).to_be_visible()
    axe(page)

    signed_out = new_page(None, color_scheme=scheme)
    signed_out.goto("/")
    expect(signed_out.get_by_label("Password")).to_be_visible()
    axe(signed_out)

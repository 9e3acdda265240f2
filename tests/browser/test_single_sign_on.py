"""Single sign-on as a person meets it, with a provider on loopback."""

import re

import oidc_provider_mock
from playwright.sync_api import expect

from tests.accounts.test_single_sign_on import serving


def test_an_account_is_linked_and_then_signs_in_without_its_password(browser, installation, monkeypatch, axe):
    monkeypatch.setenv("AUTHLIB_INSECURE_TRANSPORT", "1")
    with (
        oidc_provider_mock.run_server_in_thread() as provider,
        serving(installation, f"http://127.0.0.1:{provider.server_port}") as server,
        browser.new_context(base_url=server.url) as context,
    ):
        # The provider's own page asks for a style sheet from the web.
        context.route(lambda url: not url.startswith("http://127.0.0.1:"), lambda route: route.abort())
        installation.sign_in(context, server, "bob")
        page = context.new_page()

        def consent():
            page.locator("input[name=sub]").fill("4711")
            page.locator("input[name=sub]").press("Enter")

        page.goto("/account")
        page.get_by_role("button", name="Link", exact=True).click()
        consent()
        expect(page.get_by_role("region", name="Single sign-on")).to_contain_text("You can sign in with Harbour ID.")

        context.clear_cookies()
        page.goto("/trash#old")
        expect(page).to_have_url(re.compile("/sign-in"))
        axe(page)
        page.get_by_role("button", name="Sign in with Harbour ID").click()
        consent()
        expect(page).to_have_url(re.compile("/trash#old$"))
        assert page.request.get("/api/v1/me").json()["username"] == "bob"

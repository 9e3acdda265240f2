"""OpenID Connect, against the provider of the package oidc-provider-mock on loopback."""

import contextlib
from urllib.parse import parse_qs, urlsplit

import httpx
import oidc_provider_mock
import pytest

from app.errors import InvalidInputError
from app.settings import load_settings
from tests.calls import ok, refused
from tests.installation import PASSWORD, Installation
from tests.processes import Server


@pytest.fixture(scope="module")
def issuer():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("AUTHLIB_INSECURE_TRANSPORT", "1")  # the provider's own check, since it has no certificate
        with oidc_provider_mock.run_server_in_thread(require_nonce=True) as provider:
            yield f"http://localhost:{provider.server_port}"


@contextlib.contextmanager
def serving(installation, issuer, **settings):
    client = {"oidc_client_id": "treefall", "oidc_client_secret": "secret", "oidc_name": "Harbour ID"}
    with Server(**installation.location, job_slots=0, oidc_issuer=issuer, **client, **settings) as server:
        yield server


@pytest.fixture(scope="module")
def _site(new_database, tmp_path_factory, issuer):
    installation = Installation(tmp_path_factory.mktemp("data"), new_database())
    with contextlib.closing(installation), serving(installation, issuer) as server:
        yield installation, server


class Visitor:
    """A browser, as far as cookies and redirects go."""

    def __init__(self, installation, server, issuer):
        self.url, self.issuer, self.api = server.url, issuer, installation.client(server)
        self.api.headers["X-Requested-With"] = "treefall"

    def leave(self, **query):
        return self.api.get(f"{self.url}/sign-on", params=query).headers["location"]

    def consent(self, departure, subject, **claims):
        """The address that the provider sends the browser back to."""
        httpx.put(f"{self.issuer}/users/{subject}", json=claims, verify=False).raise_for_status()
        return httpx.post(departure, data={"sub": subject}, verify=False).headers["location"]

    def sign_on(self, subject, **claims):
        return self.api.get(self.consent(self.leave(), subject, **claims))

    def with_password(self, username):
        ok(self.api.post("/session", json={"username": username, "password": PASSWORD}))
        return self

    def link(self, subject):
        return self.api.get(self.consent(ok(self.api.post("/me/sign-on"))["url"], subject))

    @property
    def username(self):
        return self.api.get("/me").json().get("username")


@pytest.fixture
def visitor(_site, issuer):
    _site[0].reset()
    return lambda: Visitor(*_site, issuer)


def test_an_account_follows_the_subject_and_never_the_name(visitor):
    first, renamed, impostor = visitor(), visitor(), visitor()
    assert "Harbour ID" in first.api.get(f"{first.url}/sign-in").text
    departure = first.leave(next="/trash")
    assert parse_qs(urlsplit(departure).query)["code_challenge_method"] == ["S256"]
    assert first.api.get(first.consent(departure, "17", email="eve@example.org")).headers["location"] == "/trash"
    renamed.sign_on("17", email="new@example.org")
    impostor.sign_on("18", preferred_username="ada", email="ada@example.org", name="Ada")
    assert [each.username for each in (first, renamed, impostor)] == ["eve", "eve", "ada2"]
    assert ok(impostor.api.get("/me"))["admin"] is False
    assert "password first" in refused(first.api.delete("/me/sign-on"), 409)
    ok(visitor().with_password("ada").api.patch("/users/eve", json={"disabled": True}))
    assert "disabled" in visitor().sign_on("17").text


def test_a_user_links_their_account_and_their_password_and_tokens_go_on_working(_site, visitor):
    ada = visitor().with_password("ada")
    assert ada.link("21").headers["location"] == "/account"
    assert ok(ada.api.get("/me/sign-on")) == {"name": "Harbour ID", "linked": True}
    (elsewhere := visitor()).sign_on("21")
    assert elsewhere.username == visitor().with_password("ada").username == "ada"
    assert ok(_site[0].client(_site[1], "bob").get("/me"))["username"] == "bob"
    assert visitor().with_password("bob").link("21").status_code == 409
    ok(ada.api.delete("/me/sign-on"))
    (stranger := visitor()).sign_on("21")
    assert stranger.username not in ("ada", None)


def test_an_answer_counts_only_for_the_attempt_that_asked_for_it(visitor):
    one, other = visitor(), visitor()
    back = one.consent(one.leave(next="//example.org"), "31")
    other_departure = other.leave()
    assert other.api.get(back).status_code == 403
    assert one.api.get(back).headers["location"] == "/"
    nonce = parse_qs(urlsplit(other_departure).query)["nonce"][0]
    assert other.api.get(other.consent(other_departure.replace(nonce, "another"), "31")).status_code == 403
    assert other.api.get(f"{other.url}/sign-on/return", params={"error": "access_denied"}).status_code == 403
    assert other.username is None


@pytest.mark.slow
def test_new_accounts_can_be_turned_off(issuer, tmp_path):
    with contextlib.closing(Installation(tmp_path)) as site, serving(site, issuer, oidc_new_accounts="false") as server:
        assert "No account is linked" in Visitor(site, server, issuer).sign_on("41").text


@pytest.mark.parametrize(
    ("settings", "says"),
    [({"oidc_issuer": "http://id.example.org", "oidc_client_id": "a"}, "https"), ({"oidc_client_id": "a"}, "both")],
)
def test_settings_that_cannot_work_are_refused(settings, says):
    with pytest.raises(InvalidInputError, match=says):
        load_settings(**settings)

import re
from datetime import timedelta

import pytest
import sqlalchemy as sa

from app.accounts.passwords import FAILURES_PER_NAME_AND_ADDRESS
from app.accounts.tables import Credential, OneTimeLink, PasswordAttempt
from app.backup import METADATA
from app.database import now
from tests.calls import ok, refused
from tests.installation import PASSWORD
from tests.processes import Server

NEW = "a quite new password"


@pytest.fixture
def browser_of(api_for):
    def open_browser(username=None):
        browser = api_for(None)
        browser.headers["X-Requested-With"] = "treefall"
        if username:
            ok(sign_in(browser, username))
        return browser

    return open_browser


def sign_in(browser, username, password=PASSWORD):
    return browser.post("/session", json={"username": username, "password": password})


def key_of(answer):
    return answer["url"].rsplit("/", 1)[1]


def test_signing_in_and_out(browser_of):
    browser = browser_of()
    cookie = sign_in(browser, " Ada").headers["set-cookie"].lower()
    assert "httponly" in cookie
    assert "samesite=lax" in cookie
    assert ok(browser.get("/me"))["username"] == "ada"
    kept = dict(browser.cookies)
    ok(browser.delete("/session"))
    browser.cookies.update(kept)
    refused(browser.get("/me"), 401)


def test_a_wrong_name_and_a_wrong_password_look_alike(browser_of):
    browser = browser_of()
    assert refused(sign_in(browser, "ada", "wrong"), 401) == refused(sign_in(browser, "nobody"), 401)


def test_wrong_passwords_are_throttled_for_a_while(installation, browser_of, api_for):
    browser, _ = browser_of(), api_for("bob")
    for _ in range(FAILURES_PER_NAME_AND_ADDRESS):
        refused(sign_in(browser, "ada", "wrong"), 401)
    assert "minutes" in refused(sign_in(browser, "ADA"), 429)
    ok(sign_in(browser, "bob"))
    earlier = sa.update(PasswordAttempt).values(created_at=now() - timedelta(minutes=11))
    installation.database.call(lambda db: db.execute(earlier))
    ok(sign_in(browser, "ada"))


def test_sessions_and_links_expire(installation, api, browser_of):
    browser, key = browser_of("ada"), key_of(ok(api.post("/invitations")))
    for expire in (sa.update(Credential).filter_by(kind="session"), sa.update(OneTimeLink)):
        installation.database.call(lambda db, expire=expire: db.execute(expire.values(expires_at=now())))
    refused(browser.get("/me"), 401)
    refused(browser.post("/invitations/accept", json={"key": key, "username": "late", "password": NEW}), 404)


def test_an_invitation_works_once(api, browser_of):
    key, browser = key_of(ok(api.post("/invitations", json={"note": "Zoë"}))), browser_of()
    assert [each["note"] for each in ok(api.get("/invitations"))["items"]] == ["Zoë"]

    def accept(username, password=NEW):
        return browser.post("/invitations/accept", json={"key": key, "username": username, "password": password})

    assert "taken" in refused(accept("ADA"), 409)
    assert "10 characters" in refused(accept("zoë", "short"), 422)
    assert "no spaces" in refused(accept("zoë k"), 422)
    ok(accept("Zoë"), 201)
    account = {"username": "zoë", "name": "zoë", "admin": False, "disabled": False, "has_password": True}
    assert ok(browser.get("/me")) == account
    refused(accept("again"), 404)
    ok(sign_in(browser_of(), "ZOË", NEW))


def test_an_invitation_can_be_withdrawn(api, browser_of):
    invitation = ok(api.post("/invitations"))
    ok(api.delete(f"/invitations/{invitation['id']}"))
    acceptance = {"key": key_of(invitation), "username": "new", "password": NEW}
    refused(browser_of().post("/invitations/accept", json=acceptance), 404)


def test_changing_a_password_ends_the_other_sessions(browser_of):
    here, elsewhere = browser_of("ada"), browser_of("ada")
    refused(here.put("/me/password", json={"password": NEW}), 422)
    ok(here.put("/me/password", json={"current": PASSWORD, "password": NEW}))
    ok(here.get("/me"))
    refused(elsewhere.get("/me"), 401)
    refused(sign_in(elsewhere, "ada"), 401)
    ok(sign_in(elsewhere, "ada", NEW))


def test_an_administrator_resets_a_password(api, api_for, browser_of):
    api_for("bob")
    old_session, browser = browser_of("bob"), browser_of()
    replaced, key = (key_of(ok(api.post("/users/bob/password-reset"))) for _ in range(2))
    refused(browser.post("/password-resets/accept", json={"key": replaced, "password": NEW}), 404)
    assert ok(browser.post("/password-resets/accept", json={"key": key, "password": NEW}))["username"] == "bob"
    refused(browser.post("/password-resets/accept", json={"key": key, "password": NEW}), 404)
    refused(old_session.get("/me"), 401)
    ok(sign_in(old_session, "bob", NEW))


def test_a_disabled_user_is_shut_out_until_enabled(api, api_for, browser_of):
    script, browser = api_for("bob"), browser_of("bob")
    ok(api.patch("/users/bob", json={"disabled": True}))
    for response in (script.get("/me"), browser.get("/me"), sign_in(browser, "bob")):
        refused(response, 401)
    assert [each["username"] for each in ok(api.get("/people"))["items"]] == ["ada"]
    ok(api.patch("/users/bob", json={"disabled": False}))
    ok(script.get("/me"))


@pytest.mark.parametrize("search", ["øresund", "ØRESUND", "BO", "%"])
def test_people_are_found_in_any_case_and_alphabet(api, api_for, search):
    ok(api_for("bob").patch("/me", json={"name": "Øresund site, 50%"}))
    assert [each["username"] for each in ok(api.get("/people", params={"search": search}))["items"]] == ["bob"]


def test_the_last_administrator_stays(api, api_for):
    api_for("bob")
    refused(api.patch("/users/ada", json={"admin": False}), 409)
    refused(api.patch("/users/ada", json={"disabled": True}), 409)
    ok(api.patch("/users/bob", json={"admin": True}))
    ok(api.patch("/users/ada", json={"admin": False}))
    refused(api.get("/users"), 403)


def test_tokens_are_named_and_revoked_only_by_their_holder(api, api_for):
    made, script = ok(api.post("/tokens", json={"name": "Nightly"}), 201), api_for(None)
    script.headers["Authorization"] = f"Bearer {made['token']}"
    ok(script.get("/me"))
    listed = ok(api.get("/tokens"))["items"][0]
    assert (listed["name"], "token" in listed, bool(listed["last_used_at"])) == ("Nightly", False, True)
    refused(api_for("bob").delete(f"/tokens/{made['id']}"), 404)
    ok(api.delete(f"/tokens/{made['id']}"))
    refused(script.get("/me"), 401)


def test_no_secret_is_stored_as_it_is(installation, api, browser_of):
    browser = browser_of("ada")
    secrets = [ok(api.post("/tokens", json={"name": "T"}))["token"], key_of(ok(api.post("/invitations"))), PASSWORD]
    stored = str(installation.database.call(lambda db: [db.execute(t.select()).all() for t in METADATA.sorted_tables]))
    assert "$argon2id$" in stored
    assert not any(secret in stored for secret in [*secrets, *browser.cookies.values()])


def test_the_first_start_prints_a_link_that_signs_the_owner_in_once(new_database, tmp_path, browser_of):
    with Server(data=tmp_path, database_url=new_database(), job_slots=0) as server:
        link, owner, later = re.search(r"http\S+/welcome/\S+", server.output)[0], browser_of(), browser_of()
        owner.base_url = later.base_url = f"{server.url}/api/v1"
        for guess in ("", "owner", "admin"):
            refused(sign_in(later, "owner", guess), 401)
        assert owner.get(link).headers["location"] == "/"
        account = ok(owner.get("/me"))
        assert (account["admin"], account["has_password"]) == (True, False)
        assert later.get(link).status_code == 404
        ok(owner.put("/me/password", json={"password": NEW}))

        server.settings["public_url"] = "https://treefall.example"
        server.restart()
        assert server.output.count("/welcome/") == 1
        response = later.post(
            "/session", json={"username": "owner", "password": NEW}, headers={"Host": "treefall.example"}
        )
        assert "Secure" in response.headers["set-cookie"]

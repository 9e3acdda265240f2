"""Review and approval, the activity record, and things to do."""

import hashlib
import json
from concurrent.futures import ThreadPoolExecutor

import pytest

from app import backup
from app.backup import METADATA
from tests.calls import analyse, edit, listen, ok, patch, refused, store
from tests.installation import Installation
from tests.processes import Server, treefall


@pytest.fixture
def cy(api_for):
    return api_for("cy")


@pytest.fixture
def path(api, bob, cy):
    return store(api, bob="viewer", cy="editor")


def ask(api, path, *reviewers, **more):
    """The new review's path."""
    return f"{path}/reviews/{ok(api.post(f'{path}/reviews', json={'reviewers': reviewers, **more}), 201)['id']}"


def decide(api, review, decision="approve", **more):
    return api.post(f"{review}/decisions", json={"decision": decision, **more})


def tasks(api):
    return [(task["kind"], task["text"]) for task in ok(api.get("/tasks"))["items"]]


def activity(api, path=""):
    return [(each["author"]["username"], each["summary"]) for each in ok(api.get(f"{path}/activity"))["items"]][::-1]


def test_a_revision_is_approved_when_all_have_approved_and_then_nothing_of_it_changes(api, bob, cy, path):
    result = analyse(api, path)["id"]
    review = ask(api, path, "bob", "Cy", revision=1, name="Rev A", message="Please")
    assert tasks(bob) == tasks(cy) == [("review", "Please")]
    refused(decide(api, review), 403)
    assert ok(decide(bob, review, comment="Checked"))["status"] == "open"
    refused(decide(bob, review), 409)
    assert ok(api.get(f"{path}/approval")) == {"approval": None}
    unseen = analyse(api, path, cutoff=0.07)["id"]
    assert ok(decide(cy, review))["status"] == "approved"
    assert (tasks(bob), tasks(cy), tasks(api)) == ([], [], [("approved", "Rev A")])

    signed = ok(api.get(f"{path}/approval"))["approval"]
    assert [signed["prepared"]["name"], signed["checked"][0]["name"], signed["approved"]["name"]] == [
        "Ada",
        "Bob",
        "Cy",
    ]
    assert signed["results"] == [result]
    for document in (api.get(f"{review}/document"), api.get(f"{path}/export", params={"format": "json"})):
        assert hashlib.sha256(document.content).hexdigest() == signed["fingerprint"]

    ok(edit(api, path, patch("events", "a", description="Moved on")))
    ok(cy.patch("/me", json={"name": "Someone else"}))
    refused(api.delete(f"{path}/revisions/1/version"), 409)
    refused(api.put(f"{path}/revisions/1/version", json={"name": "Rev B"}), 409)
    refused(api.put(f"{path}/revisions/2/version", json={"name": "rev a"}), 409)
    refused(api.delete(f"/analyses/{result}"), 409)
    refused(api.post(f"{review}/withdraw"), 409)
    refused(decide(bob, review, "request-changes"), 409)
    refused(api.post(f"{path}/reviews", json={"revision": 1, "reviewers": ["bob"]}), 409)
    ok(api.delete(f"/analyses/{unseen}"))
    assert ok(api.get(f"{path}/approval"))["approval"] == signed
    assert ok(api.get(ask(api, path, "bob")))["baseline"] == 1
    assert ok(api.post(f"{path}/live", params={"revision": 1}))["revision"] == 1


def test_a_result_is_reviewed_if_only_wording_has_changed_since_it_was_run(api, bob, path):
    analyse(api, path)
    ok(edit(api, path, patch("events", "a", failure={"model": "probability", "probability": 0.5})))
    result = analyse(api, path)["id"]
    ok(edit(api, path, patch("events", "b", data_source="Site log"), revision=2))
    assert ok(decide(bob, ask(api, path, "bob")))["results"] == [result]


def test_a_request_for_changes_ends_the_review_and_goes_to_its_author(api, bob, cy, path):
    with listen(api, path) as events:
        review = ask(api, path, "bob", "cy")
        events.next("reviews")
    assert "under review already" in refused(cy.post(f"{path}/reviews", json={"reviewers": ["bob"]}), 409)
    assert ok(decide(bob, review, "request-changes", comment="A is too low"))["status"] == "changes-requested"
    refused(decide(cy, review), 409)
    assert (tasks(api), tasks(cy)) == ([("changes-requested", "A is too low")], [])
    again = ask(api, path, "bob")
    assert tasks(api) == []
    refused(bob.delete(f"/tasks/{ok(bob.get('/tasks'))['items'][0]['id']}"), 409)
    assert ok(api.post(f"{again}/withdraw"))["status"] == "withdrawn"
    assert tasks(bob) == []


def test_nobody_approves_before_the_results_are_in(fresh):
    with Server(**fresh.location, job_slots=0) as server:
        api, bob = fresh.client(server, "ada"), fresh.client(server, "bob")
        path = store(api, bob="viewer")
        review, job = ask(api, path, "bob"), api.post(f"{path}/analyses", json={}).json()["id"]
        assert "still running" in refused(decide(bob, review), 409)
        api.post(f"/analyses/{job}/cancel").raise_for_status()
        assert ok(decide(bob, review))["status"] == "approved"


def test_two_revisions_are_never_approved_under_one_name(api, bob, path):
    ok(edit(api, path, patch("events", "b", name="B1"), revision=1))
    first, second = (ask(api, path, "bob", revision=number, name="Issue A") for number in (1, 2))
    ok(decide(bob, first))
    assert "name of the approved revision 1" in refused(decide(bob, second), 409)
    assert ok(api.get(second))["decisions"] == []


def test_results_are_free_again_when_a_review_ends_without_approval(api, bob, cy, path):
    result = f"/analyses/{analyse(api, path)['id']}"
    review = ask(api, path, "bob", "cy")
    ok(decide(bob, review))
    refused(api.delete(result), 409)
    ok(decide(cy, review, "request-changes"))
    ok(api.delete(result))


def test_a_hand_over_leaves_an_approved_model_approved(api, bob, cy):
    path = store(bob, cy="viewer")
    ok(decide(cy, ask(bob, path, "cy")))
    ok(api.patch("/users/bob", json={"disabled": True}))
    ok(api.post("/users/bob/hand-over", json={"to": "cy"}))
    assert ok(cy.get(f"{path}/approval"))["approval"]
    assert activity(cy, path)[-1] == ("ada", "Handed over from bob to cy by an administrator")


def test_only_other_members_who_can_sign_in_are_asked(api, api_for, path):
    api_for("dee")
    ok(api.patch("/users/cy", json={"disabled": True}))
    refusals = (["Ada"], "your own"), (["bob", "dee"], "not a member"), (["cy"], "disabled"), ([], "at least 1 item")
    for reviewers, says in refusals:
        assert says in refused(api.post(f"{path}/reviews", json={"reviewers": reviewers}), 422)
    refused(api.post(f"{path}/reviews", json={"revision": 2, "reviewers": ["bob"]}), 404)


def test_approvals_at_the_same_moment_complete_the_review_once(api, bob, cy, path):
    review = ask(api, path, "bob", "cy")
    with ThreadPoolExecutor(2) as pool:
        statuses = pool.map(lambda who: ok(decide(who, review))["status"], [bob, cy])
    assert sorted(statuses) == ["approved", "open"]
    assert ok(api.get(review))["version"] == "Approved revision 1"


def test_a_link_shows_the_approval_of_the_latest_revision_only(api, api_for, bob, path):
    guest = api_for(None)
    guest.get(ok(api.put(f"{path}/link"))["url"])
    ok(decide(bob, ask(api, path, "bob")))
    assert ok(guest.get(f"{path}/approval"))["approval"]["revision"] == 1
    ok(edit(api, path, patch("events", "a", description="Moved on")))
    assert ok(guest.get(f"{path}/approval", params={"revision": 1})) == {"approval": None}
    refused(guest.post(f"{path}/live", params={"revision": 1}, headers={"X-Requested-With": "treefall"}), 403)


def test_a_mention_reaches_members_until_they_answer_or_dismiss_it(api, api_for, bob, cy, path):
    dee = api_for("dee")
    thread = ok(api.post(f"{path}/comments", json={"text": "Ask @Bob. Not @dee, @ada or me@cy"}))["id"]
    assert [len(tasks(who)) for who in (bob, cy, dee, api)] == [1, 0, 0, 0]
    ok(bob.post(f"{path}/comments/{thread}/replies", json={"text": "(@cy knows)"}))
    assert (tasks(bob), tasks(cy)) == ([], [("mention", "(@cy knows)")])
    task = ok(cy.get("/tasks"))["items"][0]
    assert (task["thread"], task["model_name"]) == (thread, "Motor")
    refused(bob.delete(f"/tasks/{task['id']}"), 404)
    ok(api.delete(f"{path}/members/cy"))
    assert tasks(cy) == []


def test_the_record_tells_of_sharing_names_reviews_and_deletions(api, bob, cy, path):
    ok(cy.put(f"{path}/revisions/1/version", json={"name": "Draft"}))
    ok(cy.delete(f"{path}/revisions/1/version"))
    ok(api.put(f"{path}/members/cy", json={"role": "viewer"}))
    ok(api.put(f"{path}/link"))
    ok(decide(bob, ask(api, path, "bob"), "request-changes"))
    ok(cy.delete(f"{path}/members/cy"))
    ok(api.delete(path))
    ok(api.post(f"{path}/untrash"))
    assert activity(bob, path) == [
        ("ada", "Shared with bob as viewer"),
        ("ada", "Shared with cy as editor"),
        ("cy", "Named revision 1 “Draft”"),
        ("cy", "Removed the name “Draft” from revision 1"),
        ("ada", "Changed the role of cy from editor to viewer"),
        ("ada", "Created the read-only link"),
        ("ada", "Asked bob to review revision 1"),
        ("bob", "Asked for changes to revision 1"),
        ("cy", "Left the model"),
        ("ada", "Moved the model to the trash"),
        ("ada", "Took the model out of the trash"),
    ]


def test_administrators_see_resets_hand_overs_and_deletions_but_no_names_of_models(installation, api, bob, cy):
    path = store(bob)
    ok(api.post("/users/bob/password-reset"))
    ok(api.patch("/users/bob", json={"disabled": True}))
    ok(api.post("/users/bob/hand-over", json={"to": "cy"}))
    ok(cy.delete(path))
    ok(cy.delete(f"{path}/trash"))
    assert activity(api) == [
        ("ada", "Made a password reset link for bob"),
        ("ada", "Disabled bob"),
        ("ada", "Handed 1 model over from bob to cy"),
        ("cy", f"Deleted the model {path.split('/')[-1]} for good"),
    ]
    assert treefall("reset-password", "--user", "cy", **installation.location).returncode == 0
    assert ok(api.get("/activity"))["items"][0]["author"] is None


def test_a_review_from_the_command_line(installation, server, path):
    def command(username, *arguments):
        done = treefall(*arguments, "--url", server.url, "--token", installation.secret(username))
        assert done.returncode == 0, done.stderr
        return done.stdout.strip()

    model = path.split("/")[-1]
    review = command("ada", "review", model, "bob", "--name", "Rev A")
    assert command("bob", "decide", model, review, "approve") == "approved"
    assert command("cy", "reviews", model).split("\t")[:3] == [review, "1", "approved"]
    assert json.loads(command("cy", "activity", model, "--json"))[0]["action"] == "approved"


def test_a_backup_carries_the_reviews_and_their_records(installation, api, bob, path, new_database, tmp_path):
    ok(decide(bob, ask(api, path, "bob")))
    (file := tmp_path / "backup").write_bytes(b"".join(backup.dump(installation.database)))
    restored = Installation(tmp_path / "data", new_database(), keep=True)
    backup.load(restored.database, file)
    for name in ("reviews", "reviewers", "decisions", "tasks", "activity", "revisions"):
        rows = [
            each.database.call(lambda db, table: sorted(map(repr, db.execute(table.select()))), METADATA.tables[name])
            for each in (installation, restored)
        ]
        assert rows[0] == rows[1] != []
    restored.close()

"""Every route against every kind of caller. The routes come from the application, so a new one cannot be missed."""

import re

import pytest
from fastapi.routing import iter_route_contexts

from app.backup import METADATA
from app.server import API, route_table
from tests.calls import analyse, event, motor, ok, store
from tests.installation import PASSWORD

ON_A_MODEL = ("guest", "viewer", "editor", "owner")
ROUTES = [
    (route.name, min(route.methods), route.path) for route in iter_route_contexts(route_table().routes) if route.methods
]
NEW_EVENT = {"collection": "events", "id": "e", "after": event("E")}
LONG = "a long enough password"


def upload(name, text):
    return {"files": {"file": (name, text.encode())}}


# Route -> the least caller who may use it, and a request that then succeeds.
RULES = {
    "openapi": ("anyone", {}),
    "get_schema": ("anyone", {}),
    "health": ("anyone", {}),
    "GET /sign-in": ("anyone", {}),
    "GET /api/docs": ("anyone", {}),
    "sign_in": ("anyone", {"json": {"username": "ada", "password": PASSWORD}}),
    # These are guarded by a key, and not by who asks. Their own tests use the right one.
    "accept_invitation": ("key", {"json": {"key": "wrong", "username": "new", "password": LONG}}),
    "accept_password_reset": ("key", {"json": {"key": "wrong", "password": LONG}}),
    "GET /invitation/{key}": ("key", {}),
    "GET /reset/{key}": ("key", {}),
    "GET /shared/{key}": ("key", {}),
    "GET /welcome/{key}": ("key", {}),
    # Single sign-on is off here, which answers as a wrong key does. Its own tests turn it on.
    "GET /sign-on": ("key", {}),
    "GET /sign-on/return": ("key", {}),
    "link_sign_on": ("user", {}),
    "unlink_sign_on": ("user", {}),
    "get_sign_on": ("user", {}),
    "list_tasks": ("user", {}),
    "dismiss_task": ("user", {}),
    "GET /": ("user", {}),
    "GET /trash": ("user", {}),
    "GET /account": ("user", {}),
    "sign_out": ("user", {}),
    "get_account": ("user", {}),
    "update_account": ("user", {"json": {"name": "Someone"}}),
    "change_password": ("user", {"json": {"current": PASSWORD, "password": PASSWORD}}),
    "list_tokens": ("user", {}),
    "create_token": ("user", {"json": {"name": "Script"}}),
    "revoke_token": ("user", {}),
    "list_people": ("user", {}),
    "list_models": ("user", {}),
    "add_model": ("user", {"json": motor()}),
    "import_model": ("user", upload("m.json", '{"name": "M"}')),
    "preview_model_import": ("user", upload("m.csv", "Name,Type,Inputs,Probability\nT,OR,A,\nA,,,0.1\n")),
    "list_example_models": ("user", {}),
    "copy_example": ("user", {}),
    "list_formats": ("user", {}),
    "get_template": ("user", {}),
    "GET /admin": ("admin", {}),
    "list_administration_activity": ("admin", {}),
    "list_users": ("admin", {}),
    "update_user": ("admin", {"json": {"disabled": False}}),
    "create_password_reset": ("admin", {}),
    "count_stranded_models": ("admin", {}),
    "hand_over_models": ("admin", {"json": {"to": "stranger"}}),
    "list_invitations": ("admin", {}),
    "create_invitation": ("admin", {}),
    "withdraw_invitation": ("admin", {}),
    "GET /models/{model_id}": ("guest", {}),
    "GET /models/{model_id}/report": ("guest", {}),
    "get_model": ("guest", {}),
    "export_model": ("guest", {}),
    "list_export_warnings": ("guest", {}),
    "get_live_values": ("guest", {}),
    "stream_changes": ("guest", {}),
    "get_news": ("guest", {}),
    "list_analyses": ("guest", {}),
    "get_analysis": ("guest", {}),
    "get_analysed_document": ("guest", {}),
    "page_cut_sets": ("guest", {}),
    "explain_cut_set": ("guest", {}),
    "list_current_analyses": ("guest", {}),
    "export_cut_sets": ("guest", {}),
    "export_combinations": ("guest", {}),
    "export_result": ("guest", {}),
    "export_workbook": ("guest", {}),
    "get_approval": ("guest", {}),
    "list_activity": ("viewer", {}),
    "list_reviews": ("viewer", {}),
    "get_review": ("viewer", {}),
    "get_reviewed_document": ("viewer", {}),
    "decide_review": ("viewer", {"json": {"decision": "approve"}}),  # one who was asked to review
    "list_component_types": ("viewer", {}),
    "list_type_updates": ("viewer", {}),
    "duplicate_model": ("viewer", {}),
    "start_analysis": ("viewer", {}),
    "list_presence": ("viewer", {}),
    "report_presence": ("viewer", {"json": {"client": "tab"}}),
    "list_revisions": ("viewer", {}),
    "get_revision": ("viewer", {}),
    "compare_revisions": ("viewer", {"params": {"before": 1}}),
    "list_members": ("viewer", {}),
    "list_comments": ("viewer", {}),
    "add_comment": ("viewer", {"json": {"text": "Why?"}}),
    "answer_comment": ("viewer", {"json": {"text": "Because."}}),
    "resolve_comment": ("viewer", {"json": {"resolved": True}}),
    "replace_model": ("editor", {"json": {"revision": 1, "document": {**motor(), "name": "Other"}}}),
    "edit_model": ("editor", {"json": {"id": "e1", "revision": 1, "changes": [NEW_EVENT]}}),
    "rename_model": ("editor", {"json": {"name": "Other"}}),
    "import_lopa_table": ("editor", upload("l.csv", "Consequence,Cause,Frequency\nFire,Leak,0.1\n")),
    "import_barriers": ("editor", upload("b.csv", "Barrier,Owner\nAlarm,Operations\n")),
    "import_causes": ("editor", upload("c.csv", "Category,Cause,Domain,Events\nImpact,I1,,A\n")),
    "import_event_data": ("editor", upload("e.csv", "Name,Probability\nA,0.5\n")),
    "read_equations": ("editor", {"json": {"text": "X = A * B"}}),
    "name_version": ("editor", {"json": {"name": "Issued"}}),
    "unname_version": ("editor", {}),
    "restore_revision": ("editor", {}),
    "request_review": ("editor", {"json": {"revision": 1, "reviewers": ["viewer"]}}),
    "take_component_types": ("editor", {}),
    "cancel_analysis": ("editor", {}),  # another's
    "delete_analysis": ("editor", {}),
    "delete_comment": ("owner", {}),  # another's
    "withdraw_review": ("owner", {}),  # another's
    "set_member": ("owner", {"json": {"role": "editor"}}),
    "remove_member": ("owner", {}),
    "get_link": ("owner", {}),
    "open_link": ("owner", {}),
    "revoke_link": ("owner", {}),
    "trash_model": ("owner", {}),
    "untrash_model": ("owner", {}),
    "delete_model": ("owner", {}),
}


def rule_name(name, method, path):
    return name if path.startswith((API, "/health")) else f"{method} {path}"


def test_every_route_has_a_rule():
    assert sorted(rule_name(*route) for route in ROUTES) == sorted(RULES)


def expected(caller, needed):
    """The status of the refusal, or None."""
    if needed in ("anyone", "key"):
        return None
    if caller in ("nobody", "forger") or (caller == "guest" and needed not in ON_A_MODEL):
        return 401
    if needed in ON_A_MODEL:
        return 404 if caller not in ON_A_MODEL else 403 if ON_A_MODEL.index(caller) < ON_A_MODEL.index(needed) else None
    return 403 if needed == "admin" and caller != "admin" else None


class World:
    """A model of another person's making, and a client for each kind of caller."""

    def __init__(self, api_for, name, path):
        self.name, self.path, self.maker = name, path, api_for("maker")
        self.callers = {who: api_for(who) for who in ("stranger", "viewer", "editor", "owner")}
        self.callers |= {
            "admin": api_for("ada"),
            "nobody": api_for(None),
            "forger": api_for(None),
            "guest": api_for(None),
        }
        self.callers["forger"].headers["Authorization"] = "Bearer tf_made-up"
        self.callers["guest"].headers["X-Requested-With"] = "treefall"

    def furnish(self):
        self.model = store(self.maker, **{role: role for role in ON_A_MODEL[1:]})
        self.callers["guest"].get(ok(self.maker.put(f"{self.model}/link"))["url"])
        self.ids = {"model_id": self.model.split("/")[-1], "username": "maker", "revision": 1, "name": "events"}
        self.ids["key"] = "motor" if self.name == "copy_example" else "wrong"
        if "{comment_id}" in self.path:
            self.ids["comment_id"] = ok(self.maker.post(f"{self.model}/comments", json={"text": "Hello"}))["id"]
        if "{review_id}" in self.path:
            asked = {"revision": 1, "reviewers": ON_A_MODEL[1:]}
            self.ids["review_id"] = ok(self.maker.post(f"{self.model}/reviews", json=asked))["id"]
        if self.name == "take_component_types":
            self.library = store(self.maker, editor="viewer", owner="viewer").split("/")[-1]
        if self.name == "dismiss_task":
            shared = store(self.maker, **dict.fromkeys(("stranger", "ada", *ON_A_MODEL[1:]), "viewer"))
            ok(self.maker.post(f"{shared}/comments", json={"text": "@stranger @ada @viewer @editor @owner"}))
        if "{invitation_id}" in self.path:
            self.ids["invitation_id"] = ok(self.callers["admin"].post("/invitations"))["id"]
        if self.name == "hand_over_models":
            ok(self.callers["admin"].patch("/users/maker", json={"disabled": True}))
        if "{analysis_id}" in self.path:
            options = {"kind": "recovery", "recovery": "[BC]"} if "combinations" in self.path else {}
            self.ids["analysis_id"] = analyse(self.maker, self.model, **options)["id"]

    def ask(self, caller, method, request):
        client = self.callers[caller]
        tokens = client.get("/tokens").json().get("items") if "{token_id}" in self.path else None
        tasks = client.get("/tasks").json().get("items") if "{task_id}" in self.path else None
        if self.name == "take_component_types":
            request = {"json": {"library": self.library}}
        path = self.path.format(
            **self.ids, task_id=tasks[0]["id"] if tasks else "none", token_id=tokens[0]["id"] if tokens else "none"
        )
        with client.stream(method, str(client.base_url.join(path)), **request) as response:
            if "event-stream" not in response.headers.get("content-type", ""):
                response.read()
            return response


def everything(installation):
    tables = [table for table in METADATA.sorted_tables if table.name != "credentials"]
    return installation.database.call(lambda db: [sorted(map(repr, db.execute(table.select()))) for table in tables])


@pytest.mark.parametrize(("name", "method", "path"), ROUTES, ids=[rule_name(*route) for route in ROUTES])
def test_route_against_every_caller(installation, api_for, name, method, path):
    needed, request = RULES[rule_name(name, method, path)]
    world = World(api_for, name, path)
    world.furnish()
    refusals = {caller: expected(caller, needed) for caller in world.callers}

    before = everything(installation)
    for caller, status in refusals.items():
        if status:
            response = world.ask(caller, method, request)
            if status == 401 and not path.startswith(API):
                assert re.match(r"/sign-in\b", response.headers["location"]), caller
            else:
                assert response.status_code == status, (caller, response.text)
            assert "Motor" not in response.text
    assert everything(installation) == before

    for number, caller in enumerate(caller for caller, status in refusals.items() if status is None):
        if number and method != "GET" and needed in ON_A_MODEL:
            world.furnish()
        if name == "delete_model":
            ok(world.maker.delete(world.model))
        response = world.ask(caller, method, request)
        signed_in_already = response.status_code == 303 and response.headers["location"] == "/"
        not_found = needed == "key" or name in ("link_sign_on", "unlink_sign_on")
        assert signed_in_already or (response.status_code == 404 if not_found else response.is_success), caller

"""The OpenAPI description is complete, and requests generated from it never make the server fail."""

import subprocess
import sys
from pathlib import Path

from app.server import openapi_document
from tests.calls import analyse, edit, ok, patch, store


def test_every_answer_is_typed_and_every_list_is_paged():
    for path, operations in openapi_document()["paths"].items():
        for method, operation in operations.items():
            answers = operation["responses"]
            assert answers["4XX"]["content"]["application/json"]["schema"]["$ref"].endswith("/ErrorBody")
            [(status, answer)] = [(status, answer) for status, answer in answers.items() if status.startswith("2")]
            schemas = [content.get("schema") for content in answer.get("content", {}).values()]
            assert status == "204" or (schemas and all(schemas)), (method, path)
            assert all(schema.get("type") != "array" for schema in schemas), (method, path)


def test_schemathesis_finds_no_server_error(installation, server, api, api_for, tmp_path):
    api_for("bob")
    path = store(api)
    ok(edit(api, path, patch("events", "a", description="Changed")))
    known = {
        "model_id": path.split("/")[-1],
        "analysis_id": analyse(api, path)["id"],
        "comment_id": ok(api.post(f"{path}/comments", json={"text": "Hello"}))["id"],
        "username": "bob",
    }
    # Real ids take the generated bodies past the check of rights.
    pins = "".join(f'"path.{name}" = "{value}"\n' for name, value in known.items())
    (tmp_path / "schemathesis.toml").write_text(f"[parameters]\n{pins}")
    # A stream never ends, and the others would take away what the rest need.
    left_out = ("stream_changes", "trash_model", "revoke_token", "delete_analysis", "delete_comment")
    command = [
        *(Path(sys.executable).with_name("schemathesis"), "run", f"{server.url}/api/v1/openapi.json"),
        *("--header", f"Authorization: {api.headers['Authorization']}"),
        *("--checks", "not_a_server_error,status_code_conformance,content_type_conformance"),
        *("--phases", "fuzzing", "--max-examples", "12", "--seed", "1", "--no-shrink"),
        *("--suppress-health-check", "all", "--generation-database", "none"),
        *(f"--exclude-operation-id={name}" for name in left_out),
    ]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-8000:] + done.stderr[-2000:]
    assert ok(api.get(path))["revision"] > 2

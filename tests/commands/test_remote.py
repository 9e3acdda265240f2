import json

import pytest

from app.client import ApiError, Client
from tests.calls import document_of, edit, motor, ok, patch
from tests.processes import free_port, treefall


@pytest.fixture
def run(installation, server, tmp_path):
    (tmp_path / "motor.json").write_text(json.dumps(motor()))
    token = installation.secret("ada")
    return lambda *arguments: treefall(*arguments, cwd=tmp_path, url=server.url, token=token)


def test_pull_and_push_keep_what_others_changed_meanwhile(run, api, tmp_path):
    model = run("push", "motor.json").stdout.strip()
    revision = run("pull", model, "mine.json").stdout.strip()
    ok(edit(api, f"/models/{model}", patch("events", "a", name="Theirs")))
    (tmp_path / "mine.json").write_text((tmp_path / "mine.json").read_text().replace('"B"', '"Mine"'))
    assert "--revision" in run("push", "mine.json", "--model", model).stderr
    assert run("push", "mine.json", "--model", model, "--revision", revision).stdout.strip() == model
    assert [each["name"] for each in document_of(api, f"/models/{model}")["events"].values()] == [
        "Theirs",
        "Mine",
        "C",
        "D",
    ]


def test_run_uploads_analyses_and_fetches(run, tmp_path):
    done = run("run", "motor.json", "--json", "--limit", "1", "--option", "top=G1", "--csv", "sets.csv")
    assert json.loads(done.stdout)["value"] == pytest.approx(0.116)
    assert len((tmp_path / "sets.csv").read_text().splitlines()) == 3
    assert "0.2044" in run("run", "motor.json").stdout
    failed = run("run", "motor.json", "--top", "Nowhere")
    assert (failed.returncode, "Nowhere" in failed.stderr) == (1, True)


def test_run_does_not_write_over_its_model(run, tmp_path):
    assert "is also being read" in run("run", "motor.json", "--csv", "motor.json").stderr
    assert json.loads((tmp_path / "motor.json").read_text()) == motor()


def test_the_client_raises_the_servers_errors(installation, server):
    with Client(server.url, installation.secret("ada")) as client:
        model = client.upload(("motor.json", json.dumps(motor()).encode()))["id"]
        assert [each["id"] for each in client.models("motor")] == [model]
        assert client.analyze(model, cutoff=0.07)["count"] == 2
        with pytest.raises(ApiError) as refusal:
            client.get("unknown")
        assert (refusal.value.status, refusal.value.code) == (404, "not-found")
    with Client(f"http://127.0.0.1:{free_port()}", "any") as client, pytest.raises(ApiError, match="Cannot reach"):
        client.get("any")


def test_groups_are_saved_as_csv_without_cut_sets(run, tmp_path):
    done = run("run", "motor.json", "--group", "C,D", "--no-cut-sets", "--csv", "groups.csv")
    assert done.returncode == 0, done.stderr
    assert "Fussell-Vesely" in (tmp_path / "groups.csv").read_text(encoding="utf-8")

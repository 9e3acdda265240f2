"""Docker is not needed: the files are checked, and the compose file's commands are run as plain processes."""

import contextlib
import re
import subprocess
import sys

import httpx
import pytest
import yaml

from app.settings import Settings
from tests.calls import analyse, store
from tests.processes import ROOT, Process, free_port, treefall, wait_until

SERVICES = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]
DOCKERFILE = (ROOT / "Dockerfile").read_text()


def test_every_service_is_checked_and_waits_for_the_database():
    assert set(SERVICES) == {"db", "web", "worker"}
    assert all(service["healthcheck"]["test"][0] == "CMD" for service in SERVICES.values())
    for name in ("web", "worker"):
        assert SERVICES[name]["depends_on"] == {"db": {"condition": "service_healthy"}}
        settings = {
            key.removeprefix("TREEFALL_").lower() for key in SERVICES[name]["environment"] if key != "PGPASSWORD"
        }
        assert settings <= set(Settings.model_fields)


def test_every_setting_passes_but_those_that_the_file_itself_decides():
    given = [item for name in ("web", "worker") for item in SERVICES[name]["environment"].items()]
    passed = {key.removeprefix("TREEFALL_").lower() for key, value in given if value.startswith(f"${{{key}:-")}
    assert set(Settings.model_fields) - passed == {"data", "database_url", "host", "port"}


def test_the_memory_limits_add_up_as_the_manual_says():
    limits = {name: int(re.fullmatch(r"\$\{\w+:-(\d+)g\}", each["mem_limit"])[1]) for name, each in SERVICES.items()}
    total = limits["db"] + limits["web"] + 3 * limits["worker"]
    assert f"three workers need {total} GB" in (ROOT / "docs" / "deployment.md").read_text()


def test_workers_can_be_scaled_and_only_the_web_server_is_published():
    assert [name for name, service in SERVICES.items() if {"ports", "container_name"} & set(service)] == ["web"]


def test_the_password_must_come_from_the_environment():
    passwords = [value for each in SERVICES.values() for key, value in each["environment"].items() if "PASSWORD" in key]
    assert len(passwords) == 3
    assert all(value.startswith("${POSTGRES_PASSWORD:?") for value in passwords)


def test_the_image_runs_as_a_user_and_is_built_from_all_that_the_wheel_needs():
    assert re.findall(r"^USER (\S+)", DOCKERFILE, re.MULTILINE) == ["10001"]
    assert 'ENTRYPOINT ["treefall"]' in DOCKERFILE
    copied = set(re.findall(r"^!(\S+)", (ROOT / ".dockerignore").read_text(), re.MULTILINE))
    assert copied >= {"app", "static", "templates", "migrations", "pyproject.toml", "hatch_build.py", "README.md"}
    assert all((ROOT / name).exists() for name in copied)


def test_the_services_run_as_plain_processes(postgres, tmp_path, monkeypatch):
    port, database = free_port(), postgres.create_database().rsplit("/", 1)[1]
    monkeypatch.setenv("PGPASSWORD", postgres.password)
    places = {
        "db:5432/treefall": f"127.0.0.1:{postgres.port}/{database}",
        "0.0.0.0": "127.0.0.1",
        "8420": str(port),
        "/tmp/": f"{tmp_path}/",
    }

    def here(text):
        text = re.sub(r"\$\{\w+:-(.*?)\}", r"\1", text)
        return re.sub("|".join(map(re.escape, places)), lambda found: places[found[0]], text)

    def settings(name):
        given = SERVICES[name]["environment"].items()
        return {key.removeprefix("TREEFALL_"): here(value) for key, value in given if key.startswith("TREEFALL_")}

    def healthy(name):
        check = [sys.executable, *map(here, SERVICES[name]["healthcheck"]["test"][2:])]
        return subprocess.run(check, capture_output=True).returncode == 0

    assert not (healthy("web") or healthy("worker"))
    with contextlib.ExitStack() as running:
        processes = [
            Process([*map(here, SERVICES[name]["command"])], **settings(name)) for name in ("web", "worker", "worker")
        ]
        for process in processes:
            running.enter_context(process)
        wait_until(lambda: healthy("web") and healthy("worker"), 120, "the health checks")
        token = treefall("token", "--user", "script", **settings("web")).stdout.strip()
        headers = {"Authorization": f"Bearer {token}"}
        with httpx.Client(base_url=f"http://127.0.0.1:{port}/api/v1", headers=headers, timeout=60) as api:
            assert analyse(api, store(api))["value"] == pytest.approx(0.2044)
        assert all(process.running for process in processes)
    assert [process.process.returncode for process in processes[1:]] == [0, 0]

"""Awkward databases, little memory, and neighbours on one host."""

import contextlib
import logging
import resource
import subprocess
import sys
from types import SimpleNamespace
from urllib.parse import quote

import httpx
import psycopg
import pytest
from psycopg import sql

from app import settings
from app.commands.installation import _WithoutSecrets
from app.database import open_database
from app.errors import TreefallError
from app.jobs import worker
from app.jobs.queue import JobQueue
from app.settings import Settings
from app.web.engine_status import EngineStatus
from tests.calls import analyse, document_of, ok, reach, start, store
from tests.installation import PASSWORD, Installation
from tests.processes import ROOT, TREEFALL, Server, environment


def test_a_url_with_spaces_and_a_database_in_sql_ascii_work(postgres, tmp_path):
    password = "open sesame+1@/%"
    with psycopg.connect(postgres.url("postgres"), autocommit=True) as connection:
        connection.execute(sql.SQL("CREATE ROLE awkward LOGIN PASSWORD {}").format(password))
        connection.execute("CREATE DATABASE awkward OWNER awkward ENCODING 'SQL_ASCII' TEMPLATE template0")
    url = f"postgresql://awkward:{quote(password, safe='')}@127.0.0.1:{postgres.port}/awkward"
    installation = Installation(tmp_path, f"{url}?options=-c%20lock_timeout%3D60000")
    with contextlib.closing(installation), Server(**installation.location, job_slots=1) as server:
        api = installation.client(server, "ada")
        assert document_of(api, store(api, {"name": "冷却 Kühlung"}))["name"] == "冷却 Kühlung"
        assert [model["name"] for model in ok(api.get("/models", params={"search": "KÜHL"}))["items"]] == [
            "冷却 Kühlung"
        ]
        assert analyse(api, store(api))["value"] == pytest.approx(0.2044)
    assert "sesame" not in server.output


@pytest.mark.parametrize("password", ["wrong%20sesame", "p@sesame", "p@sesame/x", "p@sesame?x", "p@x:sesame"])
def test_a_url_that_does_not_work_gives_one_line_without_its_password(postgres, password):
    with pytest.raises(TreefallError) as refusal:
        open_database(Settings(database_url=f"postgresql://treefall:{password}@127.0.0.1:{postgres.port}/postgres"))
    assert "sesame" not in refusal.value.message
    assert "\n" not in refusal.value.message


def test_an_escaped_at_sign_in_the_name_does_not_excuse_a_bare_one_in_the_password():
    with pytest.raises(TreefallError, match="write an @ in the password as %40"):
        open_database(Settings(database_url="postgresql://me%40corp:p@sesame@127.0.0.1:1/postgres"))


def test_a_url_with_a_bad_option_is_refused_in_words():
    with pytest.raises(TreefallError, match="hosts or ports"):
        open_database(Settings(database_url="postgresql://ada:sesame@/name?host=127.0.0.1&port=many"))


def test_the_log_hides_passwords_even_in_a_traceback(monkeypatch):
    monkeypatch.setenv("TREEFALL_DATABASE_URL", "postgresql://ada:open%20sesame@db/name?sslpassword=of-the-key")
    monkeypatch.setenv("PGPASSWORD", "another one")
    error = ValueError("open sesame, open%20sesame, of-the-key and another one")
    record = logging.makeLogRecord({"msg": "Failed", "exc_info": (ValueError, error, None)})
    assert _WithoutSecrets().format(record) == "Failed\nValueError: ***, ***, *** and ***"


def test_no_lease_is_reclaimed_until_its_holder_has_had_time_to_renew_it(fresh, monkeypatch):
    """The worker's clock is the test's. Each sweep moves it on a second, and one of them by an outage too."""
    clock, reclaiming = SimpleNamespace(now=0), []
    queue = JobQueue(fresh.database)

    def sweep(*_, reclaim):
        reclaiming.append(reclaim)
        if len(reclaiming) == 40:
            sweeper.stopping.set()

    def wait(seconds):
        clock.now += seconds + 16 * (len(reclaiming) == 20)

    monkeypatch.setattr(worker, "time", SimpleNamespace(monotonic=lambda: clock.now))
    monkeypatch.setattr(worker.leases, "sweep", sweep)
    sweeper = worker.Worker(fresh.database, queue, Settings(job_slots=0), EngineStatus([]))
    monkeypatch.setattr(sweeper.stopping, "wait", wait)
    with contextlib.closing(queue):
        sweeper._sweep()
    assert reclaiming == ([False] * 16 + [True] * 4) * 2


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux counts a stack against this limit")
def test_an_analysis_runs_under_a_limit_on_memory():
    def limit():
        resource.setrlimit(resource.RLIMIT_DATA, (960_000 * 1024, 960_000 * 1024))

    command = [*TREEFALL, "analyze", ROOT / "app" / "examples" / "repeated-event.json", "--json"]
    done = subprocess.run(command, env=environment(), preexec_fn=limit, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert '"count":3' in done.stdout


@pytest.mark.slow
def test_an_engine_that_does_not_load_is_reported_everywhere(tmp_path, monkeypatch):
    (tmp_path / "llvmlite.py").write_text("raise MemoryError")
    monkeypatch.setattr("tests.processes.ROOT", f"{tmp_path}:{ROOT}")
    monkeypatch.setattr(Server, "_healthy", lambda server: "Ctrl+C" in server.output)
    installation, cause = Installation(tmp_path / "data"), "The engine could not be loaded: there is too little memory."
    with contextlib.closing(installation), Server(**installation.location, job_slots=1) as server:
        api = installation.client(server, "ada")
        path, health = store(api), api.get(f"{server.url}/health")
        assert (health.status_code, health.json()["error"]["message"]) == (503, cause)
        assert ok(api.post(f"{path}/live"))["failure"] == cause
        assert reach(api, start(api, path), "failed")["error"]["message"] == cause
    assert cause in server.output
    assert "Ready" not in server.output


@pytest.mark.slow
def test_two_servers_on_one_host_leave_each_others_sessions_alone(tmp_path):
    with contextlib.ExitStack() as stack:
        browser, urls = stack.enter_context(httpx.Client(headers={"X-Requested-With": "treefall"}, timeout=60)), []
        for name in ("one", "two"):
            installation = stack.enter_context(contextlib.closing(Installation(tmp_path / name)))
            urls.append(stack.enter_context(Server(**installation.location, job_slots=0)).url + "/api/v1")
            ok(browser.post(f"{urls[-1]}/session", json={"username": "ada", "password": PASSWORD}))
        assert [browser.get(f"{url}/me").status_code for url in urls] == [200, 200]
        ok(browser.delete(f"{urls[0]}/session"))
        assert [browser.get(f"{url}/me").status_code for url in urls] == [401, 200]


@pytest.mark.parametrize(("slots", "each"), [(0, 2048), (1, 2048), (2, 1536), (6, 512)])
def test_the_slots_share_the_memory_of_their_container(tmp_path, monkeypatch, slots, each):
    (tmp_path / "own").write_text("0::/system.slice/treefall.service\n")
    (tmp_path / "system.slice" / "treefall.service").mkdir(parents=True)
    (tmp_path / "system.slice" / "treefall.service" / "memory.max").write_text(f"{4 << 30}\n")
    (tmp_path / "system.slice" / "memory.max").write_text("max\n")
    monkeypatch.setattr(settings, "_CGROUPS", tmp_path)
    monkeypatch.setattr(settings, "_OWN_CGROUP", tmp_path / "own")
    monkeypatch.setattr(settings.psutil, "virtual_memory", lambda: SimpleNamespace(total=64 << 30))
    assert Settings(job_slots=slots).job_memory_mb == each

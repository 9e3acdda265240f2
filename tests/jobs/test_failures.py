"""Processes are killed in mid-work. A child that is suspended holds its job for as long as a test needs."""

import contextlib
import itertools
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import httpx
import psutil
import pytest

from tests.calls import analyse, change, document_of, edit, event, gate, listen, long_analysis, ok, reach, start, store
from tests.installation import Installation
from tests.processes import Postgres, Process, Server, wait_until

VALUE = pytest.approx(0.2044)


def has_ended(process):
    with contextlib.suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True


@contextlib.contextmanager
def held_job(api, path, runner):
    """A job that is running, and the child that has it."""
    analyse(api, path)
    [child] = runner.analysis_children()
    child.suspend()
    try:
        job = start(api, path)
        reach(api, job, "running")
        yield job, child
    finally:
        with contextlib.suppress(psutil.NoSuchProcess):
            child.resume()


@contextlib.contextmanager
def editing(api, path):
    """Adds events without pause, resending as the editor does. Then every acknowledged one must be there, once."""
    acknowledged, stop = [], threading.Event()

    def work():
        for key in (f"k{number}" for number in itertools.count()):
            while not stop.is_set():
                with contextlib.suppress(httpx.TransportError):
                    response = edit(api, path, change("events", key, None, event(key)), id=key)
                    if response.status_code != 503:
                        acknowledged.append((key, ok(response)["revision"]))
                        break
                stop.wait(0.05)
            if stop.wait(0.01):
                return

    def some_more():
        wanted = len(acknowledged) + 5
        wait_until(lambda: len(acknowledged) >= wanted or (writer.done() and writer.result()), what="more edits")

    with ThreadPoolExecutor(1) as pool:
        writer = pool.submit(work)
        try:
            some_more()
            yield
            some_more()
        finally:
            stop.set()
    keys, revisions = zip(*acknowledged, strict=True)
    assert set(keys) <= set(document_of(api, path)["events"])
    assert list(revisions) == list(range(2, len(keys) + 2))


def test_a_job_survives_the_killing_of_its_child(api, server):
    with held_job(api, store(api), server) as (job, child):
        child.kill()
    assert reach(api, job, "done")["value"] == VALUE


def test_cancel_stops_a_running_analysis_within_2_seconds(api, server):
    path = store(api)
    analyse(api, path)
    [child] = server.analysis_children()
    idle = child.cpu_times().user
    job = long_analysis(api)
    wait_until(lambda: child.cpu_times().user > idle + 1, what="the analysis to be at work")
    assert ok(api.post(f"{path}/live"))["gates"]["top"]["value"] == VALUE
    assert ok(api.post(f"{job}/cancel"))["status"] == "cancelled"
    asked = time.monotonic()
    wait_until(lambda: has_ended(child))
    assert time.monotonic() - asked < 2
    assert analyse(api, path)["value"] == VALUE
    assert ok(api.get(job))["status"] == "cancelled"


def test_jobs_over_their_limits_fail_with_advice_and_the_others_go_on(fresh, api, server):
    analyse(api, store(api))
    limit = server.analysis_children()[0].memory_info().rss // 2**20 + 80
    with Server(**fresh.location, job_slots=1, job_memory_mb=limit, job_seconds=120) as limited:
        api = fresh.client(limited, "ada")
        path, events = store(api), {f"e{number}": event(f"E{number}", 1e-9) for number in range(120_000)}
        large = store(api, {"name": "Large", "events": events, "gates": {"top": gate("TOP", "or", *events)}})
        hungry, modest = start(api, large), start(api, path)
        error = reach(api, hungry, "failed")["error"]
        assert (error["code"], "cut-off" in error["message"]) == ("memory-limit", True)
        assert reach(api, modest, "done")["value"] == VALUE

        limited.settings |= {"job_memory_mb": None, "job_seconds": 1}
        limited.restart()
        assert "time limit of 1 s" in reach(api, long_analysis(api), "failed")["error"]["message"]


def test_another_worker_takes_over_from_one_that_is_killed(fresh):
    settings = {**fresh.location, "job_lease_seconds": 2}
    with Server(**settings, job_slots=0) as server, Process(["worker", "--slots", "1"], **settings) as first:
        api = fresh.client(server, "ada")
        path = store(api)
        with held_job(api, path, first) as (job, child):
            first.kill()
        wait_until(lambda: has_ended(child), what="the orphan to end")
        with Process(["worker", "--slots", "2"], **fresh.location):
            others = [start(api, path, top=top) for top in ("G1", "G2") * 4]
            assert reach(api, job, "done")["value"] == VALUE
            assert [reach(api, other, "done")["value"] for other in others] == pytest.approx([0.116, 0.58] * 4)


def test_killing_the_web_server_loses_no_edit_and_no_job(fresh):
    with Server(**fresh.location, job_slots=1, job_lease_seconds=2) as server:
        api = fresh.client(server, "ada")
        path = store(api)
        with held_job(api, path, server) as (running, child), editing(api, path):
            queued = start(api, path)
            server.kill()
            child.kill()
            server.start()
        assert [reach(api, job, "done")["value"] for job in (running, queued)] == [VALUE, VALUE]


@pytest.mark.usefixtures("postgres")
def test_a_crash_of_postgres_loses_no_edit_no_job_and_no_stream(tmp_path):
    with Postgres(fsync=False) as cluster:
        installation = Installation(tmp_path, cluster.create_database())
        with contextlib.closing(installation), Server(**installation.location, job_slots=1) as server:
            api = installation.client(server, "ada")
            path, watched = store(api), store(api)
            with listen(api, watched) as events, held_job(api, path, server) as (running, child), editing(api, path):
                queued = start(api, path)
                cluster.crash()
                assert api.get(f"{server.url}/health").status_code == 503
                child.resume()
                cluster.start()
                saved = ok(edit(api, watched, change("events", "e", None, event("E"))))
                assert events.next("edit") == saved
            assert [reach(api, job, "done")["value"] for job in (running, queued)] == [VALUE, VALUE]
            assert analyse(api, path)["value"] == VALUE

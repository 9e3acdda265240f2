"""Live values are shared, streamed and worked out apart from the web process. Also the news for those who poll."""

import asyncio
import threading
from concurrent.futures import ThreadPoolExecutor
from itertools import islice

import psutil
import pytest

from app.analysis.live.queries import LiveQuery
from app.library.live import values
from app.library.live.process import Answer, Question
from app.web.engine_status import EngineStatus
from tests.calls import change, edit, event, listen, ok, patch, store
from tests.processes import wait_until


def test_streamed_changes_add_up_to_the_values_that_are_asked_for(api):
    path = store(api)
    edits = [
        patch("gates", "g2", type="and"),
        change("events", "e", None, event("E", 0.25)),
        change("events", "e", event("E", 0.25), None),
    ]
    with listen(api, path, values=True) as events:
        shown = events.next("values")
        assert shown["gates"]["top"]["value"] == pytest.approx(0.2044)
        for each in edits:
            ok(edit(api, path, each))
            changes = events.next("changed-values")
            assert "a" not in changes["events"]
            for field in ("gates", "events"):
                changes[field] = {key: value for key, value in (shown[field] | changes[field]).items() if value}
            shown |= changes
            assert shown == ok(api.post(f"{path}/live"))
    assert shown["gates"]["top"]["value"] == pytest.approx(0.1 + 0.9 * 0.2 * 0.12)


def test_a_large_models_values_are_not_streamed(api):
    path = store(api, {"name": "Large", "events": {f"e{number}": event(f"E{number}") for number in range(2001)}})
    with listen(api, path, values=True) as events:
        assert events.next("values") is None


def test_heartbeats_come_to_those_who_ask(api):
    with listen(api, store(api), heartbeat=0.1) as events:
        names = (name for name, _ in events if name != "presence")
        assert list(islice(names, 3)) == ["heartbeat"] * 3


def test_values_come_again_after_their_process_is_killed(api, server):
    path = store(api)
    [process] = [each for each in psutil.Process(server.process.pid).children() if "live.process" in each.cmdline()[-1]]
    process.kill()
    answer = wait_until(lambda: api.post(f"{path}/live").json().get("gates"), what="live values")
    assert answer["top"]["value"] == pytest.approx(0.2044)


def test_all_who_ask_share_one_answer_and_revisions_that_are_overtaken_are_skipped(monkeypatch):
    asked, go_on = [], threading.Event()

    class Process:
        def __init__(self, _settings):
            self.load, self.kill, self.is_alive = lambda: None, lambda: None, lambda: True

        def ask(self, question):
            asked.append(question.revision)
            go_on.wait(10)
            return Answer(question.revision, b"{}", complete=True)

    async def crowd():
        service = values.LiveValuesService(None, EngineStatus([]))
        running = asyncio.create_task(service.run())
        early = [asyncio.create_task(service.of_whole_model("model", 1)) for _ in range(5)]
        while not asked:
            await asyncio.sleep(0.001)
        late = [asyncio.create_task(service.of_whole_model("model", revision)) for revision in (1, 2, 4, 3)]
        await asyncio.sleep(0)
        go_on.set()
        answers = [*await asyncio.gather(*early, *late), await service.of_whole_model("model", 4)]
        answers.append(await service.answer(Question("model", 2, LiveQuery()), or_later=False))
        running.cancel()
        return [answer.revision for answer in answers]

    monkeypatch.setattr(values, "LiveProcess", Process)
    with ThreadPoolExecutor(1) as apart:  # Playwright may have left its own event loop running in this thread
        assert apart.submit(asyncio.run, crowd()).result() == [1] * 6 + [4] * 4 + [2]
    assert asked == [1, 4, 2]


def test_the_news_tells_what_the_stream_would(api, api_for):
    bob, guest = api_for("bob"), api_for(None)
    path = store(api, bob="viewer")
    before = ok(bob.get(f"{path}/news", params={"since": 1, "client": "his"}))
    saved = ok(edit(api, path, change("events", "e", None, event("E"))))
    ok(api.post(f"{path}/comments", json={"text": "Look"}))
    news = ok(bob.get(f"{path}/news", params={"since": 1}))
    assert (before["edits"], news["edits"], news["role"]) == ([], [saved], "viewer")
    assert news["changes"]["comments"] != before["changes"]["comments"]
    assert [person["client"] for person in news["people"]] == ["his"]
    assert ok(bob.get(f"{path}/news", params={"since": 99}))["edits"] is None
    guest.get(ok(api.put(f"{path}/link"))["url"])
    public = ok(guest.get(f"{path}/news", params={"since": 1}))
    assert (public["edits"], public["people"], list(public["changes"])) == (None, [], ["analyses"])


def test_those_who_ask_at_once_each_get_their_own_models_values(api):
    chances = [number / 100 for number in range(1, 17)]
    events = [event("E") | {"failure": {"model": "probability", "probability": chance}} for chance in chances]
    gates = {"top": {"name": "Top", "type": "or", "inputs": ["e"]}}
    paths = [store(api, {"name": "One event", "gates": gates, "events": {"e": each}}) for each in events]
    with ThreadPoolExecutor(8) as askers:
        answers = list(askers.map(lambda path: ok(api.post(f"{path}/live")), paths))
    assert [answer["gates"]["top"]["value"] for answer in answers] == pytest.approx(chances)

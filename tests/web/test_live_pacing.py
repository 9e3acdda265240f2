"""Live values give way when many are asked for at once."""

from concurrent.futures import ThreadPoolExecutor

import anyio

from app.web import kernels


def test_only_callers_that_had_to_wait_are_made_to_rest(monkeypatch):
    shared, rests, served, sleep = kernels.Kernels(), [], [], anyio.sleep

    async def rest(seconds):
        rests.append(seconds)

    async def call():
        async with shared.live_slot():
            await sleep(0.01)
            served.append(True)

    async def alone_and_then_in_a_crowd():
        for _ in range(3):
            await call()
        assert rests == []
        async with anyio.create_task_group() as crowd:
            for _ in range(10):
                crowd.start_soon(call)

    monkeypatch.setattr(kernels.anyio, "sleep", rest)
    with ThreadPoolExecutor(1) as pool:  # after a browser test, Playwright's loop is running in this thread
        pool.submit(anyio.run, alone_and_then_in_a_crowd).result()
    assert (len(served), len(rests), min(rests) > 0) == (13, 8, True)

"""Many people editing 500-element models at once, on Postgres, beside a long analysis.

python -m benchmarks.team [busy] [crowd] [--seconds 40] [--sqlite]
python -m benchmarks.team --endurance [--seconds 600]

`busy` is 50 editors on 10 models, with an edit a second each. `crowd` is 500 on 50 models, with one every 10 s each.
An edit has its live values when an editor has those of its revision or of a later one.

--endurance runs the crowd on two web processes and two workers. It kills one web process after a quarter of the time,
and the worker that has the analysis after half. Times are then printed but not judged.
"""

import argparse
import asyncio
import contextlib
import gc
import random
import resource
import statistics
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import psutil

from benchmarks.editors import Editor, Record, five_hundred_elements
from tests.calls import document_of, long_analysis, ok, reach, store
from tests.installation import Installation
from tests.processes import Postgres, Process, Server

_SETTLE_SECONDS = 60
_MOST_GROWTH = 1.05


class Load(NamedTuple):
    editors: int
    models: int
    interval: int
    targets_ms: tuple[int, int, int]
    """For a save, for it to be seen by others, and for its live values, at the 95th percentile."""


LOADS = {"busy": Load(50, 10, 1, (200, 500, 500)), "crowd": Load(500, 50, 10, (200, 500, 1000))}


@dataclass
class Rig:
    api: Any
    servers: list[Any]
    workers: list[Any]
    editors: list[Editor]
    job: str
    record: Record


def set_up(stack: contextlib.ExitStack, load: Load, options: argparse.Namespace) -> Rig:
    database_url = None if options.sqlite else stack.enter_context(Postgres()).create_database()
    installation = Installation(Path(stack.enter_context(tempfile.TemporaryDirectory())), database_url)
    stack.callback(installation.close)
    copies, location = range(2 if options.endurance else 1), installation.location
    servers = [stack.enter_context(Server(**location, job_slots=0)) for _ in copies]
    workers = [stack.enter_context(Process(["worker", "--slots", "1"], **location)) for _ in copies]
    for server in servers:
        installation.wait_for_kernels(server)
    api, record, editors = installation.client(servers[0], "ada"), Record(), []
    size, urls = load.editors // load.models, [server.url for server in servers]
    for first in range(0, load.editors, size):
        tokens = {number: installation.secret(f"user{number}") for number in range(first, first + size)}
        path = store(api, five_hundred_elements(), **{f"user{number}": "editor" for number in tokens})
        editors += [Editor(n, token, path, urls[::-1] if n % 2 else urls, record) for n, token in tokens.items()]
    job = long_analysis(api)
    reach(api, job, "running")
    return Rig(api, servers, workers, editors, job, record)


def own_processes(server: Any) -> list[psutil.Process]:
    """The web process, and the one that works out its live values."""
    web = psutil.Process(server.process.pid)
    return [web, *web.children()]


def processor_seconds(rig: Rig) -> list[float]:
    return [sum(process.cpu_times()[:2]) for process in own_processes(rig.servers[0])]


async def drive(rig: Rig, load: Load, options: argparse.Namespace) -> list[float]:
    """Returns the processor time of the first web process and of its live values, for each edit."""
    streams = []
    for editor in rig.editors:
        streams.append(asyncio.create_task(editor.watch()))
        await asyncio.sleep(0.01)
    await asyncio.sleep(3)
    before, count, chance = processor_seconds(rig), options.seconds // load.interval, random.Random(0)
    start = time.perf_counter() + 1
    work = [editor.work(start + chance.random() * load.interval, load.interval, count) for editor in rig.editors]
    if options.endurance:
        work.append(endure(rig, options.seconds))
    await asyncio.gather(*work, keep_analysing(rig, options.seconds))
    after, expected = processor_seconds(rig), count * load.editors // load.models
    deadline = time.perf_counter() + _SETTLE_SECONDS
    while any(len(each.heard) < expected or each.without_values for each in rig.editors):
        if time.perf_counter() > deadline:
            rig.record.errors.append("Not every edit, with its values, reached every editor")
            break
        await asyncio.sleep(0.1)
    for stream in streams:
        stream.cancel()
    return [(end - begin) / (count * load.editors) for begin, end in zip(before, after, strict=True)]


async def keep_analysing(rig: Rig, seconds: int) -> None:
    for _ in range(seconds // 5):
        await asyncio.sleep(5)
        status = ok(await asyncio.to_thread(rig.api.get, rig.job))["status"]
        if status == "done":
            rig.job = await asyncio.to_thread(long_analysis, rig.api)
        elif status not in ("queued", "running"):
            rig.record.errors.append(f"The long analysis was {status}")


async def endure(rig: Rig, seconds: int) -> None:
    """Memory is judged on the web process that is never killed, once it has had all the editors for a while."""
    megabytes = []
    for twentieth in range(1, 21):
        await asyncio.sleep(seconds / 20)
        megabytes.append([process.memory_info().rss / 2**20 for process in own_processes(rig.servers[0])])
        print(f"{twentieth * seconds // 20:4} s: web {megabytes[-1][0]:.0f} MB, live values {megabytes[-1][1]:.0f} MB")
        if twentieth == 5:
            rig.servers[1].kill()
            print("Killed a web process")
        if twentieth == 10:
            max(rig.workers, key=lambda worker: worker.analysis_children()[0].cpu_percent(0.2)).kill()
            print("Killed the worker that had the analysis")
    middle, last = (statistics.mean(map(sum, samples)) for samples in (megabytes[9:12], megabytes[-3:]))
    if last > middle * _MOST_GROWTH:
        rig.record.errors.append(f"Memory grew from {middle:.0f} to {last:.0f} MB")
    if ok(await asyncio.to_thread(rig.api.get, rig.job))["status"] == "queued":
        rig.record.errors.append("No worker took the analysis over")


def count_lost(rig: Rig) -> int:
    """Acknowledged edits that some editor of the model did not hear of, and events that are not as last written."""
    documents = {path: document_of(rig.api, path) for path in {editor.path for editor in rig.editors}}
    lost = 0
    for editor in rig.editors:
        team = [other for other in rig.editors if other.path == editor.path]
        lost += sum(any(other.heard.get(at) != name for other in team) for at, name in editor.acknowledged.items())
        lost += sum(documents[editor.path]["events"].get(key) != event for key, event in editor.written.items())
    return lost


def measure(name: str, options: argparse.Namespace) -> tuple[str, bool]:
    """A row of the table, and whether it meets the targets."""
    load = LOADS[name]
    with contextlib.ExitStack() as stack:
        rig = set_up(stack, load, options)
        gc.freeze()
        web, live = asyncio.run(drive(rig, load, options))
        lost, record = count_lost(rig), rig.record
    errors = len(record.errors) + (0 if options.endurance else record.retries)
    times = [1000 * statistics.quantiles(each, n=20)[-1] for each in (record.saves, record.seen, record.live)]
    cells = [name, f"{len(record.saves):,}", str(errors), str(lost), *(f"{each:.0f} ms" for each in times)]
    cells += [f"{1000 * web:.1f} ms", f"{1000 * live:.1f} ms"]
    print(*set(record.errors), sep="\n", end="\n" if record.errors else "", file=sys.stderr)
    in_time = options.endurance or all(time <= target for time, target in zip(times, load.targets_ms, strict=True))
    return f"| {' | '.join(cells)} |", in_time and not errors and not lost


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("loads", nargs="*", metavar="LOAD")
    parser.add_argument("--seconds", type=int)
    parser.add_argument("--sqlite", action="store_true")
    parser.add_argument("--endurance", action="store_true")
    parser.add_argument("--live", action="store_true", help="Live values are always followed")
    options = parser.parse_args()
    if not set(options.loads) <= set(LOADS):
        parser.error(f"The loads are {' and '.join(LOADS)}")
    options.seconds = options.seconds or (600 if options.endurance else 40)
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, min(hard, 4096)), hard))  # two sockets for each editor
    rows = [measure(name, options) for name in options.loads or (["crowd"] if options.endurance else LOADS)]
    heads = ["Save", "Seen by others", "Live values", "Processor for each edit: web", "Live values' process"]
    print(f"| Load | Saves | Errors | Lost | {' | '.join(heads)} |", "| --- |" + " ---: |" * 8, sep="\n")
    print(*(row for row, _ in rows), sep="\n")
    sys.exit(not all(met for _, met in rows))


if __name__ == "__main__":
    main()

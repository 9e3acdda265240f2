"""Times Treefall and SCRAM on the same files, and prints the figures as Markdown tables."""

import multiprocessing
import os
import resource
import subprocess
import threading
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from app.analysis.options import Options
from app.analysis.precompile import compile_all
from app.analysis.run import analyze
from app.formats.registry import read_model

SCRAM_SECONDS = 60.0
_REPEAT_BELOW = 1.0  # a run shorter than this is taken as the best of three, on both sides


class Run(NamedTuple):
    seconds: float
    result: Any
    gigabytes: float = 0.0


def treefall(path: Path, **options: Any) -> Run:
    """Reading the file and analysing it, with the kernels warm."""
    compile_all()
    runs: list[Run] = []
    while not runs or (len(runs) < 3 and runs[0].seconds < _REPEAT_BELOW):
        start = time.perf_counter()
        result = analyze(read_model([(path.name, path.read_bytes())]).model, Options(**options)).result
        runs.append(Run(time.perf_counter() - start, result))
    return min(runs, key=lambda run: run.seconds)


def _with_memory(path: Path, options: dict[str, Any]) -> Run:
    run = treefall(path, **options)
    return run._replace(gigabytes=resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e9)


def treefall_alone(path: Path, **options: Any) -> Run:
    """The same in a new process, with that process's peak resident memory (as Linux reports it)."""
    with multiprocessing.get_context("forkserver").Pool(1) as pool:
        return pool.apply(_with_memory, (path, options))


def scram(path: Path, *arguments: str, until: str | None = None) -> float | None:
    """Seconds until it exits, or logs `until`. None if it takes more than SCRAM_SECONDS."""
    first = _scram_once(path, arguments, until)
    if first is None or first >= _REPEAT_BELOW:
        return first
    return min(filter(None, [first, *(_scram_once(path, arguments, until) for _ in range(2))]))


def _scram_once(path: Path, arguments: Sequence[str], until: str | None) -> float | None:
    start = time.perf_counter()
    with subprocess.Popen(
        ["scram", *arguments, "-o", os.devnull, str(path)], stderr=subprocess.PIPE, text=True
    ) as peer:
        assert peer.stderr is not None
        timer = threading.Timer(SCRAM_SECONDS, peer.kill)
        timer.start()
        finished = (
            any(until and until in line for line in peer.stderr)
            if until
            else peer.communicate() and not peer.returncode
        )
        seconds = time.perf_counter() - start
        timer.cancel()
        peer.kill()
    if not finished and seconds < SCRAM_SECONDS:
        raise RuntimeError(f"SCRAM failed on {path.name}")
    return seconds if finished else None


def table(title: str, heads: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    print(f"\n### {title}\n")
    for row in (heads, ["---", *["---:"] * (len(heads) - 1)], *rows):
        print("| " + " | ".join(map(_cell, row)) + " |", flush=True)


def _cell(value: object) -> str:
    if value is None:
        return f"over {SCRAM_SECONDS:g}"
    if isinstance(value, float):
        return f"{value:,.0f}" if value >= 1000 else f"{value:.3g}"
    return f"{value:,}" if isinstance(value, int) else str(value)

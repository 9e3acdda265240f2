"""A server from any checkout, so that this version and another can be measured side by side."""

import argparse
import contextlib
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

import httpx
import psutil

from tests.processes import ROOT, TREEFALL, environment, free_port, wait_until


class Served(NamedTuple):
    process: psutil.Process
    url: str
    api: httpx.Client


def chosen_sources(description: str | None) -> list[Path]:
    """This checkout, and the one that --against names."""
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--against", type=Path, metavar="FOLDER")
    other = parser.parse_args().against
    return [ROOT, *([other.resolve()] if other else [])]


def serve(stack: contextlib.ExitStack, source: Path, database_url: str | None = None) -> Served:
    """Set up by commands alone, which every version has. The client is signed in as the owner, by a cookie."""
    data, port = stack.enter_context(tempfile.TemporaryDirectory()), free_port()
    env = environment(data=data, database_url=database_url, job_slots=0, port=port) | {"PYTHONPATH": str(source)}
    log, url = Path(data) / "log", f"http://127.0.0.1:{port}"
    with log.open("w") as output:
        server = subprocess.Popen([*TREEFALL, "serve", "--no-browser"], env=env, cwd=source, stdout=output)
    stack.callback(server.wait)
    stack.callback(server.terminate)
    wait_until(lambda: "Ready." in log.read_text(), 900, "the server")
    headers = {"X-Requested-With": "treefall"}
    api = stack.enter_context(httpx.Client(base_url=f"{url}/api/v1", headers=headers, timeout=60))
    api.get(next(word for word in log.read_text().split() if "/welcome/" in word))
    return Served(psutil.Process(server.pid), url, api)


def print_heading(subject: str, sources: list[Path]) -> None:
    compared = len(sources) > 1
    print(f"| {subject} | This version |" + " The other | Ratio |" * compared)
    print("| --- | ---: |" + " ---: | ---: |" * compared)


def print_row(name: str, seconds: list[float]) -> None:
    ratio = f" {seconds[0] / seconds[1]:.2f} |" if len(seconds) > 1 else ""
    print(f"| {name} | {' | '.join(f'{1000 * each:.2f} ms' for each in seconds)} |{ratio}", flush=True)

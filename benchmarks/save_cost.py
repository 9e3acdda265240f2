"""The web process's processor time for one save to a 500-element model, on each database.

python -m benchmarks.save_cost [--against FOLDER]

FOLDER is a checkout of another version. Its server then takes turns with this one's, so both meet the same machine.
"""

import argparse
import contextlib
import itertools
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path

import httpx
import psutil

from benchmarks.editors import edits_of, five_hundred_elements
from tests.calls import ok, store
from tests.processes import ROOT, TREEFALL, Postgres, environment, free_port, wait_until

_ROUNDS, _SAVES = 5, 90


def start(stack: contextlib.ExitStack, source: Path, database_url: str | None) -> Callable[[], float]:
    """Returns a function that makes some saves, and gives the processor time that they took."""
    data, port = stack.enter_context(tempfile.TemporaryDirectory()), free_port()
    env = environment(data=data, database_url=database_url, job_slots=0, port=port) | {"PYTHONPATH": str(source)}
    token = subprocess.check_output([*TREEFALL, "token", "--user", "ada"], env=env, cwd=source, text=True).strip()
    log = Path(data) / "log"
    with log.open("w") as output:
        server = subprocess.Popen([*TREEFALL, "serve", "--no-browser"], env=env, cwd=source, stdout=output)
    stack.callback(server.wait)
    stack.callback(server.terminate)
    wait_until(lambda: "Ready." in log.read_text(), 900, "the server")
    headers = {"Authorization": f"Bearer {token}"}
    api = stack.enter_context(httpx.Client(base_url=f"http://127.0.0.1:{port}/api/v1", headers=headers, timeout=60))
    path, edits, process = store(api, five_hundred_elements()), enumerate(edits_of(0, {})), psutil.Process(server.pid)

    def save_some() -> float:
        before = sum(process.cpu_times()[:2])
        for number, changes in itertools.islice(edits, _SAVES):
            ok(api.post(f"{path}/edits", json={"id": f"edit{number}", "revision": 1, "changes": changes}))
        return sum(process.cpu_times()[:2]) - before

    save_some()
    return save_some


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--against", type=Path, metavar="FOLDER")
    other = parser.parse_args().against
    sources = [ROOT, *([other.resolve()] if other else [])]
    print("| Database | This version |" + " The other | Ratio |" * bool(other))
    print("| --- | ---: |" + " ---: | ---: |" * bool(other))
    with Postgres() as postgres:
        for name, new_database in (("SQLite", lambda: None), ("Postgres", postgres.create_database)):
            with contextlib.ExitStack() as stack:
                savers = [start(stack, source, new_database()) for source in sources]
                rounds = [[save_some() for save_some in savers] for _ in range(_ROUNDS)]
            costs = [1000 * sum(times) / (_ROUNDS * _SAVES) for times in zip(*rounds, strict=True)]
            ratio = f" {costs[0] / costs[1]:.2f} |" if other else ""
            print(f"| {name} | {' | '.join(f'{cost:.2f} ms' for cost in costs)} |{ratio}", flush=True)


if __name__ == "__main__":
    main()

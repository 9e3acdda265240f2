"""The engine's time beside that of another checkout. They take turns, so that a busy host slows both alike.

    python -m benchmarks.engine_against REFERENCE_FOLDER OTHER_CHECKOUT

Exits with 1 if this version is more than a tenth slower on a group of runs.
"""

import argparse
import contextlib
import json
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from benchmarks.engine import BEYOND_SCRAM, CUT_OFF_RUNS, HEPS_AT_ONE, plant_file, uncertain_file
from benchmarks.timing import table

Work = tuple[Path, dict[str, Any]]
Timer = Callable[[Work], float]
LEAST_TURNS, MOST_TURNS, ENOUGH_SECONDS = 2, 7, 5
TOLERANCE = 1.1

# This runs in each checkout, so it uses only what every version has.
TIMER = """
import gc, json, pathlib, sys, time
from app.analysis.options import Options
from app.analysis.run import analyze, warm_up
from app.formats.registry import read_model
warm_up()
gc.freeze()  # as the commands do
for line in sys.stdin:
    path, options = json.loads(line)
    start = time.perf_counter()
    analyze(read_model([(path, pathlib.Path(path).read_bytes())]).model, Options(**options))
    print(time.perf_counter() - start, flush=True)
"""


def groups(reference: Path, scratch: Path) -> dict[str, list[Work]]:
    """With `path` set, every version answers the same question. Left to choose, a newer one also finds a true value."""
    aralia = [path for path in sorted((reference / "aralia").glob("*.xml")) if path.stem not in BEYOND_SCRAM]
    cut_off = {"path": "cut-off"}
    return {
        "Aralia, value and count": [(path, {}) for path in aralia],
        "Aralia, value alone": [(path, {"cut_sets": False}) for path in aralia],
        "das9701": [(reference / "aralia" / "das9701.xml", {})],
        "Five cut-off runs": [(reference / name, options | cut_off) for name, options, _ in CUT_OFF_RUNS],
        "Generated plant at 5e-8": [(plant_file(scratch), {"cutoff": 5e-8} | cut_off)],
        "Its recovery combinations": [(plant_file(scratch), {"cutoff": 1e-5} | HEPS_AT_ONE | cut_off)],
        "PWR event trees": [
            (path, {"kind": "sequences", "cutoff": 1e-12}) for path in sorted((reference / "pwr").glob("*.xml"))
        ],
        "Uncertainty": [(uncertain_file(reference, scratch), {"kind": "uncertainty", "samples": 10_000})],
    }


def timer(stack: contextlib.ExitStack, checkout: Path) -> Timer:
    command = [sys.executable, "-c", TIMER]
    process = subprocess.Popen(command, cwd=checkout, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
    stack.enter_context(process)

    def seconds(work: Work) -> float:
        assert process.stdin and process.stdout
        print(json.dumps(work, default=str), file=process.stdin, flush=True)
        return float(process.stdout.readline())

    return seconds


def best_of_turns(timers: list[Timer], work: Work) -> list[float]:
    """Each version's least time. Its first may include loading kernels."""
    turns: list[list[float]] = []
    while len(turns) < LEAST_TURNS or (len(turns) < MOST_TURNS and sum(map(sum, turns)) < ENOUGH_SECONDS):
        turns.append([seconds(work) for seconds in timers])
    return [min(times) for times in zip(*turns, strict=True)]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("reference", type=Path)
    parser.add_argument("other", type=Path)
    arguments = parser.parse_args()
    rows: list[list[Any]] = []
    with contextlib.ExitStack() as stack:
        scratch = Path(stack.enter_context(TemporaryDirectory()))
        timers = [timer(stack, checkout) for checkout in (Path(__file__).parent.parent, arguments.other)]
        for name, runs in groups(arguments.reference.resolve(), scratch).items():
            times = [best_of_turns(timers, work) for work in runs]
            ours, theirs = map(sum, zip(*times, strict=True))
            rows.append([name, ours, theirs, ours / theirs])
    table("The engine beside another version", ["Runs", "This version (s)", "The other (s)", "Ratio"], rows)
    return 0 if all(row[3] <= TOLERANCE for row in rows) else 1


if __name__ == "__main__":
    sys.exit(main())

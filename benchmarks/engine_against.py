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
TURNS = 3
TOLERANCE = 1.1

# This runs in each checkout, so it uses only what every version has.
TIMER = """
import json, pathlib, sys
from benchmarks.timing import treefall
for line in sys.stdin:
    path, options = json.loads(line)
    print(treefall(pathlib.Path(path), **options).seconds, flush=True)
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


def timer(stack: contextlib.ExitStack, checkout: Path) -> Callable[[Work], float]:
    command = [sys.executable, "-c", TIMER]
    process = subprocess.Popen(command, cwd=checkout, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
    stack.enter_context(process)

    def seconds(work: Work) -> float:
        assert process.stdin and process.stdout
        print(json.dumps(work, default=str), file=process.stdin, flush=True)
        return float(process.stdout.readline())

    return seconds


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
            ours = theirs = 0.0
            for work in runs:
                turns = [[seconds(work) for seconds in timers] for _ in range(TURNS)]
                ours += min(turn[0] for turn in turns)
                theirs += min(turn[1] for turn in turns)
            rows.append([name, ours, theirs, ours / theirs])
    table("The engine beside another version", ["Runs", "This version (s)", "The other (s)", "Ratio"], rows)
    return 0 if all(row[3] <= TOLERANCE for row in rows) else 1


if __name__ == "__main__":
    sys.exit(main())

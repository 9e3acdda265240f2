"""`treefall analyze` on a five-event tree, as a whole command: the first time after installing, and thereafter.

python -m benchmarks.start_up
"""

import json
import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from tests.calls import event, gate
from tests.processes import TREEFALL, environment

_TREE = {
    "name": "Five events",
    "gates": {"T": gate("T", "or", "A", "G", "H"), "G": gate("G", "and", "B", "C"), "H": gate("H", "and", "D", "E")},
    "events": {name: event(name, 0.1) for name in "ABCDE"},
}


def _children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run(file: Path) -> tuple[float, float]:
    """The time by the clock, and on the processor. The kernels' cache is beside the file."""
    env = environment() | {"NUMBA_CACHE_DIR": os.fspath(file.parent)}
    clock, processor = time.perf_counter(), _children_seconds()
    subprocess.run([*TREEFALL, "analyze", file], env=env, check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - clock, _children_seconds() - processor


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "tree.json"
        file.write_text(json.dumps(_TREE))
        rows = [("The first, which compiles", run(file), 20), ("Later, best of 5", min(run(file) for _ in range(5)), 1)]
    print("| Run | Time | Processor time | Target |", "| --- | ---: | ---: | ---: |", sep="\n")
    for name, (clock, processor), target in rows:
        print(f"| {name} | {clock:.2f} s | {processor:.2f} s | under {target} s |")
    sys.exit(any(clock >= target for _, (clock, _), target in rows))


if __name__ == "__main__":
    main()

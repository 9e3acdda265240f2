"""Dynamic fault trees, beside Storm.

    python -m benchmarks.dynamic REFERENCE_FOLDER --storm PYTHON

PYTHON is an interpreter that has `stormpy`, which is GPL and so runs in a process of its own. The folder holds
dft/*.dft. Both sides are timed from reading the file to the value. Exits with 1 if a target is missed.
"""

import argparse
import math
import subprocess
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from benchmarks.timing import table, treefall

STORM_SECONDS = 60
# Modules are solved apart. Symmetry reduction is off, because with it Storm's value for FTPP is 6% too low.
# Storm wants a minimum or a maximum where a dependency leaves the order of failures open.
STORM = """
import sys, time, stormpy, stormpy.dft as dft
settings = dft.DftEnvironment()
settings.analysis_environment.use_modularisation = True
settings.model_builder_environment.use_symmetry_reduction = False
asked = stormpy.parse_properties('Pmin=? [F<=1 "failed"]')
start = time.perf_counter()
tree = dft.prepare_for_analysis(dft.load_dft_galileo_file(sys.argv[1]))
print(dft.analyze_dft(tree, asked, environment=settings)[0], time.perf_counter() - start)
"""


def shared_spares(units: int, spread: float) -> str:
    """Half of the units must work. They share two warm spares. With a `spread`, no two have the same rate."""
    lines = [f'"Top" {units // 2 + 1}of{units} ' + " ".join(f'"U{n}"' for n in range(units))]
    lines += [f'"U{n}" wsp "P{n}" "S1" "S2"' for n in range(units)]
    lines += [f'"P{n}" lambda={0.3 + spread * n:g} dorm=1' for n in range(units)]
    return _file([*lines, '"S1" lambda=0.3 dorm=0.5', '"S2" lambda=0.4 dorm=0.5'])


def cascade(stages: int, spread: float) -> str:
    """Each stage is an AND of three events, and must fail before all that follows it."""
    gates = ["Top", *(f"C{n}" for n in range(1, stages - 1)), f"A{stages - 1}"]
    lines = [f'"{gates[n]}" pand "A{n}" "{gates[n + 1]}"' for n in range(stages - 1)]
    lines += [f'"A{n}" and "E{n}_0" "E{n}_1" "E{n}_2"' for n in range(stages)]
    lines += [f'"E{n}_{k}" lambda={2 + spread * (3 * n + k):g} dorm=1' for n in range(stages) for k in range(3)]
    return _file(lines)


FAMILIES: dict[str, tuple[Callable[[int, float], str], float, range]] = {
    "Like units with shared spares": (shared_spares, 0.0, range(6, 41, 2)),
    "Unlike units with shared spares": (shared_spares, 0.01, range(6, 41, 2)),
    "Cascade of like events": (cascade, 0.0, range(3, 21)),
    "Cascade of unlike events": (cascade, 0.01, range(3, 21)),
}


def _file(lines: list[str]) -> str:
    return "".join(f"{line};\n" for line in ['toplevel "Top"', *lines])


def storm(python: str, path: Path) -> tuple[float, float] | None:
    """The value and the seconds, or None if it takes too long."""
    try:
        done = subprocess.run([python, "-c", STORM, path], capture_output=True, timeout=STORM_SECONDS + 1, check=True)
    except subprocess.TimeoutExpired:
        return None
    value, seconds = map(float, done.stdout.split()[-2:])
    return value, seconds


def compared(name: str, path: Path, python: str) -> list[Any]:
    ours, theirs = treefall(path, mission_time=1, cut_sets=False), storm(python, path)
    # Storm's own tolerance is 1e-6, and absolute.
    agrees = not theirs or math.isclose(ours.result.value, theirs[0], rel_tol=1e-5, abs_tol=1e-9)
    assert agrees or ours.result.method != "exact", (name, ours.result.value, theirs)
    return [name, ours.result.method, ours.seconds, theirs and theirs[1], theirs[1] / ours.seconds if theirs else ""]


def growing(name: str, python: str, scratch: Path) -> Iterator[list[Any]]:
    """Up to the first size that Storm does not finish."""
    make, spread, sizes = FAMILIES[name]
    for size in sizes:
        (path := scratch / "tree.dft").write_text(make(size, spread))
        yield (row := compared(f"{name}: {size}", path, python))
        if row[3] is None:
            return


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("reference", type=Path)
    parser.add_argument("--storm", default=sys.executable, metavar="PYTHON")
    given = parser.parse_args()
    rows = [compared(path.stem, path, given.storm) for path in sorted((given.reference / "dft").glob("*.dft"))]
    with TemporaryDirectory() as scratch:
        rows += [row for name in FAMILIES for row in growing(name, given.storm, Path(scratch))]
    both = [row for row in rows if row[3] is not None]
    ours, theirs = (sum(row[column] for row in both) for column in (2, 3))
    total = [f"The {len(both)} that Storm finishes", "", ours, theirs, theirs / ours]
    table("Dynamic trees", ["Tree", "Method", "Seconds", "Storm (s)", "Ratio"], [*rows, total])
    verdicts = {
        "3 times faster than Storm in total": theirs >= 3 * ours,
        "Exact wherever Storm finishes in 60 s": all(row[1] == "exact" and row[2] <= STORM_SECONDS for row in both),
    }
    for target, met in verdicts.items():
        print(f"{'met   ' if met else 'MISSED'} {target}")
    return int(not all(verdicts.values()))


if __name__ == "__main__":
    sys.exit(main())

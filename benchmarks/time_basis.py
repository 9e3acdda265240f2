"""Averages on an industrial tree: baobab1 with every event tested, over ten years, importance included.

    python -m benchmarks.time_basis REFERENCE_FOLDER

Exits with 1 if the target is missed.
"""

import argparse
import json
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from app.formats.registry import read_model
from benchmarks.timing import table, treefall

TARGET_SECONDS = 2.0
INTERVALS = (730, 2190, 4380, 8760, 17520)
CASES: dict[str, dict[str, Any]] = {
    "Five intervals": {},
    "Five intervals, with repairs and detected failures": {"repair_time": 8, "detected_rate": 3e-6},
}


def all_tested(path: Path, fields: dict[str, Any]) -> dict[str, Any]:
    """No two events have the same rate, so no curve can be shared."""
    document = read_model([(path.name, path.read_bytes())]).model.to_json()
    for number, event in enumerate(document["events"].values()):
        interval = INTERVALS[number % len(INTERVALS)]
        event["failure"] = {"model": "tested", "rate": 1e-6 * (1 + number / 10), "interval": interval, **fields}
    return document | {"basis": "average", "mission_time": 87600}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("reference", type=Path)
    source, rows, slowest = parser.parse_args().reference / "aralia" / "baobab1.xml", [], 0.0
    with TemporaryDirectory() as scratch:
        for name, fields in CASES.items():
            (path := Path(scratch) / "baobab1.json").write_text(json.dumps(all_tested(source, fields)))
            run = treefall(path)
            assert run.result.method == "exact" and run.result.importance and not run.result.importance_estimated
            rows.append([name, run.result.count, run.seconds, TARGET_SECONDS])
            slowest = max(slowest, run.seconds)
    table("baobab1, every event tested, over ten years", ["Tests", "Cut sets", "Seconds", "Target"], rows)
    return int(slowest > TARGET_SECONDS)


if __name__ == "__main__":
    sys.exit(main())

"""The engine's speed targets, beside SCRAM where it can do the same work.

    python -m benchmarks.engine REFERENCE_FOLDER [PART ...]

The folder holds the public models: aralia/*.xml, pwr/*.xml and mhtgr/*.ftp. Exits with 1 if a target is missed.
"""

import argparse
import json
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from app.formats.registry import read_model, write_model
from app.model.failure import FixedProbability, Operation
from app.model.quantities import Evaluator
from benchmarks.plant_model import plant_model
from benchmarks.timing import SCRAM_SECONDS, scram, table, treefall, treefall_alone

Verdicts = Iterator[tuple[str, bool]]
BEYOND_SCRAM = ("das9701", "nus9601")
NUS9601_VALUE = 9.94453321e-06  # published, from model counting
HEPS_AT_ONE: dict[str, Any] = {"kind": "recovery", "recovery": "OA-*"}

# XFTA 2 cannot be installed from a package, so these are its times on a comparable two-core machine.
CUT_OFF_RUNS: list[tuple[str, dict[str, Any], float]] = [
    ("aralia/nus9601.xml", {"cutoff": 1e-12}, 3.7),
    ("aralia/nus9601.xml", {"cutoff": 1e-14}, 76),
    ("mhtgr/GT-MFT.ftp", {"top": "RS-AP", "cutoff": 1e-12}, 1.2),
    ("mhtgr/GT-MFT.ftp", {"top": "RS-AF", "cutoff": 1e-8}, 2.2),
    ("mhtgr/GT-MFT.ftp", {"top": "RS-AP", "cutoff": 1e-9, **HEPS_AT_ONE}, 18),
]


def aralia(reference: Path, _scratch: Path) -> Verdicts:
    rows: list[list[Any]] = []
    for path in sorted((reference / "aralia").glob("*.xml")):
        if path.stem not in BEYOND_SCRAM:
            full, alone = treefall(path), treefall(path, cut_sets=False)
            assert full.result.method == alone.result.method == "exact"
            peer = scram(path, "--bdd", "-l", "1000", "--verbosity", "4", until="The algorithm finished")
            peer_alone = scram(path, "--probability", "true", "-l", "1")
            if peer and peer_alone:
                rows.append([path.stem, full.result.count, full.seconds, peer, alone.seconds, peer_alone])
    rows.append([f"All {len(rows)}", "", *(sum(row[column] for row in rows) for column in range(2, 6))])
    heads = ["Tree", "Cut sets", "Value and count (s)", "SCRAM (s)", "Ratio", "Value alone (s)", "SCRAM (s)", "Ratio"]
    table("Aralia trees", heads, [[*row[:4], row[3] / row[2], *row[4:], row[5] / row[4]] for row in rows])
    yield "Value and count: 40 times faster than SCRAM in total", rows[-1][3] >= 40 * rows[-1][2]
    yield "Value and count: slower on none", all(row[2] <= row[3] for row in rows)
    yield "Value alone: no slower in total", rows[-1][4] <= rows[-1][5]


def cut_off(reference: Path, _scratch: Path) -> Verdicts:
    rows = []
    for name, options, peer in CUT_OFF_RUNS:
        run = treefall(reference / name, **options)
        label = f"{options.get('top', Path(name).stem)} at {options['cutoff']:g}" + ", HEPs at 1" * ("kind" in options)
        rows.append([label, run.result.count, run.seconds, peer])
        yield f"{label}: within XFTA's time", run.seconds <= peer and not run.result.cutoff_imposed
    table("Cut-off path", ["Run", "Cut sets", "Seconds", "XFTA (s)"], rows)


def true_values(reference: Path, scratch: Path) -> Verdicts:
    """Models that have no small BDD."""
    nus9601 = reference / "aralia" / "nus9601.xml"
    sequence = treefall_alone(reference / "mhtgr" / "GT-MFT.ftp", top="RS-AF", cutoff=1e-8)
    overview = treefall_alone(reference / "mhtgr" / "DEP-MFT.ftp", kind="overview")
    alone, default = treefall_alone(nus9601, cut_sets=False), treefall_alone(nus9601)
    plant = treefall_alone(plant_file(scratch), cut_sets=False)
    runs = {
        "GT-MFT RS-AF: value, importance and cut sets at 1e-8": sequence,
        "nus9601, value alone": alone,
        "nus9601, default options": default,
        "Generated plant, value alone": plant,
    }
    rows: list[list[Any]] = [
        [name, run.result.method, 100 * _half_width(run.result), run.seconds, run.gigabytes]
        for name, run in runs.items()
    ]
    methods = {top.method for top in overview.result.tops}
    rows.insert(1, ["DEP-MFT overview", ", ".join(map(str, methods)), 0.0, overview.seconds, overview.gigabytes])
    table("True values", ["Run", "Method", "Interval (± %)", "Seconds", "Peak GB"], rows)
    exact = sequence.result.method == "exact" and not sequence.result.importance_estimated
    yield "RS-AF: exact, in under 2 s and 1 GB", exact and sequence.seconds < 2 and sequence.gigabytes < 1
    yield "DEP-MFT overview: all exact, in under 10 s", methods == {"exact"} and overview.seconds < 10
    error = max(_half_width(alone.result), abs(alone.result.value / NUS9601_VALUE - 1))
    yield "nus9601, value alone: to 0.5%, in under 3 s", error <= 0.005 and alone.seconds < 3
    yield "nus9601, default options: under 8 s", default.seconds < 8
    has_interval = plant.result.interval is not None
    yield (
        "Generated plant: an interval, in under 60 s and 4 GB",
        has_interval and plant.seconds < 60 and plant.gigabytes < 4,
    )


def _half_width(result: Any) -> float:
    low, high = result.interval or (0.0, 0.0)
    return float((high - low) / 2 / result.value)


def large(reference: Path, scratch: Path) -> Verdicts:
    hardest = treefall_alone(reference / "aralia" / "das9701.xml")
    plant = treefall_alone(plant_file(scratch), cutoff=5e-8)
    runs = {"das9701, exact": hardest, "Generated plant at 5e-8": plant}
    rows = [[name, run.result.count, run.seconds, run.gigabytes] for name, run in runs.items()]
    table("Large models", ["Run", "Cut sets", "Seconds", "Peak GB"], rows)
    yield (
        "das9701: under 20 s and 2 GB",
        hardest.result.method == "exact" and hardest.seconds < 20 and hardest.gigabytes < 2,
    )
    enough = plant.result.count >= 100_000 and not plant.result.cutoff_imposed
    yield "Generated plant: 100,000 sets in under 60 s and 4 GB", enough and plant.seconds < 60 and plant.gigabytes < 4


def growth(_reference: Path, scratch: Path) -> Verdicts:
    rows = []
    for name, shape, size in (("Chain of gates", _chain, 50_000), ("OR of events", _wide, 100_000)):
        times = []
        for count in (size // 4, size // 2, size):
            failure = {"model": "probability", "probability": 1e-3}
            events = {f"E{n}": {"name": f"E{n}", "failure": failure} for n in range(count + 1)}
            (path := scratch / "shape.json").write_text(
                json.dumps({"name": name, "gates": shape(count), "events": events})
            )
            times.append(treefall_alone(path).seconds)
        rows.append([name, size, *times])
        yield f"{name}: four times the size takes under six times as long", times[2] < 6 * times[0]
    table("Growth", ["Shape", "Size", "A quarter (s)", "Half (s)", "Whole (s)"], rows)


def sequences(reference: Path, _scratch: Path) -> Verdicts:
    rows = []
    for path in sorted((reference / "pwr").glob("*.xml")):
        run = treefall(path, kind="sequences", cutoff=1e-12)
        peer = scram(path, "--probability", "true", "--cut-off", "1e-12")
        rows.append(
            [path.stem, len(run.result.sequences), sum(row.count for row in run.result.sequences), run.seconds, peer]
        )
        yield f"{path.stem}: under 5 s", run.seconds < 5 and all(row.method == "exact" for row in run.result.sequences)
    table("PWR event trees at 1e-12", ["Model", "Sequences", "Cut sets", "Seconds", "SCRAM (s)"], rows)


def recovery(reference: Path, scratch: Path) -> Verdicts:
    path, options = reference / "mhtgr" / "GT-MFT.ftp", {"top": "RS-AP", "cutoff": 1e-9, **HEPS_AT_ONE}
    direct = treefall_alone(path, **options)
    plant = treefall_alone(plant_file(scratch), cutoff=1e-5, **HEPS_AT_ONE)
    by_initiators = treefall_alone(path, method="initiators", **options)
    runs = {
        "RS-AP at 1e-9, direct": direct,
        "RS-AP at 1e-9, initiators": by_initiators,
        "Generated plant at 1e-5, direct": plant,
    }
    rows = [
        [name, run.result.count, run.result.combination_count, run.seconds, run.gigabytes] for name, run in runs.items()
    ]
    table("Recovery combinations", ["Run", "Cut sets", "Combinations", "Seconds", "Peak GB"], rows)
    found, wanted = ({tuple(row.events) for row in run.result.combinations} for run in (by_initiators, direct))
    print(
        f"\nThe initiator method misses {len(wanted - found):,} combinations, and gives {len(found - wanted):,} others."
    )
    yield "RS-AP combinations: under 10 s", direct.seconds < 10
    yield (
        "Generated plant's combinations: under 5 min and 8 GB",
        plant.seconds < 300 and plant.gigabytes < 8 and not plant.result.cutoff_imposed,
    )


def uncertainty(reference: Path, scratch: Path) -> Verdicts:
    path = uncertain_file(reference, scratch)
    ours = treefall(path, kind="uncertainty", samples=10_000).seconds
    peer = scram(path, "--uncertainty", "true", "--num-trials", "10000", "-l", "1") or SCRAM_SECONDS
    table(
        "Uncertainty", ["Run", "Seconds", "SCRAM (s)", "Ratio"], [["baobab1, 10,000 samples", ours, peer, peer / ours]]
    )
    yield "Uncertainty: 5 times faster than SCRAM", peer >= 5 * ours


def uncertain_file(reference: Path, scratch: Path) -> Path:
    model = read_model([("baobab1.xml", (reference / "aralia" / "baobab1.xml").read_bytes())]).model
    for event in model.events.values():
        lognormal = Operation(operation="lognormal-deviate", arguments=[Evaluator(model).event(event), 3.0, 0.95])
        event.failure = FixedProbability(model="probability", probability=lognormal)
    (path := scratch / "baobab1.xml").write_bytes(write_model(model, "mef").data)
    return path


def plant_file(scratch: Path) -> Path:
    if not (path := scratch / "plant.json").exists():
        path.write_text(json.dumps(plant_model().to_json()))
    return path


def _chain(count: int) -> dict[str, Any]:
    return {
        f"G{n}": {
            "name": f"G{n}",
            "type": "and" if n % 2 else "or",
            "inputs": [f"E{n}", f"G{n + 1}" if n + 1 < count else f"E{count}"],
        }
        for n in range(count)
    }


def _wide(count: int) -> dict[str, Any]:
    return {"Top": {"name": "Top", "type": "or", "inputs": [f"E{n}" for n in range(count)]}}


PARTS: dict[str, Callable[[Path, Path], Verdicts]] = {
    part.__name__.replace("_", "-"): part
    for part in (aralia, cut_off, true_values, large, growth, sequences, recovery, uncertainty)
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("reference", type=Path)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"of {', '.join(PARTS)}; default: all")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - PARTS.keys():
        parser.error(f"no such part: {', '.join(unknown)}")
    with TemporaryDirectory() as scratch:
        verdicts = [
            verdict for name in arguments.parts or PARTS for verdict in PARTS[name](arguments.reference, Path(scratch))
        ]
    table("Targets", ["Target", "Met"], [[target, "yes" if met else "NO"] for target, met in verdicts])
    return 0 if all(met for _, met in verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())

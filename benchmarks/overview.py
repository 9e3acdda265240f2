"""Times the overview of whole plants, on one core and on all, and checks that both give the same result.

python -m benchmarks.overview DEP-MFT.ftp pwr-saphsolve.zip
"""

import gc
import os
import sys
import time
from pathlib import Path

from app.analysis.options import Options
from app.analysis.precompile import compile_all
from app.analysis.questions.overview.result import OverviewResult
from app.analysis.run import analyze
from app.formats.registry import read_model
from app.model.document import Model


def timed(model: Model, cores: int) -> tuple[float, OverviewResult]:
    start = time.perf_counter()
    result = analyze(model, Options(kind="overview"), processes=cores).result
    assert result.kind == "overview"
    return time.perf_counter() - start, result


def main(files: list[Path]) -> None:
    compile_all()
    gc.freeze()
    cores = os.cpu_count() or 1
    print(f"| Model | Values | Exact | Reading | One core | {cores} cores | Same result |\n{'| --- ' * 7}|")
    for file in files:
        start = time.perf_counter()
        model = read_model([(file.name, file.read_bytes())]).model
        reading = time.perf_counter() - start
        (alone, first), (spread, second) = timed(model, 1), timed(model, cores)
        rows = [*first.tops, *first.event_trees, *first.sequences, *first.end_states]
        same = first.model_dump(exclude={"seconds"}) == second.model_dump(exclude={"seconds"})
        exact = sum(row.method == "exact" for row in rows)
        times = " | ".join(f"{seconds:.1f} s" for seconds in (reading, alone, spread))
        print(f"| {file.name} | {len(rows):,} | {exact:,} | {times} | {'yes' if same else 'NO'} |")


if __name__ == "__main__":
    main([Path(name) for name in sys.argv[1:]])

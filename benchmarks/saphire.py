"""A whole SAPHIRE plant: importing it, opening it, the exact value of every sequence, and its cut sets.

python -m benchmarks.saphire pwr-saphsolve.zip

The targets are for the Generic PWR of Idaho National Laboratory, whose 1,965 sequences end in one end state.
"""

import argparse
import gc
import os
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from playwright.sync_api import sync_playwright

from app.analysis.options import Options
from app.analysis.precompile import compile_all
from app.analysis.run import analyze
from app.formats.registry import read_model
from app.formats.saphire.saphsolve import END_STATE
from benchmarks.editor import PROBES, Figure, opening_seconds
from benchmarks.timing import treefall_alone
from tests.installation import ADMIN, Installation
from tests.processes import Server, launch_chromium

CUTOFF = 1e-15
# A plant opens on an event tree. Never seeing one counts as a minute.
EVENT_TREE_IS_DRAWN = f"""
window.opened = Promise.race([
    when(() => [...document.querySelectorAll("svg text")].some((text) => text.textContent.includes("{END_STATE}"))),
    new Promise((resolve) => setTimeout(resolve, 60_000, 60_000)),
]);
"""


def in_the_browser(path: Path) -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder:
        installation = Installation(Path(folder))
        with Server(**installation.location, job_slots=0) as server, sync_playwright() as playwright:
            installation.wait_for_kernels(server)
            api, start = installation.client(server, ADMIN), time.perf_counter()
            created = api.post("/models/import", files={"file": (path.name, path.read_bytes())}, timeout=300)
            yield Figure("Import, through the API", time.perf_counter() - start, "s", 15)
            page = launch_chromium(playwright).new_page(viewport={"width": 1920, "height": 1080})
            installation.sign_in(page.context, server)
            page.add_init_script(PROBES + EVENT_TREE_IS_DRAWN)
            url = f"{server.url}/models/{created.raise_for_status().json()['id']}"
            yield Figure("Opens in the editor", opening_seconds(page, url), "s", 3)
        installation.close()


def exact_values(path: Path) -> Iterator[Figure]:
    model = read_model([(path.name, path.read_bytes())]).model
    compile_all()
    gc.freeze()
    start = time.perf_counter()
    result = analyze(model, Options(kind="overview"), processes=os.cpu_count() or 1).result
    yield Figure("Overview, on all cores", time.perf_counter() - start, "s", 10)
    assert result.kind == "overview"
    exact = sum(row.method == "exact" for row in result.sequences)
    yield Figure("  sequences with an exact value", exact, "", len(result.sequences), at_least=True)


def cut_sets(path: Path) -> Iterator[Figure]:
    run = treefall_alone(path, end_state=END_STATE, cutoff=CUTOFF)
    yield Figure(f"Cut sets of all sequences at {CUTOFF:g}, with reading", run.seconds, "s", 120)
    yield Figure("  peak memory", run.gigabytes, "GB", 4)
    yield Figure("  cut sets", run.result.count, "")


PARTS = {"browser": in_the_browser, "overview": exact_values, "cut-sets": cut_sets}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("zip", type=Path)
    parser.add_argument("--only", choices=PARTS, action="append")
    arguments = parser.parse_args()
    missed = 0
    for part in arguments.only or PARTS:
        for figure in PARTS[part](arguments.zip):
            print(figure, flush=True)
            missed += not figure.met
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main())

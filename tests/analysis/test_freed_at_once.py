"""Reading and analysing leave no reference cycles.

A cycle keeps a whole XML tree, graph or diagram in memory until the collector runs, and makes it run far more often.
"""

import gc

import pytest

from app.analysis.options import Options
from app.analysis.run import analyze
from app.analysis.solving import exact_methods
from app.examples import load_example
from app.formats.registry import read_model, write_model


def kinds_left_in_cycles(work):
    work()  # what is imported or cached on first use is no garbage of the work's
    gc.collect()
    gc.set_debug(gc.DEBUG_SAVEALL)
    try:
        work()
        gc.collect()
        return {type(each).__name__ for each in gc.garbage if type(each).__module__.startswith("app.")}
    finally:
        gc.set_debug(0)
        gc.garbage.clear()


def test_reading_open_psa():
    file = ("tank.xml", write_model(load_example("pressure-tank"), "mef").data)
    assert kinds_left_in_cycles(lambda: read_model([file])) == set()


@pytest.mark.parametrize("options", [{}, {"path": "cut-off", "cutoff": 1e-9}, {"kind": "sequences"}], ids=str)
def test_analysing(options):
    model = load_example("pressure-tank" if "kind" in options else "gas-leak")
    assert kinds_left_in_cycles(lambda: analyze(model, Options(**options))) == set()


def test_eliminating_variables(monkeypatch):
    monkeypatch.setattr(exact_methods, "_run", lambda *_, **__: None)  # no BDD finishes
    model = load_example("gas-leak")
    assert analyze(model, Options(cut_sets=False)).result.method == "exact"
    assert kinds_left_in_cycles(lambda: analyze(model, Options(cut_sets=False))) == set()

"""Kernels as cached machine code: they answer as numba's own calls do, and load without numba."""

import subprocess
import sys
import threading

import numpy as np
import psutil
import pytest

from app.engine import threads
from app.engine.compiled import Flags, FloatRows, Ints, kernel
from app.engine.native import cache, linker


@kernel
def _mixed(count: int, scale: float, on: bool, pair: tuple[FloatRows, Flags]) -> tuple[bool, FloatRows, int, float]:
    rows, flags = pair
    scaled = np.zeros((count, rows.shape[1]))
    for row in range(min(count, len(rows))):
        for column in range(rows.shape[1]):
            scaled[row, column] = rows[row, column] * scale if flags[row] else -1
    return not on, scaled, -count, scale / 3


@kernel
def _tail(numbers: Ints) -> Ints:
    return numbers[1:]


ARGUMENTS = (np.int32(3), 2, np.True_, (np.arange(6.0).reshape(3, 2), np.array([True, False, True])))
ANSWER = (False, [[0, 2], [-1, -1], [8, 10]], -3, 2 / 3)


def plain(answer):
    return tuple(part.tolist() if isinstance(part, np.ndarray) else part for part in answer)


def test_every_type_goes_in_and_comes_back():
    assert plain(_mixed(*ARGUMENTS)) == ANSWER
    view = _tail(np.arange(100_000, dtype=np.int32))
    np.ones(100_000, np.int32)  # would take the argument's memory, had that been freed
    assert view.tolist() == list(range(1, 100_000))


@pytest.mark.slow
def test_code_that_cannot_be_linked_is_called_through_numba(monkeypatch):
    monkeypatch.setattr(linker, "link", lambda *_: None)
    monkeypatch.setattr(_mixed, "_call", None)
    assert plain(_mixed(*ARGUMENTS)) == ANSWER
    assert _mixed._call.signatures


@pytest.mark.parametrize(
    "numbers", [np.arange(4, dtype=np.int64), np.arange(8, dtype=np.int32)[::2], np.zeros((2, 2), np.int32)]
)
def test_an_array_of_another_layout_is_refused(numbers):
    with pytest.raises(TypeError, match="_tail takes"):
        _tail(numbers)


def test_memory_is_given_back_and_its_lack_is_an_error():
    before = psutil.Process().memory_info().rss
    for _ in range(40):
        _mixed(1 << 19, *ARGUMENTS[1:])[1].fill(1)  # 8 MB each
    assert psutil.Process().memory_info().rss - before < 100 << 20
    with pytest.raises(MemoryError):
        _mixed(1 << 55, *ARGUMENTS[1:])


@pytest.mark.slow
def test_every_kernel_loads_from_the_cache_without_numba():
    script = "import sys; from app.analysis.precompile import compile_all; compile_all(); print('numba' in sys.modules)"
    for _ in range(2):
        done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert done.stdout.strip() == "False"


def test_a_damaged_file_is_not_run(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "_folder", lambda _: tmp_path)
    code = cache.MachineCode("entry", ["log"], b"one\ntwo")
    cache.write(tmp_path, "name", code)
    assert cache.read(tmp_path, "name") == code
    (tmp_path / "name").write_bytes((tmp_path / "name").read_bytes()[:-1])
    assert cache.read(tmp_path, "name") is None


def test_a_kernel_is_cached_under_the_files_that_it_imports(tmp_path, monkeypatch):
    sources = {
        "one/caller.py": "from app.engine.one import callee\n",
        "one/callee.py": "from app.engine.base import (\n    helper,\n)\n",
        "base.py": "",
        "other.py": "from app.engine.base import helper\n",
    }
    (tmp_path / "one").mkdir()
    monkeypatch.setattr(cache, "_ENGINE", tmp_path)

    def folder_after_changing(name):
        for other, source in sources.items():
            (tmp_path / other).write_text(source + "# changed" * (other == name))
        return cache._folder.__wrapped__(tmp_path / "one/caller.py")

    noticed = {name for name in sources if folder_after_changing(name) != folder_after_changing(None)}
    assert noticed == set(sources) - {"other.py"}


def test_a_smaller_stack_is_taken_when_a_large_one_is_refused(monkeypatch):
    start = threading.Thread.start

    def start_if_small(thread):
        size = threading.stack_size()
        threading.stack_size(size)  # asking resets it
        if size > 16 << 20:
            raise RuntimeError("can't start new thread")
        start(thread)

    monkeypatch.setattr(threading.Thread, "start", start_if_small)
    threads.with_deep_stack(lambda: threads.check_stack(16_000))
    with pytest.raises(MemoryError):
        threads.with_deep_stack(lambda: threads.check_stack(17_000))

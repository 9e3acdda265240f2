"""How kernels are compiled, cached and given their stack."""

import hashlib
import os
import sys
import threading
import typing
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
import platformdirs
from llvmlite import ir
from numba import types
from numba.extending import intrinsic
from numpy.typing import NDArray

Ints = NDArray[np.int32]
Longs = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Function = TypeVar("Function", bound=Callable[..., Any])
Returned = TypeVar("Returned")

_TYPES: dict[Any, Any] = {
    int: types.int64,
    float: types.float64,
    bool: types.boolean,
    type(None): types.void,
    Ints: types.int32[::1],
    Longs: types.int64[::1],
    Floats: types.float64[::1],
    Flags: types.boolean[::1],
}
_OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True}

# Kernels recurse once for each variable. Only the pages that are touched take memory; Windows allows no more than this.
_STACK_BYTES = (255 if sys.platform == "win32" else 1024) << 20
_stack_size_lock = threading.Lock()
_thread = threading.local()


def _cache_folder() -> str:
    """numba does not notice when a kernel's callee in another file changes, so the folder is named for all of them."""
    digest = hashlib.sha256()
    for path in sorted(Path(__file__).parent.rglob("*.py")):
        if b"@kernel" in (source := path.read_bytes()):
            digest.update(source)
    base = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("treefall")
    return str(Path(base) / f"kernels-{digest.hexdigest()[:16]}")


_CACHE_FOLDER = _cache_folder()


def _numba_type(hint: Any) -> Any:
    if typing.get_origin(hint) is tuple:
        return types.Tuple([_numba_type(part) for part in typing.get_args(hint)])
    return _TYPES[hint]


def kernel(function: Function) -> Function:
    """Compiles a function for the types that it is annotated with. Recursive kernels cache only with a signature."""
    hints = {name: _numba_type(hint) for name, hint in typing.get_type_hints(function).items()}
    signature = hints.pop("return")(*hints.values())
    previous, numba.config.CACHE_DIR = numba.config.CACHE_DIR, _CACHE_FOLDER
    try:
        return cast(Function, numba.njit(signature, cache=True, nogil=True, **_OPTIONS)(function))
    finally:
        numba.config.CACHE_DIR = previous


def inlined(function: Function) -> Function:
    """A helper that only kernels call."""
    return cast(Function, numba.njit(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(function))


def _pointer_to(element: Any) -> Callable[[int], Any]:
    pointer = types.CPointer(element)

    def from_address(_context: Any, address: Any) -> Any:
        def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
            return builder.inttoptr(arguments[0], context.get_value_type(pointer))

        return pointer(types.int64), generate

    return cast(Callable[[int], Any], intrinsic(from_address))


# An array argument is seven machine words and a reference count at every call; an address is one word.
ints_at = _pointer_to(types.int32)
longs_at = _pointer_to(types.int64)


wide = cast(Callable[[Any], int], np.int64)
"""Widens a number read from an array, so that each helper is compiled for one type."""


def _prefetch(_context: Any, address: Any) -> Any:
    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        pointer, word = ir.IntType(8).as_pointer(), ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [pointer, word, word, word])
        instruction = builder.module.declare_intrinsic("llvm.prefetch", [pointer], kind)
        builder.call(instruction, [builder.inttoptr(arguments[0], pointer), word(0), word(3), word(1)])
        return context.get_dummy_value()

    return types.void(types.int64), generate


prefetch = cast(Callable[[int], None], intrinsic(_prefetch))
"""Starts loading an address. Large diagrams spend their time waiting for memory."""


def with_deep_stack(work: Callable[[], Returned]) -> Returned:
    """Runs `work` on a thread with room for the kernels' recursion."""
    if getattr(_thread, "deep", False):
        return work()
    results: list[Returned] = []
    errors: list[BaseException] = []

    def run() -> None:
        _thread.deep = True
        try:
            results.append(work())
        except BaseException as error:
            errors.append(error)

    thread = threading.Thread(target=run, daemon=True)
    with _stack_size_lock:
        previous = threading.stack_size(_STACK_BYTES)
        try:
            thread.start()
        finally:
            threading.stack_size(previous)
    thread.join()
    if errors:
        raise errors.pop()
    return results[0]

"""How kernels are compiled and cached."""

import hashlib
import inspect
import os
import re
import typing
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Annotated, Any, TypeVar, cast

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
IntRows = Annotated[Ints, "two dimensions"]
LongRows = Annotated[Longs, "two dimensions"]
FloatRows = Annotated[Floats, "two dimensions"]
Function = TypeVar("Function", bound=Callable[..., Any])

_TYPES: dict[Any, Any] = {
    int: types.int64,
    float: types.float64,
    bool: types.boolean,
    type(None): types.void,
    Ints: types.int32[::1],
    Longs: types.int64[::1],
    Floats: types.float64[::1],
    Flags: types.boolean[::1],
    IntRows: types.int32[:, ::1],
    LongRows: types.int64[:, ::1],
    FloatRows: types.float64[:, ::1],
}
_OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True}
_ENGINE = Path(__file__).parent
_ENGINE_IMPORT = re.compile(r"^from app\.engine([\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)


@cache
def _imported_files(path: Path) -> list[Path]:
    """The engine's files that this one imports directly."""
    files = []
    for module, names in _ENGINE_IMPORT.findall(path.read_text(encoding="utf-8")):
        place = _ENGINE.joinpath(*module.split("."))
        files += (
            [place / f"{name}.py" for name in re.findall(r"\w+", names)]
            if place.is_dir()
            else [place.with_suffix(".py")]
        )
    return [file for file in files if file.is_file()]


@cache
def _cache_folder(path: Path) -> str:
    """Named for a file and all that it imports, because numba does not notice a change to a callee in another file."""
    files = [path]
    for file in files:
        files += [other for other in dict.fromkeys(_imported_files(file)) if other not in files]
    digest = hashlib.sha256(b"".join(file.read_bytes() for file in files))
    base = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("treefall")
    return str(Path(base) / f"kernels-{digest.hexdigest()[:16]}")


def _numba_type(hint: Any) -> Any:
    if typing.get_origin(hint) is tuple:
        return types.Tuple([_numba_type(part) for part in typing.get_args(hint)])
    return _TYPES[hint]


def kernel(function: Function) -> Function:
    """Compiles a function for the types that it is annotated with. Recursive kernels cache only with a signature."""
    hints = {name: _numba_type(hint) for name, hint in typing.get_type_hints(function, include_extras=True).items()}
    signature = hints.pop("return")(*hints.values())
    previous, numba.config.CACHE_DIR = numba.config.CACHE_DIR, _cache_folder(Path(inspect.getfile(function)))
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
floats_at = _pointer_to(types.float64)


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

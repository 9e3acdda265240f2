"""Kernels: the engine's inner loops, written in Python and compiled by numba.

A kernel is compiled when it is first called, so an analysis waits only for those that it uses. Its machine code is
kept on disk, and later processes load that without importing numba.
"""

import threading
from collections.abc import Callable
from pathlib import Path
from types import FunctionType
from typing import Annotated, Any, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from app.engine.native import cache, linker
from app.engine.native.signature import signature_of

Ints = NDArray[np.int32]
Longs = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
IntRows = Annotated[Ints, "two dimensions"]
LongRows = Annotated[Longs, "two dimensions"]
FloatRows = Annotated[Floats, "two dimensions"]
Function = TypeVar("Function", bound=Callable[..., Any])

_kernels: list["_Kernel"] = []
_loading = threading.RLock()


def _compiler() -> Any:
    from app.engine.native import compiler

    return compiler


class _Kernel:
    def __init__(self, function: Callable[..., Any]) -> None:
        self.name = function.__name__
        # Constants are compiled in. They are taken now, so that a later change cannot find its way into the cache.
        self.function = FunctionType(function.__code__, {**function.__globals__, self.name: self})
        self.function.__annotations__ = function.__annotations__
        self._call: Callable[..., Any] | None = None

    def __call__(self, *arguments: Any) -> Any:
        return (self._call or self.load())(*arguments)

    def load(self) -> Callable[..., Any]:
        with _loading:
            if self._call is None:
                source = Path(self.function.__code__.co_filename)
                if (code := cache.read(source, self.name)) is None:
                    code = _compiler().machine_code(self.function)
                    cache.write(source, self.name, code)
                linked = linker.link(self.name, code, signature_of(self.function))
                self._call = linked or _compiler().called_through_numba(self.function)
            return self._call

    @property
    def _numba_type_(self) -> Any:
        """numba asks for this when it meets the name in a kernel that it is compiling."""
        return _compiler().kernel_type(self.function)


class _OnlyInKernels:
    def __init__(self, numba_type: Callable[[], Any]) -> None:
        self._find_type = numba_type

    @property
    def _numba_type_(self) -> Any:
        return self._find_type()


def kernel(function: Function) -> Function:
    """Compiles a function for the types that it is annotated with. Its arguments are given by position."""
    _kernels.append(_Kernel(function))
    return cast(Function, _kernels[-1])


def inlined(function: Function) -> Function:
    """A helper that only kernels call."""
    return cast(Function, _OnlyInKernels(lambda: _compiler().inlined_type(function)))


def load_kernels() -> None:
    """Loads every kernel of the modules imported so far, and compiles those that the cache lacks."""
    for each in _kernels:
        each.load()


def _intrinsic(name: str) -> Callable[[int], Any]:
    return cast(Callable[[int], Any], _OnlyInKernels(lambda: _compiler().intrinsic_type(name)))


# An array argument is seven machine words and a reference count at every call; an address is one word.
ints_at = _intrinsic("ints_at")
longs_at = _intrinsic("longs_at")
floats_at = _intrinsic("floats_at")

prefetch = _intrinsic("prefetch")
"""Starts loading an address. Large diagrams spend their time waiting for memory."""

wide = cast(Callable[[Any], int], np.int64)
"""Widens a number read from an array, so that each helper is compiled for one type."""

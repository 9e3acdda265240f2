"""Loads a kernel's machine code and calls it, without importing numba.

The code follows numba's calling convention: `status = kernel(&result, &exception, arguments...)`, where an array is
passed as the fields of `_array_fields`. tests/engine/test_native.py compares the outcome with numba's own calls.
"""

import ctypes
import importlib.machinery
import importlib.util
import sys
from collections.abc import Callable
from functools import cache
from typing import Any

import llvmlite.binding as llvm
import numpy as np

from app.engine.native.cache import MachineCode, numba_folder
from app.engine.native.signature import ArrayType, Signature

_SCALARS: dict[Any, Any] = {int: ctypes.c_int64, float: ctypes.c_double, bool: ctypes.c_bool, None: ctypes.c_void_p}
_SUCCEEDED = (0, -2)  # with a value, and with None


class _Raised(ctypes.Structure):
    _fields_ = (("pickled", ctypes.c_void_p), ("length", ctypes.c_int32))


def link(name: str, code: MachineCode, signature: Signature) -> Callable[..., Any] | None:
    """None if the code needs something that only numba itself provides."""
    _runtime()
    # An engine for each, since kernels compiled by different processes may give one name to different helpers.
    machine = llvm.Target.from_triple(llvm.get_process_triple()).create_target_machine(jit=True)
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), machine)
    if not all(map(llvm.address_of_symbol, code.imports)):
        return None
    engine.add_object_file(llvm.ObjectFileRef.from_data(code.object_file))
    engine.finalize_object()
    address = engine.get_function_address(code.entry)
    engine.detach()  # never freed, for a thread may still be in the code as the process ends
    return _caller(name, address, signature) if address else None


def _caller(name: str, address: int, signature: Signature) -> Callable[..., Any]:
    kinds, returned = signature
    result_type, raised_type = _stored_type(returned) * 1, ctypes.POINTER(_Raised) * 1
    function = ctypes.CFUNCTYPE(ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p, *_fields_passed(kinds))(address)
    # The diagrams' kernels take only integers, and are called for every input of every gate.
    only_integers = all(kind is int for kind in kinds)
    convert = _converter(returned)

    def call(*arguments: Any) -> Any:
        is_plain = only_integers and len(arguments) == len(kinds)
        words = map(int, arguments) if is_plain else _words(name, kinds, arguments)
        result, raised = result_type(), raised_type()
        if function(result, raised, *words) not in _SUCCEEDED:
            raise _error(name, raised[0])
        return convert(result[0], arguments)

    return call


def _words(name: str, kinds: list[Any], arguments: tuple[Any, ...]) -> list[Any]:
    words: list[Any] = []
    for kind, value in zip(kinds, arguments, strict=True):
        if type(kind) is list:
            words += _words(name, kind, value)
        elif type(kind) is not ArrayType:
            words.append(kind(value))
        elif value.dtype == kind.dtype and value.ndim == kind.dimensions and value.flags.carray:
            words += (None, None, value.size, value.itemsize, value.ctypes.data, *value.shape, *value.strides)
        else:
            raise TypeError(f"{name} takes a contiguous, writable {kind}, and was given {value!r}")
    return words


def _array_fields(kind: ArrayType) -> list[tuple[str, Any]]:
    fields: list[tuple[str, Any]] = [("memory", ctypes.c_void_p), ("parent", ctypes.c_void_p)]
    fields += [("size", ctypes.c_ssize_t), ("item_size", ctypes.c_ssize_t), ("data", ctypes.c_void_p)]
    axes = range(kind.dimensions)
    return fields + [(f"{name}{axis}", ctypes.c_ssize_t) for name in ("length", "stride") for axis in axes]


def _fields_passed(kind: Any) -> list[Any]:
    if isinstance(kind, list):
        return [field for part in kind for field in _fields_passed(part)]
    return [field for _, field in _array_fields(kind)] if isinstance(kind, ArrayType) else [_SCALARS[kind]]


def _stored_type(kind: Any) -> Any:
    if isinstance(kind, ArrayType):
        fields = _array_fields(kind)
    elif isinstance(kind, list):
        fields = [(f"part{number}", _stored_type(part)) for number, part in enumerate(kind)]
    else:
        return _SCALARS[kind]
    return type("Result", (ctypes.Structure,), {"_fields_": fields})


def _converter(kind: Any) -> Callable[[Any, tuple[Any, ...]], Any]:
    """Makes a Python value of what a kernel stored, given also the kernel's arguments."""
    if isinstance(kind, ArrayType):
        return lambda stored, arguments: np.asarray(_ReturnedArray(kind, stored, arguments))
    if isinstance(kind, list):
        parts = [(f"part{number}", _converter(part)) for number, part in enumerate(kind)]
        return lambda stored, arguments: tuple([convert(getattr(stored, name), arguments) for name, convert in parts])
    return lambda stored, _: None if kind is None else stored


class _ReturnedArray:
    """Owns the memory that a kernel allocated, or else keeps alive the argument that the array is a view of."""

    def __init__(self, kind: ArrayType, stored: Any, arguments: tuple[Any, ...]) -> None:
        self._memory, self._release = stored.memory, _runtime()
        self._viewed = None if stored.memory else arguments
        shape = tuple(getattr(stored, f"length{axis}") for axis in range(kind.dimensions))
        self.__array_interface__ = {"version": 3, "typestr": kind.dtype.str, "shape": shape, "data": (stored.data, 0)}

    def __del__(self) -> None:
        if self._memory:
            self._release(self._memory)


def _error(name: str, raised: Any) -> Exception:
    """Kernels raise nothing themselves, so it is an allocation that failed, or else a fault of ours."""
    pickled = ctypes.string_at(raised.contents.pickled, raised.contents.length) if raised else b""
    return MemoryError() if b"MemoryError" in pickled else RuntimeError(f"The kernel {name} failed: {pickled!r}")


@cache
def _runtime() -> Callable[[int], None]:
    """Offers numba's allocator and C helpers to the code. Returns the function that lets go of an array's memory."""
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    allocator = _extension("numba.core.runtime._nrt_python")
    allocator.memsys_use_cpython_allocator()  # as numba does, should it be imported later
    for name, address in allocator.c_helpers.items():
        llvm.add_symbol(name if name.startswith("_") else f"NRT_{name}", address)
    for name, address in _extension("numba._helperlib").c_helpers.items():
        llvm.add_symbol(f"numba_{name}", address)
    return ctypes.PYFUNCTYPE(None, ctypes.c_void_p)(allocator.c_helpers["MemInfo_release"])


def _extension(name: str) -> Any:
    """One of numba's C modules, without the package around it."""
    if name in sys.modules:
        return sys.modules[name]
    folder = numba_folder().joinpath(*name.split(".")[1:-1])
    found = importlib.machinery.PathFinder.find_spec(name, [str(folder)])
    assert found, f"numba has no {name}"
    module = importlib.util.module_from_spec(found)
    sys.modules.pop(name, None)  # or numba's own import would not bind it to its package
    return module

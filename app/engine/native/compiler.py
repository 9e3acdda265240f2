"""All that needs numba. Importing it takes longer than most analyses, so it is imported only to compile."""

from collections.abc import Callable
from functools import cache
from typing import Any

import llvmlite.binding as llvm
import numba
from llvmlite import ir
from numba import types
from numba.core.compiler_lock import global_compiler_lock
from numba.extending import intrinsic

from app.engine.native.cache import MachineCode
from app.engine.native.signature import ArrayType, Signature, signature_of

_SCALARS = {int: types.int64, float: types.float64, bool: types.boolean, None: types.void}
_OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True}

_dispatchers: dict[Callable[..., Any], Any] = {}


def machine_code(function: Callable[..., Any]) -> MachineCode:
    (compiled,) = _dispatcher(function).overloads.values()
    _, _, (object_file, bitcode) = compiled.library.serialize_using_object_code()
    module = llvm.parse_bitcode(bitcode)
    outside = [symbol.name for symbol in (*module.functions, *module.global_variables) if symbol.is_declaration]
    imports = [name for name in outside if not name.startswith("llvm.")]
    return MachineCode(compiled.fndesc.mangled_name, imports, object_file)


def called_through_numba(function: Callable[..., Any]) -> Any:
    """For a kernel whose code cannot be linked without numba. It is compiled in every process."""
    return numba.njit(_numba_signature(signature_of(function)), nogil=True, **_OPTIONS)(function)


def kernel_type(function: Callable[..., Any]) -> Any:
    return types.Dispatcher(_dispatcher(function))


@cache
def inlined_type(function: Callable[..., Any]) -> Any:
    dispatcher = numba.njit(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(function)
    _dispatchers[function] = dispatcher  # its type refers to it only weakly
    return types.Dispatcher(dispatcher)


def _dispatcher(function: Callable[..., Any]) -> Any:
    with global_compiler_lock:
        if function not in _dispatchers:
            # Listed before it is compiled, so that a recursive kernel finds itself.
            dispatcher = _dispatchers[function] = numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function)
            try:
                dispatcher.compile(_numba_signature(signature_of(function)))
            except BaseException:
                del _dispatchers[function]
                raise
            dispatcher.disable_compile()
        return _dispatchers[function]


def _numba_signature(signature: Signature) -> Any:
    return _numba_type(signature.returned)(*map(_numba_type, signature.arguments))


def _numba_type(kind: Any) -> Any:
    if isinstance(kind, ArrayType):
        return types.Array(numba.from_dtype(kind.dtype), kind.dimensions, "C")
    if isinstance(kind, list):
        return types.Tuple([_numba_type(part) for part in kind])
    return _SCALARS[kind]


def _pointer_to(element: Any) -> Any:
    pointer = types.CPointer(element)

    def from_address(_context: Any, address: Any) -> Any:
        def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
            return builder.inttoptr(arguments[0], context.get_value_type(pointer))

        return pointer(types.int64), generate

    return intrinsic(from_address)


def _prefetch(_context: Any, address: Any) -> Any:
    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        pointer, word = ir.IntType(8).as_pointer(), ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [pointer, word, word, word])
        instruction = builder.module.declare_intrinsic("llvm.prefetch", [pointer], kind)
        builder.call(instruction, [builder.inttoptr(arguments[0], pointer), word(0), word(3), word(1)])
        return context.get_dummy_value()

    return types.void(types.int64), generate


_INTRINSICS = {
    "ints_at": _pointer_to(types.int32),
    "longs_at": _pointer_to(types.int64),
    "floats_at": _pointer_to(types.float64),
    "prefetch": intrinsic(_prefetch),
}


def intrinsic_type(name: str) -> Any:
    context = numba.core.registry.cpu_target.typing_context
    context.refresh()
    return context.resolve_value_type(_INTRINSICS[name])

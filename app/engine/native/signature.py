"""The types that a kernel takes and returns, read from its annotations."""

import typing
from collections.abc import Callable
from typing import Annotated, Any, NamedTuple

import numpy as np


class ArrayType(NamedTuple):
    """Always contiguous, with its rows one after another."""

    dtype: np.dtype[Any]
    dimensions: int


class Signature(NamedTuple):
    """Each type is `int`, `float`, `bool`, None, an `ArrayType`, or a list for a tuple of those."""

    arguments: list[Any]
    returned: Any


def signature_of(function: Callable[..., Any]) -> Signature:
    types = {name: _read(hint) for name, hint in typing.get_type_hints(function, include_extras=True).items()}
    returned = types.pop("return")
    return Signature(list(types.values()), returned)


def _read(hint: Any) -> Any:
    if hint in (int, float, bool):
        return hint
    if hint is type(None):
        return None
    if typing.get_origin(hint) is tuple:
        return [_read(part) for part in typing.get_args(hint)]
    has_rows = typing.get_origin(hint) is Annotated
    last = typing.get_args(typing.get_args(hint)[0] if has_rows else hint)[-1]
    (element,) = typing.get_args(last) or [last]  # NDArray[x] stands for ndarray[shape, dtype[x]]
    return ArrayType(np.dtype(element), 2 if has_rows else 1)

"""Machine code on disk. A file is used only with the source, the compiler and the processor that it was made for."""

import hashlib
import importlib.util
import json
import os
import re
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import NamedTuple

import llvmlite
import llvmlite.binding as llvm
import platformdirs

_ENGINE = Path(__file__).parent.parent
_ENGINE_IMPORT = re.compile(r"^ *from app\.engine([\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)
_DIGEST_BYTES = hashlib.sha256().digest_size


class MachineCode(NamedTuple):
    entry: str
    """The kernel's own symbol."""
    imports: list[str]
    """The symbols that it needs from outside."""
    object_file: bytes


def read(source: Path, name: str) -> MachineCode | None:
    """None too if the file is damaged, since running it would then do anything at all."""
    try:
        stored = (_folder(source) / name).read_bytes()
    except OSError:
        return None
    digest, content = stored[:_DIGEST_BYTES], stored[_DIGEST_BYTES:]
    if hashlib.sha256(content).digest() != digest:
        return None
    heading, _, object_file = content.partition(b"\n")
    entry, imports = json.loads(heading)
    return MachineCode(entry, imports, object_file)


def write(source: Path, name: str, code: MachineCode) -> None:
    """Where nothing can be written, each process compiles for itself."""
    content = json.dumps([code.entry, code.imports]).encode() + b"\n" + code.object_file
    partial = _folder(source) / f"{name}.{os.getpid()}.part"
    with suppress(OSError):
        partial.parent.mkdir(parents=True, exist_ok=True)
        partial.write_bytes(hashlib.sha256(content).digest() + content)
        partial.replace(partial.with_name(name))


def numba_folder() -> Path:
    """Found without importing numba."""
    found = importlib.util.find_spec("numba")
    assert found and found.origin, "numba is a dependency"
    return Path(found.origin).parent


@cache
def _folder(source: Path) -> Path:
    """Named for a file and all that it imports, because a kernel holds its own copy of all that it calls."""
    files = [source]
    for file in files:
        files += [other for other in dict.fromkeys(_imported_files(file)) if other not in files]
    digest = hashlib.sha256(_toolchain() + b"".join(file.read_bytes() for file in files))
    base = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("treefall")
    return Path(base) / f"kernels-{digest.hexdigest()[:16]}"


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
def _toolchain() -> bytes:
    """All besides the source that decides the code. Some of numba's variables do, such as NUMBA_BOUNDSCHECK."""
    facts = [llvmlite.__version__, llvm.get_process_triple(), llvm.get_host_cpu_name()]
    with suppress(RuntimeError):  # not every system tells
        facts.append(llvm.get_host_cpu_features().flatten())
    variables = [name for name in sorted(os.environ) if name.startswith("NUMBA_") and name != "NUMBA_CACHE_DIR"]
    facts += [f"{name}={os.environ[name]}" for name in variables]
    return repr(facts).encode() + (numba_folder() / "_version.py").read_bytes()

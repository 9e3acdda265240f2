"""Reading and writing the files that a command is given, and telling the user what went wrong."""

import io
import os
import re
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import typer

from app.errors import InvalidInputError, LimitError, TreefallError
from app.formats.common.archives import MAX_MEMBERS, MAX_UNPACKED_BYTES, is_system_file
from app.formats.common.outcomes import MAX_FILE_BYTES, File

if TYPE_CHECKING:
    from app.formats.tables.columns.meanings import ColumnMapping

_CONTROLS = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff]")


def printable(text: str) -> str:
    """Users' text, with nothing left in it that a terminal would obey."""
    return _CONTROLS.sub(" ", text)


@contextmanager
def reporting_errors() -> Iterator[None]:
    try:
        yield
    except TreefallError as error:
        typer.secho(f"Error: {printable(error.message)}", err=True, fg="red")
        raise typer.Exit(1) from None


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        typer.secho(f"Warning: {printable(warning)}", err=True, fg="yellow")


def read_file(path: Path) -> File:
    try:
        if path.is_dir():
            return str(path.resolve() if path.name in ("", "..") else path), _zipped(path)
        if path.stat().st_size > MAX_FILE_BYTES:
            raise LimitError(f"{path}: it is larger than {MAX_FILE_BYTES >> 20} MB, the limit for a file")
        return str(path), path.read_bytes()
    except OSError as error:
        raise InvalidInputError(f"{path}: it cannot be read: {error.strerror}") from None


def read_mapping(path: Path | None) -> "ColumnMapping | None":
    from app.formats.common.text import decode
    from app.formats.tables.columns.meanings import parse_mapping

    return parse_mapping(str(path), decode(*read_file(path), [])) if path else None


def _zipped(folder: Path) -> bytes:
    """A folder is read as its zip would be. Files of other kinds go in empty, since only their names are needed."""
    from app.formats.registry import is_model_file

    buffer, size = io.BytesIO(), 0
    with zipfile.ZipFile(buffer, "w") as archive:
        for parent, folders, names in os.walk(folder):
            folders[:] = sorted(name for name in folders if not is_system_file(name))
            for path in (Path(parent, name) for name in sorted(names) if Path(parent, name).is_file()):
                size += path.stat().st_size if (is_read := is_model_file(path.name)) else 0
                if size > MAX_UNPACKED_BYTES or len(archive.filelist) >= MAX_MEMBERS:
                    raise LimitError(
                        f"{folder}: a folder may hold up to {MAX_MEMBERS:,} files and {MAX_UNPACKED_BYTES >> 20} MB"
                    )
                archive.writestr(printable(path.relative_to(folder).as_posix()), path.read_bytes() if is_read else b"")
    return buffer.getvalue()


def check_outputs(outputs: Iterable[Path | None], inputs: Iterable[Path | None]) -> None:
    """Before a long analysis: a result must have somewhere to go, and must not replace the model."""
    read = {path.resolve() for path in inputs if path}
    written = set()
    for path in filter(None, outputs):
        if path.resolve() in read:
            raise InvalidInputError(f"{path}: it is also being read; write the result to another file")
        if path.resolve() in written:
            raise InvalidInputError(f"{path}: two results would be written to it; give each its own file")
        written.add(path.resolve())
        if path.is_dir():
            raise InvalidInputError(f"{path}: it cannot be written: it is a folder")
        if not path.parent.is_dir():
            raise InvalidInputError(f"{path}: it cannot be written: there is no folder {path.parent}")


def write_file(path: Path, chunks: Iterable[bytes]) -> None:
    """The file appears whole or not at all: a list that stops short must not pass for a complete one."""
    special = path.exists() and not path.is_file()  # a pipe or a device is written to, not replaced
    target = path.resolve()
    partial = path if special else target.with_name(f".{target.name}.{os.getpid()}.part")
    try:
        with partial.open("wb") as file:
            file.writelines(chunks)
        if not special:
            partial.replace(target)
    except OSError as error:
        raise InvalidInputError(f"{path}: it cannot be written: {error.strerror}") from None
    finally:
        if not special and partial.exists():
            partial.unlink()

"""Zip files, which workbooks are too. They are read in memory, once their size has been checked."""

import io
import zipfile
from collections.abc import Callable
from pathlib import PurePosixPath

from app.errors import InvalidInputError, LimitError, TreefallError
from app.formats.common.outcomes import File

MAX_UNPACKED_BYTES = 100 << 20
MAX_PACKING_RATIO = 100  # real sheets pack about 10 to 1, and SAPHSOLVE files about 20 to 1
MAX_MEMBERS = 10_000
_SMALL = 2 << 20


def is_zip(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def checked_members(name: str, archive: zipfile.ZipFile, packed_bytes: int) -> list[zipfile.ZipInfo]:
    members = archive.infolist()
    if len(members) > MAX_MEMBERS:
        raise LimitError(f"{name}: it holds {len(members):,} files; the limit is {MAX_MEMBERS:,}")
    # `read_member` stops at a member's declared size, so the declared sizes can be trusted.
    unpacked = sum(member.file_size for member in members)
    if unpacked > min(MAX_UNPACKED_BYTES, max(_SMALL, MAX_PACKING_RATIO * packed_bytes)):
        raise LimitError(
            f"{name}: it unpacks to {unpacked >> 20:,} MB; the limit is {MAX_UNPACKED_BYTES >> 20} MB, "
            f"and {MAX_PACKING_RATIO} times the file's own size"
        )
    if any(member.flag_bits & 1 for member in members):
        raise InvalidInputError(f"{name}: it has a password; save it without one")
    if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
        raise InvalidInputError(f"{name}: it is packed in a way that is not supported; pack it as an ordinary zip")
    return members


def read_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    with archive.open(member) as part:
        return part.read(member.file_size)


def is_system_file(path: str) -> bool:
    """What an operating system, an editor or version control leaves in a folder."""
    parts = PurePosixPath(path.replace("\\", "/")).parts
    hidden = any(part.startswith((".", "~$", "__MACOSX")) and part != ".." for part in parts)
    return hidden or not parts or parts[-1].lower() in ("thumbs.db", "desktop.ini")


def unpack(name: str, data: bytes, is_wanted: Callable[[str], bool]) -> tuple[list[File], list[str]] | None:
    """The wanted files of a zip, and the names of the others. None if it is a document, such as a workbook."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if {"[Content_Types].xml", "mimetype", "xl/workbook.xml"} & set(archive.namelist()):
                return None
            members = checked_members(name, archive, len(data))
            members = [each for each in members if not each.is_dir() and not is_system_file(each.filename)]
            wanted = [
                (f"{name}/{each.filename}", read_member(archive, each)) for each in members if is_wanted(each.filename)
            ]
            return wanted, [each.filename for each in members if not is_wanted(each.filename)]
    except TreefallError:
        raise
    except Exception as error:  # a damaged file can raise nearly anything inside zipfile
        kind = "workbook" if name.lower().endswith((".xlsx", ".xlsm")) else "zip file"
        raise InvalidInputError(f"{name}: the {kind} is damaged and cannot be read ({error!s:.100})") from None

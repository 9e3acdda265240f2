"""The table of formats, and the entry points: `read_model`, which finds the format itself, and `write_model`."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, cast

from app.collector import no_collection
from app.errors import InvalidInputError, LimitError
from app.formats.bow_tie.exporting import without_bow_ties
from app.formats.bow_tie.lopa_reader import read_lopa
from app.formats.bow_tie.lopa_rows import LOPA
from app.formats.bow_tie.lopa_writer import write_lopa
from app.formats.bow_tie.register import read_register, register_tables, write_register
from app.formats.common.archives import is_zip, unpack
from app.formats.common.builder import Builder, stem
from app.formats.common.outcomes import MAX_FILE_BYTES, Exported, File, Imported, counted, listed
from app.formats.common.text import decode
from app.formats.common.without_order import without_order
from app.formats.equations.reader import read_equations
from app.formats.equations.writer import write_equations
from app.formats.event_data.update import apply_event_tables
from app.formats.ftp.reader import read_ftp
from app.formats.ftp.writer import write_ftp
from app.formats.galileo.reader import read_galileo
from app.formats.galileo.writer import write_galileo
from app.formats.json_document import read_json, write_json
from app.formats.mef.reading.reader import read_mef
from app.formats.mef.writing.writer import write_mef
from app.formats.saphire.mard import read_mard
from app.formats.saphire.mard_files import EXTENSIONS as MARD_EXTENSIONS
from app.formats.saphire.saphsolve import read_saphsolve
from app.formats.sheets.reader import FoundTable, Sheets, find_tables, load_sheets, sheet_place, warn_of_unread_sheets
from app.formats.sheets.writer import CSV_TYPE, XLSX_TYPE
from app.formats.tables.causes import CAUSES, add_causes
from app.formats.tables.columns.finding import TableFinder
from app.formats.tables.columns.meanings import ColumnMapping
from app.formats.tables.reader import read_tables
from app.formats.tables.writer import write_csv, write_workbook
from app.formats.unreadable import naming_unreadable
from app.model.document import Model

ExportFormat = Literal["json", "mef", "ftp", "galileo", "equations", "csv", "xlsx", "lopa", "barriers"]
MAX_PACKED_WORKBOOKS = 20  # each may unpack to the limit of a zip
_TEXT = "text/plain; charset=utf-8"


@dataclass(frozen=True)
class Format:
    title: str
    extensions: tuple[str, ...]  # the first is written
    media_type: str
    signature: str | None  # a pattern that only this format's text starts with or holds
    read: Callable[[str, str, list[str]], Model] | None  # of one file; None if its reader takes several
    write: Callable[[Model, list[str]], bytes] | None


FORMATS = {
    "json": Format("Treefall JSON", (".json",), "application/json", r"\A\s*\{", read_json, write_json),
    "mef": Format("Open-PSA XML", (".xml", ".opsa"), "application/xml", r"\A\s*<", None, write_mef),
    "ftp": Format("CAFTA/FTREX text", (".ftp",), _TEXT, r"^[ \t]*ENDTREE[ \t]*$", read_ftp, write_ftp),
    "galileo": Format(
        "Galileo", (".dft",), _TEXT, r"^[ \t]*toplevel[ \t]+[^=;\n]{1,500};", read_galileo, write_galileo
    ),
    "mard": Format("SAPHIRE MAR-D", MARD_EXTENSIONS, _TEXT, None, None, None),
    "saphsolve": Format("SAPHIRE SAPHSOLVE", (".jsinp",), "application/json", None, None, None),
    "equations": Format("Equations", (".txt",), _TEXT, None, read_equations, write_equations),
    "csv": Format("CSV table", (".csv", ".tsv"), CSV_TYPE, None, None, write_csv),
    "xlsx": Format("Workbook", (".xlsx", ".xlsm"), XLSX_TYPE, None, None, write_workbook),
    # These two are told from other tables by their headings.
    "lopa": Format("LOPA table", (".csv",), CSV_TYPE, None, None, write_lopa),
    "barriers": Format("Register of barriers", (".csv",), CSV_TYPE, None, None, write_register),
}
_SIGNATURES = {
    key: re.compile(each.signature, re.IGNORECASE | re.MULTILINE) for key, each in FORMATS.items() if each.signature
}
_TABLES = ("csv", "xlsx")


def read_model(files: list[File], mapping: ColumnMapping | None = None) -> Imported:
    """Several files, or a zip of them, make one model. Tables beside another format update its events and causes."""
    return read_with(files, TableFinder(mapping), [])


def read_with(files: list[File], finder: TableFinder, warnings: list[str]) -> Imported:
    """`finder` and `warnings` keep what was found, even if the files are then refused."""
    if not files:
        raise InvalidInputError("No file was given")
    if sum(len(data) for _, data in files) > MAX_FILE_BYTES:
        raise LimitError(f"{listed(name for name, _ in files)}: more than {MAX_FILE_BYTES >> 20} MB, the limit")
    with no_collection():
        members = [member for file in files for member in _unpacked(file, warnings)]
        if any(map(_saphire_format, members)):
            return _read_saphire(stem(files[0][0]), members, warnings)
        with naming_unreadable([name for name, _ in members]):
            return _read_files(members, finder, warnings)


def _read_files(files: list[File], finder: TableFinder, warnings: list[str]) -> Imported:
    loaded = [(name, load_sheets(name, data, warnings)) for name, data in files]
    found = [(_detect(name, content, finder), name, content) for name, content in loaded]
    tables = [(name, content) for key, name, content in found if key in _TABLES]
    texts = [(name, cast(str, content)) for key, name, content in found if key not in _TABLES]
    keys = [key for key, _, _ in found if key not in _TABLES]
    if len(texts) > 1 and set(keys) != {"mef"}:
        raise InvalidInputError(
            f"{listed(name for name, _ in texts)}: only Open-PSA files and tables can be read together"
        )
    model = None
    if keys:
        read = FORMATS[keys[0]].read
        model = read(*texts[0], warnings) if read else read_mef(texts, warnings)
    if tables or model is None:
        model = _with_tables(model, tables, finder, warnings)
    return Imported(model, keys[0] if keys else found[0][0], warnings)


def is_model_file(name: str) -> bool:
    """Whether a file of this name is read when it is met in a zip or a folder."""
    return name.lower().endswith(tuple(extension for each in FORMATS.values() for extension in each.extensions))


def _unpacked(file: File, warnings: list[str]) -> list[File]:
    """A zip's model files, or else the file itself."""
    name, data = file
    if not is_zip(data) or (contents := unpack(name, data, is_model_file)) is None:
        return [file]
    members, others = contents
    if not all(member.lower().endswith(".txt") for member, _ in members):  # beside a model, these are notes
        others += [member.removeprefix(f"{name}/") for member, _ in members if member.lower().endswith(".txt")]
        members = [member for member in members if not member[0].lower().endswith(".txt")]
    if not members:
        with naming_unreadable(others):
            raise InvalidInputError(
                f"{name}: it holds no file that Treefall reads{': ' * bool(others)}{listed(others)}"
            )
    if sum(is_zip(content) for _, content in members) > MAX_PACKED_WORKBOOKS:
        raise LimitError(f"{name}: it holds more than {MAX_PACKED_WORKBOOKS} workbooks, which is the limit")
    if others:
        warnings.append(f"{name}: these files are not read: {listed(others)}")
    return members


def _saphire_format(file: File) -> str | None:
    name, head = file[0].lower(), file[1][:2000].replace(b"\x00", b"")
    if name.endswith(FORMATS["saphsolve"].extensions) or re.match(rb'[^{]{0,9}\{[^{]*"saphiresolveinput"', head):
        return "saphsolve"
    if name.endswith((".eta", ".fta")):  # CAFTA and OpenFTA use these too, but do not start with `PROJECT =`
        title = next((line for line in head.splitlines() if line.strip() and b"*" not in line[:4]), b"")
        return "mard" if title.rstrip().endswith(b"=") else None
    return "mard" if name.endswith(FORMATS["mard"].extensions) else None


def _read_saphire(title: str, files: list[File], warnings: list[str]) -> Imported:
    keys = [_saphire_format(file) for file in files]
    # MAR-D says all that SAPHSOLVE does, and more.
    has_logic = any(name.lower().endswith(".ftl") for name, _ in files)
    key = "mard" if has_logic or "saphsolve" not in keys else "saphsolve"
    own = [file for file, each in zip(files, keys, strict=True) if each == key]
    if others := [name for (name, _), each in zip(files, keys, strict=True) if each != key]:
        warnings.append(
            f"These files are not part of the {FORMATS[key].title} export, and are not read: {listed(others)}"
        )
    texts = [(name, decode(name, data, warnings)) for name, data in own]
    return Imported((read_mard if key == "mard" else read_saphsolve)(title, texts, warnings), key, warnings)


def write_model(model: Model, format: ExportFormat) -> Exported:
    entry = FORMATS.get(format)
    if entry is None or entry.write is None:
        raise InvalidInputError(f"'{format}' is not a format that can be written")
    warnings: list[str] = []
    if format not in ("json", "lopa", "barriers"):
        if format != "mef":  # Open-PSA carries bow-ties in attributes
            model = without_bow_ties(model, entry.title, warnings)
        if format != "galileo":
            model = without_order(model, entry.title, warnings, has_priority_and=format not in ("mef", "ftp"))
    with no_collection():
        return Exported(entry.write(model, warnings), entry.media_type, entry.extensions[0], warnings)


def format_for(name: str) -> ExportFormat:
    """The format that a file of this name is written in."""
    written: dict[str, str] = {}
    for key, each in FORMATS.items():
        if each.write:
            written.setdefault(each.extensions[0], key)
    for extension, key in written.items():
        if name.lower().endswith(extension):
            return cast(ExportFormat, key)
    raise InvalidInputError(f"{name}: its extension says which format to write, and must be one of {' '.join(written)}")


def _detect(name: str, content: Sheets, finder: TableFinder) -> str:
    if not isinstance(content, str):
        return "xlsx"
    if not content or content.isspace():
        raise InvalidInputError(f"{name}: the file is empty")
    by_name = next((key for key, each in FORMATS.items() if name.lower().endswith(each.extensions)), None)
    if by_name in ("csv", "equations", "xlsx", None) and _is_table(name, content, finder):
        return "csv"
    for key, signature in _SIGNATURES.items():
        if signature.search(content):
            return key
    if by_name in ("json", "mef", "ftp", "galileo", "csv"):
        return by_name
    if re.search(r"^[^#*\n=]{1,500}=", content, re.MULTILINE):
        return "equations"
    if re.search(r"^\S{1,500}[ \t]+[+*][ \t]", content, re.MULTILINE):
        return "ftp"
    titles = ", ".join(f"{each.title} ({each.extensions[0]})" for each in FORMATS.values())
    raise InvalidInputError(f"{name}: its format is not recognised. Treefall reads {titles}")


def _is_table(name: str, text: str, finder: TableFinder) -> bool:
    first = next((line for line in text[:20_000].split("\n") if line.strip()[:1] not in ("", "#")), "")
    if re.match(r'\s*(?!sep=)("[^"]*"|[^\s,;]+)\s*=', first):  # equations, whatever their comments look like
        return False
    # Only the first lines, with no quotes to be left open: the headings are all that is looked for.
    head = "\n".join(line for line in text[:20_000].replace('"', "").split("\n")[:30] if "=" not in line)
    return not text.lstrip().startswith(("<", "{")) and bool(
        finder.has_headings(head)
        or find_tables(name, head, CAUSES)
        or find_tables(name, head, LOPA)
        or register_tables(name, head)
    )


def _with_tables(
    model: Model | None, files: list[tuple[str, Sheets]], finder: TableFinder, warnings: list[str]
) -> Model:
    # A LOPA table has a column Cause, and a register may have Description, so those two are told first.
    scenarios = [table for name, sheets in files for table in find_tables(name, sheets, LOPA)]
    registers = _beside([table for name, sheets in files for table in register_tables(name, sheets)], scenarios)
    causes = _beside(
        [table for name, sheets in files for table in find_tables(name, sheets, CAUSES)], scenarios + registers
    )
    elements = finder.find(files, taken={table.place for table in scenarios + registers})
    for name, sheets in files:
        places = {name} if isinstance(sheets, str) else {sheet_place(name, title) for title, _ in sheets}
        own = [
            table for table in (*scenarios, *registers, *causes, *elements, *finder.skipped) if table.place in places
        ]
        if not own:
            raise InvalidInputError(
                f"{name}: no row has the headings Name and Type, Probability or Description; "
                "rename the columns, or say what they mean"
            )
        warn_of_unread_sheets(name, sheets, own, warnings)
    warnings += finder.warnings()
    if not (elements or scenarios or registers or causes):
        raise InvalidInputError(f"{files[0][0]}: every sheet that has a table is skipped")
    if model is None:
        if not (elements or scenarios or registers):
            raise InvalidInputError(f"{files[0][0]}: it is a table of causes; give it together with its model")
        model = read_tables(files[0][0], elements, warnings) if elements else Model(name=stem(files[0][0])[:500])
    elif elements:
        update = apply_event_tables(model, elements, warnings)
        model, changed = update.model, len({change.id for change in update.preview.changes})
        warnings.append(f"{elements[0].place} changed {counted(changed, 'event')}")
        if unmatched := [row.name for row in update.preview.unmatched]:
            warnings.append(f"{elements[0].place}: these rows match no event: {listed(unmatched)}")
    if scenarios:
        model = read_lopa(model, scenarios, warnings)
    if registers:
        model = read_register(model, registers, warnings)
    if causes:
        add_causes(builder := Builder("", model), causes, warnings)
        model = builder.finish(lambda _: causes[0].place)
    return model


def _beside(tables: list[FoundTable], taken: list[FoundTable]) -> list[FoundTable]:
    return [table for table in tables if all(table.place != other.place for other in taken)]

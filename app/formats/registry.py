"""The table of formats, and the two doors: `read_model`, which finds the format itself, and `write_model`."""

import gc
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Literal, cast

from app.errors import InvalidInputError, LimitError
from app.formats.common.builder import Builder
from app.formats.common.outcomes import MAX_FILE_BYTES, Exported, File, Imported, counted, listed
from app.formats.equations.reader import read_equations
from app.formats.equations.writer import write_equations
from app.formats.event_data.update import apply_event_tables, element_tables
from app.formats.ftp.reader import read_ftp
from app.formats.ftp.writer import write_ftp
from app.formats.galileo import read_galileo
from app.formats.json_document import read_json, write_json
from app.formats.mef.reading.reader import read_mef
from app.formats.mef.writing.writer import write_mef
from app.formats.sheets.reader import Sheets, find_tables, load_sheets, warn_of_unread_sheets
from app.formats.sheets.writer import CSV_TYPE, XLSX_TYPE
from app.formats.tables.causes import CAUSES, add_causes
from app.formats.tables.reader import read_tables
from app.formats.tables.writer import write_csv, write_workbook
from app.model.document import Model

ExportFormat = Literal["json", "mef", "ftp", "equations", "csv", "xlsx"]
_TEXT = "text/plain; charset=utf-8"


@dataclass(frozen=True)
class Format:
    title: str
    extensions: tuple[str, ...]  # the first is written
    media_type: str
    signature: str | None  # a pattern that only this format's text starts with or holds
    read: Callable[[str, str, list[str]], Model] | None  # of one file; Open-PSA and tables take several
    write: Callable[[Model, list[str]], bytes] | None


FORMATS = {
    "json": Format("Treefall JSON", (".json",), "application/json", r"\A\s*\{", read_json, write_json),
    "mef": Format("Open-PSA XML", (".xml", ".opsa"), "application/xml", r"\A\s*<", None, write_mef),
    "ftp": Format("CAFTA/FTREX text", (".ftp",), _TEXT, r"^[ \t]*ENDTREE[ \t]*$", read_ftp, write_ftp),
    "galileo": Format("Galileo", (".dft",), _TEXT, r"^[ \t]*toplevel[ \t]+[^=;\n]{1,500};", read_galileo, None),
    "equations": Format("Equations", (".txt",), _TEXT, None, read_equations, write_equations),
    "csv": Format("CSV table", (".csv", ".tsv"), CSV_TYPE, None, None, write_csv),
    "xlsx": Format("Workbook", (".xlsx", ".xlsm"), XLSX_TYPE, None, None, write_workbook),
}
_SIGNATURES = {
    key: re.compile(each.signature, re.IGNORECASE | re.MULTILINE) for key, each in FORMATS.items() if each.signature
}
_TABLES = ("csv", "xlsx")


def read_model(files: list[File]) -> Imported:
    """Several files are Open-PSA parts or tables. Tables beside another format update its events and causes."""
    if not files:
        raise InvalidInputError("No file was given")
    if sum(len(data) for _, data in files) > MAX_FILE_BYTES:
        raise LimitError(f"{listed(name for name, _ in files)}: more than {MAX_FILE_BYTES >> 20} MB, the limit")
    warnings: list[str] = []
    with _no_garbage_collection():
        loaded = [(name, load_sheets(name, data, warnings)) for name, data in files]
        found = [(_detect(name, content), name, content) for name, content in loaded]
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
            model = _with_tables(model, tables, warnings)
    return Imported(model, keys[0] if keys else found[0][0], warnings)


def write_model(model: Model, format: ExportFormat) -> Exported:
    entry = FORMATS.get(format)
    if entry is None or entry.write is None:
        raise InvalidInputError(f"'{format}' is not a format that can be written")
    warnings: list[str] = []
    with _no_garbage_collection():
        return Exported(entry.write(model, warnings), entry.media_type, entry.extensions[0], warnings)


def format_for(name: str) -> ExportFormat:
    """The format that a file of this name is written in."""
    written = {each.extensions[0]: key for key, each in FORMATS.items() if each.write}
    for extension, key in written.items():
        if name.lower().endswith(extension):
            return cast(ExportFormat, key)
    raise InvalidInputError(f"{name}: its extension says which format to write, and must be one of {' '.join(written)}")


def _detect(name: str, content: Sheets) -> str:
    if not isinstance(content, str):
        return "xlsx"
    if not content or content.isspace():
        raise InvalidInputError(f"{name}: the file is empty")
    by_name = next((key for key, each in FORMATS.items() if name.lower().endswith(each.extensions)), None)
    if by_name in ("csv", "equations", "xlsx", None) and _is_table(name, content):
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


def _is_table(name: str, text: str) -> bool:
    first = next((line for line in text[:20_000].split("\n") if line.strip()[:1] not in ("", "#")), "")
    if re.match(r'\s*(?!sep=)("[^"]*"|[^\s,;]+)\s*=', first):  # equations, whatever their comments look like
        return False
    # Only the first lines, with no quotes to be left open: the headings are all that is looked for.
    head = "\n".join(line for line in text[:20_000].replace('"', "").split("\n")[:30] if "=" not in line)
    return not text.lstrip().startswith(("<", "{")) and bool(
        element_tables(name, head) or find_tables(name, head, CAUSES)
    )


def _with_tables(model: Model | None, files: list[tuple[str, Sheets]], warnings: list[str]) -> Model:
    elements, causes = [], []
    for name, sheets in files:
        own, own_causes = element_tables(name, sheets), find_tables(name, sheets, CAUSES)
        if not own and not own_causes:
            raise InvalidInputError(f"{name}: no row has the headings Name and Type, Probability or Description")
        elements += own
        causes += own_causes
        warn_of_unread_sheets(name, sheets, own + own_causes, warnings)
    if model is None:
        if not elements:
            raise InvalidInputError(f"{files[0][0]}: it is a table of causes; give it together with its model")
        model = read_tables(files[0][0], elements, warnings)
    elif elements:
        update = apply_event_tables(model, elements, warnings)
        model, changed = update.model, len({change.id for change in update.preview.changes})
        warnings.append(f"{elements[0].place} changed {counted(changed, 'event')}")
        if unmatched := [row.name for row in update.preview.unmatched]:
            warnings.append(f"{elements[0].place}: these rows match no event: {listed(unmatched)}")
    if causes:
        add_causes(builder := Builder("", model), causes, warnings)
        model = builder.finish(lambda _: causes[0].place)
    return model


@contextmanager
def _no_garbage_collection() -> Iterator[None]:
    """A model is very many small objects, none of them garbage: looking for some would take a third of the time."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if collecting:
            gc.enable()

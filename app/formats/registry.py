"""The table of formats, and the two doors: `read_model`, which finds the format itself, and `write_model`."""

from typing import Literal

from app.formats.ftp import read_ftp
from app.formats.json_document import read_json
from app.formats.mef.reader import read_mef
from app.formats.outcomes import File, Imported
from app.formats.text import decode

ExportFormat = Literal["json", "mef", "ftp", "equations", "csv", "xlsx"]


def read_model(files: list[File]) -> Imported:
    warnings: list[str] = []
    texts = [(name, decode(name, data, warnings)) for name, data in files]
    name, text = texts[0]
    if text.lstrip().startswith("<"):
        return Imported(read_mef(texts, warnings), "mef", warnings)
    if text.lstrip().startswith("{"):
        return Imported(read_json(name, text, warnings), "json", warnings)
    return Imported(read_ftp(name, text, warnings), "ftp", warnings)

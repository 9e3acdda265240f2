"""Tables to fill in, with every heading that is read and a few rows that show how."""

from typing import Literal

from app.formats.common.outcomes import Exported
from app.formats.sheets.writer import CSV_TYPE, XLSX_TYPE, Cell, Sheet, csv_chunks, workbook_bytes
from app.formats.tables.writer import CAUSE_HEADINGS, HEADINGS, Record

TemplateKind = Literal["model", "events", "causes"]
TemplateFormat = Literal["csv", "xlsx"]

_GATES: list[Record] = [
    {"name": "TOP", "type": "or", "description": "Cooling is lost", "inputs": "POWER, VALVE, PUMPS", "tree": "Cooling"},
    {"name": "PUMPS", "type": "atleast", "description": "Two of three pumps fail", "inputs": "P1, P2, P3", "k": 2},
]
_EVENTS: list[Record] = [
    {"name": "POWER", "type": "undeveloped", "description": "Power is lost", "probability": 0.001, "error_factor": 3},
    {"name": "VALVE", "type": "basic", "description": "Valve sticks", "rate": "500 FIT", "interval": "90 days"},
    {"name": "P1", "type": "basic", "description": "Pump 1 stops", "rate": 2e-6, "location": "Pump room"},
    {"name": "P2", "type": "basic", "description": "Pump 2 stops", "rate": 2e-6, "location": "Pump room"},
    {"name": "P3", "type": "basic", "description": "Pump 3 stops", "rate": "0.5 per year", "repair_time": "24 hours"},
]
_CAUSES: list[list[Cell]] = [
    CAUSE_HEADINGS,
    ["Temperature", "Fire", "Pump room", "P1, P2", "proximity", 0.0001, "Fire in the pump room"],
    ["Maintenance", "Wrong oil", "All", "P1, P2, P3", "human", None, "One crew fills all the pumps"],
]
_GATE_FIELDS = ["name", "type", "description", "inputs", "k", "tree"]
_EVENT_FIELDS = [field for field in HEADINGS if field not in _GATE_FIELDS[3:]]


def template(kind: TemplateKind, format: TemplateFormat) -> Exported:
    if kind == "causes":
        sheets = [Sheet("Causes", _CAUSES)]
    elif kind == "events":
        sheets = [_sheet("Events", _EVENTS, _EVENT_FIELDS)]
    elif format == "csv":
        sheets = [_sheet("Model", _GATES + _EVENTS, list(HEADINGS))]
    else:
        sheets = [_sheet("Gates", _GATES, _GATE_FIELDS), _sheet("Events", _EVENTS, _EVENT_FIELDS)]
    if format == "csv":
        return Exported(b"".join(csv_chunks(sheets[0].rows)), CSV_TYPE, ".csv")
    return Exported(workbook_bytes(sheets, []), XLSX_TYPE, ".xlsx")


def _sheet(title: str, records: list[Record], fields: list[str]) -> Sheet:
    rows = [[record.get(field) for field in fields] for record in records]
    return Sheet(title, [[HEADINGS[field] for field in fields], *rows])

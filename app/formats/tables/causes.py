"""Reads a table of common causes onto a model."""

from collections.abc import Iterable

from app.errors import InvalidInputError
from app.formats.common.builder import Builder, Raw
from app.formats.common.outcomes import Updated, listed
from app.formats.common.text import parse_number
from app.formats.sheets.reader import (
    DASHES,
    FoundTable,
    Row,
    Vocabulary,
    find_tables,
    load_sheets,
    plain_words,
    split_names,
    warn_of_unread_sheets,
)
from app.formats.tables.names import NameFinder
from app.model.document import Model

CAUSES = Vocabulary(
    {
        "category": "category|cause category",
        "name": "cause|common cause|cause name",
        "domain": "domain|locations|location",
        "events": "events|basic events|affected events|event",
        "coupling": "coupling",
        "probability": "probability",
        "description": "description",
    },
    required=("name", "events"),
)
_NOTHING = ("none", "n/a", *DASHES)


def import_causes(model: Model, name: str, data: bytes) -> Updated:
    """A cause of the same name is replaced; the model's other causes stay."""
    warnings: list[str] = []
    tables = find_tables(name, sheets := load_sheets(name, data, warnings), CAUSES)
    if not tables:
        raise InvalidInputError(f"{name}: no row has the headings of a cause table: Category, Cause, Domain, Events")
    warn_of_unread_sheets(name, sheets, tables, warnings)
    builder = Builder("", model)
    add_causes(builder, tables, warnings)
    return Updated(builder.finish(lambda _: name), warnings)


def add_causes(builder: Builder, tables: Iterable[FoundTable], warnings: list[str]) -> None:
    names = NameFinder(builder.ids)
    causes: dict[str, Raw] = {}
    for table in tables:
        table.warn_of_unread(warnings)
        for row in table.rows():
            cause = _cause(row, builder, names)
            # A cause may take a row for each of its events.
            first = causes.setdefault(cause["name"], cause)
            for field, value in cause.items():
                if field != "events" and first.setdefault(field, value) != value:
                    raise row.fault(f"the cause '{cause['name']}' has another {field} in an earlier row")
            first["events"] = list(dict.fromkeys(first["events"] + cause["events"]))
    stored = builder.document["causes"]
    keys = {cause["name"]: key for key, cause in stored.items()}
    for name, cause in causes.items():
        if name in keys:
            stored[keys[name]] = cause
        else:
            builder.add("causes", cause)
    locations = {event["location"] for event in builder.events.values() if event.get("location")}
    reached = {location for cause in causes.values() for location in cause.get("domain") or ()}
    if locations and (unknown := sorted(reached - locations)):
        warnings.append(f"No event is at these locations of the cause table: {listed(unknown)}")


def _cause(row: Row, builder: Builder, names: NameFinder) -> Raw:
    cells = row.cells
    if "name" not in cells:
        raise row.fault("it names no cause")
    cause: Raw = {field: cells[field] for field in ("name", "category", "coupling", "description") if field in cells}
    if domain := cells.get("domain"):
        everywhere = plain_words(domain) in ("all", "any", "*")
        cause["domain"] = None if everywhere else [] if domain.casefold() in _NOTHING else split_names(domain)
    if (text := cells.get("probability", "-")).casefold() not in _NOTHING:
        try:
            cause["probability"] = parse_number(
                text + "%" * (row.table.units["probability"] == "%" and "%" not in text)
            )
        except InvalidInputError as error:
            raise row.fault(f"the probability {error.message}") from None
        if not 0 <= cause["probability"] <= 1:
            raise row.fault(f"the probability {text} of '{cause['name']}' is outside 0..1")
    cause["events"] = []
    events = cells.get("events", "")
    for name in names.split(events) if names.find(events) or events.casefold() not in _NOTHING else ():
        if (key := names.find(name)) not in builder.events:
            what = "a gate, not an event" if key else "not an event of the model"
            raise row.fault(f"'{name:.200}', in the cause '{cause['name']}', is {what}")
        cause["events"].append(key)
    return cause

from typing import Annotated, Any, Literal

from fastapi import APIRouter, File, Form, Query, Response, UploadFile
from pydantic import BaseModel, Field, StringConstraints

from app.accounts.callers import ApiRoute, SignedIn
from app.database import Db
from app.examples import Example, list_examples, load_example
from app.formats.bow_tie import lopa_reader, register
from app.formats.common.outcomes import Exported
from app.formats.common.text import decode
from app.formats.equations import reader as equations
from app.formats.event_data import update as event_data
from app.formats.import_preview import ImportPreview, preview_import
from app.formats.json_document import model_schema
from app.formats.registry import FORMATS, ExportFormat, read_model, write_model
from app.formats.tables import causes, templates
from app.formats.tables.columns.meanings import ColumnMapping, parse_mapping
from app.library import editing
from app.library.access import Access, AsEditor, AsGuest
from app.library.schemas import MAX_REVISION, Created, ImportReport, Proposal
from app.library.store import create_model, load_model
from app.model.base import Part
from app.model.document import COLLECTIONS, Model
from app.model.editing.diff import diff
from app.web.errors import NotFoundError
from app.web.paging import Page, Paging
from app.web.responses import WORKBOOK, download, file_of

router = APIRouter(tags=["Files"], route_class=ApiRoute)

Apply = Annotated[bool, Query(description="Save the changes, and not only propose them")]
ApplyField = Annotated[bool, Form(alias="apply", description="The same as `apply` in the query")]
Files = Annotated[list[UploadFile], File()]
MappingField = Annotated[
    UploadFile | str | None, File(description="What the columns of tables mean: the `mapping` of a preview, as JSON")
]
AtRevision = Annotated[int | None, Query(ge=1, le=MAX_REVISION, description="Default: the latest")]


class Format(BaseModel):
    name: str
    title: str
    extensions: list[str]


class ExportWarnings(BaseModel):
    warnings: list[str]


class Equations(Part):
    text: Annotated[str, StringConstraints(pattern=r"^[^\x00]*$")]


class EquationsProposal(Proposal):
    tops: list[str] = Field(description="The ids of the top gates of the new trees")


class EventDataProposal(Proposal):
    preview: event_data.EventDataPreview


def _read(file: UploadFile) -> tuple[str, bytes]:
    return (file.filename or "upload").replace("\0", "")[:200], file.file.read()


def _mapping(given: UploadFile | str | None) -> ColumnMapping | None:
    if not given:
        return None
    return parse_mapping("mapping", given if isinstance(given, str) else decode(*_read(given), []))


@router.post("/models/import", status_code=201)
def import_model(db: Db, user: SignedIn, file: Files, mapping: MappingField = None) -> ImportReport:
    """Finds the format itself. Repeat `file` for a model that is split over several, or send a zip."""
    files = [_read(upload) for upload in file]
    imported = read_model(files, _mapping(mapping))
    model = imported.model
    row = create_model(db, user, model, f"Imported from {', '.join(name for name, _ in files):.400}")
    counts = {name: len(getattr(model, name)) for name in COLLECTIONS if getattr(model, name)}
    return ImportReport(
        id=row.id,
        revision=row.revision,
        name=row.name,
        format=imported.format,
        counts=counts,
        cutoff=model.cutoff,
        warnings=imported.warnings,
    )


@router.post("/models/import/preview")
def preview_model_import(_user: SignedIn, file: Files, mapping: MappingField = None) -> ImportPreview:
    """Says how each column of a table would be read, and gives the trees that would result. Nothing is stored."""
    return preview_import([_read(upload) for upload in file], _mapping(mapping))


def _export(db: Db, access: Access, format: ExportFormat, revision: int | None) -> Exported:
    if revision not in (None, access.model.revision):
        access.require("viewer")
    return write_model(load_model(db, access.model, revision), format)


@router.get(
    "/models/{model_id}/export", **file_of("application/json", "application/xml", "text/plain", "text/csv", WORKBOOK)
)
def export_model(db: Db, access: AsGuest, format: ExportFormat = "json", revision: AtRevision = None) -> Response:
    """The header `Treefall-Warnings` counts what the format could not hold; `export/warnings` lists it."""
    exported = _export(db, access, format, revision)
    row = access.model
    name = row.name if revision in (None, row.revision) else f"{row.name:.80} revision {revision}"
    response = download(exported.data, name, exported.extension, exported.media_type)
    response.headers["Treefall-Warnings"] = str(len(exported.warnings))
    return response


@router.get("/models/{model_id}/export/warnings")
def list_export_warnings(
    db: Db, access: AsGuest, format: ExportFormat = "json", revision: AtRevision = None
) -> ExportWarnings:
    return ExportWarnings(warnings=_export(db, access, format, revision).warnings)


def _propose(db: Db, access: Access, base: Model, edited: Model, apply: bool, label: str) -> dict[str, Any]:
    if apply:
        editing.save_model(db, access, base, edited, label)
    return {"revision": access.model.revision, "changes": diff(base, edited)}


@router.post("/models/{model_id}/causes")
def import_causes(
    db: Db, access: AsEditor, file: UploadFile, apply: Apply = False, apply_field: ApplyField = False
) -> Proposal:
    """Reads a table of common causes, from CSV or a workbook. A cause of the same name is replaced."""
    base = load_model(db, access.model)
    updated = causes.import_causes(base, *_read(file))
    proposal = _propose(db, access, base, updated.model, apply or apply_field, "Imported causes")
    return Proposal(**proposal, warnings=updated.warnings)


@router.post("/models/{model_id}/lopa")
def import_lopa_table(
    db: Db, access: AsEditor, file: UploadFile, apply: Apply = False, apply_field: ApplyField = False
) -> Proposal:
    """Reads a LOPA table. A new consequence becomes a bow-tie, and one that the model has takes the numbers."""
    base = load_model(db, access.model)
    updated = lopa_reader.import_lopa(base, *_read(file))
    proposal = _propose(db, access, base, updated.model, apply or apply_field, "Imported a LOPA table")
    return Proposal(**proposal, warnings=updated.warnings)


@router.post("/models/{model_id}/barriers")
def import_barriers(
    db: Db, access: AsEditor, file: UploadFile, apply: Apply = False, apply_field: ApplyField = False
) -> Proposal:
    """Reads a register of barriers, and updates or adds each by its name."""
    base = load_model(db, access.model)
    updated = register.import_register(base, *_read(file))
    proposal = _propose(db, access, base, updated.model, apply or apply_field, "Imported barriers")
    return Proposal(**proposal, warnings=updated.warnings)


@router.post("/models/{model_id}/event-data")
def import_event_data(
    db: Db,
    access: AsEditor,
    file: UploadFile,
    mapping: MappingField = None,
    add: Annotated[bool, Query(description="Make a new event of each row that matches nothing")] = False,
    apply: Apply = False,
    apply_field: ApplyField = False,
) -> EventDataProposal:
    """Matches a table of event data to the model's events by name, and says what changes and what does not match."""
    base = load_model(db, access.model)
    update = event_data.update_events(base, *_read(file), _mapping(mapping), add)
    proposal = _propose(db, access, base, update.model, apply or apply_field, "Imported event data")
    return EventDataProposal(**proposal, warnings=update.preview.warnings, preview=update.preview)


@router.post("/models/{model_id}/equations")
def read_equations(db: Db, access: AsEditor, given: Equations, apply: Apply = False) -> EquationsProposal:
    """Turns equations such as `G1 = A * B + C` into gates and events. Known names are reused or redefined."""
    base = load_model(db, access.model)
    updated = equations.apply_equations(base, given.text)
    tops = [tree.top for key, tree in updated.model.trees.items() if key not in base.trees]
    proposal = _propose(db, access, base, updated.model, apply, "Equations")
    return EquationsProposal(**proposal, warnings=updated.warnings, tops=tops)


@router.get("/examples")
def list_example_models(_user: SignedIn, window: Paging) -> Page[Example]:
    return window.cut(list_examples())


@router.post("/examples/{key}", status_code=201)
def copy_example(db: Db, user: SignedIn, key: str) -> Created:
    if key not in {example.key for example in list_examples()}:
        raise NotFoundError("There is no such example.")
    row = create_model(db, user, load_example(key), "Copied from the examples")
    return Created(id=row.id, revision=row.revision)


@router.get("/formats")
def list_formats(_user: SignedIn, window: Paging) -> Page[Format]:
    return window.cut(
        [Format(name=name, title=one.title, extensions=list(one.extensions)) for name, one in FORMATS.items()]
    )


@router.get("/templates/{name}", **file_of("text/csv", WORKBOOK))
def get_template(
    _user: SignedIn, name: Literal["model", "events", "causes"], format: Literal["csv", "xlsx"] = "csv"
) -> Response:
    """A table to fill in and import."""
    exported = templates.template(name, format)
    return download(exported.data, f"{name} template", exported.extension, exported.media_type)


@router.get("/schema")
def get_schema() -> dict[str, Any]:
    """The JSON Schema of a model document. It needs no token, so that text editors can fetch it."""
    return model_schema()

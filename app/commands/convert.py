"""`treefall convert`: a model from one format to another, with a table of event data applied on the way."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from app.errors import InvalidInputError

if TYPE_CHECKING:
    from app.formats.event_data.update import EventDataPreview
    from app.formats.import_preview import ImportPreview


def convert(
    files: Annotated[
        list[Path],
        typer.Argument(metavar="IN... OUT", help="OUT's extension is its format: .json .xml .ftp .dft .txt .csv .xlsx"),
    ],
    event_data: Annotated[
        Path | None, typer.Option(metavar="TABLE", help="CSV or workbook that updates the events, by name")
    ] = None,
    causes: Annotated[
        Path | None, typer.Option(metavar="TABLE", help="CSV or workbook: Category, Cause, Domain, Events")
    ] = None,
    table: Annotated[
        Literal["lopa", "barriers"] | None,
        typer.Option(help="Write the LOPA table or the register of barriers, as CSV, in place of the model"),
    ] = None,
    mapping: Annotated[
        Path | None, typer.Option(metavar="FILE", help="JSON that says what the columns of tables mean")
    ] = None,
    save_mapping: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write how the columns of IN are read, to correct and use again")
    ] = None,
    preview: Annotated[
        bool, typer.Option("--preview", help="Show what would be read and changed; write nothing, and take no OUT")
    ] = False,
) -> None:
    """Convert a model to another format. The format of IN is found from its content."""
    from app.commands.files import check_outputs, read_file, read_mapping, reporting_errors, warn, write_file
    from app.formats.event_data.update import update_events
    from app.formats.import_preview import preview_import
    from app.formats.registry import FORMATS, format_for, read_model, write_model
    from app.formats.tables.causes import import_causes

    with reporting_errors():
        *inputs, output = [*files, None] if preview else files
        if not inputs:
            raise InvalidInputError("Give the file to read, then the file to write")
        target = format_for(output.name) if output else None
        if table and target not in (None, "csv"):
            raise InvalidInputError("--table writes CSV, so OUT must end in .csv")
        target = table or target
        check_outputs([output], [event_data, causes, mapping])
        check_outputs([save_mapping], [*files, event_data, causes])
        given, columns = [read_file(file) for file in inputs if file], read_mapping(mapping)
        if preview or save_mapping:
            guessed = preview_import(given, columns)
            if save_mapping:
                text = guessed.mapping.model_dump_json(indent=2, exclude_defaults=True)
                write_file(save_mapping, [f"{text}\n".encode()])
            if preview and guessed.tables:
                _show_columns(guessed)
        imported = read_model(given, columns)
        typer.echo(f"Read {FORMATS[imported.format].title}: {imported.summary}")
        warn(imported.warnings)
        model = imported.model
        if event_data:
            update = update_events(model, *read_file(event_data), columns)
            model = update.model
            _show(update.preview, everything=preview)
            warn(update.preview.warnings)
        if causes:
            updated = import_causes(model, *read_file(causes))
            model = updated.model
            warn(updated.warnings)
        if output and target:
            exported = write_model(model, target)
            write_file(output, [exported.data])
            warn(exported.warnings)
            typer.echo(f"Wrote {FORMATS[target].title}")


def _show_columns(preview: "ImportPreview") -> None:
    from app.commands.terminal import console, print_table
    from app.formats.results.table import Table
    from app.formats.sheets.writer import Cell

    out, usual_units = console(), {each.meaning: each.usual_unit for each in preview.meanings}
    for table in preview.tables:
        columns: list[list[Cell]] = [
            [
                each.column,
                each.heading,
                each.meaning,
                each.unit or usual_units[each.meaning],
                next(filter(None, each.cells), ""),
            ]
            for each in table.columns
        ]
        title = f"{table.sheet}, headings in row {table.heading_row}{'' if table.is_read else ' (not read)'}"
        print_table(out, Table(title, ["Column", "Heading", "Read as", "Unit", "First cell"], columns), None)
    outline: list[list[Cell]] = [["· " * row.depth + row.name, row.type, row.data] for row in preview.outline]
    print_table(out, Table("The trees that result", ["Name", "Type", "Data"], outline), 40)


def _show(preview: "EventDataPreview", everything: bool) -> None:
    from app.commands.files import printable
    from app.commands.terminal import console, print_table
    from app.formats.common.outcomes import counted, listed
    from app.formats.results.table import Table
    from app.formats.sheets.writer import Cell

    out, limit = console(), None if everything else 20
    changes: list[list[Cell]] = [[each.event, each.field, each.before, each.after] for each in preview.changes]
    unmatched: list[list[Cell]] = [[str(each.row), each.name, each.reason] for each in preview.unmatched]
    print_table(out, Table("Changes", ["Event", "Field", "Before", "After"], changes), limit)
    print_table(out, Table("Rows that match no event", ["Row", "Name", "Why"], unmatched), limit)
    changed = len({each.id for each in preview.changes})
    out.print(
        f"{counted(changed, 'event')} changed, {preview.unchanged:,} the same; "
        f"{counted(len(unmatched), 'row')} unmatched"
    )
    if preview.missing:
        out.print(printable(f"Not in the table: {listed(preview.missing)}"))

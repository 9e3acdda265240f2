"""Results for a person at a terminal."""

import io
import math
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich import box
from rich.console import Console
from rich.panel import Panel
from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn
from rich.table import Table as Grid
from rich.text import Text

from app.analysis.results import Result
from app.commands.files import printable
from app.formats.results.summary import cautions_of, summary_of, title_of
from app.formats.results.table import Table
from app.formats.results.tables import tables_of
from app.formats.sheets.writer import Cell

_WIDTH_IN_A_PIPE = 160
_MOST_NAMES = 30
# The tables that `limit` cuts. The others are short, or already cut to the number that was asked for.
_LONG_TABLES = ("Importance", "Combinations", "Cut set initiators", "Mapping", "Contributions by")


def console() -> Console:
    if isinstance(sys.stdout, io.TextIOWrapper):  # a pipe on Windows, say, cannot take every name
        sys.stdout.reconfigure(errors="backslashreplace")
    return Console(markup=False, highlight=False, emoji=False, width=None if sys.stdout.isatty() else _WIDTH_IN_A_PIPE)


@contextmanager
def progress_bar() -> Iterator[Callable[[float, str], None]]:
    """Draws on stderr, and only at a terminal."""
    columns = TextColumn("{task.description}", markup=False), BarColumn(), TimeElapsedColumn()
    with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("", total=1)
        yield lambda fraction, stage: bar.update(task, completed=fraction, description=printable(stage))


def print_result(result: Result, limit: int) -> None:
    """The summary and the warnings come last, where they are still on the screen after long tables."""
    out = console()
    for table in reversed(tables_of(result)):
        if table.rows and not table.detail:
            print_table(out, table, limit if table.title.startswith(_LONG_TABLES) else None)
    out.print(Text(printable(title_of(result)), style="bold"))
    summary = Grid.grid(padding=(0, 2))
    summary.add_column(style="dim")
    summary.add_column(overflow="fold")
    for number, (label, value) in enumerate(summary_of(result)):
        shown = _shortened(value) if isinstance(value, list) else value
        figure = f"{value:g}" if label.startswith("Cut-off") else _cell_text(shown, 6)
        summary.add_row(Text(label), Text(figure, style="bold" if number == 0 else ""))
    summary.add_row("Seconds", f"{result.seconds:.3g}")
    out.print(summary)
    for convention in result.conventions:
        out.print(Text(printable(convention), style="dim"))
    if cautions := cautions_of(result):
        text = Text("\n".join(map(printable, cautions)))
        out.print(Panel(text, title="Warnings", title_align="left", border_style="bold yellow", expand=False))


def print_table(out: Console, table: Table, limit: int | None = None) -> None:
    rows = table.rows[:limit]
    if not rows:
        return
    caption = (
        table.caption
        if len(rows) == len(table.rows)
        else f"{table.title}: the first {len(rows):,} of {len(table.rows):,}"
    )
    grid = Grid(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    filled = [index for index in range(len(table.columns)) if any(row[index] not in (None, "") for row in rows)]
    for index in filled:
        numeric = any(isinstance(row[index], int | float) for row in rows)
        grid.add_column(Text(table.columns[index]), justify="right" if numeric else "left", overflow="fold")
    for row in rows:
        grid.add_row(*(Text(_cell_text(row[index], 4)) for index in filled))
    out.print(Text(printable(caption), style="bold"))
    out.print(grid)
    out.print()


def _shortened(names: list[str]) -> list[str]:
    return names if len(names) <= _MOST_NAMES else [*names[:_MOST_NAMES], f"and {len(names) - _MOST_NAMES:,} more"]


def _cell_text(cell: Cell, digits: int) -> str:
    match cell:
        case None:
            return ""
        case bool():
            return "yes" if cell else "no"
        case int():
            return f"{cell:,}"
        case float():
            return _number(cell, digits)
        case list():
            return printable(", ".join(cell)) or "(none)"
    return printable(cell)


def _number(value: float, digits: int) -> str:
    if math.isinf(value):
        return "infinite"
    if value and abs(value) < 0.001:
        return f"{value:.{digits - 1}e}"
    if 1000 <= abs(value) < 1e7 and (value.is_integer() or abs(value) >= 10**digits):
        return f"{value:,.0f}"
    # A value that is nearly certain must not be shown as certain.
    return next(text for more in range(digits, 18) if (text := f"{value:,.{more}g}") != "1" or value >= 1)

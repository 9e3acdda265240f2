"""Writes the LOPA table: a row for each threat and consequence, with each layer's own probability."""

import math

from app.analysis.live.queries import LiveQuery
from app.analysis.questions.lopa.result import Layer, Lopa
from app.errors import InvalidInputError
from app.formats.common.exporting import UniqueNames, one_line
from app.formats.common.outcomes import listed
from app.formats.sheets.writer import Cell, csv_chunks
from app.model.document import Model

_SECONDS = 0.5


def write_lopa(model: Model, warnings: list[str]) -> bytes:
    from app.analysis.live.values import live_values  # loads the kernels

    # Live values, unlike an analysis, leave blank what has no number yet.
    live = live_values(model, LiveQuery(gates=[], lopa=True), _SECONDS)
    if live.out_of_budget:
        raise InvalidInputError("The model is too large to export as a LOPA table. Save its LOPA analysis instead")
    if not (live.lopa and live.lopa.consequences):
        raise InvalidInputError("The model has no bow-tie with a consequence, so there is no LOPA table to write")
    _warn(live.lopa, warnings)
    return b"".join(csv_chunks(lopa_rows(live.lopa)))


def lopa_rows(lopa: Lopa) -> list[list[Cell]]:
    """The headings first."""
    scenarios = [(row, scenario) for row in lopa.consequences for scenario in row.scenarios]
    layers = {_column(row.id, layer): layer for row, scenario in scenarios for layer in scenario.layers}
    names = UniqueNames(lambda name: one_line(name) or "Unnamed", " ")
    columns = {
        key: f"{'IPL' if layer.kind == 'ipl' else 'Modifier'}: {names.make(layer.name)}"
        for key, layer in sorted(layers.items(), key=lambda each: each[1].kind != "ipl")
    }
    rows: list[list[Cell]] = [["Consequence", "Tolerable frequency", "Cause", "Frequency", *columns.values()]]
    for row, scenario in scenarios:
        values = {_column(row.id, layer): layer.value for layer in scenario.layers}
        frequency = scenario.frequency if row.measure == "frequency" else None
        rows.append([row.name, row.tolerable, scenario.cause, frequency, *map(values.get, columns)])
    return rows


def _column(consequence: str, layer: Layer) -> str:
    return layer.id or f"{consequence}/{layer.name}"


def _warn(lopa: Lopa, warnings: list[str]) -> None:
    layers = [layer for row in lopa.consequences for scenario in row.scenarios for layer in scenario.layers]
    if blank := dict.fromkeys(layer.name for layer in layers if layer.value is None):
        warnings.append(f"These layers have no number, and an empty cell takes no credit: {listed(blank)}")
    if names := [row.name for row in lopa.consequences if row.measure != "frequency"]:
        warnings.append(f"The causes of these are probabilities, so their frequencies are left empty: {listed(names)}")
    if names := [
        row.name for row in lopa.consequences if not math.isclose(row.value or 0, row.product or 0, rel_tol=1e-6)
    ]:
        warnings.append(
            f"The table multiplies its layers as if independent, so results will differ for {listed(names)}"
        )
    warnings.append("A LOPA table holds scenarios and their numbers alone. Treefall JSON keeps the whole model")

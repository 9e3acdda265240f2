"""What a column can mean, and the mapping in which a user says so where the guess is wrong."""

import json
from typing import Annotated, Literal, NamedTuple

from pydantic import AfterValidator, Field, ValidationError

from app.errors import InvalidInputError
from app.model.base import Name, Part

Dimension = Literal["plain", "rate", "time", "any"]


class Meaning(NamedTuple):
    label: str
    group: str
    dimension: Dimension | None = None  # of its numbers, if it holds any


IGNORE = "ignore"
MEANINGS = {
    IGNORE: Meaning("Not read", ""),
    "name": Meaning("Name", "What it is"),
    "id": Meaning("ID", "What it is"),
    "description": Meaning("Description", "What it is"),
    "type": Meaning("Type", "What it is"),
    "inputs": Meaning("Inputs", "Structure"),
    "parent": Meaning("Parent", "Structure"),
    "level": Meaning("Level or outline number", "Structure"),
    "k": Meaning("Vote (k)", "Structure"),
    "negated": Meaning("Negated", "Structure"),
    "input_type": Meaning("Type of the input", "Structure"),
    "tree": Meaning("Fault tree", "Structure"),
    "probability": Meaning("Probability", "Failure data", "plain"),
    "rate": Meaning("Failure rate", "Failure data", "rate"),
    "mtbf": Meaning("MTBF", "Failure data", "time"),
    "frequency": Meaning("Frequency", "Failure data", "rate"),
    "value": Meaning("Value, by its unit", "Failure data", "any"),
    "value_kind": Meaning("Kind of value", "Failure data"),
    "unit": Meaning("Unit", "Failure data"),
    "quantity": Meaning("Quantity", "Failure data", "plain"),
    "time": Meaning("Exposure time", "Failure data", "time"),
    "repair_time": Meaning("Repair time", "Failure data", "time"),
    "error_factor": Meaning("Error factor", "Failure data", "plain"),
    "scale": Meaning("Weibull scale", "Failure data", "time"),
    "shape": Meaning("Weibull shape", "Failure data", "plain"),
    "shift": Meaning("Weibull shift", "Failure data", "time"),
    "interval": Meaning("Test interval", "Tests", "time"),
    "first_test": Meaning("First test", "Tests", "time"),
    "coverage": Meaning("Proof test coverage", "Tests", "plain"),
    "overhaul": Meaning("Overhaul", "Tests", "time"),
    "detected_rate": Meaning("Detected rate (λDD)", "Tests", "rate"),
    "diagnostic_coverage": Meaning("Diagnostic coverage", "Tests", "plain"),
    "detected_repair_time": Meaning("Detected repair time", "Tests", "time"),
    "state": Meaning("House event's state", "Other"),
    "enabler": Meaning("Enabler", "Other"),
    "recovery": Meaning("Recovery", "Other"),
    "location": Meaning("Location", "Other"),
    "susceptibilities": Meaning("Susceptibilities", "Other"),
    "data_source": Meaning("Data source", "Other"),
    "symbol": Meaning("CAFTA's symbol", "Other"),
}
QUANTITIES = tuple(key for key, meaning in MEANINGS.items() if meaning.dimension)


def _known(meaning: str) -> str:
    if meaning not in MEANINGS:
        raise ValueError(f"'{meaning:.60}' is none of {', '.join(MEANINGS)}")
    return meaning


class ColumnChoice(Part):
    """It applies to each column that fits all that is given of `heading`, `column` and `sheet`."""

    heading: Name | None = None
    column: str | None = Field(default=None, pattern="^[A-Z]{1,3}$", description="Its letter")
    sheet: Name | None = Field(default=None, description="A sheet's title, or the name of a CSV file")
    meaning: Annotated[str, AfterValidator(_known)] = Field(json_schema_extra={"enum": [*MEANINGS]})
    unit: Name | None = Field(default=None, description="Of numbers with none of their own. Left out, the heading's")


class SheetChoice(Part):
    sheet: Name | None = Field(default=None, description="Left out, every sheet")
    skip: bool = False
    heading_row: int | None = Field(default=None, ge=1, le=1_000_000)


class ColumnMapping(Part):
    """Whatever it leaves out is guessed."""

    columns: list[ColumnChoice] = Field(default_factory=list, max_length=2000)
    sheets: list[SheetChoice] = Field(default_factory=list, max_length=1000)
    decimal_mark: Literal[".", ","] | None = Field(default=None, description="The other then separates thousands")


def parse_mapping(name: str, text: str) -> ColumnMapping:
    try:
        mapping = ColumnMapping.model_validate(json.loads(text))
    except ValidationError as error:
        fault = error.errors()[0]
        place = ".".join(map(str, fault["loc"]))
        cause = fault["msg"].removeprefix("Value error, ")
        raise InvalidInputError(f"{name}: this is not a mapping of columns: {place:.100}: {cause}") from None
    except (ValueError, RecursionError):
        raise InvalidInputError(f"{name}: this is not a mapping of columns, which is JSON") from None
    if any(choice.heading is None and choice.column is None for choice in mapping.columns):
        raise InvalidInputError(f"{name}: each of its columns needs a 'heading', or a 'column' letter")
    return mapping

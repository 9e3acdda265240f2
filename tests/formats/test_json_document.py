import json
from pathlib import Path

import pytest
from pydantic import BaseModel

from app.errors import InvalidInputError
from app.formats.json_document import model_schema
from tests.formats.oracle import DATA, read

FROZEN = sorted(DATA.glob("format-1*.json"))  # as users saved them: never edit one; new fields get a new file
SCHEMA = Path(__file__).parents[2] / "docs" / "model.schema.json"


@pytest.mark.parametrize("file", FROZEN, ids=lambda file: file.stem)
def test_a_format_1_document_opens_whole(file):
    imported = read(file.read_bytes())
    assert imported.model.to_json() == json.loads(file.read_text(encoding="utf-8"))
    assert imported.warnings == []


def test_the_frozen_documents_use_every_field():
    used, pending = set(), [read(file.read_bytes()).model for file in FROZEN]
    while pending:
        part = pending.pop()
        if isinstance(part, BaseModel):
            used |= {(type(part).__name__, field) for field in part.model_fields_set}
            part = vars(part)
        pending += part.values() if isinstance(part, dict) else part if isinstance(part, list) else ()
    schema = model_schema()
    types = schema["$defs"] | {"Model": schema}
    assert {(name, field) for name, each in types.items() for field in each["properties"]} - used == set()


def test_the_published_schema_is_current():
    assert json.loads(SCHEMA.read_text()) == model_schema(), "docs/formats.md gives the command that writes it"


def test_a_saved_answer_of_the_api_opens():
    assert read('{"id": "x", "revision": 3, "document": {"name": "Plant"}}').model.name == "Plant"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"name": "A",\n "gates": }', "model.json, line 2: this is not valid JSON"),
        ('{"name": "A", "events": {"e": {"name": "1"}, "e": {"name": "2"}}}', "the key 'e' is given twice"),
        ('{"name": "A", "gates": {"g": {"name": "G", "type": "or", "inputs": ["x"]}}}', "Gate 'G': its input 'x'"),
        ('{"name": "A", "mission_time": NaN}', "mission_time"),
        ('{"name": "A", "format_version": 2}', "upgrade"),
        ("[]", "A model document is a JSON object"),
        (" \n", "the file is empty"),
    ],
)
def test_bad_json(text, message):
    with pytest.raises(InvalidInputError, match=message):
        read(text, "model.json")

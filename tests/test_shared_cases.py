"""Rules that the browser has too. static/tests/shared-cases.test.js reads the same files."""

import json
from fnmatch import fnmatchcase
from pathlib import Path

import pytest

from app.errors import InvalidInputError
from app.formats.common.text import parse_number
from app.model.document import Model
from app.model.editing.edits import Change, apply
from app.model.editing.merge import merge


def load(name):
    return json.loads((Path(__file__).parent / "cases" / f"{name}.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("case", load("merges")["cases"], ids=lambda case: case["name"])
def test_merges(case):
    collection = case["collection"]
    model = Model.model_validate({"name": "M", collection: {"x": case["theirs"]} if case["theirs"] else {}})
    changes, conflicts = merge(model, [Change(collection=collection, id="x", before=case["base"], after=case["mine"])])
    assert [conflict.fields for conflict in conflicts] == ([case["conflict"]] if "conflict" in case else [])
    if not conflicts:
        assert apply(model, changes).to_json().get(collection, {}).get("x") == case["merged"]


@pytest.mark.parametrize("case", load("name-patterns")["cases"], ids=lambda case: case["pattern"])
def test_name_patterns(case):
    assert [name for name in case["matches"] + case["others"] if fnmatchcase(name, case["pattern"])] == case["matches"]


def test_numbers():
    cases = load("numbers")
    for case in cases["numbers"]:
        assert {text: parse_number(text) for text in case["spellings"]} == dict.fromkeys(
            case["spellings"], case["value"]
        )
    for text in cases["not_numbers"]:
        with pytest.raises(InvalidInputError, match="a number"):
            parse_number(text)
    for text in cases["ambiguous"]:
        with pytest.raises(InvalidInputError, match="could mean"):
            parse_number(text)

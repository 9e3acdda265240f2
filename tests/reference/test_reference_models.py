"""Public models against answers from other programs. docs/validation.md says where both come from."""

import json
import os
from pathlib import Path

import pytest

from app.formats.registry import read_model
from tests.analysis.building import run
from tests.processes import ROOT

FOLDER = Path(os.environ.get("REFERENCE_MODELS", ROOT.parent / "shared" / "reference"))
CHECKS = json.loads((Path(__file__).parent / "answers.json").read_text())


def assert_agrees(result, answer):
    for key, expected in answer.items():
        if key == "sequences":
            rows = {row.name: row for row in result.sequences}
            for name, figures in expected.items():
                assert_agrees(rows[name], figures)
        else:
            assert getattr(result, key) == (
                pytest.approx(expected, rel=1e-9, abs=0) if isinstance(expected, float) else expected
            )


@pytest.mark.skipif(not FOLDER.is_dir(), reason="The reference models are not here; see docs/validation.md")
@pytest.mark.parametrize(
    "check", CHECKS, ids=lambda check: " ".join(map(str, [check["file"], *check["options"].values()]))
)
def test_reference_model(check):
    path = FOLDER / check["file"]
    assert_agrees(run(read_model([(path.name, path.read_bytes())]).model, **check["options"]), check["answer"])

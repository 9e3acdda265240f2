"""The two tables, through the API and the command line."""

import json

import pytest
import typer
from typer.testing import CliRunner

from app.commands.analyze import analyze
from app.commands.convert import convert
from tests.bow_ties.test_tables import SEPARATOR


def test_the_api_takes_and_gives_both_tables(api):
    model = api.post("/models", json={"name": "Site"}).json()["id"]
    assert api.get(f"/models/{model}/export", params={"format": "lopa"}).status_code == 422
    for route, text in (("lopa", SEPARATOR), ("barriers", "Barrier,Owner\nOperator,Shift leader\n")):
        api.post(f"/models/{model}/{route}", params={"apply": True}, files={"file": ("t.csv", text)}).raise_for_status()
    assert "Operator,,Shift leader" in api.get(f"/models/{model}/export", params={"format": "barriers"}).text
    table = api.get(f"/models/{model}/export", params={"format": "lopa"}).text
    assert "Fire,3e-05,Outlet is blocked,0.001,0.08,,0.3,0.7" in table


def test_the_command_line_writes_a_lopa_table_and_analyses_it(tmp_path):
    (first := tmp_path / "first.csv").write_text(SEPARATOR)
    app = typer.Typer()
    app.command()(analyze)
    app.command()(convert)
    runner, second = CliRunner(), str(tmp_path / "second.csv")
    assert runner.invoke(app, ["convert", str(first), second, "--table", "lopa"]).exit_code == 0
    workbook = ["--workbook", str(tmp_path / "result.xlsx")]
    result = json.loads(runner.invoke(app, ["analyze", second, "--analysis", "lopa", "--json", *workbook]).stdout)
    assert [row["rrf"] for row in result["consequences"]] == pytest.approx([56.56, 0.5])
    assert (tmp_path / "result.xlsx").exists()

"""A mapping of columns, on the command line."""

import json

import pytest
import typer
from typer.testing import CliRunner

from app.commands.analyze import analyze
from app.commands.convert import convert

TABLE = "Name,Type,Inputs,Lambda\nTOP,OR,A,\nA,,,120\n"


def test_the_command_line_shows_saves_and_takes_a_mapping(tmp_path):
    cli = typer.Typer()
    cli.command()(analyze)
    cli.command()(convert)

    def run(*arguments):
        return CliRunner().invoke(cli, list(map(str, arguments)), catch_exceptions=False)

    (table := tmp_path / "tree.csv").write_text(TABLE)
    shown = run("convert", table, "--preview", "--save-mapping", saved := tmp_path / "columns.json")
    assert "rate 120 per hour" in shown.stdout
    assert "cell D3: the rate makes failure all but certain" in shown.stderr
    mapping = json.loads(saved.read_text())
    mapping["columns"][3]["unit"] = "FIT"
    saved.write_text(json.dumps(mapping))
    result = json.loads(run("analyze", table, "--mapping", saved, "--json").stdout)
    assert (result["value"], result["warnings"]) == (pytest.approx(120e-9 * 8760, rel=1e-3), [])

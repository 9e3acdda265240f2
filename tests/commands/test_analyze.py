import csv
import inspect
import json
import subprocess
import sys
from importlib.resources import files
from pathlib import Path
from typing import get_args

import pytest
import typer
from openpyxl import load_workbook
from typer.testing import CliRunner

from app.analysis.options import Kind, Options
from app.commands.analyze import analyze
from app.commands.convert import convert
from app.commands.terminal import console, print_table
from app.formats.results.table import Table
from tests.formats.oracle import DATA

CLI = typer.Typer()
CLI.command()(analyze)
CLI.command()(convert)
MANUAL = Path(__file__).parents[2] / "docs" / "command-line.md"


def example(key):
    return files("app.examples") / f"{key}.json"


def run(*arguments):
    return CliRunner().invoke(CLI, ["analyze", *map(str, arguments)], catch_exceptions=False)


def answer(*arguments):
    done = run(*arguments, "--json")
    assert done.exit_code == 0, done.output
    return json.loads(done.stdout, parse_constant=pytest.fail)


def test_the_installed_command_prints_json_alone():
    command = [sys.executable, "-m", "app", "analyze", DATA / "gas-leak.xml", "--json"]
    done = subprocess.run(command, capture_output=True, check=True)
    result = json.loads(done.stdout)
    assert (result["kind"], result["top"], result["count"], done.stderr) == ("cut-sets", "G1", 4, b"")
    assert result["value"] == pytest.approx(9.9159908392e-05)
    assert result["seconds"] > 0


def test_every_option_has_a_flag():
    assert set(Options.model_fields) - set(inspect.signature(analyze).parameters) == {"kind"}


def test_every_flag_is_in_the_manual():
    commands = typer.main.get_command(CLI).commands.values()
    flags = [each.opts + each.secondary_opts for command in commands for each in command.params]
    manual = MANUAL.read_text(encoding="utf-8")
    assert [each for each in flags if each[0].startswith("--") and not any(f"`{flag}" in manual for flag in each)] == []


def test_limits_on_listing_and_on_cut_sets():
    assert len(answer(example("gas-leak"), "--limit", 1)["cut_sets"]) == 1
    assert answer(example("gas-leak"), "--max-order", 2)["count"] == 2
    assert answer(example("gas-leak"), "--cutoff", 2e-5)["count"] == 3
    assert answer(example("gas-leak"), "--no-cut-sets")["count"] is None


def test_a_case_a_group_and_an_explanation():
    cooling = DATA / "format-1-cases.json"
    assert answer(cooling, "--case", "Pump A out")["value"] == pytest.approx(0.1)
    assert answer(cooling, "--group", "A, B")["groups"][0]["raw"] == pytest.approx(100)
    assert (
        "No event has the attribute 'train' with the value 'A'" in run(cooling, "--group", "attribute:train=A").output
    )
    assert "--group: a group needs" in run(cooling, "--group", ",").output
    printed = run(cooling, "--case", "Winter", "--explain", 2).stdout
    assert "under the case 'Winter'" in printed
    assert ". . A " in printed


def test_a_cause_table_and_chosen_initiators():
    causes = answer(DATA / "plant-floor.xml", "--analysis", "common-cause", "--causes", DATA / "plant-floor-causes.csv")
    assert sorted(row["cause"] for row in causes["causes"] if row["count"]) == ["I2", "O1", "S1", "S3", "T2"]
    flags = ["--analysis", "recovery", "--method", "initiators", "--initiators"]
    assert answer(example("recovery"), *flags, "M1, M2")["combination_count"] == 2
    assert answer(example("recovery"), *flags, "N")["combination_count"] == 3


KINDS = {
    "overview": ([example("pressure-tank")], "Contributions by sequence"),
    "cases": ([DATA / "format-1-cases.json"], "Pump A out"),
    "groups": ([example("gas-leak"), "--group", "B1,B2", "--group", "B*"], "Fussell-Vesely"),
    "cut-sets": ([example("gas-leak")], "9.91599e-05"),
    "working": ([example("repeated-event")], "[B2 B3 B4]"),
    "sequences": ([example("pressure-tank"), "--prime-implicants"], "0.007743"),
    "common-cause": ([example("plant-floor")], "B1, B7, B8"),
    "recovery": ([example("recovery"), "--method", "initiators"], "H2, H3"),
    "mission": ([example("overpressure-trip"), "--points", 5], "17,520"),
    "uncertainty": ([example("overpressure-trip"), "--samples", 200], "Percentile"),
    "comparison": ([example("gas-leak"), "--baseline", DATA / "plant-floor.xml", "--top", "G1"], "Cut sets gained"),
    "targets": ([example("overfill-trip"), "--longest-interval", "XV1"], "XV1, XV2"),
    "safety-function": ([example("overfill-trip")], "2oo3"),
    "lopa": ([example("storage-tank")], "Pool fire"),
}


@pytest.mark.parametrize("kind", get_args(Kind))
def test_every_kind_is_printed_and_saved(kind, tmp_path):
    arguments, expected = KINDS[kind]
    done = run(*arguments, "--analysis", kind, "--csv", tmp_path / "out.csv", "--workbook", tmp_path / "out.xlsx")
    assert done.exit_code == 0, done.output
    assert expected in done.stdout
    assert len((tmp_path / "out.csv").read_text(encoding="utf-8").splitlines()) > 2
    assert len(load_workbook(tmp_path / "out.xlsx").sheetnames) > 1


@pytest.mark.parametrize(
    ("arguments", "label"),
    [
        ([example("gas-leak")], "Probability"),
        ([example("pressure-tank"), "--analysis", "sequences"], "Risk"),
        ([example("pressure-tank"), "--analysis", "sequences"], "S3"),
        ([example("recovery"), "--analysis", "recovery"], "Rare event, with dependence"),
        ([example("gas-leak"), "--baseline", example("gas-leak")], "Change in value"),
    ],
)
def test_an_estimate_from_no_cut_sets_is_not_shown_as_zero(arguments, label):
    lines = run(*arguments, "--path", "cut-off", "--cutoff", 0.9).stdout.splitlines()
    assert any(line.startswith(label) and "No estimate" in line for line in lines)


def test_csv_holds_all_cut_sets_whatever_is_listed(tmp_path):
    assert run(example("gas-leak"), "--limit", 1, "--csv", tmp_path / "out.csv").exit_code == 0
    with (tmp_path / "out.csv").open(encoding="utf-8-sig") as file:
        assert [float(row["Value"]) for row in csv.DictReader(file)] == pytest.approx([5e-5, 2e-5, 2e-5, 1e-5])


def test_names_are_not_markup_and_nearly_certain_is_not_certain(tmp_path):
    (path := tmp_path / "odd.txt").write_text('T = or("[/bold] :smile:\x1b[2J")\n"[/bold] :smile:\x1b[2J" = 0.99999999')
    output = run(path).stdout
    assert "[/bold] :smile: [2J" in output
    assert "\x1b" not in output
    assert "0.99999999" in output


def test_thousands_are_separated_in_every_row(capsys):
    print_table(console(), Table("Curve", ["Hours"], [[6920.4], [7008.0], [8639.999]]))
    assert capsys.readouterr().out.split()[-3:] == ["6,920", "7,008", "8,640"]


def test_import_warnings_are_part_of_the_result(tmp_path):
    text = (DATA / "gas-leak.xml").read_text().replace("<model-data>", '<define-alignment name="Outage"/><model-data>')
    (path := tmp_path / "model.xml").write_text(text)
    assert any("'Outage' is not supported" in warning for warning in answer(path)["warnings"])
    assert "Warnings" in run(path).stdout


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["missing.xml"], "missing.xml: it cannot be read"),
        ([DATA.parent.parent / "web"], "it holds no file that Treefall reads"),
        ([DATA / "bow-tie.xml"], "Overrun"),
        ([DATA / "gas-leak.xml", "--top", "Nothing"], "gas-leak.xml: "),
        ([DATA / "gas-leak.xml", "--cutoff", "-1"], "--cutoff: "),
        ([DATA / "gas-leak.xml", "--mission-time", "nan"], "--mission-time: "),
        ([DATA / "gas-leak.xml", "--analysis", "comparison"], "--baseline"),
        ([DATA / "gas-leak.xml", "--csv", DATA / "no" / "folder.csv"], "it cannot be written"),
        ([DATA / "gas-leak.xml", "--csv", DATA / "gas-leak.xml"], "is also being read"),
        ([DATA / "gas-leak.xml", "--csv", DATA], "it is a folder"),
        ([DATA / "gas-leak.xml", "--csv", "out", "--workbook", "out"], "give each its own file"),
        ([DATA / "gas-leak.xml", "--csv", "out.csv", "--no-cut-sets"], "--no-cut-sets finds none"),
    ],
)
def test_bad_input_is_a_message(arguments, message):
    done = run(*arguments)
    assert done.exit_code == 1
    assert message in done.stderr

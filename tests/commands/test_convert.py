import pytest
import typer
from typer.testing import CliRunner

from app.commands.convert import convert
from tests.formats.oracle import DATA, event, probability, read

CLI = typer.Typer()
CLI.command()(convert)


def run(*arguments):
    return CliRunner().invoke(CLI, list(map(str, arguments)), catch_exceptions=False)


@pytest.mark.parametrize("extension", [".json", ".xml", ".ftp", ".txt", ".csv", ".XLSX"])
def test_the_extension_is_the_format(extension, tmp_path):
    done = run(DATA / "gas-leak.xml", out := tmp_path / f"out{extension}")
    assert "Read Open-PSA XML: 1 fault tree, 5 gates, 6 events" in done.stdout
    assert probability(read(out.read_bytes(), "unnamed").model, "G1") == pytest.approx(9.9159908392e-05)
    assert list(tmp_path.iterdir()) == [out]


def test_what_is_lost_is_said(tmp_path):
    assert "event trees" in run(DATA / "bow-tie.xml", tmp_path / "out.ftp").stderr


def test_several_inputs(tmp_path):
    run(DATA / "plant-floor.xml", DATA / "plant-floor-causes.csv", out := tmp_path / "out.json")
    assert len(read(out.read_bytes()).model.causes) == 20


def test_event_data_are_previewed_then_applied(tmp_path):
    (table := tmp_path / "data.csv").write_text("Name,Probability\nB1,0.25\nB9,0.1")
    preview = run(DATA / "gas-leak.xml", "--event-data", table, "--preview").stdout
    assert "1 event changed, 0 the same; 1 row unmatched" in preview
    assert ["B1", "failure", "1e-05", "0.25"] in [line.split() for line in preview.splitlines()]
    assert list(tmp_path.iterdir()) == [table]
    run(DATA / "gas-leak.xml", out := tmp_path / "out.json", "--event-data", table)
    assert event(read(out.read_bytes()).model, "B1").failure.probability == 0.25


def test_a_failure_leaves_the_output_as_it_was(tmp_path):
    (out := tmp_path / "out.json").write_text("kept")
    (bad := tmp_path / "bad.xml").write_text("<opsa-mef>")
    for arguments, message in (
        ([bad, out], "line 1"),
        ([DATA / "gas-leak.xml", out, "--event-data", out], "is also being read"),
        ([out], "then the file to write"),
        ([out, "x.caf"], ".json .xml"),
    ):
        done = run(*arguments)
        assert (done.exit_code, out.read_text()) == (1, "kept")
        assert message in done.stderr

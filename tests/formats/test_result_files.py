import csv
import io
from itertools import count, islice

import pytest
from openpyxl import load_workbook

from app.analysis.figures import CutSet, Importance
from app.analysis.options import Options
from app.analysis.questions.cut_sets.result import CutSetsResult
from app.formats.registry import write_model
from app.formats.results.csv_file import cut_sets_csv
from app.formats.results.summary import summary_of
from app.formats.results.workbook import options_words, results_workbook
from app.model.validation import parse_model
from tests.analysis import building

FORMULAS = ["=1+1", "+SUM(A1)", "-2+3", "@SUM(A1)", " =1", "#N/A"]
RESULT = CutSetsResult(
    top="=TOP()",
    algorithm="truncated-zbdd",
    value=1e-5,
    measure="probability",
    method="mcub",
    count=2**60 + 1,
    cutoff=1e-9,
    cutoff_imposed=True,
    complete=False,
    cut_sets=[CutSet(events=[name], value=1e-6) for name in [*FORMULAS, "bell\x07"]],
    importance=[
        Importance(event="=A", probability=0.1, birnbaum=1, criticality=1, fussell_vesely=1, raw=10, rrw=float("inf"))
    ],
)


def cells(data):
    return [cell for sheet in load_workbook(io.BytesIO(data)) for row in sheet.iter_rows() for cell in row]


def rows(chunks):
    return list(csv.reader(io.StringIO(b"".join(chunks).decode("utf-8-sig"))))


def test_users_text_is_never_a_formula_in_a_workbook():
    model = parse_model({"name": "", "events": {f"e{n}": {"name": name} for n, name in enumerate(FORMULAS)}})
    for data in (results_workbook([RESULT], "=TITLE()", {"=By": "=Me"}).data, write_model(model, "xlsx").data):
        assert {cell.data_type for cell in cells(data)} <= {"s", "n", "inlineStr"}
        assert "=1+1" in [cell.value for cell in cells(data)]


def test_a_workbook_says_how_its_results_were_made():
    data = results_workbook([RESULT, RESULT], "Study").data
    values = [cell.value for cell in cells(data)]
    assert load_workbook(io.BytesIO(data)).sheetnames[:3] == ["Summary", "1 Minimal cut sets", "1 Importance"]
    assert "A cut-off of 1e-09 was imposed: smaller cut sets are left out" in values
    assert f"Minimal cut sets: the largest 7 of {2**60 + 1:,}" in values
    assert {"estimated by MCUB", str(2**60 + 1), "Infinity", 1e-5} <= set(values)


def test_options_are_given_in_words():
    options = Options(top="G1", mission_time=24, ccf=False, initiators=["I1", "I2"])
    assert options_words(options) == "top: G1; mission time: 24; ccf: no; initiators: I1, I2"
    assert options_words(Options()) == "The defaults"


def test_users_text_is_never_a_formula_in_csv():
    events = [row[3] for row in rows(cut_sets_csv(RESULT.cut_sets))[1:]]
    assert events[:4] == ["'=1+1", "'+SUM(A1)", "'-2+3", "'@SUM(A1)"]
    assert not any(text.lstrip().startswith(tuple("=+-@")) for text in events)


def test_cut_sets_stream_with_full_precision():
    endless = (CutSet(events=["A", "B, spare"], value=1 / 3) for _ in count())
    first = rows(islice(cut_sets_csv(endless), 2))
    assert first[:2] == [["Rank", "Value", "Order", "Events"], ["1", repr(1 / 3), "2", 'A, "B, spare"']]
    assert [row[0] for row in first[1:]] == [str(rank) for rank in range(1, len(first))]


@pytest.mark.parametrize("kind", ["mission", "uncertainty"])
def test_a_mean_of_no_cut_sets_is_not_given_as_zero(kind):
    tree = building.model({"Top": "* A B"}, {"A": 0.1, "B": 0.1})
    means = [dict(summary_of(building.run(tree, kind=kind, path="cut-off", cutoff=at)))["Mean"] for at in (0.1, 1e-3)]
    assert means == ["No estimate", pytest.approx(0.01)]

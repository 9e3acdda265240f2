import math
import re
from pathlib import Path
from textwrap import dedent

import pytest

from app.errors import InvalidInputError
from app.examples import load_example
from app.formats.equations.reader import apply_equations
from app.formats.registry import write_model
from tests.formats.oracle import DATA, cut_sets, event, named, probability, read

FTP = """**CHAR32
TOP + G1 G2
G1 2 227-1/2 B
     C
G2 * -G1 Y1 D
ENDTREE
PROCESS TOP
   G1
IMPORT
  1.0E-01 227-1/2
  2.0E-01 B
  3.0E-01 C
 -1.0E+00 Y1
LIMIT 1.0E-05
*XEQ
"""


def tops(model):
    return [model.name_of(tree.top) for tree in model.trees.values()]


@pytest.mark.parametrize("text", [FTP, FTP.replace("\n", "\r\n"), FTP.replace("\n", "\n  "), FTP.replace(".0E", ",0E")])
def test_ftp(text):
    imported = read(text, "plant.ftp")
    model = imported.model
    assert (imported.format, model.name, model.cutoff, tops(model)) == ("ftp", "plant", 1e-5, ["TOP", "G1"])
    assert (event(model, "Y1").type, event(model, "Y1").failure.probability) == ("basic", 1)
    assert event(model, "D").failure is None
    assert imported.warnings == ["plant.ftp gives no value to 1 event: 'D'"]
    event(model, "D").failure = event(model, "B").failure
    assert cut_sets(model, "G2") == [["D", "Y1"]]
    assert probability(model, "G1") == pytest.approx(0.098)
    assert probability(model, "G2") == pytest.approx(0.902 * 0.2)


def test_ftp_frequencies():
    model = read((DATA / "two-initiators.ftp").read_bytes()).model
    assert (event(model, "I1").type, event(model, "I1").failure.frequency) == ("initiating", 2)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("G2 *", "G2 ?", "line 5: the gate 'G2' needs +, * or a whole number, and has '?'"),
        ("G2 *", "G1 *", "line 5: the gate 'G1' is already defined on line 3"),
        ("G1 2", "G1 4", "line 3: Gate 'G1': k is 4, above its 3 inputs"),
        ("Y1 D", "Y1 TOP", "cycle: TOP -> G2 -> TOP"),
        ("Y1 D", "Y1 + D", "line 5: the gate 'G2' has the operator '+' among its inputs"),
        ("2.0E-01 B", "2.0E+01 B", "line 11: Event 'B': the probability 20.0 is outside 0..1"),
        ("2.0E-01 B", "two B", "line 11: 'two' is not a number"),
        ("3.0E-01 C", "3.0E-01 B", "line 12: 'B' has another value on line 11"),
        ("*XEQ", "LIMIT 1E-3", "line 15: an earlier LIMIT gives another cut-off"),
        ("PROCESS TOP", "PROCESS TIP", "line 7: PROCESS names 'TIP', which is not defined"),
    ],
)
def test_bad_ftp(old, new, message):
    with pytest.raises(InvalidInputError) as caught:
        read(FTP.replace(old, new), "plant.ftp")
    assert message in caught.value.message


DFT = """// a comment
toplevel "System";
"System" or "Vote" Pair; /* over
two lines */
"Vote" 2of3 "A" "B" "Pump C";
Pair and "A" "B";
"A" prob=0.1;
"B" lambda = 1e-5 dorm=0.5;
"Pump C" lambda=0.01 repair=0.09;
"""


def test_galileo():
    imported = read(DFT)
    b = 1 - math.exp(-0.0876)
    assert (imported.format, tops(imported.model)) == ("galileo", ["System"])
    assert probability(imported.model, "System") == pytest.approx(2 * 0.1 * 0.9 * b + 0.01)
    assert "per hour" in imported.warnings[0]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("dorm=0.5", "cov=0.9", "line 8: 'B' has lambda and cov"),
        ("dorm=0.5", "lambda=2", "line 8: 'B' has a setting twice"),
        ("2of3", "2of4", "'Vote' is 2of4, and has 3 inputs"),
        ('and "A"', 'and "Z"', "line 6: the input 'Z' of 'Pair' is not defined"),
        ("0.09;", "0.09", "does not end with ';'"),
    ],
)
def test_bad_galileo(old, new, message):
    with pytest.raises(InvalidInputError, match=message):
        read(DFT.replace(old, new))


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("A * B + C", [["A", "B"], ["C"]]),
        ("A*(B+C)", [["A", "B"], ["A", "C"]]),
        ("A and (B OR C);", [["A", "B"], ["A", "C"]]),
        ("A & !B | C", [["A"], ["C"]]),
        ("A *\n  B\n + C", [["A", "B"], ["C"]]),
        ("2/3(A, B, C)", [["A", "B"], ["A", "C"], ["B", "C"]]),
        ("atleast(2, A, B * C, -A)", [["B", "C"]]),
        ("pand(A, “B”)", [["A", "B"]]),
    ],
)
def test_equations(formula, expected):
    imported = read(f"T = {formula}\nA = 0.1\nB = 1e-2\nC = 0,5")
    assert (imported.format, tops(imported.model)) == ("equations", ["T"])
    assert cut_sets(imported.model, "T") == expected


def test_a_comment_that_looks_like_headings_does_not_make_equations_a_table():
    assert read("# Name, description\nT = A + B").format == "equations"


def test_equations_give_values_and_descriptions():
    imported = read('T = RS-A * "Loss of power" * H * New # The top\nRS-A = 5%\n"Loss of power" = 2 /year\nH = true')
    model = imported.model
    assert model.gates[named(model, "T")].description == "The top"
    assert event(model, "RS-A").failure.probability == 0.05
    assert event(model, "Loss of power").failure.frequency == 2
    assert (event(model, "H").type, event(model, "H").state) == ("house", True)
    assert imported.warnings == ["1 new event with no probability yet: 'New'"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("T = A B", "line 1, 'T': expected an operator such as + or * before 'B'"),
        ("T = (A + B", "expected an operator or ')', and found the end"),
        ("T = A +", "it ends where a name should follow"),
        ("T = A(B + C)", "is a * missing?"),
        ("T = A\nT = B", "line 2: 'T' is already defined on line 1"),
        ("T = U\nU = T", "cycle: T -> U -> T"),
        ("T = A\nA = 1.5", "line 2: Event 'A': the probability 1.5 is outside 0..1"),
        ("T = atleast(3, A, B)", "k is 3, above its 2 inputs"),
        ("Top event = A", "put a name with spaces in quotes"),
        ("T = A + PUMP#1 + PUMP#2", "put a name such as PUMP#1 in quotes"),
        ("T = G * 2\nG = 1\n1 = 0.1", "line 2: 'G' = 1 has two meanings"),
        ('T = "A', "a quote is opened and never closed"),
    ],
)
def test_bad_equations(text, message):
    with pytest.raises(InvalidInputError) as caught:
        read(text)
    assert message in caught.value.message


def test_equations_reuse_and_develop_what_a_model_has():
    model = load_example("motor")
    updated = apply_equations(model, "A = A1 + A2 * B\nA1 = 0.1\nA2 = 0.1\nOther = C * D").model
    assert model == load_example("motor")
    assert named(updated, "A") == named(model, "A")
    assert updated.gates[named(updated, "A")].description == "Motor fault"
    assert cut_sets(updated, "Top") == [["A1"], ["A2", "B"], ["B", "C"], ["B", "D"]]
    assert tops(updated) == ["Top", "Other"]
    again = apply_equations(updated, "A = A1 + A2").model
    assert not any(gate.inline for gate in again.gates.values())


def test_a_models_own_equations_change_nothing():
    model = read("T = A * (B + -C) + G # Top\nG = 2/3(A, B, C)\nA = 0.1\nB = 0.2\nC = 0.3").model
    text = write_model(model, "equations").data.decode()
    assert text.startswith("T = (A * (B + -C)) + G  # Top\nG = atleast(2, A, B, C)\n\nA = 0.1\n")
    assert apply_equations(model, text).model == model


def test_a_vote_that_may_count_the_working_channels_is_reported():
    values = "\nA = 0.1\nB = 0.1\nC = 0.1"
    assert read("T = 2oo3(A, B, C)" + values).warnings == []
    assert "write 2/2" in read("T = C + 1oo2(A, B)" + values).warnings[0]
    assert "write 2/2" in read("Name,Type,Inputs\nT,1oo2,A B\nA\nB").warnings[0]


def test_a_value_that_a_ccf_group_overrides_is_reported():
    model = load_example("cooling-pumps")
    assert apply_equations(model, "A = 0.5").warnings == []
    model.ccf_groups["pumps"].probability = 0.01
    assert "overrides 'A'" in apply_equations(model, "A = 0.5").warnings[0]


def test_the_manuals_samples_are_read():
    manual = (Path(__file__).parents[2] / "docs" / "formats.md").read_text(encoding="utf-8")
    samples = [dedent(block) for block in re.findall(r"^## .*\n\n((?:    .*\n)+)", manual, re.MULTILINE)]
    assert [read(sample, "sample").format for sample in samples] == ["json", "ftp", "galileo", "equations"]


@pytest.mark.parametrize(
    ("value", "failure"),
    [
        ("1e-6/h", {"model": "rate", "rate": 1e-6}),
        ("1E-6 per hour", {"model": "rate", "rate": 1e-6}),
        ("500 FIT", {"model": "rate", "rate": {"value": 500, "unit": "fit"}}),
        ("1/1000", {"model": "probability", "probability": 0.001}),
        ("1 / 1000", {"model": "probability", "probability": 0.001}),
        ("5 x 10^-2", {"model": "probability", "probability": 0.05}),
        ("1/10 /year", {"model": "frequency", "frequency": 0.1}),
    ],
)
def test_equations_take_rates_and_fractions(value, failure):
    [found] = read(f"T = or(A)\nA = {value}").model.to_json()["events"].values()
    assert found["failure"] == failure

"""The LOPA table and the register of barriers."""

import pytest

from app.errors import InvalidInputError
from app.formats.bow_tie.lopa_reader import import_lopa
from app.formats.bow_tie.register import import_register
from app.formats.registry import read_model, write_model
from app.model.problems import find_problems
from app.model.validation import parse_model
from tests.bow_ties.drawn import bow_tie, run
from tests.formats.test_round_trip import as_others_see_it

SEPARATOR = """\
Consequence,Tolerable frequency,Cause,Frequency,IPL: Relief valves,IPL: Operator,Modifier: Ignition,Modifier: Presence
Fire,3e-5,Pressure control fails,0.1,0.08,,0.3,0.7
Fire,3e-5,Outlet is blocked,0.001,0.08,,0.3,0.7
Carry-over,1e-2,Level control fails,0.05,,0.1,,
"""
AS_SAVED = """\
LOPA of the separator;;;;;;;
;;;;;;;
CONSEQUENCE;Tolerable frequency (per year);cause;Frequency (/yr);ipl: Relief valves;IPL 2: Operator;\
Modifier: Ignition;Modifier: Presence
Fire;3,0E-05;Pressure control fails;0,1;0,08;-;30%;0,7
;;Outlet is blocked;0,001 /yr;0,08;n/a;30%;0,7
;;;;;;;
Carry-over;0,01;Level control fails;0,05;;0,1;;
"""
HEAD = "Consequence,Tolerable frequency,Cause,Frequency,IPL: Alarm\n"


def read(text, encoding="utf-8"):
    return read_model([("lopa.csv", text.encode(encoding))])


def values(model):
    return {row.name: row.value for row in run(model).consequences}


@pytest.mark.parametrize(("text", "encoding"), [(SEPARATOR, "utf-8"), (AS_SAVED, "utf-16")])
def test_a_lopa_table_becomes_bow_ties(text, encoding):
    model = read(text, encoding).model
    fire, other = run(model).consequences
    assert (fire.value, fire.product, fire.rrf, fire.required_sil) == pytest.approx((0.0016968, 0.0016968, 56.56, 1))
    assert (other.value, other.rrf, other.required_pfd) == (pytest.approx(0.005), pytest.approx(0.5), None)
    assert [each.rrf for each in fire.scenarios] == pytest.approx([56, 0.56])
    assert find_problems(model) == []


def test_every_row_counts_with_its_own_numbers():
    imported = read(HEAD + "Fire,,Leak,0.1,0.1\nFire,n/a,Leak,0.1,0.01\nSpill,,Leak,2/yr,0.1\n")
    assert values(imported.model) == pytest.approx({"Fire": 0.011, "Spill": 0.2})
    assert "row 3: 'Alarm' has another value here" in imported.warnings[0]


def test_a_frequency_per_hour_is_converted():
    assert values(read("Consequence,Cause,Frequency (per hour)\nFire,Leak,1e-6").model) == pytest.approx(
        {"Fire": 0.00876}
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEAD + "Fire,1e-5,Leak,0.1,100", "row 2: under 'IPL: Alarm', 100 is not a probability.*write 0.01"),
        (HEAD + "Fire,1e-5,Leak,often,0.1", "row 2: under 'Frequency', 'often' is not a number"),
        (HEAD + "Fire,1e-5,Leak,-1,0.1", "below 0"),
        (HEAD + "Fire,0,Leak,1,0.1", "must be above 0"),
        (HEAD + "Fire,1e-5,Leak,1,\nFire,1e-4,Hole,1,", "row 3: 'Fire' has another tolerable frequency in row 2"),
        (HEAD + ",1e-5,Leak,1,", "row 2: it names no consequence"),
        (HEAD + "Fire,1e-5,,1,", "row 2: it has numbers but no cause"),
        (HEAD, "no scenario"),
        ("Consequence,Cause,Frequency (1e-3 /yr)\nFire,Leak,1", "the unit '1e-3 /yr' is not known"),
        ("Consequence,Cause,Frequency,IPL: Alarm (%)\nFire,Leak,1,0.5", "put the % sign in each cell"),
        ("Consequence,Cause,Frequency (per month)\nFire,Leak,1", "the unit 'per month' is not known"),
    ],
)
def test_a_bad_table_is_refused_by_its_row(text, message):
    with pytest.raises(InvalidInputError, match=message):
        read(text)


def tank():
    numbers = {"Overfill": 0.1, "Impact": 0.02, "Alarm": 0.1, "Foam": 0.2}
    return bow_tie({"Overfill": ["Alarm"], "Impact": []}, {"Fire": ["Foam"], "Spill": []}, numbers, tolerable=1e-4)


@pytest.mark.parametrize(("format", "name"), [("lopa", "tank.csv"), ("mef", "tank.xml"), ("json", "tank.json")])
def test_an_export_keeps_the_values(format, name):
    exported = write_model(parse_model(tank()), format)
    again = run(read_model([(name, exported.data)]).model, "sequences")
    assert {row.name: row.value for row in again.end_states} == pytest.approx({"Fire": 0.006, "Spill": 0.03})


def test_other_programs_get_the_same_values_from_open_psa():
    plain = read_model([("tank.xml", as_others_see_it(parse_model(tank())))]).model
    assert not plain.barriers
    assert [row.value for row in run(plain, "sequences").sequences] == pytest.approx([0.006, 0.03])


def test_a_format_that_loses_the_register_says_so():
    assert "the register of barriers" in write_model(parse_model(tank()), "equations").warnings[0]


def test_an_export_says_when_its_product_will_differ():
    document = bow_tie({"T": ["A", "B"]}, {"Fire": []}, {"T": 1, "x": 0.1}, {"A": ["x"], "B": ["x"]})
    assert "results will differ for 'Fire'" in write_model(parse_model(document), "lopa").warnings[0]


def test_an_edited_export_updates_the_same_bow_tie():
    model = parse_model(tank())
    edited = write_model(model, "lopa").data.replace(b"Impact,0.02", b"Impact,0.04")
    updated = import_lopa(model, "tank.csv", edited)
    assert values(updated.model) == pytest.approx({"Fire": 0.01, "Spill": 0.05})
    assert (len(updated.model.event_trees), updated.warnings) == (1, [])


def test_the_register_goes_out_and_comes_back():
    document = tank()
    document["barriers"]["bAlarm"] |= {
        "name": "=Alarm",
        "type": "hardware-and-human",
        "owner": "Ops, nights",
        "condition": "out-of-service",
        "degradations": [{"id": "d", "name": "Drift, slow", "controls": ["bFoam"]}],
    }
    model = parse_model(document)
    data = write_model(model, "barriers").data
    assert b"'=Alarm" in data and b"is out of service" in data and b"Tank: Overfill" in data
    assert import_register(model, "register.csv", data).model == model
    alone = read_model([("register.csv", data)]).model
    assert [barrier.owner for barrier in alone.barriers.values()] == ["Ops, nights", ""]


def test_a_register_updates_by_name():
    model = parse_model(tank())
    updated = import_register(model, "r.csv", b"barrier;TYPE\nalarm;Hardware + human\nBund;passive hardware\n")
    assert [each.type for each in updated.model.barriers.values()] == ["hardware-and-human", None, "passive-hardware"]
    assert "'Bund'" in updated.warnings[0]
    with pytest.raises(InvalidInputError, match="row 2: the criticality 'very' is not one of: High, Medium, Low"):
        import_register(model, "r.csv", b"Barrier,Criticality\nAlarm,very\n")

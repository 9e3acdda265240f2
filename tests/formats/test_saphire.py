"""SAPHIRE's exports, on small plants of our own whose sequences can be worked out by hand."""

import io
import json
import math
import zipfile

import pytest

from app.analysis.options import Options
from app.analysis.run import analyze
from app.commands.files import read_file
from app.errors import InvalidInputError, LimitError
from app.formats.registry import read_model, write_model
from app.model.problems import find_problems

MARD = {
    "PLANT.FTL": """PLANT, COOL =
COOL      AND  TRAINS POWER
TRAINS    2/3  A B
TRAINS    CONT C
POWER     TRAN
^EOS
PLANT, POWER =
POWER     OR   GRID /DIESEL-OK
^EOS
PLANT, COOL-LATE =
COOL-LATE OR   A <FALSE> SKIPPED
^EOS
PLANT, TRIP =
TRIP      OR   RODS
^EOS
""",
    "PLANT.BEI": """*Saphire 8.2.9
PLANT     =
* Name ,FdT,UdC ,UdT, UdValue, Prob, Lambda, Tau, Mission, Init,PF, UdValue2, Calc. Prob, Freq, Project
A        , 3, PUMP, L, 3.0E+000, 1.000E+000, 1.000E-003, 0.0E+000, 2.400E+001,  ,  , 0.0E+000, 2.371E-002, Y, PLANT
B        , 3, PUMP, L, 3.0E+000, 1.000E+000, 1.000E-003, 0.0E+000, 2.400E+001,  ,  , 0.0E+000, 2.371E-002, Y, PLANT
C        , 3,     ,  , 0.0E+000, 1.000E+000, 1.000E-003, 0.0E+000, 0.000E+000,  ,  , 0.0E+000, 5.000E-002, Y, PLANT
GRID     , C,     ,  , 0.0E+000, 1.000E+000, 0.000E+000, 0.0E+000, 0.000E+000,  ,  , 0.0E+000, 1.000E-001, Y, PLANT
DIESEL-OK, 1,     ,  , 0.0E+000, 8.000E-001, 0.000E+000, 0.0E+000, 0.000E+000,  ,  , 0.0E+000, 8.000E-001, Y, PLANT
RODS     , 1,     ,  , 0.0E+000, 1.000E-002, 0.000E+000, 0.0E+000, 0.000E+000,  ,  , 0.0E+000, 1.000E-002, Y, PLANT
SKIPPED  , I,     ,  , 0.0E+000, 1.000E+000, 0.000E+000, 0.0E+000, 0.000E+000,  ,  , 0.0E+000, 1.000E+000, Y, PLANT
COOL     , 1,     ,  , 0.0E+000, 1.000E+000, 0.000E+000, 0.0E+000, 0.000E+000,  , W, 0.0E+000, 1.000E+000,  , PLANT
IE-TRANS , N,     ,  , 0.0E+000, 2.000E+000, 0.000E+000, 0.0E+000, 0.000E+000, I,  , 0.0E+000, 2.000E+000, Y, PLANT
""",
    "PLANT.BED": "PLANT =\n* Name, Descriptions, Project\nA , Pump A, the old one, stops , PLANT\n",
    "PLANT.GTD": "PLANT=\nTRAINS, Two trains are lost, ,PLANT\n",
    "PLANT.ETA": "PLANT=\n*  Name , Init Event , Alternate Name, Project Name\nTRANS, IE-TRANS, TRANS, PLANT\n",
    "PLANT.ETL": """PLANT, TRANS, IE-TRANS =
^TOPS
TRIP, COOL
^LOGIC 1
 +1.0 +2.0
      -2.0
 -1.0 +2.0
      -2.0
^TOPDESC
"Transient"
!
"The reactor "
"trips"
!
"Cooling"
!
^EOS
""",
    "PLANT.SQL": """PLANT, TRANS, 1=
/TRIP /COOL .
^EOS
PLANT, TRANS, 2=
/TRIP
COOL .
^EOS
PLANT, TRANS, 3=
TRIP /COOL-LATE .
^EOS
PLANT, TRANS, 4=
TRIP COOL .
^EOS
""",
    "PLANT.SQA": """PLANT, TRANS,RANDOM/CD
=
1 , OK , ------E----, +0.000E+000, 1.000E-012, -----,           , , , ----, M, 0, 1
2 , CD , ------E----, +0.000E+000, 1.000E-012, -----,           , , , ----, M, 0, 2
3 , OK , ------E----, +0.000E+000, 1.000E-012, -----,           , , , ----, M, 0, 3
4 , CD , ------E----, +0.000E+000, 1.000E-012, -----, BLACKOUT  , , , ----, M, 0, 4
^EOS
""",
    "PLANT.CSI": "PLANT, BLACKOUT =\n^PROBABILITY\nGRID , T, , , , RANDOM, CD\n^CLASS\n^EOS\n",
    "PLANT.SQY": "PLANT, TRANS, 1=\n| nothing\n^EOS\nPLANT, TRANS, 2=\nif A * B then DeleteRoot; endif\n^EOS\n",
}


def files(texts, encoding="utf-8", line_end="\n"):
    return [(name, text.replace("\n", line_end).encode(encoding)) for name, text in texts.items()]


def zipped(members):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members:
            archive.writestr(name, data)
    return [("plant.zip", buffer.getvalue())]


def sequences(model):
    assert not find_problems(model)
    result = analyze(model, Options(kind="sequences", cutoff=0)).result
    return {row.name: row.value for row in result.sequences}


def test_a_mard_export_gives_the_sequences_as_written():
    imported = read_model(files(MARD))
    a, c = -math.expm1(-0.024), 0.05
    trains, power = a * a + 2 * a * (1 - a) * c, 1 - 0.9 * 0.8
    expected = {"1": 0.99 * (1 - trains * power), "2": 0.99 * trains * power, "3": 0.01 * (1 - a), "4": 0.01 * trains}
    assert sequences(imported.model) == pytest.approx({name: 2 * value for name, value in expected.items()})
    assert (imported.format, imported.model.name, imported.model.cutoff) == ("mard", "PLANT", 1e-12)


def test_a_mard_export_keeps_its_words_and_names_what_is_not_read():
    imported = read_model(files(MARD))
    model, warnings = imported.model, "\n".join(imported.warnings)
    events = {event.name: event for event in model.events.values()}
    [tree] = model.event_trees.values()
    assert events["A"].description == "Pump A, the old one, stops"
    assert events["A"].failure.rate == events["B"].failure.rate and len(model.parameters) == 1
    assert "COOL" not in events
    assert {gate.name: gate.description for gate in model.gates.values()}["TRAINS"] == "Two trains are lost"
    assert [(each.name, each.description) for each in tree.barriers] == [
        ("TRIP", "The reactor trips"),
        ("COOL", "Cooling"),
    ]
    assert [model.end_states[each.end_state].name for each in tree.sequences] == ["OK", "CD", "OK", "CD"]
    for words in ("Process flags", "plug-in", "rules are not read", "'TRANS 2'"):
        assert words in warnings
    assert "'TRANS 1'" not in warnings


def test_a_zip_a_folder_and_loose_files_in_any_encoding_are_the_same(tmp_path):
    expected = read_model(files(MARD)).model
    members = [(f"PLANT_Subs/{name.lower()}", data) for name, data in files(MARD, "utf-16", "\r\n")]
    members += [("README.txt", b"Notes = many"), ("report.pdf", b"\0"), ("__MACOSX/._PLANT.FTL", b"\0\0")]
    for name, data in members:
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(data)
    for given in (zipped(members), [read_file(tmp_path)]):
        imported = read_model(given)
        assert imported.model == expected
        assert "'report.pdf', 'README.txt'" in imported.warnings[0]
    assert read_model([("again.xml", write_model(expected, "mef").data)]).model == expected


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("PLANT.FTL", "GRID /DIESEL-OK", "GRID COOL", r"line \d: the gate 'COOL' is an input of itself"),
        ("PLANT.FTL", "TRIP      OR", "TRIP      MAYBE", "PLANT.FTL, line 14: .* unknown type 'MAYBE'"),
        ("PLANT.BEI", "5.000E-002", "half", "PLANT.BEI, line 6: .*'half' is not a number"),
        ("PLANT.BEI", "5.000E-002", "5.0", "PLANT.BEI, line 6: .*outside 0..1"),
    ],
)
def test_a_faulty_mard_export_is_refused_with_its_place(name, old, new, message):
    with pytest.raises(InvalidInputError, match=message):
        read_model(files(MARD | {name: MARD[name].replace(old, new)}))


def saphsolve(listed, storm="F", pump="1", more_gates=()):
    """COOL = (PUMP and not VALVE) or (STORM and GRID). Its top is last, and TRIP's gate has an id of COOL's."""
    values = {"T": 1.0, "F": 0.0}
    events = [("IE", 0.5, "N"), ("PUMP", values.get(pump, 0.1), pump), ("VALVE", 0.2, "1"), ("GRID", 0.3, "1")]
    events += [("STORM", values[storm], storm), ("RODS", 0.01, "1"), ("VESSEL", 0.001, "1")]
    cool = [
        {"gateid": 1, "gatetype": "and", "numinputs": 2, "eventinput": [2], "compeventinput": [3]},
        {"gateid": 2, "gatetype": "and", "numinputs": 2, "eventinput": [5, 4]},
        {"gateid": 3, "gatetype": "or", "gateinput": [1, 2], "compgateinput": [gate["gateid"] for gate in more_gates]},
    ]
    numbers = {"COOL": 7, "TRIP": 8, "VESSEL": 9}
    content = {
        "header": {"eventtree": {"name": "TRANS", "initevent": 1}},
        "sysgatelist": [{"name": name, "id": number} for name, number in numbers.items()],
        "faulttreelist": [
            {"ftheader": {"ftid": 7, "gtid": 3, "evid": 90}, "gatelist": [*cool, *more_gates]},
            {
                "ftheader": {"ftid": 8, "gtid": 1, "evid": 91},
                "gatelist": [{"gateid": 1, "gatetype": "or", "eventinput": [6]}],
            },
            {"ftheader": {"ftid": 9, "gtid": 4, "evid": 7}},
        ],
        "sequencelist": [
            {
                "seqid": name,
                "logiclist": [0x40000 + numbers[top.strip("/")] + (top[0] == "/") * 2**31 for top in tops.split()],
            }
            for name, tops in listed.items()
        ],
        "eventlist": [
            {"id": str(at), "name": name, "value": value, "calctype": kind, "initf": "I" if kind == "N" else " "}
            for at, (name, value, kind) in enumerate(events, 1)
        ],
    }
    return json.dumps({"version": "1.0", "saphiresolveinput": content}).encode()


def test_each_saphsolve_file_keeps_its_own_flags_and_logic():
    extra = {"gateid": 9, "gatetype": "2/3", "eventinput": [4, 6, 7]}
    given = [
        ("a.JSInp", saphsolve({1: "/TRIP COOL", 2: "TRIP", 3: "TRIP VESSEL"})),
        ("b.JSInp", saphsolve({4: "/TRIP COOL", 5: "/COOL TRIP"}, storm="T")),
        ("c.json", saphsolve({6: "/TRIP COOL"}, pump="T")),
        ("d.JSInp", saphsolve({7: "/COOL"}, pump="F", more_gates=[extra])),
    ]
    model = read_model(zipped(given)).model
    stormy, vote = 1 - 0.92 * 0.7, 0.3 * 0.01 + 0.3 * 0.001 + 0.01 * 0.001 - 2 * 0.3 * 0.01 * 0.001
    expected = [0.99 * 0.08, 0.01, 0.01 * 0.001, 0.99 * stormy, (1 - stormy) * 0.01, 0.99 * 0.8, vote]
    assert sequences(model) == pytest.approx({str(at): 0.5 * value for at, value in enumerate(expected, 1)})
    assert [state.name for state in model.end_states.values()] == ["Listed sequences"]
    assert sorted(tree.name for tree in model.trees.values()) == ["COOL", "COOL (2)", "TRIP"]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (b'"eventlist"', b'"events"', "lacks 'eventlist'"),
        (b'"gtid": 3', b'"gtid": 33', "fault tree 'COOL': the gate 33 is not defined"),
        (b'"compeventinput"', b'"otherinput"', "has 1 of its 2 inputs"),
        (b"262151", b"262199", "sequence 1 asks for a fault tree"),
        (b'"value": 0.2', b'"value": []', "damaged"),
    ],
)
def test_a_faulty_saphsolve_file_is_refused(old, new, message):
    with pytest.raises(InvalidInputError, match=f"a.JSInp.*{message}"):
        read_model([("a.JSInp", saphsolve({1: "COOL"}).replace(old, new))])


def test_a_zip_is_held_to_the_limits_of_a_workbook():
    with pytest.raises(LimitError, match="unpacks to 8 MB"):
        read_model(zipped([("a.FTL", b" " * (8 << 20))]))
    with pytest.raises(InvalidInputError, match=r"no file that Treefall reads: 'a\.pdf'"):
        read_model(zipped([("a.pdf", b"")]))


@pytest.mark.parametrize(
    ("name", "data", "message"),
    [
        ("plant.caf", b"\x01\x00\x00\x02binary", r"CAFTA fault tree.*\.ftp"),
        ("plant.ETA", b"<?xml version='1.0'?><EventTree/>", r"CAFTA event tree.*\.ftp"),
        ("plant.rr", b"\x00\x01\x00\x00Standard Jet DB\x00", "CAFTA reliability database.*CSV"),
        ("old.rr", b"\xd0\xcf\x11\xe0", "CAFTA reliability database"),
        ("tank.fta", b"tank.ped\nS NULL 0\n3\nM TOP 1\n8 Rupture\nO G1 2\n", "OpenFTA tree.*table"),
        ("cas.json", b'{"toplevel": "1", "nodes": []}', "Storm's JSON.*Galileo"),
        ("PLANT.MARD", b"PLANT_Subs\\PLANT.BED\n", "MAR-D.*folder"),
        ("PLANT.ETA", MARD["PLANT.ETA"].encode(), "MAR-D.*folder"),
        ("plant.zip", zipped([("plant.caf", b"\x01")])[0][1], "CAFTA fault tree"),
    ],
)
def test_a_file_that_cannot_be_read_is_named_with_what_to_export(name, data, message):
    with pytest.raises(InvalidInputError, match=message):
        read_model([(name, data)])

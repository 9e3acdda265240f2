import io

import pytest
from openpyxl import Workbook

from app.errors import InvalidInputError
from app.examples import load_example
from app.formats.event_data.update import update_events
from app.formats.registry import read_model, write_model
from app.formats.tables.causes import import_causes
from app.formats.tables.templates import template
from app.model.problems import find_problems
from app.model.quantities import Evaluator
from tests.formats.oracle import DATA, cut_sets, event, probability, read

TABLE = """Name,Type,Description,Inputs,Probability
Top,OR,Fuite détectée,"A, G",
G,2/2,,"B, C",
A,basic,,,0.001
B,,,,2.5e-2
C,Basic event,,,0.5
"""
CAUSES = (DATA / "plant-floor-causes.csv").read_text()
PLANT = read((DATA / "plant-floor.xml").read_bytes()).model


def workbook(*rows, shown_as="General", notes=None):
    book = Workbook()
    for row in rows:
        book.active.append(row)
    book.active.cell(len(rows), 2).number_format = shown_as
    if notes:
        book.create_sheet("Notes").append(notes)
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


@pytest.mark.parametrize(
    "data",
    [
        TABLE.encode(),
        TABLE.encode("utf-8-sig"),
        TABLE.encode("utf-16"),
        TABLE.encode("utf-16-le"),
        TABLE.encode("cp1252"),
        TABLE.replace("\n", "\r\n\r\n").encode(),
        TABLE.replace("\n", "\r").encode(),
        ("sep=;\n" + TABLE.replace(",", ";").replace(".", ",")).encode(),
        TABLE.replace(", ", " ").replace(",", "\t").encode(),
        ("Gas leak study,,\nRevision 2\n,,,\n" + TABLE + ",,,,\n").encode(),
        TABLE.replace('G",', 'G",-').replace("basic,,", "basic,,–").encode(),
        TABLE.replace("Name,Type", " NAME , type").replace("0.5", "50 %").encode(),
        workbook(
            ["Study"],
            [],
            [None, "Name", "Type", "Description", "Inputs", "Probability"],
            [None, "Top", "or", "Fuite détectée", "A\nG"],
            [None, "G", "AND gate", None, "B; C"],
            *([None, name, None, None, None, value] for name, value in (("A", 0.001), ("B", "0,025"), ("C", 0.5))),
        ),
    ],
)
def test_a_table_reads_the_same_however_it_was_saved(data):
    model = read(data, "upload").model
    assert probability(model, "Top") == pytest.approx(1 - 0.999 * (1 - 0.0125))
    assert model.gates[next(iter(model.trees.values())).top].description == "Fuite détectée"


def test_a_guessed_encoding_and_unread_columns_are_reported():
    warnings = read(
        TABLE.replace("Probability\n", "Probability,Owner\n").replace("0.5", "0.5,Ops").encode("cp1252")
    ).warnings
    assert "was read as cp1252" in warnings[0]
    assert "these columns are not read: 'Owner'" in warnings[1]


def test_formulas_that_were_never_calculated_are_reported_once():
    warnings = read(workbook(["Name", "Probability"], ["A", "=1/10"], notes=["Total", "=1+1"])).warnings
    assert sum("formulas with no saved value" in warning for warning in warnings) == 1


def test_one_stray_byte_does_not_garble_the_rest():
    imported = read(TABLE.encode().replace(b"basic,", b"basic,\xff"))
    assert [gate.description for gate in imported.model.gates.values()] == ["Fuite détectée", ""]
    assert "line 4: a byte is not UTF-8" in imported.warnings[0]


def test_rows_may_name_their_parent_and_tables_may_be_separate_files():
    gates = b"Gate,Type,Parent\nTop,and,\nG,or,Top"
    events = b'Event,Parent,Probability\nA,Top,0.1\nB,G,0.1\nC,"G",0.1'
    assert cut_sets(read_model([("g.csv", gates), ("e.csv", events)]).model, "Top") == [["A", "B"], ["A", "C"]]


def test_a_repeated_row_may_name_another_parent():
    table = "Name,Type,Parent,Probability\nTop,or,\nG,and,Top\nH,and,Top\nA,,G,0.1\nB,,G,0.1\nA,,H\nC,,H,0.1"
    assert cut_sets(read(table).model, "Top") == [["A", "B"], ["A", "C"]]


def test_a_first_row_is_not_taken_for_units():
    assert probability(read(TABLE.replace("Top", "(1) Top")).model, "(1) Top") > 0
    assert read("Name,Type,Time,Rate\n,mission time,2 years,\nA,,,1e-6").model.mission_time == 17520


def test_a_list_of_inputs_is_not_taken_for_one_name():
    model = read('T = A + B\nA = 0.1\nB = 0.1\nU = or("A, B")\n"A, B" = 0.5').model
    back = read(write_model(model, "csv").data).model
    assert (cut_sets(back, "T"), cut_sets(back, "U")) == ([["A"], ["B"]], [["A, B"]])


@pytest.mark.parametrize("heading", ["Probability", "Probability (%)"])
@pytest.mark.parametrize(("value", "shown_as"), [(0.005, "0.0%"), (0.5, '0.0"%"')])
def test_a_percentage_in_a_workbook_is_read_as_it_is_shown(heading, value, shown_as):
    model = read(workbook(["Name", heading], ["A", value], shown_as=shown_as)).model
    assert event(model, "A").failure.probability == 0.005


def test_a_house_events_state_may_be_a_formatted_number():
    model = read("Name,Type,Probability\nOn,house,1.00E+00\nOff,house,0.0").model
    assert [each.state for each in model.events.values()] == [True, False]


@pytest.mark.parametrize(
    ("table", "warning"),
    [
        (
            "Name,Type,Inputs,Probability\nT,or,A,B\nA,,,0.1",
            "cell D2: a value in a gate's row is not used",
        ),
        ("Name,Probability,Beta\nA,0.1,\nB,0.1,0.05", "cell C3: the column 'Beta' holds numbers, and is not read"),
    ],
)
def test_cells_that_are_not_read_are_reported(table, warning):
    [found] = read(table).warnings
    assert warning in found


@pytest.mark.parametrize(
    ("table", "per_hour"),
    [
        ("Rate\nA,2e-6", 2e-6),
        ("Rate (per year)\nA,8.76", 1e-3),
        ("Failure rate [FIT]\nA,500", 5e-7),
        ("Rate,Unit\nA,8.76,1/yr", 1e-3),
        ("Rate\nA,500 FIT", 5e-7),
        ("Rate\n,(per year)\nA,８.７６", 1e-3),
        ("Rate\nA,1e-3/h", 1e-3),
        ("Rate (per 10^6 h)\nA,2.5", 2.5e-6),
        ("Rate\nA,2.5 per 10^6 h", 2.5e-6),
        ("Rate\nA,2.5/1e6 hours", 2.5e-6),
        ("Rate,Unit\nA,2.5,per million hours", 2.5e-6),
    ],
)
def test_units(table, per_hour):
    model = read(f"Name,{table}", "events.csv").model
    assert Evaluator(model).value(event(model, "A").failure.rate) == pytest.approx(per_hour)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (TABLE.replace("0.5", "1.5"), "row 6: Event 'C': the probability 1.5 is outside 0..1"),
        (TABLE.replace("0.5", "low"), "row 6: under 'Probability', 'low' is not a number"),
        (TABLE.replace("0.5", "0,5"), "row 6: it has more cells than there are headings"),
        (TABLE.replace('"B, C"', '"B, C'), "row 3: a quote is opened and never closed"),
        (TABLE.replace("OR", "either"), "row 2: 'Top' has inputs, so its type must be one of"),
        (TABLE.replace("2/2", "2/3"), "row 3: 'G' is 2/3, and has 2 inputs"),
        (TABLE + "A,,,,0.2", "row 7: 'A' is already defined in row 4"),
        ('Name,Rate,Test interval\nA,1e-6,"8,760"', "'8,760' could mean 8760"),
        ("Name;Rate;Probability\nA;0,0001\nB;;1.250", "'1.250' could mean 1250"),
        ("Name,Rate (per cycle)\nA,1", "the unit 'per cycle' of its failure rate is none of"),
        ("Name,Rate,Probability\nA,1e-6,0.1", "'A' has probability and rate"),
        ("Name,Probability,Unit\nA,1e-6,/h", "its probability has the unit '/h'; a rate goes under Rate"),
        ("Name;Rate;Test interval\nA;1E-06;8.760", "'8.760' could mean 8760"),
        ('Name,Description\nA,"Big valve\nB,Pump\nC,"Small" valve', "row 2: a quote is opened and not closed"),
        ("Name,Probability\nA,#N/A", "'#N/A' is not a number"),
        ("Name,Type,Inputs\n,or,A", "row 2: it has no name"),
        ("Name,Type,Inputs,k\nT,2/3,A B C,3", "'T' is 2/3, and its k is 3"),
        ("Name,Type,Time\n,mission time,1 year\n,mission time,24", "row 3: an earlier row gives another"),
        ("Tag,Number\nA,1", "no row has the headings"),
    ],
)
def test_bad_tables(table, message):
    with pytest.raises(InvalidInputError) as caught:
        read(table, "table.csv")
    assert message in caught.value.message


@pytest.mark.parametrize("format", ["csv", "xlsx"])
def test_the_templates_import_as_they_are(format):
    model, events, causes = (template(kind, format).data for kind in ("model", "events", "causes"))
    imported = read_model([(f"model.{format}", model), (f"causes.{format}", causes)])
    assert imported.summary == "1 fault tree, 2 gates, 5 events, 2 causes"
    assert ["the basis is 'average'" in warning for warning in imported.warnings] == [True]
    assert find_problems(imported.model) == []
    preview = update_events(imported.model, "events", events).preview
    assert (preview.changes, preview.unchanged, preview.unmatched) == ([], 5, [])


def test_a_workbook_keeps_causes_and_locations():
    model = load_example("plant-floor")
    back = read(write_model(model, "xlsx").data).model
    assert (back.causes, back.events) == (model.causes, model.events)


def causes(model):
    return {cause.name: (cause.domain, sorted(map(model.name_of, cause.events))) for cause in model.causes.values()}


@pytest.mark.parametrize(
    "text",
    [
        CAUSES,
        CAUSES.replace(",", ";"),
        CAUSES.replace("B", "b"),
        CAUSES.replace("B", "Ｂ").replace("All", "All."),
        "Causes\n\n" + CAUSES,
    ],
)
def test_a_cause_table(text):
    found = causes(import_causes(PLANT, "causes.csv", text.encode()).model)
    assert len(found) == 20
    assert found["I2"] == (["101", "103", "105"], ["B1", "B2", "B7", "B8"])
    assert found["O1"] == (None, ["B1", "B12", "B3"])


def test_causes_replace_those_of_their_name_and_may_take_several_rows():
    first = import_causes(PLANT, "causes.csv", CAUSES.encode()).model
    table = workbook(["Cause", "Domain", "Events"], ["I2", 101, "B1"], ["I2", None, "B9 B10"])
    found = causes(import_causes(first, "causes.xlsx", table).model)
    assert (len(found), found["I2"]) == (20, (["101"], ["B1", "B10", "B9"]))


@pytest.mark.parametrize(
    ("new", "message"),
    [
        ('"B99"', r"causes\.csv, row 4: 'B99', in the cause 'I3', is not an event of the model"),
        ('"G1"', "row 4: 'G1', in the cause 'I3', is a gate"),
        ("B10,B11", "row 4: it has more cells than there are headings"),
    ],
)
def test_bad_cause_tables(new, message):
    with pytest.raises(InvalidInputError, match=message):
        import_causes(PLANT, "causes.csv", CAUSES.replace('"B10"', new, 1).encode())


def test_event_data_are_previewed():
    model = load_example("motor")
    table = b"Name,Probability,Description\nA,0.005,\nb,0.02,Fuse does not open\nC,,Loose wire\nTop,0.1,\nZ,0.1,"
    update = update_events(model, "data.csv", table)
    assert [(each.event, each.field, each.before, each.after) for each in update.preview.changes] == [
        ("A", "failure", "0.001", "0.005"),
        ("C", "description", "Wiring fault", "Loose wire"),
    ]
    assert [(row.row, row.name, row.reason) for row in update.preview.unmatched] == [
        (5, "Top", "it is a gate"),
        (6, "Z", "the model has no such event"),
    ]
    assert (update.preview.unchanged, update.preview.missing) == (1, ["D"])
    assert (event(update.model, "A").failure.probability, event(model, "A").failure.probability) == (0.005, 0.001)


def test_a_new_rate_keeps_the_test_interval_and_the_error_factor():
    model = load_example("overpressure-trip")
    update = update_events(model, "data.csv", b"Name,Rate\nPT1,Valve rate\nRELAY,7 FIT")
    assert [change.after for change in update.preview.changes] == [
        "rate Valve rate = 0.03 per year (lognormal, error factor 5), test interval 1 year",
        "rate 7 FIT (lognormal, error factor 10)",
    ]


@pytest.mark.parametrize(
    ("table", "warning"),
    [
        (b"Name,Probability\nA,0.5", "'Pumps' has its own probability, which overrides 'A'"),
        (b"Name,Type,Time\nA,basic\nMission,mission time,24", "its mission time of 24 hours is not used"),
        (workbook(["Name", "Description"], ["A", "Pump"], notes=["Tag", "PFD"]), "are not read: 'Notes'"),
    ],
    ids=["ccf", "mission time", "sheet"],
)
def test_event_data_that_have_no_effect_are_reported(table, warning):
    model = load_example("cooling-pumps")
    model.ccf_groups["pumps"].probability = 0.01
    [found] = update_events(model, "data", table).preview.warnings
    assert warning in found


def test_caftas_event_table():
    model = read((DATA / "two-initiators.ftp").read_bytes()).model
    table = (
        "NAME,Prob,C,FACTOR,UNITS,DESC,SYM,TYPE,RATE\nI1,27,9,27,Y,Trip,I,,\n"
        "A,-1,,,,,U,MOV-FTO,\nB,0.3,1,D,,,H,,OPERATOR"
    )
    updated = update_events(model, "events.csv", table.encode()).model
    assert [Evaluator(updated).event(event(updated, name)) for name in ("I1", "A", "B")] == [27, 1, 0.3]
    assert event(updated, "I1").description == "Trip"

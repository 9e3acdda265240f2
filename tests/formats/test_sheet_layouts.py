"""One tree, laid out in the many ways that engineers lay it out."""

import random
import re

import pytest

from app.errors import InvalidInputError
from app.formats.import_preview import preview_import
from app.formats.registry import read_model
from tests.formats.sheets import as_csv, book, outline, sheet

COOLING = "TOP or(POWER 0.001, PUMPS and(A 0.01, B 0.02))"
EVENTS = "POWER|0.001\nA|0.01\nB|0.02"
LAYOUTS = {
    "parent's gate": "Parent|Gate|Child|Prob.\nTOP|OR|POWER|0.001\nTOP|OR|PUMPS|\nPUMPS|AND|A|0.01\nPUMPS|AND|B|0.02",
    "child's gate": "Parent|Child|Type|P\n|TOP|OR|\nTOP|POWER|Basic|0.001\nTOP|PUMPS|AND|\nPUMPS|A||0.01\n"
    "PUMPS|B||0.02",
    "both types": "Parent|Gate type|Child|Child type|Q\nTOP|OR|POWER|Basic|0.001\nTOP|OR|PUMPS|Gate|\n"
    "PUMPS|AND|A|Basic|0.01\nPUMPS|AND|B|Basic|0.02",
    "gate and event": "Gate|Logic|Event|PFD\nTOP|OR|POWER|0.001\n||PUMPS|\nPUMPS|AND|A|0.01\n||B|0.02",
    "a row for each input": "Gate|Type|Input|Probability\nTOP|OR|POWER|0.001\n||PUMPS|\nPUMPS|AND|A|0.01\n||B|0.02",
    "gate as parent": "Name|Type|Gate|Probability\nTOP|OR||\nPOWER||TOP|0.001\nPUMPS|AND|TOP|\nA||PUMPS|0.01\n"
    "B||PUMPS|0.02",
    "a column for each input": "Gate|Type|Input1|Input2|Input3|Value\nTOP|OR|POWER|PUMPS|-\nPUMPS|AND|A||B\n"
    + EVENTS.replace("|", "|||||"),
    "inputs that run on": "Name|Type|Probability|Inputs\nTOP|OR||POWER|PUMPS\nPUMPS|AND||A|B\n"
    "" + EVENTS.replace("|", "||"),
    "operators": "Name|Type|Inputs|Probability\nTOP|OR|POWER + PUMPS\nPUMPS|AND|A and B\n" + EVENTS.replace("|", "|||"),
    "parents under any heading": "Name|Gate|Goes to|Q\nTOP|OR\nPOWER||TOP|0.001\nPUMPS|AND|TOP\nA||PUMPS|0.01\n"
    "B||PUMPS|0.02",
    "inputs under any heading": "Name|Type|Made of|Q\nTOP|OR|POWER, PUMPS\nPUMPS|AND|A, B\n"
    + EVENTS.replace("|", "|||"),
    "levels": "Level|Event|Gate|Probability\n0|TOP|OR\n1|POWER||0.001\n1|PUMPS|AND\n2|A||0.01\n2|B||0.02",
    "outline numbers": "WBS|Description|Gate|P(fail)\n'1.0|TOP|OR\n1.1|POWER||0.001\n1.2|PUMPS|AND\n"
    "1.2.1|A||0.01\n1.2.2|B||0.02",
    "numbers as IDs": "ID|Name|Gate|Probability\n1|TOP|OR\n1.1|POWER||0.001\n1.2|PUMPS|AND\n1.2.1|A||0.01\n"
    "1.2.2|B||0.02",
    "spaces": "Event|Gate|Probability\nTOP|OR\n  POWER||0.001\n  PUMPS|AND\n    A||0.01\n    B||0.02",
    "drawn": "Event|Gate|Probability\nTOP|OR\n├─ POWER||0.001\n└─ PUMPS|AND\n   ├─ A||0.01\n   └─ B||0.02",
    "a column for each level": "Level 1|Level 2|Level 3|Gate|Probability\nTOP|||OR\n|POWER|||0.001\n"
    "|PUMPS||AND\n||A||0.01\n||B||0.02",
    "steps": "Event|||Gate|Probability\nTOP|||OR\n|POWER|||0.001\n|PUMPS||AND\n||A||0.01\n||B||0.02",
    "roles": "Name|Type|Parent|Probability\nTOP|Top event (OR)\nPOWER|Basic event|TOP|0.001\n"
    "PUMPS|Intermediate - AND|TOP\n"
    "A|BE|PUMPS|0.01\nB|BE|ditto|0.02",
    "tags": "No.|Tag|Name|Type|Inputs|Probability\n1|G1|TOP|OR|E1, G2\n2|G2|PUMPS|AND|E2 E3\n"
    "3|E1|POWER|||0.001\n4|E2|A|||0.01\n5|E3|B|||0.02",
    "one under another": "Gates\nGate|Type|Inputs\nTOP|OR|POWER, PUMPS\nPUMPS|AND|A, B\n\nEvents\n"
    "Event|Probability\n" + EVENTS,
    "side by side": "Gate|Type|Inputs||Event|Probability\nTOP|OR|POWER, PUMPS||POWER|0.001\n"
    "PUMPS|AND|A, B||A|0.01\n||||B|0.02",
    "German": "Ereignis|Gatter|Übergeordnet|Ausfallwahrscheinlichkeit\nTOP|ODER-Gatter\nPOWER||TOP|'0,001\n"
    "PUMPS|UND|TOP\nA||PUMPS|'0,01\nB||PUMPS|'0,02",
    "French": "Événement|Porte|Entrées|Probabilité\nTOP|OU|POWER, PUMPS\nPUMPS|Porte ET|A, B\n"
    "" + EVENTS.replace("|", "|||"),
    "Spanish": "Nombre|Tipo|Padre|Probabilidad\nTOP|O\nPOWER|Básico|TOP|0.001\nPUMPS|Y|TOP\n"
    "A|Evento básico|PUMPS|0.01\nB||PUMPS|0.02",
}


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("saved", [book, as_csv])
def test_layouts(layout, saved):
    files = saved(LAYOUTS[layout])
    assert (outline(files), read_model(files).warnings) == (COOLING, [])


GATES = "Gate|Type|Inputs\nTOP|OR|POWER, PUMPS\nPUMPS|AND|A, B"


@pytest.mark.parametrize(
    "sheets",
    [
        [GATES, "Tag|PFD\n" + EVENTS],
        ["Name|Type\nTOP|OR\nPUMPS|AND", "Parent|Child\nTOP|POWER\nTOP|PUMPS\nPUMPS|A\nPUMPS|B", "Name|Q\n" + EVENTS],
        [
            "ID|Name|Type|Inputs\n1|TOP|OR|POWER, PUMPS\n2|PUMPS|AND|A, B",
            "ID|Name|Q\n1|POWER|0.001\n2|A|0.01\n3|B|0.02",
        ],
        [
            "Event|Gate|Q\nTOP|OR\n POWER||0.001\n PUMPS|Transfer",
            sheet("Event|Gate|Q\nPUMPS|AND\nA||0.01\nB||0.02", indents={"A3": 1, "A4": 1}),
        ],
        [
            sheet(
                f"Cooling study\n{GATES}\nBasic events\n" + EVENTS.replace("|", "|||"),
                ["A1:D1", "A5:D5"],
                cells={"D2": "Q"},
            )
        ],
    ],
    ids=["tags", "links", "numbered rows", "transfer", "banners"],
)
def test_several_sheets(sheets):
    assert outline(book(*sheets)) == COOLING


@pytest.mark.parametrize("spelt", ["/B", "-B", "~B", "NOT B", "not(B)", "¬B", "B'", "nicht B"])
def test_negated_inputs(spelt):
    expected = "T and(A 0.1, not(B 0.2))"
    assert outline(book(f"Name|Type|Inputs|Q\nT|AND|A, {spelt}\nA|||0.1\nB|||0.2")) == expected
    assert outline(book(f"Name|Type|Parent|Q\nT|AND\nA||T|0.1\n{spelt}||T\nB|||0.2")) == expected


def test_negation_by_a_column_and_names_that_only_look_negated():
    assert outline(book("Name|Type|Parent|Negated|Q\nT|AND\nA||T|no|0.1\nB||T|yes|0.2")) == "T and(A 0.1, not(B 0.2))"
    assert (
        outline(book("Name|Type|Inputs|Q\nT|OR|Not ready, -X\nNot ready|||0.1\n-X|||0.2"))
        == "T or(Not ready 0.1, -X 0.2)"
    )


def test_a_primed_name_with_data_on_another_sheet_is_no_negation():
    assert outline(book("Name|Type|Parent\nT|AND\nA||T\nA'||T", "Name|Q\nA|0.1\nA'|0.2")) == "T and(A 0.1, A' 0.2)"


@pytest.mark.slow
def test_a_damaged_sheet_is_read_or_refused_and_never_crashes():
    rng = random.Random(1)
    words = sorted({cell for text in LAYOUTS.values() for cell in re.split(r"[|\n]", text)})
    words += [
        "Unit",
        "Rate",
        "MTBF",
        "Qty",
        "DC",
        "k",
        "Level",
        "ID",
        "2/3",
        "NOT A",
        "FIT",
        "0",
        "-1",
        "Transfer",
        "1e999",
    ]
    read = 0
    for text in [*LAYOUTS.values()] * 20:
        parts = re.split(r"([|\n])", text)
        for _ in range(rng.randint(1, 3)):
            parts[rng.randrange(0, len(parts), 2)] = rng.choice(words)
        read += preview_import(as_csv("".join(parts))).error is None
    assert read > 50


def test_a_transfer_may_name_a_sheet():
    files = book("Event|Gate|Q\nTOP|OR\n Power|Transfer", Power="Event|Gate|Q\nNo supply|OR\n Grid||0.1")
    assert outline(files) == "TOP or(Power or(No supply or(Grid 0.1)))"


@pytest.mark.parametrize(
    "vote",
    [
        "2/3",
        "2 out of 3",
        "2-of-3",
        "2oo3",
        "Vote 2/3",
        "2 aus 3",
        "2 sur 3",
        "2 de 3",
        ">=2",
        "02. Mrz",
        "3-Feb",
        "0.6667",
    ],
)
def test_votes(vote):
    assert outline(as_csv(f"Name|Type|Inputs|Q\nT|{vote}|A, B, C")).startswith("T 2/3(")


@pytest.mark.parametrize(
    ("sheets", "message"),
    [
        (
            ["Name|Type|Parent|Q\nT|OR\nA||T|0.1", "Name|Type|Parent|Q\nT|OR\nA||T|0.1\nB||T|0.1"],
            "'T' is already defined, with",
        ),
        ([GATES + "\nPUMPS|AND|C, D"], "row 4: 'PUMPS' is already defined in row 3"),
        ([GATES.replace("A, B", "A + B"), "Name|Q\n" + EVENTS], "are a formula"),
        ([GATES.replace("OR", "Top")], "'TOP' has inputs, so its type must be"),
        (["ID|Name|Type|Inputs\nG|T|OR|Pump\nE1|Pump\nE2|Pump"], "could be any of 'E1', 'E2'"),
        (["ID|Name|Type|Parent\nG|T|OR\nE1|Pump||G\nE1|Valve||G"], "the ID 'E1' already belongs to 'Pump'"),
        (["No|Event|Gate\n1|T|OR\n1.2.1|A"], "no row has the number 1.2"),
        (["Event|Gate|Q\nT|OR\n A||0.1\n  B||0.1"], "'A' has inputs"),
        (["Name|Type|Inputs\nT|2026-03-04|A, B"], "has made the date"),
        (["ID|Consequence|Tolerable frequency|Frequency|IPL: Alarm\n1|Fire|1e-5|0.1|0.1"], "no row has the headings"),
    ],
)
def test_what_could_mean_two_things_is_refused(sheets, message):
    with pytest.raises(InvalidInputError, match=message):
        read_model(book(*sheets))


@pytest.mark.parametrize(
    ("rows", "warning"),
    [
        (
            "Name|Type|Parent|Q\nT|AND\nPump A||T|0.1\nPumpA||T|0.1",
            "cells A3, A4: 'Pump A', 'PumpA' differ only in case",
        ),
        ("Name|Type|Parent|Q\nT|AND\nPump||T|0.1\nPump||T|0.1", "cell A4: the gate already has this input"),
        ("Event|Gate|Q\nT|AND\n G|OR\n  Pump||0.1\n H|OR\n  Pump||0.1", "cells A4, A6: rows of one name are one event"),
        ("ID|Name|Type|Parent|Q\n1|T|AND\n2|Pump||1|0.1\n3|Pump||1|0.1", "cells B3, B4: 'Pump' has several IDs"),
        ("Name|Type|Parent|Q\nT|OR\nPower|Transfer|T|0.1", "cell B3: this transfer leads to no gate"),
        ("Name|Type|Parent|Q\nT|AND\nA||T|0.1\n/B||T|0.1", "cell A4: it has data of its own"),
        ("Gate|Type|Input|Q\nT|AND|A|0.1\nT|AND|/B|0.1", "cell C3: the row's values are read as those of the event"),
        ("Name|Failure mode|Q\nV1|Stuck|0.1\nV1|Leaks|0.1", "cell B3: another row has this name"),
        ("Name|Type|Inputs\nT|1v2|A, B", "1oo2 is read as failing when 1"),
        ("Name|Type|Inputs\nT|3-Feb|A, B, C", "cell B2: the spreadsheet has made a date of this vote"),
    ],
)
def test_what_is_easily_meant_otherwise_is_warned_of_by_cell(rows, warning):
    assert warning in "\n".join(read_model(book(rows)).warnings)

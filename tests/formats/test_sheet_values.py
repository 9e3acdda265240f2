"""Numbers and units as a person sees them in a sheet."""

from datetime import datetime, time, timedelta

import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

from app.errors import InvalidInputError
from app.examples import load_example
from app.formats.event_data.update import update_events
from app.formats.import_preview import preview_import
from app.formats.registry import read_model, write_model
from app.formats.tables.columns.meanings import ColumnMapping, parse_mapping
from app.model.quantities import Evaluator
from tests.formats.oracle import event
from tests.formats.sheets import as_csv, book, outline, sheet

YEAR = 8760


def in_hours(files, mapping=None):
    """A's failure data: times in hours, rates per hour and frequencies per year."""
    model = read_model(files, mapping).model
    failure, evaluator = event(model, "A").failure, Evaluator(model)
    fields = failure.model_dump(exclude_defaults=True).keys() - {"model"}
    return {
        each: (evaluator.frequency if each == "frequency" else evaluator.value)(getattr(failure, each))
        for each in fields
    }


RATES = {
    "Failure rate per year\nA|0.02": 0.02 / YEAR,
    "Rate, 1/yr\nA|0.02": 0.02 / YEAR,
    "rate_per_year\nA|0.02": 0.02 / YEAR,
    "Failures/year\nA|0.02": 0.02 / YEAR,
    "Failure rate λ [h⁻¹]\nA|2e-6": 2e-6,
    "λ (×10⁻⁶/h)\nA|2": 2e-6,
    "Lambda (E-6/hr)\nA|2": 2e-6,
    "Lambda (1e-9/h)\nA|2": 2e-9,
    "λ x 10^6\nA|2": 2e-6,
    "Rate (failures per 10^6 hours)\nA|2": 2e-6,
    "Rate (per 1,000,000 h)\nA|2": 2e-6,
    "Rate (per 1000 flight hours)\nA|2": 2e-3,
    "Rate (%/1000 h)\nA|2": 2e-5,
    "Rate (/FH)\nA|2e-6": 2e-6,
    "Rate (per month)\nA|0.01": 0.01 / 730,
    "FPMH\nA|2": 2e-6,
    "FIT rate\nA|2": 2e-9,
    "λDU (FIT)|λ total\nA|200|900": 2e-7,
    "Ausfallrate (pro Jahr)\nA|'0,02": 0.02 / YEAR,
    "Ausfallrate [1/a]\nA|0.02": 0.02 / YEAR,
    "Taux de défaillance (par an)\nA|0.02": 0.02 / YEAR,
    "Tasa de fallos (por año)\nA|0.02": 0.02 / YEAR,
    "MTBF\nA|500000": 2e-6,
    "MTTF (years)\nA|50": 0.02 / YEAR,
    "MTBF (x1000 h)\nA|500": 2e-6,
    "MTBF|Unit\nA|50|years": 0.02 / YEAR,
    "MTBF (h)|Rate\nA|500000|2e-6": 2e-6,
    "Rate\nA|2 x 10^-6 /h": 2e-6,
    "Rate\nA|1 in 50 years": 0.02 / YEAR,
    "Rate\nA|0.02 yr-1": 0.02 / YEAR,
    "Rate|Basis\nA|0.02|per year": 0.02 / YEAR,
    "Rate (x10^-3)|Unit\nA|20|/yr": 0.02 / YEAR,
    "Rate (/h)|Rate (FIT)\nB|1e-6\nA||200": 2e-7,
    "Value|Unit\nB|0.1|per demand\nA|2e-6|per hour": 2e-6,
    "Model|Value\nB|Probability|0.1\nA|Rate|2e-6": 2e-6,
    "Rate|Qty\nA|2e-6|3": 6e-6,
    "Rate\n|per year\nA|0.02": 0.02 / YEAR,
    "Rate (/yr)\n|per year\nA|0.02": 0.02 / YEAR,
    "Rate (x10^-6/h)|Unit\nA|20|FIT": 2e-8,
    "Rate\n[-]|[FIT]\nA|20": 2e-8,
}
OTHERS = {
    "Rate|Unit\nA|0.003|per demand": {"probability": 0.003},
    "PFD (x10^-3)\nA|3": {"probability": 0.003},
    "Probability\nA|1 in 1000": {"probability": 0.001},
    "Probability|Quantity\nA|0.1|2": {"probability": 0.19},
    "Type|Rate (per year)\nA|Initiator|0.1": {"frequency": 0.1},
    "Frequency\nA|once per 10 years": {"frequency": 0.1},
    "Rate|TI (months)|MTTR (days)\nA|1e-6|6|2": {"rate": 1e-6, "interval": 4380, "repair_time": 48},
    "Rate|Test interval\nA|1e-6|quarterly": {"rate": 1e-6, "interval": 2190},
    "Rate|MTTR\nA|1e-6|36:30": {"rate": 1e-6, "repair_time": 36.5},
    "Rate|Unit|Interval|Unit|MTTR\nA|100|FIT|2|weeks|8": {"rate": 1e-7, "interval": 336, "repair_time": 8},
    "Rate|Interval|Unit\nA|1e-6|2|years": {"rate": 1e-6, "interval": 2 * YEAR},
    "Time unit|Rate|Interval|MTTR\nA|days|1e-6|30|1": {"rate": 1e-6, "interval": 720, "repair_time": 24},
    "λDU|T1 (yr)|PFDavg\nA|1e-6|1|0.00438": {"rate": 1e-6, "interval": YEAR},
    "λD|DC|TI|MRT|MTTR\nA|1e-6|90%|720|24|8": {
        "rate": 1e-7, "detected_rate": 9e-7, "interval": 720, "repair_time": 24, "detected_repair_time": 8,
    },
    "λDU|λDD|Unit|TI|MTTR|PTC (%)|Overhaul (y)\nA|100|900|FIT|720|8|90|10": {
        "rate": 1e-7, "detected_rate": 9e-7, "interval": 720, "repair_time": 8, "coverage": 0.9, "overhaul": 10 * YEAR,
    },
}  # fmt: skip


@pytest.mark.parametrize(
    ("rows", "expected"), ({rows: {"rate": rate} for rows, rate in RATES.items()} | OTHERS).items()
)
def test_units_in_headings_and_cells(rows, expected):
    for files in (book(f"Name|{rows}"), as_csv(f"Name|{rows}", "\t", "utf-16")):
        assert in_hours(files) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(
    "page",
    [
        sheet("|per year\nName|Rate\nA|0.02"),
        sheet("All failure rates are per year.\n\nName|Rate\nA|0.02"),
        sheet("Rate unit:|1/yr|||\n\n\nName|Description|Rate\nA||0.02"),
        sheet("|Failure rates (per year)\nName|Rate|λDD\nA|0.02|0", ["B1:C1"]),
        sheet("Name|Failure rate\n|Value|Unit\nA|0.02|per year", ["A1:A2", "B1:C1"]),
        sheet("||Failure rate\nName|Type|Value|Unit\nA||0.02|per year", ["C1:D1"]),
        sheet("Name|Failure rate\n|(per year)\nA|0.02", ["A1:A2"]),
        sheet("Name|Rate\nA|0.02", formats={"B2": '0.0E+00" per year"'}),
        sheet("Name|Rate\nA|0.02", formats={"B2": r"[Blue]0.00\ \/\y\r;-0.00"}),
        sheet("Name|Rate\nA|20", formats={"B2": 'General"E-3 /yr"'}),
        sheet("Name|Rate|Unit\nB|1|per year\nA|0.02", ["C2:C3"]),
    ],
)
def test_units_around_a_heading_and_in_a_format(page):
    assert in_hours(book(page)) == pytest.approx({"rate": 0.02 / YEAR})


@pytest.mark.parametrize(
    ("value", "shown_as", "hours"),
    [
        (7, '0" days"', 168),
        (1, '[=1]0" day";0" days"', 24),
        (6, '0 "months"', 4380),
        (2000, '0.0," kh"', 2000),
        (1500, "#,##0", 1500),
        (timedelta(hours=36), "[h]:mm:ss", 36),
        (time(8, 30), "h:mm", 8.5),
        (2, "hh:mm", 48),
    ],
)
def test_a_time_as_its_cell_shows_it(value, shown_as, hours):
    page = sheet("Name|Rate|MTTR\nA|1e-6", cells={"C2": value}, formats={"C2": shown_as})
    assert in_hours(book(page))["repair_time"] == pytest.approx(hours)


def hide_row(page):
    page.row_dimensions[4].hidden = True


def fold_row(page):
    page.row_dimensions.group(4, 4, hidden=True)


def hide_column(page):
    page.column_dimensions["D"].hidden = True


TREE = "Name|Type|Parent|Q\nT|OR\nA||T|0.1\nB||T|0.2"


@pytest.mark.parametrize(
    ("page", "tree", "warning"),
    [
        (sheet(TREE, hide=hide_row), "T or(A 0.1)", "cell A4: the row is hidden, and is not read"),
        (
            sheet(TREE, hide=fold_row),
            "T or(A 0.1, B 0.2)",
            "cell A4: the row is hidden by a filter or a collapsed group",
        ),
        (sheet(TREE, struck=["A4"]), "T or(A 0.1)", "cell A4: the row is struck out"),
        (sheet(TREE, struck=["D4"]), "T or(A 0.1, B)", "cell D4: what is struck out is not read"),
        (sheet(TREE, hide=hide_column), "T or(A 0.1, B 0.2)", "cell D1: the column is hidden"),
        (
            sheet(TREE, cells={"E1": "Q", "E3": 0.3, "E4": 0.4}, hide=hide_column),
            "T or(A 0.3, B 0.4)",
            "cell D3: the column",
        ),
        (
            sheet(TREE, cells={"D4": CellRichText(TextBlock(InlineFont(strike=True), "0.2"), " 0.3")}),
            "T or(A 0.1, B 0.3)",
            "cell D4: what is struck out is not read",
        ),
    ],
)
def test_what_is_hidden_or_struck_out(page, tree, warning):
    assert outline(book(page)) == tree
    assert warning in "\n".join(read_model(book(page)).warnings)


@pytest.mark.parametrize(
    ("rows", "warning"),
    [
        ("Name|Lambda\nA|120", "cell B2: the rate makes failure all but certain. With no unit"),
        ("Name|MTBF|MTTR\nA|5|8", "cell B2: the MTBF means over 40 failures a year"),
        ("Name|Rate (/yr)|MTTR\nA|0.1|2", "cell C2: the repair time has no unit"),
        ("Name|MTBF (years)|Test interval\nA|50|1", "cell C2: the test interval has no unit"),
        ("Name|Rate|Unit\nB|0.1|per year\nA|1e-4", "cell B3: its Unit cell is empty"),
        ("Name|Rate (FIT)\nA|2e-7", "cell B2: the number is very small to be in 'FIT'"),
        ("Name|Rate|Test interval\nA|1e-6|'2.190", "cell C2: '2.190' is read as 2.19, not as 2190"),
        ("Name|Rate|Interval|Q\nA|1.5e-6|'2.190\nB|||'0,5", "cell C2: '2.190' is read as 2190"),
        ("Times in days\n\n\nName|Rate|MTTR\nA|1e-6|2", "cell A1: it says 'days'"),
        ("Mission time (years)|2\nName|Rate\nA|1e-6", "mission time is read as 17,520 hours"),
        ("Name|Type|Probability\nA|initiating|0.1", "cell C2: a probability is not per year"),
        ("Name|Rate|Qty\nA|1e-6|2", "cell C2: the event occurs when any one of its quantity fails"),
    ],
)
def test_doubtful_numbers_are_warned_of_by_cell(rows, warning):
    assert warning in "\n".join(read_model(book(rows)).warnings)


@pytest.mark.parametrize(
    ("page", "message"),
    [
        (sheet("Name|Rate\nA|2", formats={"B2": '0" per cycle"'}), "the unit 'per cycle'"),
        (sheet("Name|Rate\nA", cells={"B2": datetime(2026, 1, 5)}), "has made a date of it"),
        (sheet("Name|Rate|Unit|Interval\nA|0.1|years|1"), "its failure rate has the unit 'years'"),
        (sheet("Name|Probability (per year)\nA|0.1"), "its probability has the unit 'per year'"),
        (sheet("Name|Rate|MTBF\nA|1e-6|1000"), "two different values"),
        (sheet("Name|Rate|Interval\nA|1e-6|1 2"), "not a number"),
        (sheet("Name|Rate|Interval\nA|1.5e-6|'2,190"), "could mean 2190"),
        (sheet("Name|Rate|Unit\nA|1e-6|100"), "the unit '100'"),
    ],
)
def test_numbers_that_cannot_be_trusted_are_refused(page, message):
    with pytest.raises(InvalidInputError, match=message):
        read_model(book(page))


DUTCH = "Studie\nGebeurtenis|Poort|Hoort bij|Faalfrequentie|Proef\nT|OR\nA||T|120|'2.190"


def test_a_mapping_corrects_the_guess_and_can_be_saved():
    preview = preview_import(book(DUTCH))
    assert "no row has the headings" in preview.error
    assert (preview.tables[0].heading_row, preview.tables[0].columns[3].cells) == (2, ["", "120"])
    columns = [
        {"heading": "gebeurtenis", "meaning": "name"},
        {"column": "C", "meaning": "parent"},
        {"heading": "Faalfrequentie", "meaning": "rate", "unit": "FIT"},
        {"heading": "Proef", "meaning": "interval"},
    ]
    mapping = ColumnMapping(columns=columns, decimal_mark=",")
    assert outline(book(DUTCH), mapping) == "T or(A rate 120 FIT, test interval 2190 hours)"
    saved = parse_mapping("saved.json", preview_import(book(DUTCH), mapping).mapping.model_dump_json())
    assert in_hours(as_csv(DUTCH.replace("120", "50")), saved) == pytest.approx({"rate": 5e-8, "interval": 2190})
    assert "that are not there: 'Gebeurtenis'" in read_model(book(TREE), saved).warnings[0]


def test_a_mapping_can_skip_a_sheet_and_dismiss_a_column():
    files = book(Old=TREE.replace("0.1", "0.5"), New=TREE.replace("Q", "Q|Cost").replace("0.1", "0.1|12"))
    mapping = ColumnMapping(sheets=[{"sheet": "Old", "skip": True}], columns=[{"heading": "Cost", "meaning": "ignore"}])
    assert (outline(files, mapping), read_model(files, mapping).warnings) == ("T or(A 0.1, B 0.2)", [])


@pytest.mark.parametrize(
    ("text", "message"),
    [("[", "which is JSON"), ('{"columns": [{"heading": "A", "meaning": "speed"}]}', "'speed' is none of"),
     ('{"columns": [{"meaning": "rate"}]}', "needs a 'heading'")],
)  # fmt: skip
def test_a_faulty_mapping_is_refused(text, message):
    with pytest.raises(InvalidInputError, match=f"map.json: .*{message}"):
        parse_mapping("map.json", text)


def test_the_first_tested_event_sets_the_basis_unless_one_was_chosen():
    model, table = load_example("motor"), b"Name,Rate,Test interval\nA,1e-6,180 days"
    model.basis = None
    update = update_events(model, "data.csv", table)
    assert (update.model.basis, "averages over time" in update.preview.warnings[0]) == ("average", True)
    model.basis = "instant"
    tested = update_events(model, "data.csv", table).model
    assert tested.basis == read_model([("a.csv", write_model(tested, "csv").data)]).model.basis == "instant"
    flown = tested.model_copy(update={"basis": "flight", "flight_time": 2.5, "period": 1000})
    back = read_model([("a.xlsx", write_model(flown, "xlsx").data)]).model
    assert (back.basis, back.flight_time, back.period) == ("flight", 2.5, 1000)


def test_an_update_finds_events_by_their_ids_and_can_add_new_ones():
    model = read_model(book("ID|Name|Q\nE1|Pump|0.1\nE2|Pump|0.1")).model
    update = update_events(model, *book("ID|Name|Q\nE2|Pump|0.2\nE3|Valve|0.3")[0], add=True)
    assert [each.failure.probability for each in update.model.events.values()] == [0.1, 0.2, 0.3]
    assert update.preview.added == ["Valve"]

"""Spares, order and dependencies in the editor and the report."""

import math

import pytest
from lxml import etree
from playwright.sync_api import expect

from tests.browser.analysing import analyse, button, choose, enter, exact, fact, field, model_of, panel, rows, run
from tests.browser.drawing import (
    BLANK,
    box,
    events_of,
    expect_toast,
    export,
    logic_of,
    press,
    saved_document,
    type_keys,
    value_of,
)
from tests.browser.test_report import open_report

RATE = {"model": "rate", "rate": 1e-4}

# The dependency hangs under no gate. Either the power fails or both pumps do.
GALILEO = """toplevel "Top";
"Top" and "A" "B";
"Supply" fdep "Power" "A" "B";
"A" lambda=1e-4;
"B" lambda=1e-4;
"Power" lambda=1e-5;
"""


def as_drawn(value):
    return f"{value:.2e}".replace("e-0", "e-")


def inspector(page):
    return page.get_by_role("complementary")


def roles(page):
    return page.locator(".node [data-part=role]")


def test_two_pumps_with_a_shared_cold_spare(page, api, open_model, axe):
    open_model(BLANK)
    expect(page.locator(".box-editor textarea")).to_be_focused()
    type_keys(page, "A loop loses its flow\ngLoop A has no pump\nt")
    expect(page.get_by_role("menu")).to_contain_text("Dynamic…")
    expect(page.get_by_role("menu")).not_to_contain_text("Spare")
    press(page, "End", "Enter")
    expect(page.get_by_role("menu")).to_contain_text("Spare")
    press(page, "s", "Enter")
    type_keys(page, "ePump A stops\nsThe standby pump stops\n")
    press(page, "ArrowUp")
    type_keys(page, "sLoop B has no pump\n")
    button(page, "Change type").click()
    choose(page, "Dynamic…")
    choose(page, "Spare")
    box(page, "G3").click()
    type_keys(page, "ePump B stops\nsB2\n")
    for name in ("B1", "B3", "B2"):
        box(page, name).click()
        field(page, "Failure model").select_option(label="Constant rate")
        enter(page, "Failure rate", "1e-4")
        expect(page.get_by_role("group", name="Dormancy")).to_have_count(int(name == "B2"))
    button(page, "Cold").click()
    axe(page)
    page.locator(".canvas-surface").focus()
    press(page, "Escape")
    enter(page, "Mission time (h)", "1000")

    expect(roles(page)).to_have_text(["primary", "cold spare"] * 2)
    expect(value_of(page, "G1")).to_have_text("1.75e-2")
    box(page, "G1").click()
    # Two pumps always run, and the second failure stops a loop.
    assert exact(inspector(page)) == pytest.approx(1 - math.exp(-0.2) * 1.2, rel=1e-9)
    document = saved_document(page, api)
    assert logic_of(document) == {
        "G1": ("or", ["G2", "G3"]),
        "G2": ("spare", ["B1", "B2"]),
        "G3": ("spare", ["B3", "B2"]),
    }
    assert events_of(document)["B2"]["dormancy"] == 0

    run(page, "Value over the mission")
    assert exact(fact(panel(page), "Mean time to failure")) == pytest.approx(10_000, rel=1e-6)
    button(page, "Export").click()
    choose(page, "Model as Galileo (.dft)")
    with page.expect_download() as download:
        button(page.get_by_role("dialog"), "Export").click()
    assert '"B2" lambda=0.0001 dorm=0.0;' in download.value.path().read_text(encoding="utf-8")
    expect(page.get_by_role("dialog")).to_have_count(0)
    page.locator(".canvas-surface").focus()
    press(page, "ControlOrMeta+z", "ControlOrMeta+z")
    expect(roles(page)).to_have_text(["primary", "hot spare"] * 2)


def test_what_if_gives_the_spare_to_the_first_that_needs_it(page, open_model, axe):
    open_model("standby-pump")
    button(page, "What if").click()
    box(page, "PUMP_B").click()
    expect(inspector(page)).to_contain_text("STANDBY takes over in LoopB")
    expect(box(page, "STANDBY", 0)).to_contain_text("Taken")
    expect(box(page, "STANDBY", 1)).to_contain_text("In use")
    expect(value_of(page, "Flow")).to_have_text(as_drawn(1 - math.exp(-0.2)))
    box(page, "PUMP_A").click()
    expect(box(page, "PUMP_A")).to_contain_text("Failed 2nd")
    expect(box(page, "LoopA")).to_contain_text("Tripped")
    expect(box(page, "LoopB")).not_to_contain_text("Tripped")
    expect(page.locator(".legend")).to_have_text("What if PUMP_B fails, then PUMP_A fails")
    axe(page)
    button(page, "Fail PUMP_A earlier").click()
    expect(box(page, "LoopB")).to_contain_text("Tripped")
    expect(box(page, "LoopA")).not_to_contain_text("Tripped")


def test_an_imported_dependency_that_hangs_under_no_gate(page, open_model, tmp_path):
    (file := tmp_path / "supply.dft").write_text(GALILEO, encoding="utf-8")
    model = open_model(file)
    enter(page, "Mission time (h)", "1000")
    pumps = (1 - math.exp(-0.1)) ** 2
    expect(value_of(page, "Top")).to_have_text(as_drawn(1 - (1 - pumps) * math.exp(-0.01)))
    expect(box(page, "A")).to_contain_text("Power can also fail it")
    svg = etree.fromstring(export(page, "Diagram as SVG").path().read_bytes())
    assert "the functional dependency Supply" in " ".join(text.text or "" for text in svg.iterfind(".//{*}text"))

    analyse(page)
    rows(panel(page), "cut sets").filter(has_text="Power").locator("td").first.click()
    expect(box(page, "A")).to_have_attribute("data-tone", "danger")
    button(page, "What if").click()
    field(page, "Fail an event").fill("Power")
    page.get_by_role("option").filter(has_text="Power").click()
    expect(inspector(page)).to_contain_text("A dependency brings down A, B")
    expect(box(page, "B")).to_contain_text("Triggered")
    button(page, "Leave what-if").click()

    button(page, "1 constraint elsewhere").click()
    choose(page, "Supply")
    expect(roles(page)).to_have_text(["trigger", "dependent", "dependent"])
    box(page, "Supply").click()
    expect(inspector(page)).to_contain_text("It has no value")
    expect(inspector(page)).not_to_contain_text("finished")
    enter(page, "Probability that the trigger fails them", "0.5")
    page.locator(".editor-sidebar").get_by_role("link", name="Top").click()
    expect(value_of(page, "Top")).to_have_text(as_drawn(pumps + (1 - pumps) * 0.5 * (1 - math.exp(-0.01))))

    open_report(page, model)
    expect(rows(page, "Dynamic gates")).to_contain_text(["with probability 0.5Trigger Power; dependents A, B"])
    expect(page.get_by_role("img", name="Fault tree of Supply")).to_be_visible()


def test_a_constraint_has_no_vote_and_forbids_a_failure(page, open_model):
    gates = {"Top": ("atleast", ["A", "B", "Order"]), "Order": ("sequence", "AB")}
    document = model_of(gates, {"A": RATE, "B": RATE})
    document["gates"]["Top"]["k"] = 2
    open_model(document)
    expect(box(page, "Top")).to_contain_text("2/2")
    expect(roles(page)).to_have_text(["1", "2"])
    box(page, "Top").click()
    press(page, "t")
    choose(page, "Dynamic…")
    choose(page, "Sequence")
    expect_toast(page, "A sequence has no value")
    button(page, "What if").click()
    box(page, "B").click()
    expect(box(page, "B")).to_contain_text("Forbidden")
    expect(inspector(page)).to_contain_text("B cannot fail at that point")


def test_a_mean_time_to_failure_that_is_infinite_or_simulated(page, open_model):
    open_model(model_of({"Top": ("priority-and", "AB")}, {"A": RATE, "B": RATE}))
    run(page, "Value over the mission")
    expect(fact(panel(page), "Mean time to failure")).to_contain_text("Infinite")

    ageing = {"model": "weibull", "scale": 1000.0, "shape": 2.0}
    document = model_of({"Top": ("spare", "AB")}, {"A": ageing, "B": ageing}, mission_time=1000)
    document["events"]["B"]["dormancy"] = 0
    model = open_model(document)
    run(page, "Value over the mission")
    expect(fact(panel(page), "Its 95% interval")).to_contain_text(" to ")
    open_report(page, model)
    # One life follows the other.
    assert exact(fact(page, "Mean time to failure")) == pytest.approx(2 * 1000 * math.gamma(1.5), rel=0.03)


def test_only_a_priority_and_that_loses_its_order_is_said_to(page, open_model):
    gates = {"Top": ("or", ["Timed", "Fixed"]), "Timed": ("priority-and", "AB"), "Fixed": ("priority-and", "CD")}
    model = open_model(model_of(gates, {"A": RATE, "B": RATE, "C": RATE, "D": 0.1}))
    box(page, "Fixed").click()
    expect(inspector(page)).to_contain_text("Computed as AND, whatever the order, because it holds 'D'")
    box(page, "Timed").click()
    expect(inspector(page)).not_to_contain_text("Computed as AND")
    assert exact(inspector(page)) == pytest.approx((1 - math.exp(-0.876)) ** 2 / 2)
    open_report(page, model)
    expect(page.get_by_text("is computed as AND")).to_contain_text(["The priority-AND Fixed"])
    expect(page.get_by_text("is computed as AND")).to_have_count(1)

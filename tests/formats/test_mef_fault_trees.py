import itertools
import math

import pytest

from app.errors import InvalidInputError
from app.formats.registry import read_model
from app.model.quantities import Evaluator
from tests.formats.oracle import DATA, cut_sets, event, holds, named, probability, read, read_mef


def basic(name, body='<float value="0.1"/>', more=""):
    return f'<define-basic-event name="{name}" {more}>{body}</define-basic-event>'


def refs(names):
    return "".join(f'<event name="{name}"/>' for name in names)


def tree(formula, more=""):
    events = "".join(map(basic, "ABC"))
    return (
        f'<define-fault-tree name="T"><define-gate name="Top">{formula}</define-gate>{events}{more}</define-fault-tree>'
    )


def floats(*values):
    return "".join(f'<float value="{value}"/>' for value in values)


def test_the_gas_leak_tree():
    imported = read((DATA / "gas-leak.xml").read_bytes(), "gas-leak.xml")
    assert (imported.format, imported.summary, imported.warnings) == ("mef", "1 fault tree, 5 gates, 6 events", [])
    assert cut_sets(imported.model, "G1") == [["B1"], ["B2", "B3"], ["B2", "B4", "B6"], ["B2", "B5", "B6"]]
    assert event(imported.model, "B1").description == "Hole in the cylinder"


@pytest.mark.parametrize(
    ("formula", "meaning"),
    [
        (f"<nand>{refs('ABC')}</nand>", lambda a, b, c: not (a and b and c)),
        (f"<nor>{refs('ABC')}</nor>", lambda a, b, c: not (a or b or c)),
        (f"<xor>{refs('ABC')}</xor>", lambda a, b, c: a ^ b ^ c),
        (f"<iff>{refs('AB')}</iff>", lambda a, b, c: a == b),
        (f"<iff>{refs('ABC')}</iff>", lambda a, b, c: (a == b) == c),
        (f"<imply>{refs('AB')}</imply>", lambda a, b, c: b or not a),
        (f'<atleast min="2">{refs("ABC")}</atleast>', lambda a, b, c: a + b + c >= 2),
        (f'<atleast min="0">{refs("ABC")}</atleast>', lambda a, b, c: True),
        (f'<cardinality min="1" max="2">{refs("ABC")}</cardinality>', lambda a, b, c: 1 <= a + b + c <= 2),
        (f'<cardinality min="0" max="1">{refs("ABC")}</cardinality>', lambda a, b, c: a + b + c <= 1),
        (f'<cardinality min="2" max="3">{refs("ABC")}</cardinality>', lambda a, b, c: a + b + c >= 2),
        (f'<and>{refs("A")}<constant value="true"/></and>', lambda a, b, c: a),
        (f"<or>{refs('A')}<not><and>{refs('BC')}</and></not></or>", lambda a, b, c: a or not (b and c)),
        (refs("B"), lambda a, b, c: b),
    ],
)
def test_every_connective(formula, meaning):
    model = read_mef(tree(formula)).model
    assert [model.name_of(each.top) for each in model.trees.values()] == ["Top"]
    assert all(gate.inline for gate in model.gates.values() if gate.name != "Top")
    for bits in itertools.product((False, True), repeat=3):
        failed = {named(model, name) for name in itertools.compress("ABC", bits)}
        assert holds(model, named(model, "Top"), failed) == meaning(*bits)


def test_private_names_are_found_within_their_container_and_by_path():
    model = read_mef(f"""
        <define-fault-tree name="One">
          <define-gate name="Top" role="private"><and>{refs(["X", "Part.X", "Two.Top", "Two.Open"])}</and></define-gate>
          {basic("X", more='role="private"')}
          <define-component name="Part" role="private">{basic("X")}</define-component>
        </define-fault-tree>
        <define-fault-tree name="Two">
          <define-gate name="Top" role="private">{refs("X")}</define-gate>{basic("Open")}
        </define-fault-tree>
        <model-data>{basic("X")}</model-data>""").model
    assert cut_sets(model, "One.Top") == [["One.Part.X", "One.X", "Open", "X"]]


def test_a_reference_of_the_wrong_kind_is_followed_and_reported():
    imported = read_mef(tree('<or><gate name="A"/></or>'))
    assert cut_sets(imported.model, "Top") == [["A"]]
    assert "wrong kind for 'A'" in imported.warnings[0]


def test_a_model_split_over_files_in_any_order():
    logic = b'<opsa-mef><define-fault-tree name="T"><define-gate name="G"><event name="A"/></define-gate>'
    files = [("logic.xml", logic + b"</define-fault-tree></opsa-mef>")]
    files.append(("data.xml", f"<opsa-mef><model-data>{basic('A')}</model-data></opsa-mef>".encode()))
    assert probability(read_model(files).model, "G") == probability(read_model(files[::-1]).model, "G") == 0.1
    with pytest.raises(InvalidInputError, match=r"data\.xml, line 1: 'A' is defined twice"):
        read_model([*files, ("data.xml", files[1][1].replace(b"0.1", b"0.2"))])


@pytest.mark.parametrize(
    ("body", "kind", "value"),
    [
        (f"<exponential>{floats(1e-4)}<system-mission-time/></exponential>", "rate", 1 - math.exp(-0.876)),
        (f"<exponential>{floats(1e-4, 100)}</exponential>", "rate", 1 - math.exp(-0.01)),
        (f"<GLM>{floats(0, 0.01, 0.09)}<system-mission-time/></GLM>", "repairable", 0.1),
        (f"<GLM>{floats(0.5, 0.01, 0.09, 0)}</GLM>", "probability", 0.5),
        (f"<Weibull>{floats(8760, 2, 0)}<system-mission-time/></Weibull>", "weibull", 1 - math.exp(-1)),
        (
            f"<periodic-test>{floats(1e-3, 1000, 0)}<system-mission-time/></periodic-test>",
            "tested",
            1 - math.exp(-0.76),
        ),
        (f'<div><int value="1"/><add>{floats(1, 3)}</add></div>', "probability", 0.25),
        (f"<lognormal-deviate>{floats(0.01, 3, 0.95)}</lognormal-deviate>", "probability", 0.01),
        (f'<switch><case><bool value="false"/>{floats(0.1)}</case>{floats(0.2)}</switch>', "probability", 0.2),
        (f"<histogram>{floats(0)}<bin>{floats(0.2, 1)}</bin></histogram>", "probability", 0.1),
    ],
)
def test_expressions_become_the_failure_model_that_they_are(body, kind, value):
    model = read_mef(f"<model-data>{basic('A', body)}</model-data>").model
    assert event(model, "A").failure.model == kind
    assert Evaluator(model).event(event(model, "A")) == pytest.approx(value)


def test_a_unit_is_a_label_and_says_so():
    parameter = f'<define-parameter name="rate" unit="fit">{floats(0.25)}</define-parameter>'
    imported = read_mef(f"""<model-data>{basic("A", '<parameter name="rate"/>')}{parameter}</model-data>""")
    assert Evaluator(imported.model).event(event(imported.model, "A")) == 0.25
    assert "'rate' are kept as labels" in imported.warnings[0]


def test_labels_attributes_and_flavours():
    notes = '<attribute name="flavor" value="undeveloped"/><attribute name="source" value="OREDA"/>'
    body = f"<label>\n Valve\n sticks </label><attributes>{notes}</attributes>"
    found = event(read_mef(f"<model-data>{basic('A', body)}</model-data>").model, "A")
    assert (found.description, found.type, found.attributes) == ("Valve sticks", "undeveloped", {"source": "OREDA"})
    assert found.failure is None


def test_ccf_levels_are_put_in_order_and_filled():
    members = "".join(f'<basic-event name="{name}"/>' for name in "PQRS")
    factors = f'<factor level="3">{floats(0.3)}</factor><factor level="2">{floats(0.1)}</factor>'
    model = read_mef(
        f'<define-CCF-group name="G" model="MGL"><members>{members}</members>'
        f"<distribution>{floats(0.01)}</distribution><factors>{factors}</factors></define-CCF-group>"
    ).model
    [group] = model.ccf_groups.values()
    assert (group.model, group.factors) == ("mgl", [0.1, 0.3, 0])
    assert [model.events[key].failure.probability for key in group.members] == [0.01] * 4


def substitution(hypothesis, rest='<target><constant value="false"/></target>'):
    return f'<define-substitution name="R"><hypothesis>{hypothesis}</hypothesis>{rest}</define-substitution>'


def test_substitutions():
    exchange = f"<source>{refs('A')}</source><target>{refs('C')}</target>"
    model = read_mef(
        tree(refs("A")) + substitution(f"<and>{refs('AB')}</and>") + substitution(f"<or>{refs('AB')}</or>", exchange)
    ).model
    a, b, c = (named(model, name) for name in "ABC")
    rules = [(rule.events, rule.minimum, rule.source, rule.target) for rule in model.substitutions.values()]
    assert rules == [([a, b], None, [], None), ([a, b], 1, [a], c)]


@pytest.mark.parametrize(
    "extra",
    [
        '<define-extern-library name="Lib" path="lib"/>',
        '<define-alignment name="Lib"/>',
        '<include file="Lib"/>',
        '<define-consequence name="Lib"/>',
    ],
)
def test_what_is_left_out_is_named(extra):
    [warning] = read_mef(tree(refs("A")) + extra).warnings
    assert f"model.xml, line 1: {extra.split()[0]}> 'Lib' is not supported" in warning


@pytest.mark.parametrize(
    ("body", "message"),
    [
        (tree('<gate name="Z"/>'), "line 1: the gate 'Z' in 'Top' is not defined"),
        (tree(refs("A")) + substitution(refs(["Top"])), "'Top' in 'R' is used as a basic event, but is a gate"),
        (tree(refs("G"), f'\n<define-gate name="G">{refs(["Top"])}</define-gate>'), "cycle: Top -> G -> Top"),
        (tree(f'<atleast min="4">{refs("ABC")}</atleast>'), "in 'Top' has k = 4, above its 3 inputs"),
        (tree(f'<atleast min="two">{refs("ABC")}</atleast>'), "'two', which is not a whole number"),
        (tree(refs("A"), "\n\n" + basic("D", floats(1.5))), "line 3: Event 'D': the probability 1.5 is outside 0..1"),
        (tree(refs("A"), basic("D", floats("0,5"))), "'0,5' in 'D' is not a number; Open-PSA writes a decimal point"),
        (tree(refs("A"), basic("D", floats("NaN"))), "'NaN' in 'D' is not a number"),
        (tree(refs("A"), basic("D", '<extern-function name="f"/>')), "external function 'f' in 'D' is not supported"),
        (tree(refs("A"), basic("D", '<parameter name="p"/>')), "the parameter 'p' in 'D' is not defined"),
        (tree(f"<majority>{refs('ABC')}</majority>"), "<majority> in 'Top' is not a formula"),
        (tree(f"<not>{refs('AB')}</not>"), "has 2 arguments, and takes 1"),
        (tree(""), "'Top' needs one formula, and has 0"),
        (tree(refs("A")) + substitution(f"<or><and>{refs('AB')}</and></or>"), "substitution 'R' is not supported"),
        (tree(refs("A"), '<define-house-event name="H">true</define-house-event>'), "'H' holds the text 'true'"),
        (tree(refs("A"), '<define-house-event name="H" value="true"/>'), "'H' has its value in an attribute"),
        (tree(refs("A"), basic("D", '<system-mission-time unit="fit"/>')), "takes hours or years"),
        ("<define-fault-tree>", "line 1: this is not well-formed XML"),
        ("<define-fault-tree/>", "<define-fault-tree> has no 'name'"),
    ],
)
def test_bad_input_names_the_place_and_the_cause(body, message):
    with pytest.raises(InvalidInputError) as caught:
        read_mef(body)
    assert caught.value.message.startswith("model.xml, line ")
    assert message in caught.value.message


def test_a_mission_time_in_years_is_converted():
    body = f'<exponential>{floats(0.01)}<system-mission-time unit="years"/></exponential>'
    assert probability(read_mef(tree(refs("D"), basic("D", body))).model, "Top") == pytest.approx(1 - math.exp(-0.01))


@pytest.mark.parametrize(
    ("more", "warning"),
    [
        (
            basic("D", '<parameter name="p" unit="fit"/>')
            + f'<define-parameter name="p" role="private" unit="hours-1">{floats(0.1)}</define-parameter>',
            "'p' in 'D' is asked for in fit",
        ),
        (basic("D", f"<histogram>{floats(0)}<bin>{floats(1, 1e-4)}</bin></histogram>"), "as SCRAM reads them"),
        (
            f'<define-CCF-group name="G" model="beta-factor"><members>{refs("AB")}</members>'
            f"<distribution>{floats(0.01)}</distribution><factor>{floats(0.1)}</factor></define-CCF-group>",
            "'G' overrides the own values of 'A', 'B'",
        ),
    ],
)
def test_what_may_have_been_meant_otherwise_is_reported(more, warning):
    [found] = read_mef(tree(refs("A"), more)).warnings
    assert warning in found

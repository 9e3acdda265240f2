import copy
import random

import pytest

from app.errors import InvalidInputError
from app.model.document import Model
from app.model.editing.diff import diff
from app.model.editing.edit_validation import validate_edit
from app.model.editing.edits import Change, apply, replay
from app.model.editing.merge import merge
from app.model.validation import parse_model, validate
from tests.calls import change, event, gate, motor


def merged(collection, base, mine, theirs):
    """The element after merging, or the fields in conflict."""
    model = Model.model_validate({"name": "M", collection: {"x": theirs} if theirs else {}})
    changes, conflicts = merge(model, [Change(**change(collection, "x", base, mine))])
    return conflicts[0].fields if conflicts else apply(model, changes).to_json().get(collection, {}).get("x")


@pytest.mark.parametrize(
    ("base", "mine", "theirs", "expected"),
    [
        ("ab", "abc", "abd", "abdc"),
        ("ab", "cab", "abd", "cabd"),
        ("abc", "ac", "ab", "a"),
        ("abc", "cba", "abcd", "cdba"),
        ("ab", "abc", "abc", "abc"),
        ("ab", "abcd", "acb", "acbd"),
        ("ab", "axb", "b", "xb"),
        ("aab", "ab", "aabc", "abc"),
        ("", "a", "b", "ba"),
        ("ab", "a", "b", ""),
    ],
)
def test_the_inputs_of_one_gate_merge(base, mine, theirs, expected):
    assert merged("gates", *(gate("G", "or", *side) for side in (base, mine, theirs))) == gate("G", "or", *expected)


def test_two_different_orders_conflict():
    assert merged("gates", *(gate("G", "or", *side) for side in ("abc", "bac", "acb"))) == ["inputs"]


def test_failure_data_merges_only_within_one_failure_model():
    def repairable(rate, hours):
        return {"name": "E", "failure": {"model": "repairable", "rate": rate, "repair_time": hours}}

    assert merged("events", repairable(1, 2), repairable(3, 2), repairable(1, 4)) == repairable(3, 4)
    assert merged("events", repairable(1, 2), repairable(3, 2), event("E")) == ["failure"]
    value, unit = {"value": 2, "unit": "fit"}, {"value": 1, "unit": "per-year"}
    assert merged("events", *(repairable(rate, 2) for rate in ({"value": 1, "unit": "fit"}, value, unit))) == [
        "failure"
    ]


def test_deleting_conflicts_with_changing_but_not_with_deleting():
    assert merged("events", event("E"), None, event("F")) == []
    assert merged("events", event("E"), event("F"), None) == []
    assert merged("events", None, event("E"), event("F")) == []
    assert merged("events", event("E"), None, None) is None


def test_defaults_compare_equal_whether_sent_or_not():
    assert merged("events", event("E", type="basic", description=""), None, event("E")) is None


def test_a_ccf_groups_members_and_factors_do_not_merge_by_halves():
    base = {"name": "P", "model": "mgl", "members": ["a", "b"], "factors": [0.1]}
    assert merged("ccf_groups", base, {**base, "model": "beta"}, {**base, "members": ["a", "b", "c"]}) == [
        "model",
        "members",
    ]


def test_different_parts_of_one_event_tree_merge():
    def fork(barrier, up, down):
        return {"barrier": barrier, "paths": [{"state": "success", **up}, {"state": "failure", **down}]}

    def tree(barriers, up, down):
        return {
            "name": "T",
            "barriers": [{"name": name, "id": name.lower()} for name in barriers],
            "root": fork("a", up, down),
        }

    split, end = fork("b", {}, {}), {"sequence": "s"}
    assert merged("event_trees", tree("a", {}, {}), tree("ab", split, {}), tree("Ac", {}, end)) == tree(
        "Acb", split, end
    )
    assert merged("event_trees", tree("a", {}, {}), tree("ab", split, {}), tree("a", end, {})) == ["root"]


def test_several_changes_to_the_models_own_fields_add_up():
    model = parse_model({"name": "M", "cutoff": 1e-9, "description": "Theirs"})
    steps = [({}, {"mission_time": 24}), ({"cutoff": 1e-9}, {}), ({"mission_time": 24}, {"mission_time": 48})]
    changes, _ = merge(model, [Change(**change("model", "model", *step)) for step in steps])
    assert apply(model, changes).to_json() == {
        "format_version": 1,
        "name": "M",
        "description": "Theirs",
        "mission_time": 48,
    }
    with pytest.raises(InvalidInputError, match="cannot hold 'gates'"):
        merge(model, [Change(**change("model", "model", {}, {"gates": {}}))])


def mutated(document, chance):
    """The document after a few random changes, which need not leave it valid."""
    document = copy.deepcopy(document)
    keys = [*document["gates"], *document["events"], "n1", "n2", "n3"]
    for _ in range(chance.randint(1, 2)):
        key, gates, events = chance.choice(keys), document["gates"], document["events"]
        match chance.randrange(7):
            case 0:
                events[key] = event(key, chance.choice([0.5, 2, {"parameter": "p"}]))
            case 1:
                gates[key] = gate(key, "atleast", *chance.sample(keys, 2), k=chance.randint(1, 3))
            case 2:
                chance.choice(list(gates.values())).setdefault("inputs", []).append(key)
            case 3:
                events.pop(key, None)
            case 4:
                document["parameters"] = {"p": {"name": "P", "value": chance.choice([0.5, 2])}}
            case 5:
                document["trees"]["t"]["top"] = key
            case _:
                chance.choice([document, *gates.values()])["description"] = key
    return document


def is_valid(check, *arguments):
    try:
        check(*arguments)
    except InvalidInputError:
        return False
    return True


@pytest.mark.parametrize("seed", range(10))
def test_random_edits_apply_replay_undo_and_validate_as_whole_documents_do(seed):
    chance, document, verdicts = random.Random(seed), motor(), set()
    for _ in range(150):
        edited = mutated(document, chance)
        before, after = parse_model(document), Model.model_validate(edited)
        changes = diff(before, after)
        assert merge(before, changes) == (changes, [])
        assert apply(before, changes) == after
        undo = [each.model_copy(update={"before": each.after, "after": each.before}) for each in changes]
        assert apply(after, undo) == before == parse_model(document)
        replayed = before.to_json()
        replay(replayed, [each.model_dump() for each in changes])
        assert Model.model_validate(replayed) == after
        valid = is_valid(validate, after)
        assert is_valid(validate_edit, after, changes) == valid
        verdicts.add(valid)
        document = edited if valid else document
    assert verdicts == {True, False}

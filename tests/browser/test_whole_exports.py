"""An exported event tree, or a bow-tie that has one, holds every word. Only the user folds anything out of it."""

import itertools
import re

import pytest
from lxml import etree
from playwright.sync_api import expect

from tests.browser.drawing import export, tree_of
from tests.browser.event_trees import OVERFLOWS, event_tree, fork, model_of, show

BARRIERS = "ABCDEF"
STATE = "opens late and then fails to close again when the pressure falls"
LONG = "{} of the second train, which stands in the annex beside the old turbine hall and is started by hand"


def crowded_model():
    """Six barriers and 33 paths, with a barrier out of order. Two have nine events, and many names are long."""
    numbers = itertools.count(1)

    def every_path(barriers):
        return fork(barriers[0], *(every_path(barriers[1:]) for _ in range(2))) if barriers else f"S{next(numbers)}"

    events = [f"Part{at}" for at in range(9)]
    document = tree_of({"Top": ("or", ["X", "Y"]), "G": ("or", events)})
    document["events"]["H"] = {"name": LONG.format("House"), "type": "house"}
    late = {"state": STATE, "conditions": [{"element": "G"}], "houses": {"H": True}, "sequence": "Late"}
    root = fork("F", late, every_path("ABCDE"))
    tree = event_tree(root, A="G", **dict.fromkeys(BARRIERS[1:], 0.1))
    tree["initiator"] = {"name": "Upset", "centre": "Top"}
    tree["barriers"][1]["name"] = LONG.format("Barrier")
    tree["sequences"][0]["name"] = LONG.format("Sequence")
    for at, sequence in enumerate(tree["sequences"]):
        sequence["end_state"] = "loss" if at % 2 else "safe"
    document["gates"]["G"]["name"] = LONG.format("Gate")
    states = {"safe": {"name": "Safe"}, "loss": {"name": LONG.format("Loss"), "severity": 1234.5}}
    return model_of(tree, **document, end_states=states)


def words_of(lines):
    return " ".join(line for line in lines if line)


def exported(page, file):
    export(page, "Diagram as SVG").save_as(file)
    return words_of(line.text for line in etree.parse(file).iter("{*}text"))


def answers_in(text):
    return len(re.findall(r"\b(?:works|fails)\b(?! 0| to)", text))


@pytest.mark.parametrize(
    ("picture", "names"),
    [("Bow-tie", ["Barrier", "Loss"]), ("Event tree", ["Barrier", "Loss", "Gate", "Sequence", "House"])],
)
def test_every_path_and_every_word_is_exported(page, open_model, tmp_path, picture, names):
    open_model(crowded_model())
    show(page, picture)
    text = exported(page, file := tmp_path / "picture.svg")
    assert "…" not in text
    assert answers_in(text) == 63
    for name in (STATE, "A works", *map(LONG.format, names)):
        assert name in text
    if picture == "Bow-tie":
        assert re.findall(r"Part\d", text) == [f"Part{at}" for at in range(9)] * 2
    page.goto(file.as_uri())
    page.evaluate("() => document.fonts.ready")
    assert page.evaluate(OVERFLOWS) == []


def test_the_user_folds_the_event_tree_for_both_the_screen_and_the_export(page, open_model, tmp_path):
    def choose_detail(detail):
        page.get_by_role("button", name="View", exact=True).click()
        page.get_by_role("menu").get_by_text(f"Event tree: {detail}").click()

    open_model(crowded_model())
    show(page, "Bow-tie")
    screen, file = page.get_by_role("application"), tmp_path / "picture.svg"
    expect(screen).to_contain_text("33 paths of the event tree folded away. They are drawn in an export")
    choose_detail("whole")
    expect(screen).to_contain_text("Part8")
    expect(screen).not_to_contain_text("folded away")

    choose_detail("paths without events")
    expect(screen).not_to_contain_text("Part8")
    text = exported(page, file)
    assert (answers_in(text), "Part" in text, "barriers are folded away" in text) == (63, False, True)

    choose_detail("barriers and outcomes only")
    text = exported(page, file)
    assert (answers_in(text), "…" in text, "33 paths of the event tree folded away." in text) == (0, False, True)


def test_the_report_says_where_a_large_bow_tie_goes_on(page, open_model):
    document = crowded_model()
    description = document["event_trees"]["tree"]["description"] = " ".join(map(LONG.format, "123"))
    page.goto(f"/models/{open_model(document)}/report")
    bow_tie = page.get_by_role("img", name="Bow-tie Response")
    expect(bow_tie).to_contain_text("They are drawn in the event tree that follows.")
    assert description in words_of(bow_tie.locator("text").all_text_contents())
    text = words_of(page.get_by_role("img", name=re.compile("^Event tree")).locator("text").all_text_contents())
    assert (answers_in(text), "…" in text, STATE in text) == (63, False, True)

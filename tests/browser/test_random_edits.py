"""Hundreds of seeded edits by the keyboard, undone to the start and redone to the end."""

import random

import pytest
from playwright.sync_api import expect

from tests.browser.drawing import GAS_LEAK_GATES, box, press, saved_document, shown_document, tree_of, type_keys

EDITS = 300
MOVES = ["ArrowDown"] * 4 + ["ArrowRight"] * 3 + ["ArrowLeft", "ArrowUp", "Shift+ArrowRight", "Home"]
# Each is one undoable edit, or is refused. A string is typed, and a list is pressed.
STEPS = [
    *["eEvent {n}\t0.{n}\n", "gGate {n}\n", "sSibling {n}\n", "iAbove {n}\n", "rB{digit}\n"] * 2,
    *["\nWords {n}\n", "nN{n}\n", "d", "x", "a", "o", "{digit}"],
    *[["Delete"], ["Delete"], ["Alt+ArrowLeft"], ["Alt+ArrowRight"], ["ControlOrMeta+d"]],
    ["t", "End", "ArrowUp", "Enter"],
    ["t", "End", "Enter", "End", "ArrowUp", "ArrowUp", "Enter"],
    ["t", "ArrowDown", "ArrowDown", "ArrowDown", "ArrowDown", "Enter"],
    ["ControlOrMeta+c", "ArrowRight", "ControlOrMeta+v"],
    ["ControlOrMeta+c", "ArrowUp", "ControlOrMeta+Shift+v"],
    ["ControlOrMeta+x", "ArrowLeft", "ControlOrMeta+v"],
]


def random_step(page, chance, number):
    press(page, *chance.choices(MOVES, k=chance.randint(1, 3)))
    if not page.locator("#focused-node:not([aria-level='1'])").count():
        press(page, "Home", "ArrowDown")
    # Deleting the top would end the tree.
    step = chance.choice(STEPS) if page.locator("#focused-node:not([aria-level='1'])").count() else STEPS[0]
    if isinstance(step, list):
        press(page, *step)
    else:
        text = step.format(n=number, digit=chance.randint(2, 9))
        type_keys(page, text[0])
        # After a refusal, the other letters would be taken as commands.
        if page.locator("dialog[open], .box-editor").count():
            type_keys(page, text[1:])
    if page.locator("dialog[open], .box-editor, [role=menu]").count():
        press(page, "Escape")


@pytest.mark.longest
def test_random_edits_undo_redo_save_and_reopen(page, api, open_model, new_page):
    model = open_model(tree_of(GAS_LEAK_GATES))
    expect(box(page, "G1")).to_be_visible()
    chance, reader = random.Random(6), new_page()
    states = [saved_document(page, api)]
    for number in range(1, 3 * EDITS):
        random_step(page, chance, number)
        state = saved_document(page, api)
        if state == states[-1]:
            continue
        states.append(state)
        # Storing it as a new model validates all of it, and not only what the edit touched.
        copy = api.post("/models", json=state).raise_for_status().json()["id"]
        assert api.get(f"/models/{copy}").json()["document"] == state
        if len(states) % 20 == 0:
            reader.goto(f"/models/{copy}")
            assert shown_document(reader) == shown_document(page) == state
            page.locator(".canvas-surface").focus()
        if len(states) > EDITS:
            break
    assert len(states) > EDITS
    expect(page.locator(".toast").filter(has_text="was not saved")).to_have_count(0)

    for state in reversed(states[:-1]):
        press(page, "ControlOrMeta+z")
        assert saved_document(page, api) == state
    expect(page.get_by_role("button", name="Undo", exact=True).first).to_be_disabled()
    for state in states[1:]:
        press(page, "ControlOrMeta+Shift+z")
        assert saved_document(page, api) == state
    reader.goto(f"/models/{model}")
    assert shown_document(reader) == states[-1]

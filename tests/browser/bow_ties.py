"""Steps in a bow-tie's picture."""

import re

from playwright.sync_api import expect


def card(page, name, nth=0):
    """By its name, which its spoken label starts with."""
    return page.get_by_role("application").get_by_role("button", name=re.compile(f"^{re.escape(name)},")).nth(nth)


def lines_of(document):
    """Each threat's and consequence's barriers, by name, read from the stored document."""
    tree, gates = next(iter(document["event_trees"].values())), document["gates"]
    logic = gates | document["events"]
    barriers = document.get("barriers", {})
    failing = {barrier.get("gate"): barrier["name"] for barrier in barriers.values()}
    lines = {}
    for key in gates[tree["initiator"]["centre"]]["inputs"]:
        threat, *failures = gates[key]["inputs"] if key in gates else [key]
        lines[logic[threat]["name"]] = [failing[each] for each in failures]
    for line in tree.get("consequences", []):
        name = document["end_states"][line["consequence"]]["name"]
        lines[name] = [barriers[key]["name"] for key in line.get("layers", [])]
    return lines


class Facilitator:
    """Counts what a user does: a click, a key, or one typed text."""

    def __init__(self, page):
        self.page, self.actions = page, 0

    def click(self, target):
        self.actions += 1
        target.click()

    def press(self, key):
        self.actions += 1
        self.page.keyboard.press(key)

    def enter(self, *texts):
        """Types each text, with Tab between them and Enter after the last."""
        for at, text in enumerate(texts, 1):
            expect(self.page.locator(".bow-tie-editor textarea")).to_be_focused()
            self.actions += 1
            self.page.keyboard.insert_text(text)
            self.press("Tab" if at < len(texts) else "Enter")


def drag_to(page, source, target, across):
    """Lets go level with a card, at a share of its width."""
    start, end = source.bounding_box(), target.bounding_box()
    page.mouse.move(start["x"] + start["width"] / 2, start["y"] + start["height"] - 8)
    page.mouse.down()
    page.mouse.move(end["x"] + end["width"] * across, end["y"] + 12, steps=3)
    page.mouse.up()

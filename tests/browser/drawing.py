"""Steps in the fault tree diagram, and ways to read what they did."""

import json

from playwright.sync_api import expect

BLANK = {
    "name": "Blank",
    "trees": {"tree": {"name": "Fault tree 1", "top": "top"}},
    "gates": {"top": {"name": "G1", "type": "or"}},
}

GAS_LEAK_GATES = {
    "G1": ("or", ["B1", "G2", "G3"]),
    "G2": ("and", ["B2", "B3"]),
    "G3": ("and", ["B2", "G4"]),
    "G4": ("and", ["G5", "B6"]),
    "G5": ("or", ["B4", "B5"]),
}


def tree_of(gates, name="Tree", **descriptions):
    """A document from `{name: (type, inputs)}`. The first gate is the top; other names are events of 0.1."""
    events = {key for _, inputs in gates.values() for key in inputs if key not in gates}
    return {
        "name": name,
        "trees": {"tree": {"name": name, "top": next(iter(gates))}},
        "gates": {
            key: {"name": key, "description": descriptions.get(key, ""), "type": kind, "inputs": inputs}
            for key, (kind, inputs) in gates.items()
        },
        "events": {
            key: {
                "name": key,
                "description": descriptions.get(key, ""),
                "failure": {"model": "probability", "probability": 0.1},
            }
            for key in sorted(events)
        },
    }


def box(page, name, nth=0):
    """The nth drawing of an element, counting row by row."""
    return page.locator(f'.node[data-name="{name}"]').nth(nth)


def value_of(page, name):
    return box(page, name).locator("[data-part=value]")


def selected(page):
    return page.locator(".node[aria-selected=true]")


def type_keys(page, text):
    """Playwright would insert a tab as text."""
    for at, part in enumerate(text.split("\t")):
        if at:
            page.keyboard.press("Tab")
        page.keyboard.type(part)


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def paste_text(page, text):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.evaluate("(text) => navigator.clipboard.writeText(text)", text)
    page.keyboard.press("ControlOrMeta+v")


def drag(page, source, target, across=0.5):
    """Drops one box on another, at a share of its width."""
    start, end = source.bounding_box(), target.bounding_box()
    page.mouse.move(start["x"] + start["width"] / 2, start["y"] + 20)
    page.mouse.down()
    page.mouse.move(end["x"] + end["width"] * across, end["y"] + 20, steps=4)
    page.mouse.up()


def saved_document(page, api):
    """The server's document, once this page has nothing left to send."""
    page.wait_for_function("() => document.querySelector('.save-state')?.dataset.state === 'saved'")
    return api.get(f"/models/{page.url.split('/models/')[1].split('#')[0]}").json()["document"]


def logic_of(document):
    """The gates as `{name: (type, input names)}`."""
    names = {key: it["name"] for key, it in {**document.get("gates", {}), **document.get("events", {})}.items()}
    return {
        gate["name"]: (gate["type"], [names[key] for key in gate.get("inputs", [])])
        for gate in document.get("gates", {}).values()
    }


def events_of(document):
    return {event["name"]: event for event in document.get("events", {}).values()}


def export(page, item):
    page.get_by_role("button", name="Export", exact=True).click()
    with page.expect_download() as download:
        page.get_by_role("menuitem", name=item).click()
    return download.value


def shown_document(page):
    """The document as the page has it. This export does not ask the server."""
    document = json.loads(export(page, "Model as Treefall").path().read_text(encoding="utf-8"))
    return {key: value for key, value in document.items() if value != {}}


def expect_toast(page, text):
    expect(page.locator(".toast").filter(has_text=text)).to_be_visible()

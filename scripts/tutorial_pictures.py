"""Follows docs/tutorial.md in Chromium, on a throw-away server, and retakes its pictures.

    python -m scripts.tutorial_pictures

It needs the built bundle and the `dev` extra.
"""

import tempfile
from pathlib import Path

from playwright.sync_api import Page, expect, sync_playwright

from tests.installation import Installation
from tests.processes import ROOT, Server, launch_chromium

# The keys that open each box, what is typed into it, and the key that follows Enter.
GAS_LEAK = [
    ("e", "Hole in the cylinder\t1e-5", ""),
    ("g", "Gas escapes from the tube", "a"),
    ("e", "Valve A open\t0.05", ""),
    ("e", "Tube ruptures\t0.001", ""),
    ("Home g", "Gas escapes from the stove", "a"),
    ("e", "B2", ""),
    ("g", "A burner passes unburnt gas", "a"),
    ("g", "A burner valve is open", ""),
    ("e", "Valve B open\t0.04", ""),
    ("e", "Valve C open\t0.04", ""),
    ("ArrowUp ArrowUp e", "Burner is not lit\t0.01", ""),
]
BARRIERS = [("Gas detector", "0.1"), ("Ventilation", "0.3")]
END_STATES = [("Shut off", "0"), ("Dispersed", "1"), ("Explosion", "10")]
# The key that opens each field, and what is typed from there.
TANK = [
    ("", "Petrol in a tank\tPetrol escapes\tOverfilling\tLevel alarm\tLevel trip"),
    ("d", "Trip is bypassed\tBypass permit"),
    ("t", "Corrosion\tCoating\tInspection"),
    ("t", "Vehicle impact\tCrash barrier\tInspection"),
    ("c", "Pool fire\tFoam"),
    ("c", "Pollution\tBund"),
]
TANK_NUMBERS = "1 0.1 0.01 0.02 0.5 0.1 0.01 0.2 1e-4 0.5 1e-3 0.1"


def press(page: Page, keys: str) -> None:
    for key in keys.split():
        page.keyboard.press(key)


def answer(page: Page, text: str) -> None:
    """Types into the field that has just opened. A tab in the text moves to the next field."""
    for index, part in enumerate(text.split("\t")):
        if index:
            page.keyboard.press("Tab")
        expect(page.locator("input:focus, textarea:focus")).to_be_visible()
        page.keyboard.insert_text(part)
    page.keyboard.press("Enter")
    expect(page.locator("input:focus, textarea:focus")).to_have_count(0)


def draw(page: Page) -> None:
    page.goto("/")
    page.get_by_role("button", name="New fault tree").click()
    answer(page, "Gas leaks")
    for keys, text, gate_key in GAS_LEAK:
        press(page, keys)
        answer(page, text)
        press(page, gate_key)
    press(page, "Escape")
    page.get_by_role("button", name="Fit to screen").click()
    expect(page.get_by_role("treeitem", name="Gas leaks")).to_contain_text("9.92e-5")


def analyse(page: Page) -> None:
    page.get_by_role("button", name="Analyse", exact=True).click()
    rows = page.get_by_role("table", name="cut sets").locator("tbody tr")
    expect(rows).to_have_count(4)
    rows.filter(has_text="B4").click()
    page.get_by_label("Height of the results").press("ArrowDown")
    press(page, "ArrowDown")
    page.get_by_role("button", name="Fit to screen").click()


def make_bow_tie(page: Page) -> None:
    page.get_by_role("treeitem", name="Gas leaks").click(button="right")
    page.get_by_role("menuitem", name="Make it the centre of a bow-tie").click()
    page.get_by_role("button", name="Event tree", exact=True).click()
    expect(page.get_by_role("application", name="Event tree")).to_be_focused()
    for name, probability in BARRIERS:
        press(page, "b")
        answer(page, name)
        press(page, "v")
        answer(page, probability)
    for number, (name, severity) in enumerate(END_STATES, 1):
        page.get_by_label(f"Sequence S{number}").click(position={"x": 12, "y": 12})
        press(page, "e")
        answer(page, name)
        page.get_by_label("Severity", exact=True).fill(severity)
        press(page, "Enter")
    page.get_by_role("button", name="Bow-tie", exact=True).click()
    page.get_by_role("button", name="Analyse", exact=True).click()
    expect(page.get_by_role("row", name="Explosion").first).to_contain_text("2.97e-6")


def run_workshop(page: Page) -> None:
    page.goto("/")
    page.get_by_role("button", name="New bow-tie").click()
    for key, text in TANK:
        press(page, key)
        answer(page, text)
    page.get_by_role("button", name="Overfilling, threat").click()
    press(page, "v")
    answer(page, TANK_NUMBERS.replace(" ", "\t"))
    expect(page.get_by_role("button", name="Pool fire, consequence")).to_contain_text("1.10e-3/yrNeeds SIL 1")


def export_example(page: Page, file: Path) -> None:
    """For docs/bow-ties.md."""
    page.goto("/")
    page.get_by_role("button", name="Storage tank").click()
    page.get_by_role("button", name="View", exact=True).click()
    page.get_by_text("Colour by type").click()
    expect(page.get_by_role("application")).to_contain_text("Needs SIL 1")
    page.get_by_role("button", name="Export", exact=True).click()
    with page.expect_download() as download:
        page.get_by_text("Diagram as SVG").click()
    download.value.save_as(svg := file.with_suffix(".svg"))
    page.goto(svg.as_uri())
    page.locator("svg").screenshot(path=file)
    svg.unlink()


def share(page: Page) -> None:
    page.get_by_role("button", name="Share", exact=True).click()
    page.get_by_label("Add people").fill("rev")
    page.get_by_role("option", name="Reviewer").click()
    page.get_by_role("button", name="Create link").click()
    expect(page.get_by_label("Role of Reviewer")).to_have_value("editor")
    expect(page.get_by_role("button", name="Revoke link")).to_be_visible()


def follow(page: Page, folder: Path) -> None:
    """The whole tutorial, checking its figures. The server must have a user called Reviewer."""

    def save(name: str, part: str | None = None) -> None:
        expect(page.locator(".save-state")).to_have_text("Saved")
        page.mouse.move(0, 0)
        (page.locator(part) if part else page).screenshot(path=folder / f"{name}.png", animations="disabled")

    draw(page)
    save("fault-tree", ".editor-main")
    analyse(page)
    save("editor")
    make_bow_tie(page)
    save("bow-tie", ".editor-main")
    run_workshop(page)
    save("workshop", ".editor-main")
    share(page)
    save("share", "dialog")


def main() -> None:
    folder = ROOT / "docs" / "images"
    folder.mkdir(exist_ok=True)
    expect.set_options(timeout=60_000)
    with tempfile.TemporaryDirectory() as data, sync_playwright() as playwright:
        installation = Installation(Path(data))
        installation.secret("reviewer")
        with Server(**installation.location, job_slots=1) as server:
            installation.wait_for_kernels(server)
            browser = launch_chromium(playwright)
            page = browser.new_page(base_url=server.url, viewport={"width": 1360, "height": 900}, locale="en-GB")
            installation.sign_in(page.context, server, "analyst")
            follow(page, folder)
            export_example(page, folder / "storage-tank.png")
        installation.close()


if __name__ == "__main__":
    main()

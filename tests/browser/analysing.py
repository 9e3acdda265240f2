"""Steps that the tests of analyses share."""

import csv
import io
import re

from playwright.sync_api import expect


def model_of(gates, events, **rest):
    """A document in which ids are names. A gate is (type, inputs); an event is its probability or its failure data."""

    def failure(data):
        return {"model": "probability", "probability": data} if isinstance(data, float) else data

    return {
        "name": "Test",
        "trees": {"tree": {"name": "Tree", "top": next(iter(gates))}},
        "gates": {name: {"name": name, "type": kind, "inputs": list(inputs)} for name, (kind, inputs) in gates.items()},
        "events": {name: {"name": name, "failure": failure(data)} for name, data in events.items()},
        **rest,
    }


def trains(count, size, failure=lambda train, part: 0.001 * (train + 1) + 0.0001 * part):
    """An AND of ORs, which has size ** count cut sets."""
    names = [[f"T{train}P{part}" for part in range(size)] for train in range(count)]
    gates = {"Top": ("and", [f"T{train}" for train in range(count)])}
    gates |= {f"T{train}": ("or", parts) for train, parts in enumerate(names)}
    events = {name: failure(train, part) for train, parts in enumerate(names) for part, name in enumerate(parts)}
    return model_of(gates, events)


def button(scope, name):
    return scope.get_by_role("button", name=name, exact=True)


def field(scope, label):
    return scope.get_by_label(label, exact=True)


def enter(scope, label, text):
    field(scope, label).fill(text)
    field(scope, label).press("Enter")


def pick(scope, label, name):
    field(scope, label).fill(name)
    scope.get_by_role("listbox").get_by_role("option").filter(has_text=name).first.wait_for()
    field(scope, label).press("Enter")


def choose(page, item):
    page.get_by_role("menu").get_by_text(item, exact=True).click()


def open_page(page, name):
    """A page that the model has no use for yet is in the sidebar's More menu."""
    sidebar = page.locator(".editor-sidebar")
    link, more = sidebar.get_by_role("link", name=name), button(sidebar, "More")
    link.or_(more).first.wait_for()
    if link.count():
        link.click()
    else:
        more.click()
        choose(page, name)


def open_common_causes(page, part):
    open_page(page, "Common causes")
    button(page.get_by_role("group", name="Kind of common cause"), part).click()


def open_tab(page, name):
    page.get_by_role("tab", name=name, exact=True).click()


def analyse(page):
    button(page, "Analyse").click()


def run(page, analysis):
    button(page, "More analyses").click()
    choose(page, analysis)


def analyse_with(page, **options):
    """Options are given by their labels."""
    button(page, "More analyses").click()
    choose(page, "Options…")
    dialog = page.get_by_role("dialog")
    for label, value in options.items():
        control = field(dialog, label)
        if isinstance(value, bool):
            control.set_checked(value)
        elif control.evaluate("control => control.tagName") == "SELECT":
            control.select_option(label=value)
        else:
            control.fill(value)
    button(dialog, "Analyse").click()


def panel(page):
    return page.get_by_role("tabpanel")


def headline(page):
    return panel(page).locator(".headline strong")


def fact(scope, label):
    return scope.locator("dt", has_text=re.compile(f"^{re.escape(label)}$")).locator("+ dd")


def exact(locator):
    """The figure in a cell, with all its digits."""
    return float(locator.locator("[data-exact]").first.get_attribute("data-exact"))


def rows(scope, table):
    return scope.get_by_role("table", name=table, exact=True).locator("tbody tr")


def expect_sets(scope, sets, table="cut sets"):
    """The table lists just these sets of events, in this order."""
    expect(rows(scope, table).locator(".wide .chips")).to_have_text(sets)


def expect_lit(page, *names):
    """Just these events are drawn as failed."""
    page.wait_for_function(
        """names => [...new Set([...document.querySelectorAll(".node[data-form=event][data-tone=danger]")]
            .map((node) => node.dataset.name))].sort().join() === names""",
        arg=",".join(sorted(names)),
    )


def stored(page, api, model):
    """The document that the server has, once it has every edit."""
    expect(page.locator(".save-state")).to_have_attribute("data-state", "saved")
    return api.get(f"/models/{model}").json()["document"]


def download(page, link):
    with page.expect_download() as started:
        page.get_by_role("link", name=link, exact=True).click()
    return started.value.path().read_bytes()


def download_csv(page):
    return list(csv.DictReader(io.StringIO(download(page, "CSV").decode("utf-8-sig"))))


def upload(page, text):
    field(page, "Table").set_input_files({"name": "table.csv", "mimeType": "text/csv", "buffer": text.encode()})

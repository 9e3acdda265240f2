"""The editor in Chromium, on a 5,000-element tree, a 200-element tree and the 47,514-gate plant model.

python -m benchmarks.editor [tree] [live] [averages] [plant]

Times are taken in the page, from a key's own timestamp or the start of navigation to the end of the frame that shows
the outcome. Chromium runs headless at 1920 x 1080 and draws without a graphics card. Build static/ first.
"""

import argparse
import json
import random
import statistics
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from playwright.sync_api import Page, expect, sync_playwright

from benchmarks.plant_model import plant_model
from tests.installation import ADMIN, Installation
from tests.processes import Server, launch_chromium

Store = Callable[[dict[str, Any]], str]

TEST_INTERVALS = (730, 2190, 4380, 8760, 17_520)  # a month to two years

PROBES = """
// A message posted from an animation frame is handled once that frame has been painted.
window.painted = () => new Promise((resolve) => requestAnimationFrame(() => {
    const channel = new MessageChannel();
    channel.port1.onmessage = () => resolve(performance.now());
    channel.port2.postMessage(null);
}));
window.when = (condition) => new Promise((resolve) => {
    const observer = new MutationObserver(() => condition() && (observer.disconnect(), resolve(painted())));
    observer.observe(document, { subtree: true, childList: true, characterData: true, attributes: true });
});
window.opened = when(() => document.querySelector(".node"));
addEventListener("keydown", ({ timeStamp }) => {
    window.pressedAt = timeStamp;
    window.latency = painted().then((time) => time - timeStamp);
}, true);
"""

PAN = """async () => {
    const [surface, frames] = [document.querySelector(".canvas-surface"), 240];
    const start = await painted();
    for (let frame = 0; frame < frames; frame++) {
        surface.dispatchEvent(new WheelEvent("wheel", { deltaX: 25, cancelable: true }));
        await new Promise(requestAnimationFrame);
    }
    return (1000 * frames) / (performance.now() - start);
}"""

AWAIT_NEW_VALUE = """() => {
    const value = () => document.querySelector("#focused-node [data-part=value]")?.textContent;
    const before = value();
    window.followed = when(() => value() && value() !== before).then((time) => time - pressedAt);
}"""


class Figure(NamedTuple):
    what: str
    value: float
    unit: str
    target: float | None = None
    at_least: bool = False

    @property
    def met(self) -> bool:
        return self.target is None or (self.value >= self.target if self.at_least else self.value < self.target)

    def __str__(self) -> str:
        goal = "" if self.target is None else f"{'>=' if self.at_least else '<'} {self.target:g}"
        return f"{self.what:60}{self.value:9.1f} {self.unit:10}{goal:8}{'' if self.met else 'MISSED'}"


def bushy_tree(size: int) -> dict[str, Any]:
    """Gates of two to five inputs, with a sentence on every element, and one input in twenty a repeated event."""
    chance = random.Random(1)
    inputs: list[list[int]] = [[] for _ in range(size)]
    parent, used = 0, 1
    while used < size:
        count = min(chance.randint(2, 5), size - used)
        inputs[parent] = list(range(used, used + count))
        parent, used = parent + 1, used + count
    for gate in inputs[parent // 2 : parent]:
        repeated = gate[0] - chance.randint(1, 8)
        if repeated >= parent and chance.random() < 0.3:
            gate.append(repeated)
    document: dict[str, Any] = {
        "name": "Bushy",
        "trees": {"t": {"name": "Bushy", "top": "N0"}},
        "gates": {},
        "events": {},
    }
    for number, below in enumerate(inputs):
        words = {"name": f"N{number}", "description": f"Cooling pump {number} fails to start on demand"}
        if below:
            kind = "and" if number % 4 == 3 else "or"
            document["gates"][f"N{number}"] = {**words, "type": kind, "inputs": [f"N{other}" for other in below]}
        else:
            document["events"][f"N{number}"] = {**words, "failure": {"model": "probability", "probability": 0.01}}
    return document


def opening_seconds(page: Page, url: str) -> float:
    page.goto("about:blank")
    page.goto(url)
    return float(page.evaluate("opened")) / 1000


def timed(page: Page, keys: list[str]) -> list[float]:
    times = []
    for key in keys:
        page.keyboard.press(key)
        times.append(page.evaluate("latency"))
        page.wait_for_timeout(60)  # the pace of a very fast typist
    return times


def percentile_95(times: list[float]) -> float:
    return statistics.quantiles(times, n=20, method="inclusive")[-1]


def find(page: Page, name: str) -> None:
    page.keyboard.press("/")
    page.keyboard.type(f"{name}\n")
    expect(page.locator("#focused-node")).to_have_attribute("data-name", name)


def large_tree(page: Page, store: Store) -> Iterator[Figure]:
    url = store(bushy_tree(5000))
    opening_seconds(page, url)
    page.keyboard.press("]")  # expands every gate, which the page remembers
    yield Figure("5,000 elements, expanded: opens", max(opening_seconds(page, url) for _ in range(3)), "s", 2)
    assert not page.locator("[data-form=collapsed]").count()

    find(page, "N900")
    sizes: list[int] = []
    page.on("request", lambda sent: sizes.append(len(sent.post_data or "")) if sent.url.endswith("/edits") else None)
    moves, typed, edits = [], [], []
    for _ in range(20):
        moves += timed(page, ["ArrowRight", "ArrowDown", "ArrowRight", "ArrowUp"])
        edits += timed(page, ["e"])
        typed += timed(page, [*"Valve", "Tab", *"0.1"])
        edits += timed(page, ["Enter"])
        moves += timed(page, ["ArrowUp"])
        edits += timed(page, ["x", "ControlOrMeta+z"])
    yield Figure("  key press to paint, 95th percentile", percentile_95(moves + typed + edits), "ms", 50)
    yield Figure("    of the keys that change the tree", percentile_95(edits), "ms", 50)
    yield Figure("  largest edit sent", max(sizes), "bytes", 2000)
    yield Figure("  boxes in the page", page.locator(".node").count(), "of 5,000", 250)
    for zoom_outs in (0, 3, 12):
        timed(page, ["-"] * zoom_outs)
        yield Figure(
            f"  panning at {page.get_by_title('Life size').inner_text()}", page.evaluate(PAN), "frames/s", 50, True
        )


def following_an_edit(page: Page, url: str) -> float:
    """The 95th percentile of the milliseconds from a change of the top gate to its new value."""
    opening_seconds(page, url)
    page.keyboard.press("]")
    page.keyboard.press("Home")
    expect(page.locator("#focused-node [data-part=value]")).to_be_visible()
    times = []
    for key in "ao" * 20:
        page.evaluate(AWAIT_NEW_VALUE)
        page.keyboard.press(key)
        times.append(page.evaluate("followed"))
    return percentile_95(times)


def live_values(page: Page, store: Store) -> Iterator[Figure]:
    milliseconds = following_an_edit(page, store(bushy_tree(200)))
    yield Figure("200 elements: live values follow an edit, 95th percentile", milliseconds, "ms", 200)


def live_averages(page: Page, store: Store) -> Iterator[Figure]:
    """Every event is tested, at one of five intervals and with a rate of its own, and values are ten-year averages."""
    document: dict[str, Any] = bushy_tree(200) | {"basis": "average", "mission_time": 87_600}
    for number, event in enumerate(document["events"].values()):
        interval = TEST_INTERVALS[number % len(TEST_INTERVALS)]
        event["failure"] = {"model": "tested", "rate": 1e-6 + 1e-8 * number, "interval": interval, "repair_time": 8}
    milliseconds = following_an_edit(page, store(document))
    yield Figure("200 elements, five test intervals: live averages, the same", milliseconds, "ms", 200)


def plant(page: Page, store: Store) -> Iterator[Figure]:
    document = plant_model().to_json()
    yield Figure("47,514 gates: opens", opening_seconds(page, store(document)), "s", 5)
    keys, jumps = [], []
    for event in random.Random(1).sample(list(document["events"].values()), 5):
        keys += timed(page, ["/", *event["name"]])
        jumps += timed(page, ["Enter"])
    yield Figure("  a key of a search, 95th percentile", percentile_95(keys), "ms")
    yield Figure("  going to what was found, slowest", max(jumps), "ms")
    browsing = timed(page, ["Home", *["ArrowDown", "ArrowRight", "Space", "Space"] * 8])
    yield Figure("  moving and folding, 95th percentile", percentile_95(browsing), "ms")


PARTS = {"tree": large_tree, "live": live_values, "averages": live_averages, "plant": plant}


def measure(parts: list[str], folder: Path) -> Iterator[Figure]:
    installation = Installation(folder)
    with Server(**installation.location, job_slots=0) as server, sync_playwright() as playwright:
        installation.wait_for_kernels(server)
        api = installation.client(server, ADMIN)

        def store(document: dict[str, Any]) -> str:
            headers = {"Content-Type": "application/json"}
            created = api.post("/models", content=json.dumps(document), headers=headers).raise_for_status()
            return f"{server.url}/models/{created.json()['id']}"

        browser = launch_chromium(playwright)
        for part in parts:
            page = browser.new_page(viewport={"width": 1920, "height": 1080})
            installation.sign_in(page.context, server)
            page.add_init_script(PROBES)
            yield from PARTS[part](page, store)
            page.close()
    installation.close()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)}; default: all")
    parts = parser.parse_args().parts or list(PARTS)
    if unknown := set(parts) - PARTS.keys():
        parser.error(f"there is no part '{min(unknown)}'")
    expect.set_options(timeout=60_000)
    missed = 0
    with tempfile.TemporaryDirectory() as folder:
        for figure in measure(parts, Path(folder)):
            print(figure, flush=True)
            missed += not figure.met
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main())

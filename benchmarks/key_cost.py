"""The page's processor time for one key press, on a 5,000-element tree that is all expanded.

python -m benchmarks.key_cost [--against FOLDER]

It is all the main thread's time: scripts, style, layout and paint, with the save and the values that follow.
FOLDER is a checkout of another version, which then takes turns with this one. Build static/ in both first.
"""

import contextlib
from collections import defaultdict

from playwright.sync_api import Browser, expect, sync_playwright

from benchmarks.editor import PROBES, bushy_tree, find
from benchmarks.versions import Served, chosen_sources, print_heading, print_row, serve
from tests.calls import store
from tests.processes import launch_chromium

_ROUNDS = 8
_STEPS = [
    ("Moving", ["ArrowRight", "ArrowDown", "ArrowRight", "ArrowUp"]),
    ("Changing the tree", ["e"]),
    ("Typing", [*"Valve", "Tab", *"0.1"]),
    ("Changing the tree", ["Enter"]),
    ("Moving", ["ArrowUp"]),
    ("Changing the tree", ["x", "ControlOrMeta+z"]),
]
# Saved, and with the gates' values on show again.
_SETTLED = """async () => {
    const settled = () => document.querySelector("[data-state=saved]") &&
        document.querySelector(".node[data-form=open] [data-part=value]");
    await (settled() ? painted() : when(settled));
}"""


class Typist:
    def __init__(self, browser: Browser, server: Served) -> None:
        self.page = browser.new_page(viewport={"width": 1920, "height": 1080})
        cookies = server.api.cookies.items()
        self.page.context.add_cookies([{"name": name, "value": value, "url": server.url} for name, value in cookies])
        self.page.add_init_script(PROBES)
        self.page.goto(server.url + store(server.api, bushy_tree(5000)))
        self.page.evaluate("opened")
        self.page.keyboard.press("]")
        find(self.page, "N900")
        self.tools = self.page.context.new_cdp_session(self.page)
        self.tools.send("Performance.enable", {"timeDomain": "threadTicks"})
        self.seconds: defaultdict[str, list[float]] = defaultdict(list)

    def type_a_round(self) -> None:
        for kind, keys in _STEPS:
            before = self._busy_seconds()
            for key in keys:
                self.page.keyboard.press(key)
                self.page.evaluate("latency")
                if kind == "Changing the tree":
                    self.page.evaluate(_SETTLED)
            each = [(self._busy_seconds() - before) / len(keys)] * len(keys)
            self.seconds[kind] += each
            self.seconds["All keys"] += each

    def _busy_seconds(self) -> float:
        metrics = self.tools.send("Performance.getMetrics")["metrics"]
        return next(float(metric["value"]) for metric in metrics if metric["name"] == "TaskDuration")


def main() -> None:
    sources = chosen_sources(__doc__)
    expect.set_options(timeout=60_000)
    with contextlib.ExitStack() as stack:
        servers = [serve(stack, source) for source in sources]
        browser = launch_chromium(stack.enter_context(sync_playwright()), prefer_shell=True)
        typists = [Typist(browser, server) for server in servers]
        for typist in typists:
            typist.type_a_round()  # so that the scripts are compiled
            typist.seconds.clear()
        for typist in typists * _ROUNDS:
            typist.type_a_round()
    print_heading("Keys", sources)
    for kind in ("Moving", "Typing", "Changing the tree", "All keys"):
        print_row(kind, [sum(typist.seconds[kind]) / len(typist.seconds[kind]) for typist in typists])


if __name__ == "__main__":
    main()

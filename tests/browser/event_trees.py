"""Steps in an event tree, and an independent reading of what its paths mean."""

import itertools
import re

import pytest

from tests.processes import ROOT

SHARED = ROOT.parent / "shared"
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="The reference models are not beside the repository")
TRANS = SHARED / "reference" / "pwr" / "TRANS.xml"

AWKWARD = [
    "The standby diesel generator fails to start and to run for its mission " * 4,
    "主冷却剂泵在失去厂外电源之后不能启动并且备用柴油发电机同时发生故障" * 2,
    "فشل صمام الأمان في الفتح عند ارتفاع الضغط داخل الخزان الرئيسي بعد توقف المضخة",
    "<script>alert(1)</script> & <img src=x onerror=alert(1)>" + "W" * 60,
]

# Every line of text, with the smallest box around its start and how far it sticks out of that box.
OVERFLOWS = """() => {
  const boxes = [...document.querySelectorAll("svg rect, svg circle")].map((it) => it.getBoundingClientRect());
  const texts = [...document.querySelectorAll("svg text")].filter((it) => it.textContent);
  const places = texts.map((it) => it.getBoundingClientRect());
  return texts.flatMap((text, at) => {
    const { left, right, top, bottom } = places[at];
    const [x, y] = [(left + right) / 2, (top + bottom) / 2];
    const around = boxes.filter((it) => it.left < x && x < it.right && it.top < y && y < it.bottom);
    const box = around.sort((a, b) => a.width * a.height - b.width * b.height)[0];
    const level = places.filter((it, other) => other !== at && it.top < y && y < it.bottom);
    const hit = level.some((it) => it.left < right - 1 && left < it.right - 1);
    return !box || left < box.left - 1 || right > box.right + 1 || hit ? [text.textContent] : [];
  });
}"""


def fork(barrier, success=None, failure=None):
    """Each answer is a sequence's name, a branch, or None for a fork that lacks it."""
    answers = {"success": success, "failure": failure}
    return {
        "barrier": barrier,
        "paths": [
            {"state": state, **({"sequence": then} if isinstance(then, str) else then)}
            for state, then in answers.items()
            if then is not None
        ],
    }


def branches(branch):
    yield branch
    for path in branch.get("paths", []):
        yield from branches(path)


def event_tree(root, name="Response", initiator=True, **barriers):
    """Each barrier is a probability, a gate's id, or None."""
    sequences = dict.fromkeys(branch["sequence"] for branch in branches(root) if "sequence" in branch)
    return {
        "name": name,
        **({"initiator": {"name": "Upset"}} if initiator else {}),
        "barriers": [
            {"id": key, "name": key, "gate" if isinstance(fails, str) else "probability": fails}
            for key, fails in barriers.items()
        ],
        "sequences": [{"id": key, "name": key} for key in sequences],
        "root": root,
    }


def model_of(tree, **more):
    return {"name": "Plant", **more, "event_trees": {"tree": tree, **more.get("event_trees", {})}}


def tree_in(document):
    return next(iter(document["event_trees"].values()))


def truth_table(tree):
    """For each set of failed barriers, where the paths that hold end, with the house events that they set."""
    names = {sequence["id"]: sequence["name"] for sequence in tree.get("sequences", [])}

    def ends(branch, failed, houses):
        houses = {**houses, **branch.get("houses", {})}
        if "paths" not in branch:
            return [(names.get(branch.get("sequence")), branch.get("transfer"), sorted(houses.items()))]
        state = "failure" if branch["barrier"] in failed else "success"
        return [end for path in branch["paths"] if path["state"] == state for end in ends(path, failed, houses)]

    barriers = sorted(barrier["id"] for barrier in tree.get("barriers", []))
    subsets = (chosen for size in range(len(barriers) + 1) for chosen in itertools.combinations(barriers, size))
    return {failed: ends(tree["root"], failed, {}) for failed in subsets}


def in_column_order(tree):
    columns = [barrier["id"] for barrier in tree.get("barriers", [])]
    return all(
        columns.index(branch["barrier"]) < columns.index(path["barrier"])
        for branch in branches(tree["root"])
        for path in branch.get("paths", [])
        if "barrier" in path
    )


def show(page, picture):
    page.get_by_role("group", name="Picture").get_by_role("button", name=picture).click()


def cell(page, start):
    """The first part of the event tree whose spoken name starts with these words."""
    return page.locator(".canvas-surface").get_by_role("button", name=re.compile(f"^{re.escape(start)}(,|$)")).first


def rows_of(page):
    return page.locator('.cell-target[id^="cell-outcome"]')


def tool(page, name):
    page.get_by_role("toolbar", name="Selected part").get_by_role("button", name=name).click()


def analyse(page):
    page.get_by_role("button", name="Analyse", exact=True).click()
    return page.get_by_role("table", name="sequences", exact=True)

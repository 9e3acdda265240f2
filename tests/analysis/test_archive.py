"""Paging and filtering stored cut sets, against the plain list of them."""

import itertools
import math
import random

import pytest

from app.analysis.families.archive import Archive
from app.analysis.live.queries import CutSetQuery
from app.analysis.run import analyze
from app.errors import InvalidInputError
from tests.analysis.building import grid, model, sets


@pytest.fixture(scope="module", params=["distinct", "tied"])
def stored(request):
    rng = random.Random(1)
    draw = (lambda: 10 ** rng.uniform(-4, -1)) if request.param == "distinct" else lambda: rng.choice([0.1, 0.01, 0.0])
    rows = [[f"{letter}{n}" for n in range(9)] for letter in "ABCDEF"]
    values = {name: draw() for row in rows for name in row}
    gates = {"Top": "+ X Y", "X": "* RA RB RC RD", "Y": "* RE RF"} | {
        f"R{row[0][0]}": "+ " + " ".join(row) for row in rows
    }
    listed = [sorted(each) for part in (rows[:4], rows[4:]) for each in itertools.product(*part)]
    return Archive(analyze(model(gates, values)).archive()), listed, lambda events: math.prod(map(values.get, events))


@pytest.mark.parametrize("sort", ["largest", "smallest", "order"])
def test_pages_fit_together_in_order(stored, sort):
    archive, listed, value = stored
    rows = [
        row
        for offset in range(0, 7000, 613)
        for row in archive.page(CutSetQuery(offset=offset, limit=613, sort=sort)).cut_sets
    ]
    assert sets(rows) == sorted(listed)
    key = {"largest": lambda s: -value(s), "smallest": value, "order": lambda s: (len(s), -value(s))}[sort]
    assert [row.value for row in rows] == pytest.approx([value(s) for s in sorted(listed, key=key)], rel=1e-9, abs=0)
    assert sets(archive.rows(CutSetQuery(sort=sort))) == sorted(listed)


@pytest.mark.parametrize(
    "query",
    [{"event": ["A1", "C2"]}, {"without": ["A1", "E0"]}, {"order": 2}, {"event": ["E1"], "order": 4}, {"event": ["?"]}],
)
def test_filters(stored, query):
    archive, listed, value = stored
    expected = [
        each
        for each in listed
        if set(query.get("event", ())) <= set(each)
        and not set(query.get("without", ())) & set(each)
        and query.get("order", len(each)) == len(each)
    ]
    page = archive.page(CutSetQuery(limit=10_000, **query))
    assert (page.count, sets(page.cut_sets)) == (len(expected), sorted(expected))
    assert page.total == pytest.approx(sum(map(value, expected)))


def test_a_page_deep_among_billions():
    archive = Archive(analyze(grid(11, 10, lambda _, column: 0.1 if column else 0.2)).archive())
    first_of_the_smallest = 10**11 - 9**11
    page = archive.page(CutSetQuery(offset=first_of_the_smallest - 1, limit=2))
    assert [row.value for row in page.cut_sets] == pytest.approx([2e-11, 1e-11], rel=1e-9, abs=0)


def test_an_unknown_family_is_named(stored):
    with pytest.raises(InvalidInputError, match="'other'"):
        stored[0].page(CutSetQuery(family="other"))

"""A result's cut sets as stored: ZBDDs, from which any page or filter is had without solving again."""

import io
import json
from collections.abc import Callable, Iterator
from functools import lru_cache, partial
from itertools import islice
from typing import Any

import numpy as np

from app.analysis.families.cut_sets import CutSets
from app.analysis.figures import CutSet
from app.analysis.live.queries import CutSetPage, CutSetQuery
from app.analysis.time.curves import Curves
from app.engine.budget import Budget, TooLargeError
from app.engine.threads import Returned, with_deep_stack
from app.engine.zbdd.family import Family
from app.errors import InvalidInputError, LimitError

ARCHIVE_VERSION = 2
MOST_SORTED = 5_000_000
"""A longer export comes in the diagram's order."""
_BATCH = 50_000
_BUDGET = Budget(nodes=1 << 25, steps=300_000_000)


def pack(families: dict[str, CutSets]) -> bytes:
    """A NumPy zip file: an index as JSON, and for each family its nodes and its events' values and marks.

    The curve of an event that varies with time is stored once, however many families hold it. Version 1 has no curves.
    """
    pool: dict[bytes, int] = {}

    def pooled(curves: Curves) -> list[int]:
        rows = (curves.weights, *curves.varying) if curves.vary else ()
        return [pool.setdefault(row.tobytes(), len(pool)) for row in rows]

    index = {
        key: {"number": number, "root": each.family.root, "names": each.names, "scale": each.scale}
        | {"curves": pooled(each.curves)}
        for number, (key, each) in enumerate(families.items())
    }
    arrays: dict[str, Any] = {
        "index": np.frombuffer(json.dumps({"version": ARCHIVE_VERSION, "families": index}).encode(), np.uint8)
    }
    for number, each in enumerate(families.values()):
        # Differences from the previous node compress several times better.
        nodes = np.stack([each.family.level, each.family.low, each.family.high])
        arrays[f"nodes{number}"] = np.diff(nodes, prepend=np.int32(0))
        arrays[f"events{number}"] = np.stack([each.values, each.initiating, each.recovery])
        if each.curves.vary:
            arrays[f"curve_of{number}"] = each.curves.curve_of
    arrays |= {f"curve{number}": np.frombuffer(row) for row, number in pool.items()}
    buffer = io.BytesIO()
    np.savez_compressed(buffer, allow_pickle=False, **arrays)
    return buffer.getvalue()


class Archive:
    """Safe to use from several threads."""

    def __init__(self, data: bytes) -> None:
        self._data = data
        with np.load(io.BytesIO(data)) as arrays:
            self._index = json.loads(arrays["index"].tobytes())["families"]
        self._family = lru_cache(maxsize=4)(self._unpack)

    def page(self, query: CutSetQuery) -> CutSetPage:
        def find() -> CutSetPage:
            found = self._filter(query)
            rows: list[CutSet] = []
            offset = query.offset
            for part in _parts(found, query.sort == "order"):
                rows += part.ranked(offset, query.limit - len(rows), smallest_first=query.sort == "smallest")
                offset = max(0, offset - part.count)
                if len(rows) == query.limit:
                    break
            return CutSetPage(count=found.count, total=found.rare_event, offset=query.offset, cut_sets=rows)

        return _bounded(find)

    def rows(self, query: CutSetQuery) -> Iterator[CutSet]:
        """All that pass the filter, whatever the offset and limit."""
        parts = _bounded(lambda: list(_parts(self._filter(query), query.sort == "order")))
        return (row for part in parts for row in _all_rows(part, query.sort == "smallest"))

    def _unpack(self, key: str) -> CutSets:
        if key not in self._index:
            raise InvalidInputError(f"This result has no cut sets under '{key}'; give one of its `family` values")
        entry = self._index[key]
        with np.load(io.BytesIO(self._data)) as arrays:
            level, low, high = np.cumsum(arrays[f"nodes{entry['number']}"], axis=1, dtype=np.int32)
            values, initiating, recovery = arrays[f"events{entry['number']}"]
            curves = Curves.constant(values)
            if entry.get("curves"):
                weights, *varying = (arrays[f"curve{number}"] for number in entry["curves"])
                curves = Curves(values, arrays[f"curve_of{entry['number']}"], np.stack(varying), weights)
        family = Family(level, low, high, entry["root"], np.arange(len(values), dtype=np.int32))
        return CutSets(family, entry["names"], curves, initiating > 0, recovery > 0, entry["scale"])

    def _filter(self, query: CutSetQuery) -> CutSets:
        found = self._family(query.family)
        required, forbidden = {*query.event, *query.combination}, set(query.without)
        if query.combination:
            forbidden |= {name for name, marked in zip(found.names, found.recovery, strict=True) if marked} - set(
                query.combination
            )
        if required or forbidden:
            found = found.select(required, forbidden, _BUDGET)
        return found if query.order is None else found.of_order(query.order, _BUDGET, exactly=True)


def _parts(cut_sets: CutSets, by_order: bool) -> Iterator[CutSets]:
    if not by_order:
        return iter([cut_sets])
    return (cut_sets.of_order(order, _BUDGET, exactly=True) for order in cut_sets.family.sizes)


def _all_rows(cut_sets: CutSets, smallest_first: bool) -> Iterator[CutSet]:
    unranked = cut_sets.unranked()
    for offset in range(0, cut_sets.count, _BATCH):
        if cut_sets.count > MOST_SORTED:
            yield from _bounded(lambda: list(islice(unranked, _BATCH)))
        else:
            yield from _bounded(partial(cut_sets.ranked, offset, _BATCH, smallest_first=smallest_first))


def _bounded(work: Callable[[], Returned]) -> Returned:
    try:
        return with_deep_stack(work)
    except TooLargeError:
        raise LimitError("That page is too deep among so many cut sets; filter them, or sort the other way") from None

"""Links each barrier of an imported event tree to the gate, or the probability, that its paths collect."""

import math
from collections import Counter, defaultdict
from typing import Any

from app.formats.common.builder import Raw
from app.formats.mef.reading.expressions import has_distribution


def link_barriers(tree: Raw) -> None:
    """Paths that collect just what their barrier says then leave it to the barrier, and follow when it is edited."""
    paths: dict[str, list[Raw]] = defaultdict(list)
    pending = [tree["root"]]
    while pending:
        branch = pending.pop()
        for path in branch.get("paths", ()):
            paths[branch["barrier"]].append(path)
            pending.append(path)
    if not tree["root"]["conditions"]:
        del tree["root"]["conditions"]
    for barrier in tree["barriers"]:
        asked = [path for path in paths[barrier["id"]] if path["state"] in ("success", "failure")]
        _link_gate(barrier, asked)
        if "gate" not in barrier:
            _link_probability(barrier, [path for path in asked if not path["conditions"]])


def _link_gate(barrier: Raw, paths: list[Raw]) -> None:
    plain = [
        (path, path["conditions"][0]["element"])
        for path in paths
        if len(path["conditions"]) == 1 and path["conditions"][0]["negated"] == (path["state"] == "success")
    ]
    if plain:
        [(barrier["gate"], _)] = Counter(element for _, element in plain).most_common(1)
    for path, element in plain:
        if element == barrier["gate"] and "factors" not in path:
            del path["conditions"]


def _link_probability(barrier: Raw, paths: list[Raw]) -> None:
    single = [(path, path["factors"][0]) for path in paths if len(path.get("factors", ())) == 1]
    failure = next((factor for path, factor in single if path["state"] == "failure"), None)
    if failure is None or has_distribution(failure) or (isinstance(failure, float) and not 0 <= failure <= 1):
        return
    matching = [
        path
        for path, factor in single
        if (factor == failure if path["state"] == "failure" else _complements(factor, failure))
    ]
    if len(matching) == len(paths):
        barrier["probability"] = failure
        for path in matching:
            del path["conditions"], path["factors"]


def _complements(success: Any, failure: Any) -> bool:
    if isinstance(success, float) and isinstance(failure, float):
        return math.isclose(success, 1 - failure, rel_tol=1e-12)
    return any(
        one == {"operation": "sub", "arguments": [1, other]} for one, other in ((success, failure), (failure, success))
    )

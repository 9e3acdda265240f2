"""The web process's processor time for one save to a 500-element model, on each database.

python -m benchmarks.save_cost [--against FOLDER]

FOLDER is a checkout of another version. Its server then takes turns with this one's, so both meet the same machine.
"""

import contextlib
import itertools
from collections.abc import Callable

from benchmarks.editors import edits_of, five_hundred_elements
from benchmarks.versions import Served, chosen_sources, print_heading, print_row, serve
from tests.calls import ok, store
from tests.processes import Postgres

_ROUNDS, _SAVES = 5, 90


def saver(server: Served) -> Callable[[], float]:
    """Returns a function that makes some saves, and gives the processor time that they took."""
    path, edits = store(server.api, five_hundred_elements()), enumerate(edits_of(0, {}))

    def save_some() -> float:
        before = sum(server.process.cpu_times()[:2])
        for number, changes in itertools.islice(edits, _SAVES):
            ok(server.api.post(f"{path}/edits", json={"id": f"edit{number}", "revision": 1, "changes": changes}))
        return sum(server.process.cpu_times()[:2]) - before

    save_some()
    return save_some


def main() -> None:
    sources = chosen_sources(__doc__)
    print_heading("Database", sources)
    with Postgres() as postgres:
        for name, new_database in (("SQLite", lambda: None), ("Postgres", postgres.create_database)):
            with contextlib.ExitStack() as stack:
                savers = [saver(serve(stack, source, new_database())) for source in sources]
                rounds = [[save_some() for save_some in savers] for _ in range(_ROUNDS)]
            print_row(name, [sum(times) / (_ROUNDS * _SAVES) for times in zip(*rounds, strict=True)])


if __name__ == "__main__":
    main()

"""Voting gates as people write them: `2/3`, `2 of 3`, `2oo3`."""

import re

VOTE = re.compile(r"(\d{1,7}) ?(?:/|of|oo|out of) ?(\d{1,7})")


def warn_of_architecture(name: str, spelt: str, warnings: list[str]) -> None:
    """In IEC 61508, 1oo2 counts the channels that must work, where a gate counts the inputs that fail."""
    if "oo" in spelt and (vote := VOTE.fullmatch(spelt)):
        k, n = map(int, vote.groups())
        if (failing := n - k + 1) != k:
            warnings.append(
                f"In '{name}', {spelt} is read as failing when {k} of its {n} inputs fail. "
                f"For an architecture that needs {k} of {n} to work, write {failing}/{n}"
            )

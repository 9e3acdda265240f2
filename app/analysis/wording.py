"""How names and numbers are written in an analysis's messages."""


def some(names: list[str], most: int = 8) -> str:
    """Names for a message."""
    shown = ", ".join(names[:most])
    return shown if len(names) <= most else f"{shown} and {len(names) - most:,} more"


def figure(value: float, digits: int = 6) -> str:
    """A small number for a message, as the browser writes it: 1e-5, not 1e-05."""
    return f"{value:.{digits}g}".replace("e-0", "e-")

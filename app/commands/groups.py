"""How a group of events is written on the command line."""

from typing import Any

GROUP_HELP = "Names or patterns (A,B,PUMP*), attribute:KEY, attribute:KEY=VALUE, type:NAME or type:*. Repeatable"


def parse_groups(texts: list[str] | None) -> list[dict[str, Any]] | None:
    """As the API takes them."""
    return [_group(text) for text in texts] if texts else None


def _group(text: str) -> dict[str, Any]:
    kind, colon, rest = text.partition(":")
    if colon and kind == "type":
        return {"component_type": rest}
    if colon and kind == "attribute":
        key, equals, value = rest.partition("=")
        return {"attribute": key, "value": value if equals else None}
    return {"events": [name.strip() for name in text.split(",") if name.strip()]}

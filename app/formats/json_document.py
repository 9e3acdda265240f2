"""Treefall's own document, as a file."""

import json
from collections import Counter
from typing import Any

from app.errors import InvalidInputError, LimitError, TreefallError
from app.formats.common.text import at_line
from app.formats.unreadable import refuse_if_storm
from app.model.document import Model
from app.model.validation import parse_model


def read_json(name: str, text: str, warnings: list[str]) -> Model:
    try:
        data = json.loads(text, object_pairs_hook=_object)
        if isinstance(data, dict) and "document" in data and "revision" in data:  # a saved answer of the API
            data = data["document"]
        refuse_if_storm(data)
        return parse_model(data)
    except json.JSONDecodeError as error:
        raise at_line(name, error.lineno, f"this is not valid JSON: {error.msg} at column {error.colno}") from None
    except ValueError:
        raise InvalidInputError(f"{name}: it holds a number with too many digits") from None
    except RecursionError:
        raise LimitError(f"{name}: the JSON is nested too deeply") from None
    except TreefallError as error:
        raise type(error)(f"{name}: {error.message}", element=error.element) from None


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    made = dict(pairs)
    if len(made) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise InvalidInputError(f"the key {key!r:.100} is given twice in one object")
    return made


def write_json(model: Model, warnings: list[str]) -> bytes:
    """One element to a line, which keeps a model in version control easy to compare."""
    encode = json.JSONEncoder(ensure_ascii=False).encode
    fields = []
    for field, value in model.to_json().items():
        if isinstance(value, dict):
            body = ",\n".join(f"    {encode(key)}: {encode(element)}" for key, element in value.items())
            fields.append(f"  {encode(field)}: {{\n{body}\n  }}")
        else:
            fields.append(f"  {encode(field)}: {encode(value)}")
    return ("{\n" + ",\n".join(fields) + "\n}\n").encode()


def model_schema() -> dict[str, Any]:
    """What docs/model.schema.json publishes."""
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **Model.model_json_schema()}

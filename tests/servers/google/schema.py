"""Checks bodies and field masks against the discovery document that Google publishes for the API."""

import json
import math
import re
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from .errors import MalformedError

TYPES = {"string": (str,), "boolean": (bool,), "integer": (int,), "number": (int, float), "array": (list,)}


@cache
def schemas():
    package = Path(find_spec("googleapiclient").origin).parent  # found, not imported: only its data is needed
    return json.loads((package / "discovery_cache/documents/sheets.v4.json").read_bytes())["schemas"]


def validate(value, name):
    _check(value, schemas()[name], name)


def _check(value, schema, where):
    if "$ref" in schema:
        schema = schemas()[schema["$ref"]]
    kind = schema["type"]
    if (
        type(value) not in TYPES.get(kind, (dict,))
        or ("enum" in schema and value not in schema["enum"])
        or (kind == "integer" and not -(2**31) <= value < 2**31)
        or (kind == "number" and not math.isfinite(value))
    ):
        raise MalformedError(f"Invalid value at '{where}' ({kind}), {value!r:.80}")
    if kind == "array":
        for index, item in enumerate(value):
            _check(item, schema["items"], f"{where}[{index}]")
    elif kind == "object":
        if len(value) > 1 and schema.get("id") in ("ExtendedValue", "Request", "ColorStyle"):
            raise MalformedError(f"Invalid value at '{where}' (oneof), oneof field is already set.")
        for name, item in list(value.items()):
            if name not in schema["properties"]:
                raise MalformedError(
                    f"Invalid JSON payload received. Unknown name \"{name}\" at '{where}': Cannot find field."
                )
            if item is None:
                del value[name]  # null means "not set"
            else:
                _check(item, schema["properties"][name], f"{where}.{name}")


def parse_mask(fields, name):
    """Turn "a(b,c.d)" into {"a": {"b": {}, "c": {"d": {}}}}, where an empty tree selects everything below it."""
    if not fields:
        raise MalformedError("At least one field must be listed in 'fields'. (Use '*' to indicate all fields.)")
    if fields.count("(") != fields.count(")"):
        raise MalformedError(f"Invalid field: {fields}")
    tree = {}
    groups = [(tree, schemas()[name])]
    node, schema = groups[-1]
    for token in re.findall(r"[(),]|[^(),./\s]+", fields):
        if token == "(":
            groups.append((node, schema))
        elif token == ")" and len(groups) > 1:
            groups.pop()
        elif token == ",":
            node, schema = groups[-1]
        elif token in schema.get("properties", ()):
            child = schema["properties"][token]
            node, schema = node.setdefault(token, {}), schemas().get(child.get("items", child).get("$ref"), {})
        elif token != "*":
            raise MalformedError(f"Invalid field: {token}")
    return tree


def select(value, mask):
    """The part of a response that a mask asks for."""
    if not mask:
        return value
    if isinstance(value, list):
        return [select(item, mask) for item in value]
    return {name: select(value[name], below) for name, below in mask.items() if name in value}


def overlay(old, new, mask):
    """A copy of `old` whose masked fields come from `new`. One that `new` lacks is cleared."""
    if not mask:
        return new
    result = dict(old or {})
    for name, below in mask.items():
        part = new.get(name) if new else None
        if below:
            part = overlay(result.get(name), part, below)
        if part is None or part == {}:
            result.pop(name, None)
        else:
            result[name] = part
    return result

"""A vocabulary for the shape of JSON. A shape is a function of a value and its path, which raises if it is off."""

import re


class ShapeError(Exception):
    pass


def require(condition, problem, path):
    if not condition:
        raise ShapeError(f"{problem} [json-pointer:{path}]")


def string(longest, shortest=1):
    def check(value, path):
        require(isinstance(value, str), "must provide a string", path)
        require(shortest <= len(value) <= longest, f"must be {shortest} to {longest} characters long", path)

    return check


def pattern(expression):
    return lambda value, path: require(re.fullmatch(expression, str(value)), f"must match {expression}", path)


def of_type(kind):
    return lambda value, path: require(type(value) is kind, f"must provide a {kind.__name__}", path)


def array(item, most, fewest=1):
    def check(value, path):
        require(isinstance(value, list), "must provide an array", path)
        require(fewest <= len(value) <= most, f"must provide {fewest} to {most} items", path)
        for index, each in enumerate(value):
            item(each, f"{path}/{index}")
        for name in "block_id", "action_id":
            names = [each[name] for each in value if isinstance(each, dict) and name in each]
            require(len(names) == len(set(names)), f"{name} must be unique", path)

    return check


def record(*required, **fields):
    """An object with only these fields. "a|b" among the required means either."""

    def check(value, path):
        require(isinstance(value, dict), "must provide an object", path)
        for names in required:
            require(any(name in value for name in names.split("|")), f"missing required field: {names}", path)
        for name, each in value.items():
            require(name in fields, f"invalid additional property: {name}", path)
            fields[name](each, f"{path}/{name}")

    return check


def by_type(**shapes):
    def check(value, path):
        require(isinstance(value, dict), "must provide an object", path)
        require(str(value.get("type")) in shapes, f"unsupported type: {value.get('type')}", path)
        shapes[value["type"]]({name: each for name, each in value.items() if name != "type"}, path)

    return check

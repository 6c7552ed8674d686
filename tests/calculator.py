"""A reviewer's calculator, written apart from the product: it keys in printed pt-BR text."""

import ast
import graphlib
import math
import operator
import re

_FUNCTIONS = {
    "sqrt": math.sqrt,
    "log": math.log10,
    "ln": math.log,
    "exp": math.exp,
    "abs": abs,
    "sen": math.sin,
    "cos": math.cos,
    "tg": math.tan,
    "asen": math.asin,
    "acos": math.acos,
    "atg": math.atan,
    "mín": min,
    "máx": max,
}
_OPERATORS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
}
_KEYS = str.maketrans(
    {".": "", ",": ".", ";": ",", "−": "-", "×": "*", "^": "**", "√": "sqrt"}
    | {"π": repr(math.pi), "°": f"*{math.pi / 180!r}"}
)


def key_in(text):
    return _value(ast.parse(text.translate(_KEYS), mode="eval").body)


def _value(node):
    match node:
        case ast.Constant(number):
            return float(number)
        case ast.UnaryOp(ast.USub(), inner):
            return -_value(inner)
        case ast.BinOp(left, sign, right):
            return _OPERATORS[type(sign)](_value(left), _value(right))
        case ast.Call(ast.Name(name), arguments):
            return _FUNCTIONS[name](*map(_value, arguments))
    raise ValueError(f"not on a calculator: {ast.dump(node)}")


def last_digit(text):
    """One unit of the last printed digit."""
    match = re.fullmatch(r"−?[\d.]+(?:,(\d+))?(?: × (10\^.+))?", text)
    return 10.0 ** -len(match[1] or "") * (key_in(match[2]) if match[2] else 1)


def assert_sound(trace):
    """What holds of every `memorial.json`, whatever the project."""
    values = trace["values"]
    for id, value in values.items():
        kind, depends = value["kind"], value.get("depends", [])
        assert set(depends) <= values.keys(), id
        assert math.isfinite(value["value"]), id
        assert kind != "input" or (value["file"] and value["line"]), id
        assert kind != "default" or value["source"], id
        assert kind not in ("formula", "solved") or (depends and value["formula"]), id
        shown, digit = key_in(value["text"]), last_digit(value["text"])
        assert abs(value["value"] - shown) <= digit * 0.501, id
        if kind == "formula":
            assert abs(key_in(value["substitution"]) - shown) <= digit * 1.001, (id, value)
    graphlib.TopologicalSorter({id: v.get("depends", []) for id, v in values.items()}).prepare()
    for id, check in trace["checks"].items():
        assert set(check["depends"]) <= values.keys(), id

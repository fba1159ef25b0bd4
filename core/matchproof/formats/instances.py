"""An instance as a JSON object, in each setting."""

from collections.abc import Iterable
from typing import Any

from flint import fmpq

from matchproof.base.in_p.numbers import NumberInP
from matchproof.base.numbers import MAX_DIGITS
from matchproof.errors import BadInput, quoted
from matchproof.formats.strict_json import FORMAT, require_keys, require_object, suggestion
from matchproof.formats.text import within
from matchproof.model import Adwords, AnyInstance, BMatching, Instance

# Beside "format", "setting" and "note": the keys that a setting needs, and those that it allows.
_KEYS = {
    "stochastic": (("resources", "arrivals"), ("joint",)),
    "b-matching": (("resources", "budgets", "arrivals"), ()),
    "adwords": (("budgets", "arrivals"), ()),
}
_DIGITS_OF_A_FLOAT = 15


def from_object(value: object, source: str = "<object>") -> AnyInstance:
    """Return the instance that a JSON object describes; messages call the object ``source``."""
    with within(source):
        return parse_instance(value)


def parse_instance(value: object) -> AnyInstance:
    """Return the instance that a JSON object describes."""
    found = require_object(value, "an instance")
    setting = found.get("setting", "stochastic")
    if not isinstance(setting, str) or setting not in _KEYS:
        raise BadInput(f"unknown setting {quoted(setting)}; {suggestion(setting, _KEYS)}")
    if setting == "stochastic" and "budgets" in found:
        raise BadInput('the key \'budgets\' needs "setting": "b-matching" or "setting": "adwords"')
    required, optional = _KEYS[setting]
    require_keys(found, required, (*optional, "format", "setting", "note"))
    require_text(found.get("note", ""), "note")
    if setting == "adwords":
        return Adwords(found["budgets"], found["arrivals"])
    if setting == "b-matching":
        return BMatching(found["resources"], found["arrivals"], found["budgets"])
    return Instance(found["resources"], found["arrivals"], found.get("joint"))


def require_text(value: object, key: str) -> str:
    """Return the value of ``key``, which must be a string."""
    if not isinstance(value, str):
        raise BadInput(f"{key}: expected text in quotes, got {quoted(value)}")
    return value


def to_object(nu: AnyInstance, note: str | None = None) -> dict[str, Any]:
    """Return the JSON object of an instance file.

    >>> to_object(Instance({"a": 3}, [{"a": 0.5}]))
    {'format': 1, 'resources': {'a': 3}, 'arrivals': [{'a': '1/2'}]}
    """

    def named(numbers: Iterable[tuple[int, fmpq]]) -> dict[str, int | str]:
        return {nu.names[i]: stored(x) for i, x in numbers}

    found: dict[str, Any] = {"format": FORMAT}
    if not isinstance(nu, Instance):
        found["setting"] = "adwords" if isinstance(nu, Adwords) else "b-matching"
    if note:
        found["note"] = note
    if not isinstance(nu, Adwords):
        found["resources"] = named(enumerate(nu.r))
    if not isinstance(nu, Instance):
        found["budgets"] = named(enumerate(nu.b))
    if isinstance(nu, BMatching):
        found["arrivals"] = [[nu.names[i] for i in row] for row in nu.edges]
    else:
        found["arrivals"] = [named(row.items()) for row in nu.edges]
    if nu.law is not None:
        found["joint"] = {"".join(map(str, s)): stored(q) for s, q in nu.law.items()}
    return found


def stored(number: fmpq | NumberInP) -> int | str:
    """Return a number as files hold it: a string, unless no JSON reader would round it."""
    if isinstance(number, NumberInP):
        stored(number.top.leading_coefficient())  # which holds it to the limit
        return repr(number)
    top, bottom = str(number.p), str(number.q)
    if max(len(top), len(bottom)) > MAX_DIGITS:
        raise BadInput(f"cannot store {quoted(number)}: past the limit of {MAX_DIGITS:,} digits")
    if bottom != "1":
        return f"{top}/{bottom}"
    return int(top) if len(top) <= _DIGITS_OF_A_FLOAT else top

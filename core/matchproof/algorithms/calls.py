"""Calls into a user's code: the numbers that it returns, and its crashes."""

import math
import traceback
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import cast

from flint import fmpq

from matchproof.base.in_p.numbers import NumberInP
from matchproof.base.numbers import rational
from matchproof.errors import BadInput, printable, quoted

FLOAT_RANGE = 10**300
"""A simulation holds numbers up to this size in floats."""

_PACKAGE = Path(__file__).parent.parent


class Misuse(BadInput):
    """A rule asked for what it may not have. The message goes on from the algorithm's name."""


def describe_crash(error: BaseException) -> str:
    """Return an exception from a user's code in one line, with the place that raised it."""
    frames = traceback.extract_tb(error.__traceback__)
    theirs = [frame for frame in frames if not Path(frame.filename).is_relative_to(_PACKAGE)]
    place = "".join(
        f" ({Path(frame.filename).name}, line {frame.lineno})"
        for frame in theirs[-1:]
        if not isinstance(error, SyntaxError)  # its message names the place
    )
    return printable(f"{type(error).__name__}: {error}{place}")


def computed_number(value: object, where: str = "number") -> fmpq:
    """Return a number that a function worked out. A float is the decimal that it prints as."""
    if isinstance(value, Fraction | int):
        return fmpq(int(value.numerator), value.denominator)
    if isinstance(value, float) and math.isfinite(value):
        return fmpq(*Decimal(str(value)).as_integer_ratio())
    if isinstance(value, NumberInP):  # it stands in for a rational
        return cast(fmpq, value)
    return rational(value, where)


def call(what: str, function: Callable[..., object], *arguments: object) -> fmpq:
    """Return the number that a part of a score gives for these arguments."""
    try:
        value = function(*arguments)
    except (Exception, SystemExit) as error:
        fault = f"raised {describe_crash(error)}"
        raise BadInput(f"{shown_call(what, *arguments)} {fault}") from error
    try:
        return computed_number(value)
    except BadInput:
        fault = f"returned {quoted(value)}, which is no rational number or finite float"
        raise BadInput(f"{shown_call(what, *arguments)} {fault}") from None


def shown_call(what: str, *arguments: object) -> str:
    """Return a call for a message."""
    return f"{what}({', '.join(map(quoted, arguments))})"

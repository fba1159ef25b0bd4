"""Rationals in and out.

Inside the package a rational is flint's ``fmpq``, which is the element type of sympy's ``QQ``.
It never equals a ``Fraction``, so every number from outside passes through `rational`.
"""

import numbers
import re
import struct
import sys
import traceback
import warnings
from decimal import Decimal
from fractions import Fraction
from itertools import takewhile
from math import isqrt
from typing import Any

from flint import fmpq, fmpz

from matchproof.base.formatting import Format
from matchproof.errors import BadInput, quoted

ZERO = fmpq(0)
ONE = fmpq(1)

MAX_DIGITS = 4_000
MAX_EXPONENT = 1_000

_FRACTION = re.compile(r"([+-]?)([0-9]+)\s*/\s*([0-9]+)")
_DECIMAL = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*)\.?([0-9]*)(?:[eE]([+-]?[0-9]+))?\s*(%?)")
_WARNED: dict[str, object] = {}


class RoundedFloatWarning(UserWarning):
    """A float such as 0.3333333333333333 was read as the decimal that it prints as."""


def rational(value: object, where: str = "number") -> fmpq:
    """Return ``value`` exactly. A float means the decimal that it prints as.

    >>> [str(rational(x)) for x in (0.1, "1/3", "25%", "2.5e-1")]
    ['1/10', '1/3', '1/4', '1/4']
    """
    if isinstance(value, fmpq | fmpz):
        return fmpq(value)
    if isinstance(value, bool):
        raise BadInput(f"{where}: expected a number, got {value}")
    if isinstance(value, numbers.Rational):
        return fmpq(int(value.numerator), int(value.denominator))
    if isinstance(value, str):
        return _parse(value, where)
    if isinstance(value, Decimal):
        return _parse(str(value), where)
    if isinstance(value, numbers.Real) or getattr(value, "is_Float", False) is True:
        number = _parse(str(value), where)
        _warn_if_rounded(number, value, where)
        return number
    raise BadInput(f"{where}: expected a rational number, got {quoted(value)}")


def _parse(text: str, where: str) -> fmpq:
    if len(text) > 2 * MAX_DIGITS + 20:
        raise _too_long(text, where)
    if match := _FRACTION.fullmatch(text.strip()):
        sign, top, bottom = match.groups()
        if max(len(top), len(bottom)) > MAX_DIGITS:
            raise _too_long(text, where)
        if not bottom.strip("0"):
            raise BadInput(f"{where}: {quoted(text)} divides by zero")
        size = fmpq(fmpz(top), fmpz(bottom))
    elif match := _DECIMAL.fullmatch(text.strip()):
        sign, whole, part, exponent, percent = match.groups()
        if len(whole + part) > MAX_DIGITS:
            raise _too_long(text, where)
        if exponent and (len(exponent) > 20 or abs(int(exponent)) > MAX_EXPONENT):
            raise BadInput(
                f"{where}: the exponent of {quoted(text)} is past the limit of ±{MAX_EXPONENT:,}"
            )
        shift = int(exponent or 0) - len(part) - 2 * len(percent)
        size = fmpz(whole + part) * fmpq(10) ** shift
    else:
        raise BadInput(
            f"{where}: {quoted(text)} is not a finite number such as 3, 1/3, 0.25, 25% or 2.5e-1"
        )
    return -size if sign == "-" else size


def _too_long(text: str, where: str) -> BadInput:
    return BadInput(f"{where}: {quoted(text)} is past the limit of {MAX_DIGITS:,} digits")


def _warn_if_rounded(number: fmpq, value: object, where: str) -> None:
    # The more digits agree, the larger the denominator may be without it being a coincidence.
    typed, places = to_fraction(number), max(2, -int(Decimal(str(value)).as_tuple().exponent))
    meant = typed.limit_denominator(isqrt(10 ** min(places - 2, 4)))
    is_cut = abs(meant - typed) < Fraction(1, 10**places)
    if meant != typed and (is_cut or is_float_for(meant, typed)):
        warn_of_rounding(where, str(value), str(meant))


def is_float_for(meant: Fraction, found: Fraction) -> bool:
    """Return whether ``found`` is ``meant`` but for the last bits of a float, or as a float32."""
    if not 0 < abs(found) < 10**38:
        return False
    (single,) = struct.unpack("f", struct.pack("f", float(meant)))
    return single == float(found) or abs(meant - found) < abs(found) / 2**51


def warn_of_rounding(where: str, typed: str, meant: str) -> None:
    """Warn that the decimal ``typed`` may stand for ``meant``."""
    _warn_once(
        f"{where}: the float {typed} is read as that exact decimal; "
        f'if {meant} was meant, write "{meant}" (this is said once for a file or a cell)'
    )


def _warn_once(message: str) -> None:
    """Warn once for the caller's file, so that a sweep over floats does not bury its output."""
    level = callers_level()
    file = sys._getframe(level - 1).f_code.co_filename
    # `catch_warnings` installs a list of filters of its own, and expects to hear anew.
    if _WARNED.get(file) is not warnings.filters:
        warnings.warn(message, RoundedFloatWarning, stacklevel=level)
        _WARNED[file] = warnings.filters


def callers_level() -> int:
    """Return the ``stacklevel`` of the nearest caller outside this package."""
    frames = traceback.walk_stack(sys._getframe(1))
    modules = (frame.f_globals.get("__name__", "") for frame, _ in frames)
    return 1 + len(list(takewhile(lambda name: name.startswith("matchproof."), modules)))


def whole_number(name: str, value: object, least: int) -> int:
    """Return an option that must be a whole number of at least ``least``, numpy's included."""
    if isinstance(value, bool) or not isinstance(value, numbers.Integral) or int(value) < least:
        raise BadInput(f"{name}: expected a whole number of {least} or more, got {quoted(value)}")
    return int(value)


def to_fraction(number: fmpq) -> Fraction:
    """Return ``number`` as a standard-library fraction."""
    return Fraction(int(number.p), int(number.q))


def to_sympy(number: fmpq) -> Any:
    """Return ``number`` as a ``sympy.Rational``."""
    from matchproof.base.exact import exact  # sympy takes long to import

    return exact(int(number.p), int(number.q))


def decimal(number: fmpq, places: int, *, up: bool = False) -> str:
    """Return ``number`` rounded down, or up, to ``places`` decimal places.

    >>> decimal(fmpq(2, 3), 3), decimal(fmpq(2, 3), 3, up=True), decimal(fmpq(-1, 30), 3)
    ('0.666', '0.667', '-0.034')
    """
    return Format.of(f".{places}f").digits(number, fmpq.ceil if up else fmpq.floor)


def places_for(width: fmpq) -> int:
    """Return a number of decimal places whose unit is below the positive ``width``."""
    return len(str((1 / width).floor()))

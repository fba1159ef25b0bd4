"""Decimals with more digits than were meant, as a program prints a float in full."""

import re
from decimal import Decimal
from fractions import Fraction

from matchproof.base.numbers import is_float_for, rational, warn_of_rounding

_LONG = re.compile(r"\+?0*\.?0*((?:[0-9]\.?){16,60})(?:[eE][+-]?[0-9]{1,2})?")
_SAVETXT = re.compile(r"[0-9]\.[0-9]{18}[eE][+-][0-9]{2}")


def as_meant(text: str, where: str) -> str:
    """Return the text of a number, with the 19 digits of ``numpy.savetxt`` cut to the float's.

    Any other decimal stays as it is, with a warning if it is a short one with a float's noise.

    >>> as_meant("2.999999999999999889e-01", "line 1")
    '0.3'
    """
    if not (16 < len(text) < 100 and _LONG.fullmatch(text)) or text.count(".") != 1:
        return text
    typed, value = Decimal(text), float(text)
    if typed != Decimal(f"{value:.{len(typed.as_tuple().digits) - 1}e}"):
        return text  # no float prints so
    if _SAVETXT.fullmatch(text) and typed != Decimal(value):
        text = repr(value)
        rational(value, where)  # warns as it does of any float, such as 1/3
    is_float32 = Fraction(value).numerator.bit_length() <= 24
    short = f"{value:.6g}" if is_float32 else f"{value:.10g}"
    if Fraction(short) != Fraction(text) and is_float_for(Fraction(short), Fraction(text)):
        warn_of_rounding(where, text, short)
    return text

"""Python's format specifications, such as ``.4f`` and ``>8.1%``, applied exactly to a rational."""

import re
from collections.abc import Callable
from typing import NamedTuple

from flint import fmpq, fmpz

Rounding = Callable[[fmpq], fmpz]

_SPEC = re.compile(
    r"(?:(.)?([<>=^]))?([-+ ]?)(z?)(#?)(0?)([0-9]*)([,_]?)(?:\.([0-9]+))?([eEfFgG%]?)", re.DOTALL
)


def nearest(number: fmpq) -> fmpz:
    """Return the nearest integer, and of two the even one."""
    up = (number + fmpq(1, 2)).floor()
    return up - up % 2 if number.q == 2 else up


class Format(NamedTuple):
    """A format specification, as for a float.

    >>> spec = Format.of(">8.1%")
    >>> spec.padded(spec.digits(fmpq(2, 3)))
    '   66.7%'
    """

    fill: str
    align: str
    sign: str
    keeps_zeros: bool
    width: int
    grouping: str
    precision: int | None
    kind: str

    @staticmethod
    def of(spec: str) -> "Format":
        """Return the parts of a specification."""
        if (match := _SPEC.fullmatch(spec)) is None:
            raise ValueError(f"{spec!r} is no format for a real number; try '.4f', '.3e' or '.1%'")
        fill, align, sign, _, keep, zero, width, grouping, precision, kind = match.groups()
        return Format(
            fill or zero or " ",
            align or ("=" if zero else ">"),
            sign.strip("-"),
            bool(keep),
            int(width or 0),
            grouping,
            None if precision is None else int(precision),
            kind,
        )

    @property
    def asks_for_digits(self) -> bool:
        return bool(self.kind) or self.precision is not None

    def digits(self, number: fmpq, rounding: Rounding = nearest) -> str:
        """Return a number as this asks, but not yet padded. Zero has no minus sign."""
        precision = 6 if self.precision is None else self.precision
        if self.kind in ("f", "F", "%"):
            percent = self.kind == "%"
            units = rounding(number * fmpz(10) ** (precision + 2 * percent))
            return self._fixed(units, precision) + "%" * percent
        general = self.kind not in ("e", "E")
        places = max(0, precision - 1) if general else precision
        exponent = _exponent(abs(number))
        units = rounding(number * fmpq(10) ** (places - exponent))
        if abs(units) == fmpz(10) ** (places + 1):  # 9.99 became 10.0
            units, exponent = units // 10, exponent + 1
        plain = general and -4 <= exponent <= places
        text = self._fixed(units, places - exponent if plain else places)
        if general and not self.keeps_zeros and "." in text:
            text = text.rstrip("0").rstrip(".")
        return text if plain else f"{text}{'E' if self.kind.isupper() else 'e'}{exponent:+03}"

    def padded(self, text: str) -> str:
        """Return ``text`` filled up to the width."""
        if self.align != "=":
            return format(text, f"{self.fill}{self.align}{self.width or ''}")
        if text.startswith("["):
            return text.rjust(self.width)
        sign = text[0] if text[0] in "+- " else ""
        return sign + text[len(sign) :].rjust(self.width - len(sign), self.fill)

    def _fixed(self, units: fmpz, places: int) -> str:
        digits = str(abs(units)).rjust(places + 1, "0")
        whole, part = digits[: len(digits) - places], digits[len(digits) - places :]
        if self.grouping:
            whole = self.grouping.join(re.findall(".{1,3}", whole[::-1]))[::-1]
        point = "." if part or self.keeps_zeros else ""
        return f"{'-' if units < 0 else self.sign}{whole}{point}{part}"


def first_digits(number: fmpq, places: int) -> str:
    """Return a number cut off after so many places, and so never rounded away from 0."""
    return "-" * (number < 0) + Format.of(f".{places}f").digits(abs(number), fmpq.floor)


def abridged(number: fmpq, remark: str = "") -> str:
    """Return what stands for a fraction that is too long to show."""
    return f"{first_digits(number, 18)}… (a fraction of {len(str(number)) - 1:,} digits{remark})"


def _exponent(size: fmpq) -> int:
    """Return the power of ten of the first digit."""
    guess = len(str(size.p)) - len(str(size.q))
    return guess - (size < fmpq(10) ** guess) if size else 0

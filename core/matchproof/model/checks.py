"""Each datum of an instance, checked where it comes in. ``where`` names its place."""

from collections.abc import Mapping
from typing import Any

from flint import fmpq

from matchproof.base.in_p import sweep
from matchproof.base.in_p.numbers import InP, NumberInP, P, in_p
from matchproof.base.in_p.text import mentions_p, multiple_of_p
from matchproof.base.numbers import ZERO, rational
from matchproof.errors import BadInput, quoted

Bits = tuple[int, ...]


def nonnegative(value: object, where: str, what: str) -> fmpq:
    """Return a weight, a bid or an Adwords budget; ``what`` says which."""
    number: fmpq = _number(value, where)
    if number < 0:
        raise BadInput(f"{where}: the {what} {quoted(value)} is negative")
    return number


def probability(value: object, where: str) -> fmpq:
    """Return a number from 0 to 1."""
    number = nonnegative(value, where, "probability")
    if number > 1:
        raise BadInput(f"{where}: the probability {quoted(value)} is above 1")
    return number


def edge_probability(value: object, where: str) -> Any:
    """Return a number from 0 to 1, or such a multiple of p.

    >>> edge_probability("3p/4", "here"), edge_probability("3/4", "here")
    (3p/4, 3/4)
    """
    if isinstance(value, str) and mentions_p(value):
        factor, symbol = multiple_of_p(value, where), None
    elif sweep.current() is None and getattr(value, "free_symbols", None):
        factor, symbol = _factor_and_symbol(value, where)
    else:
        return probability(value, where)
    if not 0 <= factor <= 1:
        fault = "is negative" if factor < 0 else "is above 1 at p = 1; scale p down"
        raise BadInput(f"{where}: the probability {quoted(value)} {fault}")
    return NumberInP(P.top * factor, symbol=symbol) if factor else ZERO


def _factor_and_symbol(expression: Any, where: str) -> tuple[fmpq, Any]:
    factor, symbol = expression.as_coeff_Mul() if hasattr(expression, "as_coeff_Mul") else (0, 0)
    if not getattr(symbol, "is_Symbol", False):
        raise BadInput(
            f"{where}: {quoted(expression)} is neither a number nor a rational multiple of one "
            "symbol, such as p, p/2 or 3*p/4"
        )
    return rational(factor, where), symbol


def _number(value: object, where: str) -> Any:
    """Return a rational. A statement or a reduction that runs in p may also give a number in p."""
    if sweep.current() is None or not (isinstance(value, InP) or hasattr(value, "free_symbols")):
        return rational(value, where)
    if not isinstance(number := in_p(value), NumberInP):
        raise BadInput(f"{where}: expected an exact number, got {quoted(value)}")
    return number if number.constant is None else number.constant


def capacity(value: object, where: str) -> fmpq:
    """Return a b-matching budget: a whole number, 1 or more."""
    number = rational(value, where)
    if number.q != 1 or number < 1:
        raise BadInput(f"{where}: the budget {quoted(value)} is not a whole number of 1 or more")
    return number


def name(value: object, where: str) -> str:
    """Return a resource's name. A whole number stands for its digits."""
    if not isinstance(value, str) and (isinstance(value, bool) or not hasattr(value, "__index__")):
        raise BadInput(f"{where}: a resource's name is text, got {quoted(value)}")
    if value == "":
        raise BadInput(f"{where}: a resource's name is empty")
    return str(value)


def joint_law(joint: object, arrivals: int) -> dict[Bits, fmpq]:
    """Return the law of the bits s_t, in order and without its outcomes of probability 0."""
    if not isinstance(joint, Mapping):
        raise BadInput(f'joint: expected outcomes such as {{"01": "1/2"}}, got {quoted(joint)}')
    law = {}
    for key, value in joint.items():
        where = f"joint, key {quoted(key)}"
        if not isinstance(key, str) or key.strip("01"):
            raise BadInput(f"{where}: expected text made of 0 and 1")
        if len(key) != arrivals:
            raise BadInput(f"{where}: has length {len(key)}, but there are {arrivals} arrivals")
        with sweep.standing(None):  # a law does not depend on p
            chance = probability(value, where)
        if chance:
            law[tuple(map(int, key))] = chance
    if (total := sum(law.values(), ZERO)) != 1:
        raise BadInput(f"joint: the probabilities sum to {quoted(total)}, not to 1")
    return dict(sorted(law.items()))

"""Each datum of an instance, checked where it comes in. ``where`` names its place."""

from collections.abc import Mapping

from flint import fmpq

from matchproof.base.numbers import ZERO, rational
from matchproof.errors import BadInput, quoted

Bits = tuple[int, ...]


def nonnegative(value: object, where: str, what: str) -> fmpq:
    """Return a weight, a bid or an Adwords budget; ``what`` says which."""
    number = rational(value, where)
    if number < 0:
        raise BadInput(f"{where}: the {what} {quoted(value)} is negative")
    return number


def probability(value: object, where: str) -> fmpq:
    """Return a number from 0 to 1."""
    number = nonnegative(value, where, "probability")
    if number > 1:
        raise BadInput(f"{where}: the probability {quoted(value)} is above 1")
    return number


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
        if chance := probability(value, where):
            law[tuple(map(int, key))] = chance
    if (total := sum(law.values(), ZERO)) != 1:
        raise BadInput(f"joint: the probabilities sum to {quoted(total)}, not to 1")
    return dict(sorted(law.items()))

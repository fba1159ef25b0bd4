"""What a user fixes about a set of instances: the resources, and the edges' probabilities."""

from collections.abc import Iterable, Mapping

from flint import fmpq

from matchproof.base import arrays
from matchproof.errors import BadInput, quoted
from matchproof.model import checks
from matchproof.model.instances import Instance, default_names


def nonempty_list(given: object, where: str) -> list[object]:
    """Return a list of one or more, and refuse anything else."""
    is_flat = getattr(given, "ndim", 1) == 1  # a data frame iterates over its headings
    if isinstance(given, str | bytes | Mapping) or not (is_flat and isinstance(given, Iterable)):
        raise BadInput(f"{where}: expected a list, got {quoted(given)}")
    if not (found := list(given)):
        raise BadInput(f"{where}: expected at least one")
    return found


def resources_of(weights: object) -> Instance:
    """Return resources without arrivals. A mapping or a series names them."""
    named = arrays.labelled(weights, "`weights`")
    if named and (isinstance(weights, Mapping) or not arrays.are_positions(named)):
        return Instance(named, [])
    given = nonempty_list(weights if named is None else named.values(), "`weights`")
    numbers = [
        checks.nonnegative(x, f"`weights`, entry {k}", "weight") for k, x in enumerate(given, 1)
    ]
    return Instance.trusted(numbers, [], names=default_names(len(numbers)))


def levels_of(given: object) -> list[fmpq]:
    """Return the probabilities that an edge may have."""
    numbered = enumerate(nonempty_list(given, "`probabilities`"), 1)
    levels = [checks.probability(p, f"`probabilities`, entry {k}") for k, p in numbered]
    if not any(levels):
        raise BadInput("`probabilities`: expected one above 0")
    return levels

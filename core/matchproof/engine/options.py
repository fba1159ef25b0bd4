"""How a value is asked for."""

from typing import NamedTuple

from flint import fmpq

from matchproof.engine.limits import MAX_SECONDS


class Options(NamedTuple):
    """What every value takes beside its instance. `matchproof.arguments` reads it from a user."""

    shuffled: bool = False
    """Whether the arrivals come in random order."""
    width: fmpq | None = None
    """The widest enclosure to accept. By default that is 1e-12, and 1e-6 on a large ladder."""
    max_seconds: float = MAX_SECONDS


DEFAULTS = Options()

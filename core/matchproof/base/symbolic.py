"""The base of the numbers that the engine can run on in place of rationals."""


class Symbolic:
    """A number known only by its symbols. It reaches a user's rule, and comes back, as it is."""

    __slots__ = ()

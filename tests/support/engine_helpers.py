"""What several of the engine's tests need."""

from matchproof.engine.graph import graph_of
from matchproof.engine.limits import Guard


def overlap(one, other):
    return one.lo <= other.hi and other.lo <= one.hi


def prepared(nu):
    guard = Guard("test", nu, 600)
    return graph_of(nu, guard), guard

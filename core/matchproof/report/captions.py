"""The words that every picture of an instance uses for its setting."""

from matchproof.model import Adwords, AnyInstance, BMatching
from matchproof.report.figures import number_label

_MOST_OUTCOMES = 6
_MOST_BITS = 24


def resource_heading(nu: AnyInstance) -> str:
    """Return what `resource_numbers` shows."""
    if isinstance(nu, BMatching):
        return "weight × budget"
    return "budget" if isinstance(nu, Adwords) else "weight"


def resource_numbers(nu: AnyInstance, i: int) -> str:
    """Return a resource's weight, budget, or both."""
    if isinstance(nu, BMatching):
        return f"{number_label(nu.r[i])} × {number_label(nu.b[i])}"
    return number_label(nu.b[i] if isinstance(nu, Adwords) else nu.r[i])


def edge_word(nu: AnyInstance) -> str:
    """Return what an edge's number is."""
    if isinstance(nu, Adwords):
        return "bid"
    return "probability" if nu.law is None else "probability given s = 1"


def law_lines(nu: AnyInstance) -> list[str]:
    """Return the joint law of the bits, if there is one."""
    if nu.law is None:
        return []
    if len(nu.law) > _MOST_OUTCOMES or nu.m > _MOST_BITS:
        return [f"The bits s have a joint law of {len(nu.law):,} outcomes."]
    return [f"P(s = {''.join(map(str, s))}) = {number_label(q)}" for s, q in nu.law.items()]


def size_text(nu: AnyInstance) -> str:
    """Return the numbers of resources, arrivals and edges."""
    counts = [(nu.n, "resource"), (nu.m, "arrival"), (sum(map(len, nu.edges)), "edge")]
    return ", ".join(counted(*count) for count in counts)


def counted(count: int, noun: str) -> str:
    """Return ``count`` with its noun, in the plural if need be."""
    return f"{count:,} {noun}{'s' * (count != 1)}"

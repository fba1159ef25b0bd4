"""The bounds that go beyond the paper, each beside the best published one that we know."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from flint import fmpq

from matchproof.base.numbers import rational
from matchproof.claims.ledger import Entry, Status
from matchproof.report.document import Section
from matchproof.report.formulas import typeset
from matchproof.report.ledger import claim_link
from matchproof.report.markup import join, table, tag
from matchproof.report.statuses import badge

BEST = "best-bound"


class Bound(NamedTuple):
    """The words around a claim. Its own figure comes from its line in the ledger."""

    subject: str
    finding: str | None
    published: str
    source: str


_LIANG = (
    "1 − 1/e − 0.0003 ≈ 0.6318",
    "for Adwords with unknown budgets: Liang, Tang, Xu, Zhang and Zhou, arXiv:2210.10370",
)
_BOUNDS = {
    BEST: Bound("Perturbed Greedy", "is at most {}-competitive.", "0.624", "the paper"),
    "best-perturbation": Bound("No perturbation", "makes it {}-competitive.", *_LIANG),
    "every-perturbation": Bound("", None, *_LIANG),
    "lp-hardness": Bound(
        "No online algorithm",
        "is {}-competitive against the LP.",
        "0.597",
        "Zhang, Shen, Zhang, Jiang and Du, ICML 2024",
    ),
}
_FACTOR = re.compile(r"[<≤] (.+?)·(?:OPT|LP)")
_LEAD = (
    "ALG_g is Perturbed Greedy with another perturbation: any g ≥ 0 on [0, 1] that never rises. "
    "LP is the value of the linear program in which each arrival is matched at most once, and "
    "each resource succeeds at most once on average."
)


def proved_bounds(ledger: Sequence[Entry]) -> Iterator[tuple[Entry, Bound, str]]:
    """Yield each bound that this ledger has as proved, with the factor in its statement."""
    proved = {e.id: e for e in ledger if e.passed and e.status is Status.PROVED}
    for claim, bound in _BOUNDS.items():
        if claim in proved and (factor := _FACTOR.search(proved[claim].statement)):
            yield proved[claim], bound, factor[1]


def best_bound(ledger: Sequence[Entry]) -> fmpq | None:
    """Return the proved bound on Perturbed Greedy's ratio, if this ledger has it."""
    return next((rational(x) for entry, _, x in proved_bounds(ledger) if entry.id == BEST), None)


def bounds_section(ledger: Sequence[Entry]) -> Section | None:
    """Return the table of the proved bounds, if there is one."""
    rows = [
        [
            join(claim_link(entry.id), badge(entry.status)),
            tag("td", typeset(entry.statement)),
            tag("td", typeset(bound.published), tag("small", bound.source)),
        ]
        for entry, bound, _ in proved_bounds(ledger)
    ]
    if not rows:
        return None
    shown = table(("Claim", "Statement", "The best published bound that we know"), rows)
    return Section("bounds", "Beyond the paper", [tag("p", typeset(_LEAD)), shown])

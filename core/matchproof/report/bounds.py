"""The bounds that go beyond the paper, each beside the best published one that we know."""

from collections.abc import Iterator, Sequence

from flint import fmpq

from matchproof.base.numbers import rational
from matchproof.claims import paper
from matchproof.claims.ledger import Entry, Status
from matchproof.claims.phrases import phrase
from matchproof.report.document import Section
from matchproof.report.formulas import mathml
from matchproof.report.ledger import claim_link
from matchproof.report.markup import join, table, tag
from matchproof.report.statuses import badge

BEST = "best-bound"
"""The claim whose bound the chart of the hard instance marks."""

_LEAD = phrase(
    "$ALG_g$ is Perturbed Greedy with another perturbation: any $g ≥ 0$ on $[0, 1]$ that never "
    "rises. LP is the value of the linear program in which each arrival is matched at most once, "
    "and each resource succeeds at most once on average. Squares is the perturbation whose steps "
    "have $Γ$ and its repeated squares both as their heights and as their lengths."
)


def proved_bounds(ledger: Sequence[Entry]) -> Iterator[tuple[Entry, paper.Bound]]:
    """Yield each bound that this ledger has as proved."""
    for entry in ledger:
        if entry.status is Status.PROVED and entry.passed and (bound := paper.load(entry.id).bound):
            yield entry, bound


def best_bound(ledger: Sequence[Entry]) -> fmpq | None:
    """Return the proved bound on Perturbed Greedy's ratio, if this ledger has it."""
    return next((rational(str(b.factor)) for e, b in proved_bounds(ledger) if e.id == BEST), None)


def bounds_section(ledger: Sequence[Entry]) -> Section | None:
    """Return the table of the proved bounds, if there is one."""
    rows = [
        [
            join(claim_link(entry.id), badge(entry.status)),
            tag("td", mathml(paper.sentence(entry))),
            tag("td", bound.published, tag("small", bound.source)),
        ]
        for entry, bound in proved_bounds(ledger)
    ]
    if not rows:
        return None
    shown = table(("Claim", "Statement", "The best published bound that we know"), rows)
    return Section("bounds", "Beyond the paper", [tag("p", mathml(_LEAD)), shown])

"""The report on the paper, from the ledger of a run."""

from collections import Counter
from collections.abc import Iterator, Sequence

from matchproof.base.numbers import decimal
from matchproof.base.spelling import counted
from matchproof.claims.ledger import Entry, Status
from matchproof.claims.phrases import phrase
from matchproof.report import charts, figures
from matchproof.report.bounds import best_bound, bounds_section, proved_bounds
from matchproof.report.corrections import corrected, corrections_section
from matchproof.report.document import document
from matchproof.report.formulas import mathml
from matchproof.report.guarantees import guarantees_section
from matchproof.report.hard_instance import curve, hard_section
from matchproof.report.ledger import claim_link, graph_section, ledger_section, trusted_section
from matchproof.report.markup import Html, join, separated, tag
from matchproof.report.records import certified_records, records_section
from matchproof.report.statuses import badge

_PAPER = "When Stochastic Rewards Reduce to Deterministic Rewards in Online Bipartite Matching"
_ARXIV = "2308.09767"
_NOTATION = phrase(
    "Matching arrival $t$ to resource $i$ succeeds with probability $p_it$, which earns the weight "
    "$r_i$ and uses the resource up. ALG is the expected reward of Perturbed Greedy. OPT is that "
    "of the best policy that knows the instance and takes the arrivals in any order, but sees an "
    "outcome only after the match. OPT* is the optimum of b-matching or Adwords. A reduction turns "
    "an instance $ν$ into a random instance $u$, and here preserves value if $ALG(ν) = E[ALG(u)]$ "
    "and $OPT(ν) ≤ E[OPT(u)]$."
)


def paper_page(ledger: Sequence[Entry]) -> str:
    """Return the page. It shows a result only if this ledger establishes it."""
    records = certified_records(ledger)
    with figures.styled():
        sections = [
            guarantees_section(ledger),
            bounds_section(ledger),
            ledger_section(ledger),
            graph_section(ledger),
            corrections_section(ledger),
            hard_section(best_bound(ledger)),
            records_section(records),
            trusted_section(ledger),
        ]
    link = tag("a", f"arXiv:{_ARXIV}", href=f"https://arxiv.org/abs/{_ARXIV}", class_="unbroken")
    opening = [
        tag("p", "On Rajan Udwani, ", tag("cite", _PAPER), ", ", link, ".", class_="subtitle"),
        _verdict(ledger),
        tag("ul", (tag("li", finding) for finding in _findings(ledger))),
        tag("p", mathml(_NOTATION), class_="notation"),
    ]
    return document("Verification report", opening, [s for s in sections if s is not None])


def _verdict(ledger: Sequence[Entry]) -> Html:
    counts = Counter(entry.status for entry in ledger)
    tally = separated((badge(s, f"{counts[s]} {s}") for s in Status if counts[s]), " ")
    if trouble := [claim_link(entry.id) for entry in ledger if not entry.passed]:
        said = join(tag("strong", "Not as expected: ", class_="trouble"), separated(trouble), ".")
    else:
        said = tag(
            "strong", f"{counted(len(ledger), 'claim')}, and every check came out as expected."
        )
    return tag("div", tag("p", said), tag("p", tally), class_="verdict")


def _findings(ledger: Sequence[Entry]) -> Iterator[Html]:
    if proved := sum(entry.status is Status.PROVED for entry in ledger):
        yield join(
            f"Proved for every size: {counted(proved, 'claim')}. Coq's kernel checked each "
            "proof from the definitions and ",
            tag("a", "standard axioms", href="#trusted"),
            ". The proofs were not replayed for this page, which relies on Coq's receipt; ",
            tag("code", "matchproof prove"),
            " replays them.",
        )
    for _, bound in proved_bounds(ledger):
        if bound.finding:
            yield tag("a", bound.finding.format(bound.factor), href="#bounds")
    if false := len(corrected(ledger)):
        yield join(
            f"False as printed: {counted(false, 'statement')}. The ledger uses the ",
            tag("a", "repaired forms", href="#corrections"),
            ".",
        )
    yield join(
        "The ratio of the paper's ",
        tag("a", "hard instance", href="#hard-instance"),
        f" tends to {decimal(curve().limit.lo, 5)}…; the paper bounds it by "
        f"{figures.number_label(charts.PAPER_BOUND)}.",
    )

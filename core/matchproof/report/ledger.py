"""The ledger's sections: each claim with its evidence, the graph, and the axioms."""

import re
from collections.abc import Iterable, Iterator, Sequence

from matchproof.base.spelling import counted
from matchproof.claims.ledger import Counterexample, Entry, Evidence, Ground, Status
from matchproof.claims.paper import sentence
from matchproof.claims.phrases import phrase
from matchproof.formats import loads
from matchproof.model.instances import size_text
from matchproof.report.dependencies import dependency_graph, linked
from matchproof.report.document import Section, captioned, definitions
from matchproof.report.formulas import mathml, typeset
from matchproof.report.markup import Content, Html, join, separated, tag
from matchproof.report.statuses import MEANINGS, badge

_LONG_DECIMAL = re.compile(r"(\.\d{9})\d+…?")
_LONGEST_CASE = 300
_WORDS = phrase(
    "The instance $star(n)$ has one arrival and $n$ resources of weight 1, with $p = 1/n$. The "
    "paper's hard instance is $hard(n, p)$, with the bids $w(t)$, and $twin(n)$ is its twin in "
    "Adwords. A scale-free rule reads only its seeds and the available neighbours' weights and "
    "probabilities, and ignores a factor common to those probabilities."
)


def claim_link(claim: str) -> Html:
    """Return a link to a claim's line in the ledger."""
    return tag("a", claim, href=f"#{claim}", class_="claim-id")


def ledger_section(ledger: Sequence[Entry]) -> Section:
    """Return the ledger, in which each line opens to show what the status rests on."""
    seen = {entry.status for entry in ledger}
    seen |= {evidence.status for entry in ledger for evidence in entry.evidence}
    ids = {entry.id for entry in ledger}
    content = [
        tag(
            "p",
            "A status is computed from the evidence that ran. To show that a check can fail, it "
            "is also run on a control: a false variant of the claim, which it has to refute. ",
            tag(
                "span",
                "Open a line for its formal statement, evidence and control.",
                class_="screen",
            ),
        ),
        tag("p", mathml(_WORDS), class_="notation"),
        tag("div", (_line(entry, ids) for entry in ledger), class_="ledger"),
        tag("h3", "What each status means"),
        definitions((badge(status), MEANINGS[status]) for status in Status if status in seen),
    ]
    return Section("ledger", "The ledger", content)


def graph_section(ledger: Sequence[Entry]) -> Section | None:
    """Return the graph of the claims, unless none of them rests on another."""
    if not (drawn := linked(ledger)):
        return None
    figure = captioned(
        [dependency_graph(ledger)],
        "An arrow leads from a claim to one whose proof uses it. A proof fails with any claim "
        "that it rests on.",
    )
    alone = [tag("li", claim_link(e.id), " ", badge(e.status)) for e in ledger if e.id not in drawn]
    rest = [tag("p", "These stand alone:"), tag("ul", alone, class_="alone")] if alone else None
    return Section("graph", "What rests on what", [figure, rest])


def trusted_section(ledger: Sequence[Entry]) -> Section | None:
    """Return every axiom that a proof in Coq uses, if there is one."""
    facts = {name: says for entry in ledger for name, says in entry.below("fact").items()}
    if not facts:
        return None
    lead = (
        "A proof in Coq rests on Coq's kernel, on the definitions in proofs/coq/Model.v, and on "
        "these axioms of Coq's standard library. Nothing else is assumed."
    )
    rows = (
        (tag("span", name, id=_fact_anchor(name)), typeset(facts[name]))
        for name in sorted(facts, key=str.casefold)
    )
    return Section("trusted", "Axioms", [tag("p", lead), definitions(rows)])


def _line(entry: Entry, ids: set[str]) -> Html:
    summary = tag(
        "summary",
        tag("span", entry.id, class_="claim-id"),
        tag("span", mathml(sentence(entry)), class_="statement"),
        badge(entry.status),
    )
    rows = definitions(_details(entry, ids))
    return tag("details", summary, rows, id=entry.id, open=None if entry.passed else "")


def _details(entry: Entry, ids: set[str]) -> Iterator[tuple[str, Content]]:
    if entry.formal:
        yield "In Coq", tag("pre", separated(entry.formal.splitlines(), Html("\n")))
    yield "Evidence", _listed(_evidence(e, e.label) for e in entry.evidence)
    if entry.controls:
        yield "Control", _listed(_evidence(e, "") for e in entry.controls)
    if entry.rests_on:
        yield "Rests on", separated(claim_link(c) if c in ids else c for c in entry.rests_on)
    if said := [ground.says for ground in entry.grounds if ground.kind == "certificate"]:
        yield "The checker", separated(map(typeset, said), " ")
    if facts := entry.below("fact"):
        links = (tag("a", x, href=f"#{_fact_anchor(x)}", title=says) for x, says in facts.items())
        yield "Axioms", separated(links)
    if steps := [ground for ground in entry.grounds if ground.kind == "obligation"]:
        summary = tag("summary", f"{counted(len(steps), 'obligation')} of its own")
        yield "Solved steps", tag("details", summary, _listed(map(_obligation, steps)))


def _evidence(evidence: Evidence, label: str) -> Html:
    found = evidence.counterexample
    return join(
        None if evidence.passed else tag("strong", "Not as expected. ", class_="trouble"),
        [tag("b", label), ": "] if label else None,
        # The text of a failure is not in the ledger's notation.
        typeset(evidence.text) if evidence.passed else evidence.text,
        [": ", typeset(_LONG_DECIMAL.sub(r"\1…", found.sides))] if found and found.sides else None,
        tag("code", _case(found, in_full=not evidence.passed), class_="case") if found else None,
    )


def _case(found: Counterexample, *, in_full: bool) -> str:
    if not found.is_instance:
        return "the case " + " ".join(found.case.split())
    nu = loads(found.case)
    return str(nu) if in_full or len(str(nu)) <= _LONGEST_CASE else f"on {size_text(nu)}"


def _obligation(ground: Ground) -> Html:
    bounds = [typeset(below.name) for below in ground.grounds if below.kind == "bound"]
    given = [" Given by ball arithmetic: ", separated(bounds, "; "), "."] if bounds else None
    return join(typeset(ground.says), given, " ", tag("code", ground.name))


def _listed(items: Iterable[Html]) -> Html:
    return tag("ul", (tag("li", item) for item in items))


def _fact_anchor(name: str) -> str:
    return "fact-" + re.sub(r"[^a-z0-9]+", "-", name.casefold())

"""Each statement that is false as the paper prints it, with its counterexample and its repair."""

import ast
import re
from collections.abc import Sequence
from itertools import takewhile

from matchproof.claims.catalogue import file_of
from matchproof.claims.ledger import Counterexample, Entry, Status
from matchproof.claims.paper import load
from matchproof.claims.phrases import Phrase
from matchproof.claims.terms import Comparison
from matchproof.formats import loads
from matchproof.report.document import Section, definitions, instance_picture
from matchproof.report.formulas import mathml, typeset
from matchproof.report.ledger import claim_link
from matchproof.report.markup import Html, join, tag

_HEADINGS = re.compile(r"^(As printed|Why it fails|Repair): ", re.MULTILINE)
_CLAIM = re.compile(r"(?<=See )([\w.-]*\w)")


def corrected(ledger: Sequence[Entry]) -> list[Entry]:
    """Return the claims that were meant to be refuted, and were."""
    return [e for e in ledger if e.status is Status.REFUTED and e.passed]


def corrections_section(ledger: Sequence[Entry]) -> Section | None:
    """Return the corrections, if this run replayed any."""
    if not (entries := corrected(ledger)):
        return None
    lead = (
        "Each statement below says more than is true. Its repair is the form in which the ledger "
        "states the lemma. arXiv has two versions of the paper, of August 2023 and January 2024. "
        "“As printed” means the one text that we read, which has no version mark."
    )
    ids = {entry.id for entry in ledger}
    content = [tag("p", lead), [_correction(entry, ids) for entry in entries]]
    return Section("corrections", "Corrections to the paper", content)


def _correction(entry: Entry, ids: set[str]) -> Html:
    # The claim's file explains it, in the paragraphs of its docstring.
    text = ast.get_docstring(ast.parse(file_of(entry.id).read_text("utf-8"))) or entry.id
    title, *rest = (" ".join(part.split()) for part in _HEADINGS.split(text))
    rows = [
        (heading, _linked(said, ids)) for heading, said in zip(rest[::2], rest[1::2], strict=True)
    ]
    found = next((e.counterexample for e in entry.evidence if e.counterexample), None)
    figure = None
    if found is not None and found.is_instance:
        drawn = instance_picture(loads(found.case), f"{entry.id}-drawing")
        figure = tag("figure", drawn, _sides(entry, found))
    words = definitions([*rows, ("In the ledger", claim_link(entry.id))])
    return tag(
        "article", tag("h3", title.removesuffix(".")), tag("div", words, figure, class_="beside")
    )


def _sides(entry: Entry, found: Counterexample) -> Html:
    compared = (t for t in load(entry.id).formula.walk() if isinstance(t, Comparison))
    sides = next((t.parts for t in compared if t.relation == found.relation), ())
    names = [_up_to_prose(side.phrase()) for side in sides] or [join("found"), join("required")]
    left, right = (
        tag("div", tag("span", name), tag("b", typeset(value)))
        for name, value in zip(names, (found.left, found.right), strict=True)
    )
    between = "≠" if found.relation == "=" else f"not {found.relation}"
    return tag("figcaption", left, tag("b", between), right, class_="sides")


def _up_to_prose(said: Phrase) -> Html:
    return mathml(tuple(takewhile(lambda piece: not isinstance(piece, str), said)))


def _linked(text: str, ids: set[str]) -> Html:
    text = re.sub(r"^[a-z](?=[a-z]| [a-z]{2})", lambda first: first[0].upper(), text)
    return join(claim_link(part) if part in ids else [typeset(part)] for part in _CLAIM.split(text))

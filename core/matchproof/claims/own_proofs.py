"""A user's own proof of a formula: the skeleton of its Coq file, and what Coq says of that file."""

import re
import textwrap
from pathlib import Path

from matchproof.base.files import write_atomically
from matchproof.claims.ledger import Evidence, Ground, Status
from matchproof.claims.logic import AsPrinted, Quantified
from matchproof.claims.scopes import COQ_KEYWORDS
from matchproof.claims.terms import Applied, Term
from matchproof.errors import BadInput, Rejected, printable
from matchproof.evidence.coq import axioms, projects, user_receipt
from matchproof.evidence.coq.receipt import Accepted, Stated

_WIDTH = 100
_PLAIN_APPLICATION = re.compile(r"(?<=[-+*/<=>,\\] )\((\w[\w ]*)\)|(?<=\()\((\w[\w ]*)\)")


def for_coq(formula: Term | None) -> Term:
    """Return a claim's formula, or say why Coq cannot be told what the claim is."""
    if formula is None:
        raise BadInput(
            "its statement is plain text, which Coq cannot read: write it as a formula of "
            "matchproof.notation"
        )
    for term in formula.walk():
        if isinstance(term, Applied) and term.word.not_in_coq:
            raise BadInput(f"{term} cannot be carried into Coq: {term.word.not_in_coq}")
    return formula


def theorem_name(claim: str) -> str:
    """Return the name of a claim's theorem.

    >>> theorem_name("greedy-lp"), theorem_name("3.1"), theorem_name("match")
    ('greedy_lp', 'claim_3_1', 'claim_match')
    """
    name = re.sub(r"\W", "_", claim, flags=re.ASCII)
    return name if name[:1].isalpha() and name not in COQ_KEYWORDS else f"claim_{name}"


def skeleton(claim: str, line: str, formula: Term) -> str:
    """Return a Coq file that states the formula, and lacks only the proof."""
    # A bracket with a star would end the comment, and a lone quote mark would hide its end.
    comment = re.sub(r"(?<=\()(?=\*)|(?<=\*)(?=\))", " ", printable(f"{claim}: {line}"))
    comment = comment.replace('"', "''")
    statement = _PLAIN_APPLICATION.sub(lambda match: match[1] or match[2], _open(formula))
    return "\n".join(
        [
            "From Matchproof Require Import Policies.",
            "",
            _wrapped(f"(** {comment} *)", "", "    "),
            f"Theorem {theorem_name(claim)} :",
            _wrapped(f"{statement}.", "  ", "    "),
            "Proof.",
            "  (* Write the proof here, and end it with Qed. *)",
            "Admitted.\n",
        ]
    )


def _wrapped(text: str, first: str, later: str) -> str:
    wrapper = textwrap.TextWrapper(
        _WIDTH, first, later, break_long_words=False, break_on_hyphens=False
    )
    return wrapper.fill(text)


def _open(formula: Term) -> str:
    """Return it in Coq without its outermost brackets. The check reads it with all of them."""
    text = formula.coq()
    if isinstance(formula, Quantified) and formula.every:
        conclusion = formula.parts[-1]
        return text[1 : -len(conclusion.coq()) - 1] + _open(conclusion)
    return text[1:-1] if text.endswith(")") else text


def write_skeleton(file: Path, text: str) -> None:
    """Write a skeleton, but never over a file, which may hold a proof."""
    projects.module_name(file)
    if file.exists():
        raise BadInput(f"{projects.shown(file)} exists already, and a skeleton replaces no file")
    write_atomically(file, text)


def theorem_ground(theorem: Accepted) -> Ground:
    """Return a theorem that Coq accepted, with the axioms below it."""
    used = tuple(Ground("fact", group.name, group.says) for group in axioms.groups(theorem.axioms))
    return Ground(
        "theorem", theorem.name, f"Theorem {theorem.name} :\n  {theorem.statement}.", used
    )


def evidence(file: Path, theorem: str, line: str, formula: Term, *, replay: bool) -> Evidence:
    """Return Coq's word on the theorem. Once that stands in the receipt, any edit fails it."""
    stated, receipt = Stated(line, formula.coq()), projects.shown(user_receipt.path(file))
    is_new = replay or not user_receipt.mentions(file, theorem)
    try:
        found = user_receipt.accepted(file, theorem, stated, replay="always" if is_new else "never")
    except Rejected as error:
        if is_new:
            raise
        raise Rejected(f"{error}; delete {receipt} to have Coq check it again") from None
    status = Status.REFUTED if isinstance(formula, AsPrinted) else Status.PROVED
    text = f"Coq {found.coq} accepted {theorem} in {projects.shown(file)}"
    grounds = (theorem_ground(found.theorem),)
    if found.replayed:
        return Evidence(status, True, f"{text}, in this run", 1, None, grounds)
    caveat = f"This run relies on {receipt}. Delete that file to have Coq replay the proof."
    return Evidence(status, True, f"{text}, by its receipt", 1, None, grounds, caveat=caveat)

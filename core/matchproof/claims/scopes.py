"""The rules on a claim's letters, so that its line and its statement in Coq mean the same."""

import re

from matchproof.claims.logic import AsPrinted, Quantified
from matchproof.claims.phrases import PLACE
from matchproof.claims.terms import Applied, Letter, Term
from matchproof.errors import BadInput

COQ_KEYWORDS = {
    "as", "at", "cofix", "else", "end", "exists", "fix", "for", "forall", "fun", "if", "in", "let",
    "match", "mod", "return", "then", "using", "where", "with", "IF", "Prop", "Set", "SProp",
    "Type", "Axiom", "Definition", "Fixpoint", "Hypothesis", "Parameter", "Theorem", "Variable",
}  # fmt: skip
_ALWAYS_TAKEN = COQ_KEYWORDS | {"e", "E", "INR", "R", "S", "nat", "instance", "below"}


def require_sound(formula: Term) -> None:
    """Refuse a formula in which a letter is unbound, or would be read as another thing."""
    if unbound := sorted(letter.name for letter in formula.free()):
        raise BadInput(
            f"a claim is a formula in which a quantifier binds each letter, and none binds "
            f"{', '.join(unbound)}: use for_all or exists"
        )
    terms = list(formula.walk())
    letters = [term for term in terms if isinstance(term, Letter)]
    words = {term.word for term in terms if isinstance(term, Applied)}
    texts = [word.coq for word in words]
    texts += [text for x in letters for text in (x.kind.binder, x.kind.coq, *x.kind.hypotheses)]
    taken = _ALWAYS_TAKEN.union(*(re.findall(r"\w+", PLACE.sub("", text)) for text in texts))
    for letter in letters:
        if "{}" in letter.kind.binder and (letter.name in taken or " " in letter.name):
            raise BadInput(f"the name {letter} is not free for a letter in Coq: choose another")
    if any(isinstance(term, AsPrinted) for term in terms[1:]):
        raise BadInput("as_printed stands around a whole claim, and not within one")
    _require_apart(formula, {}, is_outermost=True)


def _require_apart(term: Term, in_scope: dict[str, Letter], *, is_outermost: bool) -> None:
    """A class of instances binds fixed names in Coq, such as G, which no other letter may hide."""
    is_outermost = is_outermost and isinstance(term, Quantified) and term.every
    for letter in term.bound:
        if letter.kind.is_unbounded and isinstance(term, Quantified) and not is_outermost:
            raise BadInput(
                f"{letter} may have negative weights in Coq, so only the outermost for_all can "
                "bind it: use general or valid_instance"
            )
        binder = re.sub(r":[^)]*", "", letter.kind.binder.format(letter.name))
        names = {letter.name, *re.findall(r"[\w']+", binder)}
        if shared := sorted(names & set(in_scope)):
            raise BadInput(
                f"{in_scope[shared[0]]} and {letter} are both in scope, and both need the name "
                f"{shared[0]}: rename a number, and speak of one instance at a time"
            )
        in_scope = in_scope | dict.fromkeys(names, letter)
    for k, part in enumerate(term.parts, 1):
        _require_apart(part, in_scope, is_outermost=is_outermost and k == len(term.parts))

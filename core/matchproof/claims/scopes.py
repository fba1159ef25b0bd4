"""The rules on a claim's letters, so that its line and its statement in Coq mean the same."""

import re
from collections.abc import Iterable
from itertools import pairwise

from matchproof.claims.logic import Abbreviation, AsPrinted, Quantified
from matchproof.claims.phrases import PLACE, Phrase, plain
from matchproof.claims.terms import Applied, Letter, Term, Word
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
    _require_one_meaning(letters, words)
    for term in terms:
        if isinstance(term, Applied):
            term.word(*term.parts)  # `swap` may have brought in what the word refuses
    for parts in [(formula,), *(term.parts for term in terms)]:
        _require_subjects(parts)


def _require_one_meaning(letters: Iterable[Letter], words: Iterable[Word]) -> None:
    """Each name in a line stands for one thing, though Coq could tell two apart."""
    shown: set[str] = set()
    defined: dict[str, Phrase] = {}
    for word in words:
        mathematics = " ".join(
            [*PLACE.sub(" ", word.says).split("$")[1::2], plain(word.definition)]
        )
        shown.update(re.findall(r"[^\W\d_]+", mathematics))
        if defined.setdefault(word.says, word.definition) != word.definition:
            raise BadInput(f"two words of this formula are both written {word!r}: rename one")
    if clashes := sorted(letter.name for letter in letters if letter.name in shown):
        raise BadInput(f"the line has {clashes[0]} with another meaning: rename that letter")


def _require_subjects(parts: Iterable[Term]) -> None:
    """Words such as "and that of each scale-free rule" speak of the reduction before them."""
    for before, part in pairwise([None, *parts]):
        if isinstance(part, Abbreviation) and "{0}" not in part.words:
            if isinstance(before, Abbreviation) and (
                before.parts[0].meaning() == part.parts[0].meaning()
            ):
                continue
            raise BadInput(
                f"“{part}” does not name its reduction: put it right after preserves_value of "
                "the same one"
            )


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

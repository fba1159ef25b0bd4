"""Trying a formula on a case."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from matchproof.errors import BadInput, quoted

if TYPE_CHECKING:
    from matchproof.claims.terms import Letter, Term


@dataclass(frozen=True)
class Trial:
    """A formula as a function of a case.

    The case is the value of the letters that are not ``given``. For several it is a dict by their
    names, or a tuple in alphabetical order.
    """

    formula: Term
    given: Mapping[Letter, Callable[[Any], Any]]
    keeps_to_kinds: bool = False

    def __call__(self, case: Any) -> Any:
        formula = self.formula.on_a_case()
        letters = sorted(formula.free() - set(self.given), key=lambda letter: letter.name)
        names = [letter.name for letter in letters]
        if isinstance(case, Mapping) and set(case) == set(names):
            values = {letter: case[letter.name] for letter in letters}
        elif len(letters) < 2 or (isinstance(case, Sequence) and len(case) == len(letters)):
            values = dict(zip(letters, case if len(letters) > 1 else [case], strict=False))
        else:
            raise BadInput(f"a case needs values for ({', '.join(names)}), got {quoted(case)}")
        values |= {letter: compute(case) for letter, compute in self.given.items()}
        for letter, value in values.items() if self.keeps_to_kinds else ():
            if not letter.kind.contains(value):
                kind = (letter.kind.says or letter.kind.noun).format(letter.name)
                raise BadInput(f"the case {quoted(case)} is outside the claim, which is for {kind}")
        return formula.value(values)

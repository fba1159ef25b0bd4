"""Both ends of the competitive ratio of Perturbed Greedy, with the theorems that they rest on."""

import re
from dataclasses import dataclass, replace
from typing import Any, cast

from flint import fmpq

from matchproof.algorithms import PERTURBED_GREEDY
from matchproof.algorithms.perturbations import Perturbation
from matchproof.arguments.algorithms import PerturbationLike, read_algorithm
from matchproof.base import progress
from matchproof.base.enclosure import Enclosure
from matchproof.base.numbers import decimal, rational, to_sympy, whole_number
from matchproof.base.shown import Shown
from matchproof.claims.ledger import Status
from matchproof.engine.guarantees import conditions
from matchproof.engine.guarantees.ends import ends
from matchproof.errors import BadInput, Rejected, quoted
from matchproof.evidence.coq import receipt
from matchproof.formats.certificates import save_certificate
from matchproof.formats.guarantees import RatioInterval, require_checkable, shortened
from matchproof.formats.text import StrPath

CONDITIONS = {"opt": "guarantee", "lp": "guarantee-lp"}
"""The theorem under the lower end, by benchmark."""
LADDERS = "ladder-bound"
ASSUMED_OF_A_FUNCTION = (
    "the function was only sampled. Both ends hold if it never rises between the samples, and the "
    "numbers that it returned are its exact values"
)

_FIGURE = re.compile(r"ν\) < (0\.[0-9]+)·(?:OPT|LP)\(")
_LONGEST_FRACTION = 19
_PLACES = 12


@dataclass(frozen=True)
class Theorem:
    """A claim of the ledger, and its status by Coq's receipt. ``fault`` is why it is not proved."""

    id: str
    status: Status
    fault: str | None = None

    def __str__(self) -> str:
        return f"{self.id}: {self.status}" + (f", as {self.fault}" if self.fault else "")


class Guarantee(Shown):
    """An interval that holds the competitive ratio over all instances with independent rewards.

    Perturbed Greedy earns at least `lower` times the benchmark on every instance, and for no
    number above `upper` is that so. Each end is as sure as its theorem, and as what it `assumes`.
    """

    def __init__(self, checked: RatioInterval) -> None:
        self.checked = checked
        """The hypotheses that were checked. Its upper end is that of the ladders."""
        self.perturbation, self.benchmark = checked.g.name, checked.benchmark
        self.scale: Any = to_sympy(checked.scale)
        """The condition holds for this multiple of the perturbation."""
        self.assumes = ASSUMED_OF_A_FUNCTION if checked.g.function else None
        bounds = [(checked.upper, LADDERS), *_stated_bounds(checked.g, checked.benchmark)]
        upper, claim = min(bounds, key=lambda bound: bound[0])
        self.ratio = Enclosure(checked.lower, upper, f"{CONDITIONS[self.benchmark]} and {claim}")
        self.lower, self.upper = self.ratio.lower, self.ratio.upper
        self.lower_theorem, self.upper_theorem = map(theorem, (CONDITIONS[self.benchmark], claim))

    def ends(self) -> list[tuple[str, str, Theorem]]:
        """Return each end for people: its words, its number rounded outward, and its theorem."""
        return [
            ("at least", shown_end(self.ratio.lo, up=False), self.lower_theorem),
            ("at most", shown_end(self.ratio.hi, up=True), self.upper_theorem),
        ]

    def __repr__(self) -> str:
        lines = [f"{words:8}  {number}  ({why})" for words, number, why in self.ends()]
        assumes = [f"assumes   {self.assumes}"] if self.assumes else []
        heading = f"perturbation {quoted(self.perturbation, 80)} against {self.benchmark}"
        return "\n".join([heading, *lines, *assumes])

    def save_certificate(self, path: StrPath, *, command: str = "") -> None:
        """Write the lower end and the ladders' upper end for the stand-alone checker."""
        require_checkable(self.checked.g)
        save_certificate(replace(shortened(self.checked), command=command), path)


def shown_end(number: fmpq, *, up: bool) -> str:
    """Return an end as a short fraction with its digits, or as a decimal that is rounded outward.

    >>> shown_end(fmpq(9, 17), up=False), shown_end(fmpq(1, 3**50), up=True)
    ('9/17 = 0.529411764705…', '0.000000000001')
    """
    digits = decimal(number, _PLACES, up=up).rstrip("0").rstrip(".")
    if len(str(number)) > _LONGEST_FRACTION or (number.q > 100 and rational(digits) == number):
        return digits
    return Enclosure.of(number).with_decimal()


def theorem(claim: str) -> Theorem:
    """Return a claim with the status that the receipt gives it now."""
    try:
        if _stated_line(claim) is None:
            return Theorem(claim, Status.UNDECIDED, "Coq's receipt has no such theorem")
    except Rejected as error:
        return Theorem(claim, Status.FAILED, str(error))
    return Theorem(claim, Status.PROVED)


def _stated_line(claim: str) -> str | None:
    accepted = receipt.read()
    if changed := accepted.changed():
        raise Rejected(f"{', '.join(changed)} changed since Coq accepted the proofs")
    found = accepted.theorem(claim)
    return found.stated.line if found and found.stated else None


def _stated_bounds(g: Perturbation, benchmark: str) -> list[tuple[fmpq, str]]:
    """Return the proved bounds that cover g, each read from its statement. The LP is at least
    OPT, so a bound against OPT is one against the LP."""
    claims = ["best-perturbation"]
    claims += ["best-bound"] * (g.beta == PERTURBED_GREEDY.beta)
    claims += ["lp-hardness"] * (benchmark == "lp")
    try:
        figures = {claim: _FIGURE.search(_stated_line(claim) or "") for claim in claims}
    except Rejected:
        return []
    return [(rational(figure[1]), claim) for claim, figure in figures.items() if figure]


def chosen(perturbation: PerturbationLike) -> Perturbation:
    """Return the perturbation that a user means, which by default is the paper's."""
    return cast(Perturbation, read_algorithm(PERTURBED_GREEDY, perturbation).g)


@progress.in_notebook
def guarantee(
    perturbation: PerturbationLike = None,
    benchmark: str = "opt",
    *,
    best: bool = False,
    steps: int | None = None,
) -> Guarantee:
    """Return both ends of the competitive ratio of Perturbed Greedy, against "opt" or "lp".

    With ``best``, it searches for the perturbation in at most ``steps`` steps whose lower end is
    highest, and returns the ends of that.

    >>> found = guarantee("steps:3,3,2")
    >>> found.lower, found.upper
    (9/17, 9/17)
    """
    conditions.require_benchmark(benchmark)
    if not isinstance(best, bool):
        raise BadInput(f"`best`: expected True or False, got {quoted(best)}")
    if not best:
        if steps is not None:
            raise BadInput("`steps` is the most that `best` may use; give that too")
        return Guarantee(ends(chosen(perturbation), benchmark))
    if perturbation is not None:
        raise BadInput("`best` finds its own perturbation; give it or `perturbation`, not both")
    from matchproof.engine.guarantees.best import best_steps

    most = None if steps is None else whole_number("`steps`", steps, 1)
    return Guarantee(ends(best_steps(benchmark, most), benchmark))

"""The certificate of both ends of a competitive ratio: a perturbation, its scale and the ends."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from flint import fmpq, fmpz

from matchproof.algorithms.perturbations import Perturbation, perturbation_of
from matchproof.base.numbers import places_for, rational
from matchproof.errors import BadInput, NotApplicable, TooLarge, quoted
from matchproof.formats.instances import require_text
from matchproof.formats.strict_json import require_keys, suggestion

BENCHMARKS = ("opt", "lp")
"""Those against which a theorem gives a guarantee."""
NUMBERS = ("scale", "lower", "upper")

_MOST_STEPS, _LONGEST_STEP, _LONGEST_END = 1_000, 60, 120
"""So that the stand-alone checker reads every number."""
_PLACES = 24


@dataclass(frozen=True)
class RatioInterval:
    """States that Perturbed Greedy with g has a competitive ratio from ``lower`` to ``upper``.

    The lower end's condition is for ``scale`` times g. A curved g is bounded between the ``cuts``.
    """

    g: Perturbation
    benchmark: str
    scale: fmpq
    lower: fmpq
    upper: fmpq
    cuts: Sequence[fmpq] | None = None
    note: str = ""
    command: str = ""


def require_checkable(g: Perturbation) -> None:
    """Refuse a perturbation for which there is no certificate."""
    if g.function is not None:
        raise NotApplicable(
            f"there is no certificate for the function {g.name}, as the checker runs no code; "
            "write it in steps, as steps:V1@L1,V2@L2,..."
        )
    numbers = (*g.heights, *g.lengths, *([g.beta] if g.beta else []))
    if len(g.heights) > _MOST_STEPS or any(len(str(x)) > _LONGEST_STEP for x in numbers):
        raise TooLarge(
            f"a certificate holds a perturbation of at most {_MOST_STEPS:,} steps, in numbers "
            f"of at most {_LONGEST_STEP} characters; round it, or join some steps"
        )


def shortened(stated: RatioInterval) -> RatioInterval:
    """Return the statement with its ends rounded outward, if its fractions are too long to store.

    The condition is concave in the scale, so a part of the scale keeps that part of the lower end.
    """
    if max(len(str(getattr(stated, key))) for key in NUMBERS) <= _LONGEST_END:
        return stated
    unit, fine = fmpz(10) ** _PLACES, fmpz(10) ** (_PLACES + places_for(stated.scale))
    scale = fmpq((stated.scale * fine).floor(), fine)
    lower = fmpq((stated.lower * scale / stated.scale * unit).floor(), unit)
    return replace(stated, scale=scale, lower=lower, upper=fmpq((stated.upper * unit).ceil(), unit))


def from_fields(
    found: Mapping[str, Any], optional: Sequence[str], note: str, command: str
) -> RatioInterval:
    """Return what a file's object states. It may also have the ``optional`` keys."""
    require_keys(found, ("kind", "perturbation", "benchmark", *NUMBERS), (*optional, "cuts"))
    g = perturbation_of(require_text(found["perturbation"], "perturbation"))
    if (benchmark := found["benchmark"]) not in BENCHMARKS:
        raise BadInput(
            f"unknown benchmark {quoted(benchmark)}; {suggestion(benchmark, BENCHMARKS)}"
        )
    if (cuts := found.get("cuts")) is not None:
        if not isinstance(cuts, list):
            raise BadInput(f"cuts: expected a list of numbers, got {quoted(cuts)}")
        cuts = [rational(x, f"cuts, entry {k}") for k, x in enumerate(cuts, 1)]
    scale, lower, upper = (rational(found[key], key) for key in NUMBERS)
    return RatioInterval(g, benchmark, scale, lower, upper, cuts, note, command)

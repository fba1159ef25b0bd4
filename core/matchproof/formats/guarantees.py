"""The certificate of both ends of a competitive ratio: a perturbation, its scale and the ends."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from flint import fmpq

from matchproof.algorithms.perturbations import Perturbation, perturbation_of
from matchproof.base.numbers import rational
from matchproof.errors import BadInput, quoted
from matchproof.formats.instances import require_text
from matchproof.formats.strict_json import require_keys, suggestion

BENCHMARKS = ("opt", "lp")
"""Those against which a theorem gives a guarantee."""
NUMBERS = ("scale", "lower", "upper")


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

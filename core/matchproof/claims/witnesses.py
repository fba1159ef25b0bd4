"""Instances too large to write out, each known by its values: the witnesses of the bounds."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from flint import fmpq

from matchproof.base.enclosure import Enclosure
from matchproof.base.locations import CERTIFICATES
from matchproof.base.numbers import ONE, ZERO
from matchproof.claims.grids import listed
from matchproof.claims.verdicts import enclosed
from matchproof.engine.ladders import hard, subject
from matchproof.errors import BadInput
from matchproof.formats.certificates import RatioBound, load_certificate
from matchproof.model.ladder import Ladder

TRIANGLES = listed("the triangles with n = 34 and 300, by a recurrence", [34, 300])
"""Sizes at which `triangle` refutes 0.64 and 0.634 in place of 1 − 1/e."""


class KnownValues(NamedTuple):
    """An instance by its algorithm's value and its benchmark's, in any unit, and its resources."""

    alg: object
    benchmark: object = 1
    n: int | None = None
    is_only_for_alg_and_opt: bool = False
    """Otherwise its two values stand for whichever algorithm and benchmark a claim names."""


def hard_instance(n: int, p: fmpq | None = None) -> KnownValues:
    """Return the hard instance with the true w(t). By default p = 1/n²."""
    return KnownValues(enclosed(hard.alg, n, p), enclosed(hard.opt, n, p), n + 1, True)


def twin(n: int) -> KnownValues:
    """Return the Adwords twin of the hard instance."""
    return KnownValues(enclosed(hard.twin_alg, n), enclosed(hard.twin_opt, n), n + 1, True)


def certified(certificate: object) -> KnownValues:
    """Return what an accepted certificate says of its instance: ALG/OPT is at most its bound."""
    if not isinstance(certificate, RatioBound) or certificate.perturbation is not None:
        raise BadInput("the certificate is no bound on the ratio of the paper's Perturbed Greedy")
    nu = certificate.subject
    return KnownValues(Enclosure(ZERO, certificate.bound), 1, nu.n + isinstance(nu, Ladder))


def stored_ladder(file: str) -> KnownValues:
    """Return a certificate's ladder, valued by the engine and not by the checker."""
    stored = load_certificate(CERTIFICATES / file)
    if not (isinstance(stored, RatioBound) and isinstance(ladder := stored.subject, Ladder)):
        raise BadInput(f"{file} holds no ladder")
    return KnownValues(subject.ratio(ladder, perturbation=stored.perturbation))


@cache
def triangle(n: int) -> KnownValues:
    """Return the triangle, on which ALG/OPT falls to 1 − 1/e. Every class of instances has it.

    ALG is Ranking here, and treats the resources still in play alike. So it is enough to know how
    many of them are free.

    >>> triangle(2).alg
    3/2
    """
    chances, matched = [ZERO] * n + [ONE], ZERO
    for in_play in range(n, 0, -1):
        later = [ZERO] * in_play
        for free, chance in enumerate(chances[1:]):  # after this arrival has taken one
            matched += chance
            later[free] += chance * (in_play - free) / in_play
            later[free - 1] += chance * free / in_play
        chances = later
    return KnownValues(matched, n, n)


def ladders_for_steps(heights: Sequence[int]) -> KnownValues:
    """Return the worst limit of the ladders for a g with these heights on equal stretches.

    >>> ladders_for_steps([1]).alg
    1/2
    """
    length = fmpq(1, len(heights))
    mean, positive = sum(heights, ZERO) * length, [g for g in heights if g > 0]

    def ratios() -> Iterator[fmpq]:
        yield len(positive) * length  # huge bids, which are lost just where g is 0
        integral = ZERO
        for k, g in enumerate(positive):
            yield (g / mean + k * length - g * integral) / (g / mean + 1)
            integral += length / g

    return KnownValues(min(ratios()))


def closings(resources: int, kept: int, q: int) -> KnownValues:
    """Return the mean over the family of ``proofs/notes/lp-hardness.md``, with p = 1/q.

    The algorithm's value is the page's upper bound for every online algorithm.
    """
    c = 1 - (1 - fmpq(1, q)) ** q
    lost = sum((fmpq(1, j) for j in range(kept + 1, resources + 1)), ZERO)
    return KnownValues(resources - kept + c * kept * (1 - lost), resources, resources)

"""Both ends for one perturbation: its condition at the best scale, and the ladders' root."""

from collections.abc import Sequence
from math import lcm

from flint import fmpq, fmpz

from matchproof.algorithms.perturbations import Perturbation
from matchproof.base.numbers import ONE, ZERO, rational
from matchproof.engine.guarantees import conditions, scales
from matchproof.engine.guarantees.pieces import Piece, cuts_for, pieces_of
from matchproof.formats.guarantees import RatioInterval

_MOST_BITS = 3_000
"""Steps whose numbers are longer than this have fractions that are too long for a certificate."""
_TOP = 1 - 1e-9
"""Where g(0) is irrational, it is kept this far below 1."""


def ends(g: Perturbation, benchmark: str) -> RatioInterval:
    """Return what the theorems give for g, with all that it takes to check their hypotheses.

    >>> from matchproof.algorithms.perturbations import perturbation_of
    >>> found = ends(perturbation_of("steps:3,3,2"), "opt")
    >>> found.lower, found.upper
    (9/17, 9/17)
    """
    conditions.require_benchmark(benchmark)
    cuts = cuts_for(g)
    pieces = pieces_of(g, cuts)
    top, first = scales.proposed_top(pieces, benchmark), pieces[0].high
    if g.heights or g.function:
        scale = _short(top) / first
    else:
        scale = _short(min(top, _TOP) / float(first))
    # Past these places the error of the pieces sets in, or that of the checker's exponential.
    places = 6 if cuts or g.function else 12 if benchmark == "opt" else 9
    unit = fmpz(10) ** places
    margin = ZERO if g.heights or g.function else fmpq(1, 10 * unit)
    upper, is_short = ladders_root(pieces), bool(g.heights) and _is_short(pieces)
    if not is_short:
        upper = fmpq(((upper + margin) * unit).ceil(), unit)
    if is_short and benchmark == "opt":
        scale, lower = scales.best_for_steps(pieces, scale)
    else:
        lower = conditions.least(pieces, scale, benchmark)[0] - margin
        lower = max(ZERO, fmpq((lower * unit).floor(), unit))
    return RatioInterval(g, benchmark, scale, lower, upper, cuts)


def ladders_root(pieces: Sequence[Piece]) -> fmpq:
    """Return the least ε at which the pieces show that mean(g)·∫₀^ε 1/g ≥ 1 − ε, or that g is 0."""
    mean, integral = sum(((p.end - p.start) * p.mean_low for p in pieces), ZERO), ZERO
    is_long = not _is_short(pieces)
    for start, end, _, _, mean_high, high in pieces:
        if not high:
            return start
        if (root := start + max(ZERO, 1 - start - mean * integral) / (1 + mean / high)) < end:
            return root
        integral += (end - start) / mean_high
        if is_long:
            integral = fmpq((integral * mean * 10**30).floor(), 10**30) / mean if mean else ZERO
    return ONE


def _short(number: float) -> fmpq:
    return rational(f"{number:.10e}")


def _is_short(pieces: Sequence[Piece]) -> bool:
    """Return whether sums over the pieces keep to a moderate number of digits."""
    common = 1
    for piece in pieces:
        ratio = piece.high / pieces[0].high or ONE
        common = lcm(common, int(ratio.p), int(ratio.q), int(piece.end.q))
        if common.bit_length() > _MOST_BITS:
            return False
    return True

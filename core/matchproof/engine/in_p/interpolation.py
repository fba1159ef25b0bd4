"""A value whose choices do not depend on p is a polynomial, so the numeric methods fix it."""

from collections.abc import Callable, Iterable
from itertools import count, islice

from flint import fmpq, fmpq_poly

from matchproof.base.enclosure import Enclosure
from matchproof.base.in_p.numbers import InP, NumberInP, exact_in_p, polynomial_with
from matchproof.base.numbers import ONE, ZERO
from matchproof.engine.limits import Guard
from matchproof.model import AnyInstance, Instance

Numeric = Callable[[fmpq, fmpq], Enclosure]
"""A value at some p, to within some width."""


def is_plain(nu: AnyInstance) -> bool:
    """Return whether only probabilities depend on p, each as c·p^k: any p can be put in."""
    if not isinstance(nu, Instance) or any(isinstance(r, NumberInP) for r in nu.r):
        return False
    edges: Iterable[object] = (x for row in nu.edges for x in row.values())
    return all(x.power for x in edges if isinstance(x, NumberInP))


def powers(row: Iterable[object]) -> list[int]:
    """Return the power of p in each of these probabilities of a plain instance."""
    return [(x.power or 0) if isinstance(x, NumberInP) else 0 for x in row]


def interpolated(nu: AnyInstance, numeric: Numeric, degree: int, width: fmpq, guard: Guard) -> InP:
    """Return the polynomial of at most this degree, with each coefficient within ``width``."""
    earning = (x for row in nu.marginals for i, x in row.items() if nu.r[i])
    lowest = min(powers(earning), default=degree)  # every term has the chance of some success
    points = _points(nu, degree - lowest + 1)
    whole = fmpq_poly([1])
    for p in points:
        whole *= fmpq_poly([-p, 1])
    basis, spread = list[fmpq_poly](), ZERO
    for p in points:
        guard.watch("preparing to interpolate", memory=len(basis) * degree**2)
        others = (whole // fmpq_poly([-p, 1])).left_shift(lowest)
        basis.append(others / others(p))
        spread += fmpq(2 ** basis[-1].numer().height_bits(), basis[-1].denom())
    middle, radius = fmpq_poly([]), fmpq_poly([])
    for done, (p, polynomial) in enumerate(zip(points, basis, strict=True)):
        guard.watch(f"{done:,} of {len(points):,} values of p")
        value = numeric(p, width / 2 / max(spread, ONE))
        middle += polynomial * ((value.lo + value.hi) / 2)
        if not value.is_exact:
            radius += fmpq_poly([abs(c) for c in polynomial.coeffs()]) * (value.width / 2)
    ends = ((middle[k] - radius[k], middle[k] + radius[k]) for k in range(degree + 1))
    return polynomial_with([Enclosure(*pair).rounded(width / 2) for pair in ends])


def _points(nu: AnyInstance, needed: int) -> list[fmpq]:
    """Return values of p, spread over (0, 1], at which no two different probabilities meet."""
    distinct = {repr(x): exact_in_p(x) for row in nu.marginals for x in row.values()}.values()
    for parts in count(needed):
        grid = (fmpq(k, parts) for k in range(parts, 0, -1))
        apart = (p for p in grid if len({str(x.value_at(p)) for x in distinct}) == len(distinct))
        if len(found := list(islice(apart, needed))) == needed:
            break
    return found

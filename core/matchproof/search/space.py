"""The instances of one shape and class as points, the steps between them, and their rounding.

A point lists each resource's worth w_i and factor u_i, each arrival's factor v_t, each edge's
factor e_ti (0 for no edge) and, under time correlation, a mass for each outcome of the bits.
Its instance has p_ti = u_i·v_t·e_ti and r_i = w_i/u_i. So a resource turns into a long shot
along one coordinate, and a class is just a choice of the factors that may differ from 1.

Fixed weights take the place of w_i/u_i. Fixed probabilities, the *levels*, are the only values
of one factor, and the others are then 1.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from random import Random

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from matchproof.base.numbers import ZERO
from matchproof.errors import BadInput, NotApplicable, quoted
from matchproof.model import Instance, classes

Point = NDArray[np.float64]

FLOOR = 1e-6
"""The least factor. A ratio that is only approached as p → 0 is missed by about this much."""

_FREE_FACTORS = {
    "deterministic": "",
    "identical": "v",
    "per-arrival": "v",
    "per-resource": "u",
    "decomposable": "uv",
    "general": "ue",
    "time-correlated": "us",
}
_LEVELLED_FACTORS = {
    "identical": "v",
    "per-arrival": "v",
    "per-resource": "u",
    "general": "e",
    "time-correlated": "us",
}
_LEAST_FIXED = fmpq(1, 10**15)
"""Fixed numbers lie between this and its inverse, so that their products fit single floats."""
_FACTORISATIONS: dict[str, Callable[[Instance], object]] = {
    "per-arrival": classes.arrival_probabilities,
    "per-resource": classes.resource_probabilities,
    "decomposable": classes.decompose,
    "time-correlated": classes.resource_probabilities,
}
CLASSES = tuple(_FREE_FACTORS)

_DENOMINATORS = (1, 2, 3, 4, 5, 10, 20, 100, 1_000, 10_000)


class Space:
    """The instances with n resources and m arrivals in one class.

    ``resources`` fixes the names and weights, and ``levels`` what an edge's probability may be.
    """

    def __init__(
        self,
        n: int,
        m: int,
        probabilities: str,
        resources: Instance | None = None,
        levels: Sequence[fmpq] = (),
    ) -> None:
        self.n, self.m = n, m
        self.free = (_LEVELLED_FACTORS if levels else _FREE_FACTORS)[probabilities]
        self._class, self._fixed = probabilities, resources
        self.weights = None if resources is None else np.array([float(r) for r in resources.r])
        self._levels = {float(p): p for p in sorted(levels)}
        self._varied = "w" * (resources is None) + self.free
        sizes = {"w": n, "u": n, "v": m, "e": m * n, "s": 2**m if "s" in self.free else 0}
        ends = np.cumsum([0, *sizes.values()]).tolist()
        self.parts = {name: range(*ends[k : k + 2]) for k, name in enumerate(sizes)}
        self.size: int = ends[-1]
        self._numbers = [k for name in self._varied for k in self.parts[name]]
        self._levelled = self.parts[self.free[0]] if levels else range(0)
        self._switches = [*self.parts["e"], *self.parts["s"]]
        e, u, v = (self.parts[name] for name in "euv")
        self._resources = [[i, u[i], *e[i::n]] for i in range(n)]
        self._arrivals = [[v[t], *e[t * n : (t + 1) * n]] for t in range(m)]

    def exact(self, point: Point) -> list[fmpq]:
        """Return the rationals that a point stands for."""
        return [
            self._levels[x] if x and k in self._levelled else exactly(x)
            for k, x in enumerate(point.tolist())
        ]

    def instance(self, exact: Sequence[fmpq]) -> Instance:
        """Return the instance at a point with rational coordinates."""
        n, m = self.n, self.m
        w, u, v, e, masses = (exact[part.start : part.stop] for part in self.parts.values())
        edges = [{i: u[i] * v[t] * e[t * n + i] for i in range(n)} for t in range(m)]
        total = sum(masses, ZERO)
        law = {tuple(s >> t & 1 for t in range(m)): x / total for s, x in enumerate(masses) if x}
        rewards = dict(sorted(law.items())) if masses else None
        if self._fixed is not None:
            return Instance.trusted(self._fixed.r, edges, law=rewards, names=self._fixed.names)
        return Instance.trusted([w[i] / u[i] for i in range(n)], edges, law=rewards)

    def holds(self, nu: Instance) -> bool:
        """Return whether the instance has this shape and class, and what is fixed."""
        if (nu.n, nu.m) != (self.n, self.m) or (nu.law is not None and "s" not in self.free):
            return False
        if self._fixed is not None and nu.r != self._fixed.r:
            return False
        allowed = self._levels.values()
        if allowed and any(p not in allowed for row in nu.edges for p in row.values()):
            return False
        if self._class not in _FACTORISATIONS:
            narrowest = classes.narrowest_class(nu)
            return self._class in ("general", narrowest) or narrowest == "deterministic"
        try:
            _FACTORISATIONS[self._class](nu)
        except NotApplicable:
            return False
        return True

    def random(self, rng: Random) -> Point:
        """Return a point to start from. It has an edge that can succeed."""
        point, variety = np.ones(self.size), rng.random() ** 2
        for k in self._numbers:
            if k in self.parts["u"] or rng.random() < variety:
                self._set(point, k, self._drawn(k, rng))
        # Resources that later arrivals no longer see are what makes an early choice matter.
        for _, _, *column in self._resources:
            point[column[rng.randint(1, self.m) :]] = 0
        for k in self.parts["e"][1:]:
            if rng.random() < variety / 2:
                point[k] = not point[k]
        for k in self.parts["s"][:-1]:
            point[k] *= rng.random() * len(self.parts["s"]) < 2
        return self._on_levels(point)

    def nudged(self, point: Point, rng: Random, reach: float) -> Point:
        """Return a copy with one number changed by a factor of up to about e^reach."""
        near = point.copy()
        if not any(near[k] for k in self._numbers):
            return self.jumped(point, rng)
        while not near[k := rng.choice(self._numbers)]:
            pass
        factor = math.exp(rng.gauss(0, reach * 0.03 ** rng.random()))
        self._set(near, k, self._drawn(k, rng) if k in self._levelled else near[k] * factor)
        return near

    def jumped(self, point: Point, rng: Random) -> Point:
        """Return a copy with one change of structure."""
        far, kind = point.copy(), rng.random()
        if kind < 0.3 or (kind < 0.58 and not self._numbers):
            k = rng.choice(self._switches)
            self._set(far, k, 0 if far[k] else self._drawn(k, rng))
        elif kind < 0.5:
            k = rng.choice(self._numbers)
            self._set(far, k, self._drawn(k, rng))
        elif kind < 0.58:  # exact ties are where a deterministic rule is at its worst
            part = self.parts[rng.choice(self._varied)]
            self._set(far, rng.choice(part), far[rng.choice(part)])
        elif kind < 0.68:
            _, _, *column = rng.choice(self._resources)
            far[column] = np.arange(self.m) < rng.randint(1, self.m)
        elif kind < 0.72 and "e" in self.free:
            row = rng.choice(self._arrivals)[1:]
            scaled = far[row] * math.exp(rng.gauss(0, 0.5))
            far[row] = np.where(scaled > 0, scaled.clip(FLOOR, 1), 0)
        else:  # one vertex gives way to itself elsewhere in the order, or to another's near twin
            vertices = self._arrivals if rng.random() < 0.65 else self._resources
            others = list(vertices)
            leaving = others.pop(rng.randrange(len(others)))
            coming = leaving if rng.random() < 0.3 else rng.choice(vertices)
            others.insert(place := rng.randint(0, len(others)), coming)
            far[np.array(vertices)] = point[np.array(others)]
            if coming is not leaving and (k := rng.choice(vertices[place])) in self.parts["e"]:
                far[k] = not far[k]
        return self._on_levels(far)

    def _drawn(self, k: int, rng: Random) -> float:
        if k in self._levelled:
            return rng.choice(list(self._levels))
        if k < self.n:
            return math.exp(rng.gauss(0, 0.4))
        if (k in self.parts["e"] and "e" not in self.free) or (kind := rng.random()) < 0.45:
            return 1
        if kind < (0.7 if k < self.parts["e"].start else 0.5):
            return FLOOR
        return rng.uniform(0.05, 1)

    def _set(self, point: Point, k: int, value: float) -> None:
        if k < self.n:
            value = min(max(value, FLOOR), 1 / FLOOR)
        elif value and k in self._levelled:
            value = self._nearest_level(value)
        elif value:
            value = min(max(value, FLOOR), 1)
        if self._class == "identical" and k in (v := self.parts["v"]):
            point[v.start : v.stop] = value
        else:
            point[k] = value

    def _nearest_level(self, value: float) -> float:
        return min(self._levels, key=lambda level: abs(math.log(level / value)))

    def _on_levels(self, point: Point) -> Point:
        """Return the point, with each probability moved to a level if there are any."""
        for k in self._levelled:
            if point[k] and point[k] not in self._levels:
                point[k] = self._nearest_level(point[k])
        return point

    def rounded(self, point: Point, ratio: Callable[[Point], float], slack: float) -> Point:
        """Return a point of short rationals, as simple as a rise of ``slack`` in ratio allows."""
        point = self._normalised(point)
        # All numbers move together first, since that keeps their ties and makes new ones.
        grids = [np.array([_short(x, q) for x in point]) for q in _DENOMINATORS]
        # The last resort, for a point closer to a jump in the ratio than any grid can be.
        grids.append(np.array([float(exactly(x)) for x in point]))
        for grid in grids:
            grid[self._levelled] = point[self._levelled]
        ratios = [ratio(grid) for grid in grids]
        least = min(ratios)
        simple = next(g for g, x in zip(grids, ratios, strict=True) if x <= least + slack)
        for k in 2 * sorted({*self._numbers, *self._switches}, reverse=True):
            for value in self._simpler(k, simple[k]):
                trial = simple.copy()
                self._set(trial, k, value)
                if (found := ratio(trial)) <= least + slack:
                    simple, least = trial, min(least, found)
                    break
        return simple

    def _normalised(self, point: Point) -> Point:
        """Return a point of the same ratio, with the largest number of each free scale at 1."""
        point = point.copy()
        for w, u, *column in self._resources:
            if "e" in self.free and not self._levels and (top := point[column].max()):
                point[column] /= top
                point[[w, u]] *= top
        matched = [w for w, _, *column in self._resources if point[column].any()]
        for scale, part in ((matched, self.parts["w"]), (self.parts["s"], self.parts["s"])):
            point[part] /= max(point[scale], default=1) or 1
        return np.minimum(point, 1)

    def _simpler(self, k: int, value: float) -> Iterator[float]:
        if value:
            switch = [0.0] if k >= self.parts["e"].start else []
            for other in dict.fromkeys([*switch, 1.0, *(_short(value, q) for q in _DENOMINATORS)]):
                if other == value:
                    return
                yield other


def require_searchable(name: str, resources: Instance | None, levels: Sequence[fmpq]) -> None:
    """Refuse an unknown class, and fixed numbers that a search in it cannot use."""
    if name not in CLASSES:
        raise BadInput(f"unknown class {quoted(name)}; choose {', '.join(CLASSES)}")
    if levels and name not in _LEVELLED_FACTORS:
        others = ", ".join(_LEVELLED_FACTORS)
        raise BadInput(f"the class {name} takes no fixed `probabilities`; choose {others}")
    if resources is not None and not any(resources.r):
        raise BadInput("`weights`: expected one above 0")
    weights = () if resources is None else resources.r
    for key, numbers in (("weights", weights), ("probabilities", levels)):
        for x in numbers:
            if x and not _LEAST_FIXED <= x <= 1 / _LEAST_FIXED:
                raise BadInput(f"`{key}`: {quoted(x)} is outside a search's range, 1e-15 to 1e15")


def _short(value: float, denominator: int) -> float:
    """Return the nearest multiple of 1/denominator, in units of the value's own power of ten."""
    if value == 0:
        return 0
    unit = 10.0 ** math.ceil(math.log10(value) - 1e-9)
    return max(round(value / unit * denominator) / denominator, 0.1) * unit


@lru_cache(maxsize=4096)
def exactly(value: float) -> fmpq:
    """Return the short rational that a coordinate stands for."""
    if value == 0:
        return ZERO
    unit = Fraction(10) ** math.ceil(math.log10(value) - 1e-9)
    found = (Fraction(value) / unit).limit_denominator(_DENOMINATORS[-1]) * unit
    return fmpq(found.numerator, found.denominator)

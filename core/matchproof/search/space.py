"""The instances of one shape and class as points, the steps between them, and their rounding.

A point lists each resource's worth w_i and factor u_i, each arrival's factor v_t, each edge's
factor e_ti (0 for no edge) and, under time correlation, a mass for each outcome of the bits.
Its instance has p_ti = u_i·v_t·e_ti and r_i = w_i/u_i. So a resource turns into a long shot
along one coordinate, and a class is just a choice of the factors that may differ from 1.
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
from matchproof.errors import NotApplicable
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
_FACTORISATIONS: dict[str, Callable[[Instance], object]] = {
    "per-arrival": classes.arrival_probabilities,
    "per-resource": classes.resource_probabilities,
    "decomposable": classes.decompose,
    "time-correlated": classes.resource_probabilities,
}
CLASSES = tuple(_FREE_FACTORS)

_DENOMINATORS = (1, 2, 3, 4, 5, 10, 20, 100, 1_000, 10_000)


class Space:
    """The instances with n resources and m arrivals in one class."""

    def __init__(self, n: int, m: int, probabilities: str) -> None:
        self.n, self.m = n, m
        self.free = _FREE_FACTORS[probabilities]
        self._class = probabilities
        sizes = {"w": n, "u": n, "v": m, "e": m * n, "s": 2**m if "s" in self.free else 0}
        ends = np.cumsum([0, *sizes.values()]).tolist()
        self.parts = {name: range(*ends[k : k + 2]) for k, name in enumerate(sizes)}
        self.size: int = ends[-1]
        self._numbers = [k for name in "w" + self.free for k in self.parts[name]]
        self._switches = [*self.parts["e"], *self.parts["s"]]
        e, u, v = (self.parts[name] for name in "euv")
        self._resources = [[i, u[i], *e[i::n]] for i in range(n)]
        self._arrivals = [[v[t], *e[t * n : (t + 1) * n]] for t in range(m)]

    def instance(self, exact: Sequence[fmpq]) -> Instance:
        """Return the instance at a point with rational coordinates."""
        n, m = self.n, self.m
        w, u, v, e, masses = (exact[part.start : part.stop] for part in self.parts.values())
        edges = [{i: u[i] * v[t] * e[t * n + i] for i in range(n)} for t in range(m)]
        total = sum(masses, ZERO)
        law = {tuple(s >> t & 1 for t in range(m)): x / total for s, x in enumerate(masses) if x}
        r = [w[i] / u[i] for i in range(n)]
        return Instance.trusted(r, edges, law=dict(sorted(law.items())) if masses else None)

    def holds(self, nu: Instance) -> bool:
        """Return whether the instance has this shape and is in this class."""
        if (nu.n, nu.m) != (self.n, self.m) or (nu.law is not None and "s" not in self.free):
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
        return point

    def nudged(self, point: Point, rng: Random, reach: float) -> Point:
        """Return a copy with one number changed by a factor of up to about e^reach."""
        near = point.copy()
        while not near[k := rng.choice(self._numbers)]:
            pass
        self._set(near, k, near[k] * math.exp(rng.gauss(0, reach * 0.03 ** rng.random())))
        return near

    def jumped(self, point: Point, rng: Random) -> Point:
        """Return a copy with one change of structure."""
        far, kind = point.copy(), rng.random()
        if kind < 0.3:
            k = rng.choice(self._switches)
            self._set(far, k, 0 if far[k] else self._drawn(k, rng))
        elif kind < 0.5:
            k = rng.choice(self._numbers)
            self._set(far, k, self._drawn(k, rng))
        elif kind < 0.58:  # exact ties are where a deterministic rule is at its worst
            part = self.parts[rng.choice("w" + self.free)]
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
        return far

    def _drawn(self, k: int, rng: Random) -> float:
        if k < self.n:
            return math.exp(rng.gauss(0, 0.4))
        if (k in self.parts["e"] and "e" not in self.free) or (kind := rng.random()) < 0.45:
            return 1
        if kind < (0.7 if k < self.parts["e"].start else 0.5):
            return FLOOR
        return rng.uniform(0.05, 1)

    def _set(self, point: Point, k: int, value: float) -> None:
        if k < self.n:
            point[k] = min(max(value, FLOOR), 1 / FLOOR)
        elif self._class == "identical" and k in (v := self.parts["v"]):
            point[v.start : v.stop] = min(max(value, FLOOR), 1)
        else:
            point[k] = min(max(value, FLOOR), 1) if value else 0

    def rounded(self, point: Point, ratio: Callable[[Point], float], slack: float) -> Point:
        """Return a point of short rationals, as simple as a rise of ``slack`` in ratio allows."""
        point = self._normalised(point)
        # All numbers move together first, since that keeps their ties and makes new ones.
        grids = [np.array([_short(x, q) for x in point]) for q in _DENOMINATORS]
        # The last resort, for a point closer to a jump in the ratio than any grid can be.
        grids.append(np.array([float(exactly(x)) for x in point]))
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
            if "e" in self.free and (top := point[column].max()):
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

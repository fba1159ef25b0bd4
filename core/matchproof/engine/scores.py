"""An algorithm's score on one instance, in whole numbers, for the exact methods and simulation."""

from functools import lru_cache
from itertools import pairwise
from math import gcd, lcm

from flint import fmpq

from matchproof.algorithms import Algorithm
from matchproof.engine.graph import Graph, Row, chances_on
from matchproof.errors import BadInput


def expected_rewards(graph: Graph) -> list[Row]:
    """Return each arrival's worths p·r in lowest terms."""
    found = []
    for row in graph.rows:
        worth = [a * graph.r[i] for i, a in row.items()]
        common = gcd(*worth) or 1
        found.append({i: score // common for i, score in zip(row, worth, strict=True)})
    return found


class Scores:
    """The parts of a score. ``patience`` is how many loads the discount may be tried on.
    ``worth`` takes the place of the worths that the algorithm declares."""

    def __init__(
        self, graph: Graph, algorithm: Algorithm, patience: int = 0, worth: list[Row] | None = None
    ) -> None:
        self.graph, self.algorithm = graph, algorithm
        total = sum(graph.law.values())
        seen = callable(algorithm.worth) or algorithm.discount is not None
        on = chances_on(graph) if seen else []
        self.worth = self._worth(on, total) if worth is None else worth
        """Each arrival's worths, in lowest terms."""
        self.equal_worths = all(x == 1 for row in self.worth for x in row.values())
        self.loads: list[Row] = []
        """What a match adds to its resource's load, if there is a discount."""
        self._unit = 1
        if algorithm.discount is not None:
            common = lcm(*set(graph.d))
            self._unit = graph.unit if graph.adwords else common * total
            self.loads = [
                {i: a * chance * (common // d) for i, a in row.items()}
                for row, d, chance in zip(graph.rows, graph.d, on, strict=True)
            ]
        self._discount = lru_cache(maxsize=1 << 18)(self._ask_discount)
        self.by_load = self._goes_by_load(patience)
        """Whether the least load wins, so that only differences of loads matter."""

    def discount(self, i: int, load: int) -> fmpq:
        """Return a resource's discount."""
        return self._discount(load, self.graph.b[i] if self.algorithm.knows_budgets else 1)

    def _ask_discount(self, load: int, budget: int) -> fmpq:
        unit = self.graph.unit if self.graph.adwords else 1
        return self.algorithm.discount_of(fmpq(load, self._unit), fmpq(budget, unit))

    def _worth(self, on: list[int], total: int) -> list[Row]:
        graph, algorithm = self.graph, self.algorithm
        if algorithm.worth is None:
            return expected_rewards(graph)
        if not callable(algorithm.worth):
            return [dict.fromkeys(row, 1) for row in graph.rows]

        @lru_cache(maxsize=1 << 18)
        def worth(a: int, d: int, r: int) -> tuple[int, int]:
            if a == 0:  # an arrival that can never succeed shows no edge
                return 1, 1
            if graph.adwords:
                found = algorithm.worth_of(fmpq(a, graph.unit), fmpq(1))
            else:
                found = algorithm.worth_of(fmpq(a, d), fmpq(r, graph.unit))
            return int(found.p), int(found.q)

        rows = []
        for row, d, chance in zip(graph.rows, graph.d, on, strict=True):
            pairs = [worth(a * chance, d * total, graph.r[i]) for i, a in row.items()]
            bottom = lcm(*[q for _, q in pairs])
            numbers = [p * (bottom // q) for p, q in pairs]
            common = gcd(*numbers) or 1
            rows.append({i: x // common for i, x in zip(row, numbers, strict=True)})
        return rows

    def _goes_by_load(self, patience: int) -> bool:
        graph, algorithm = self.graph, self.algorithm
        if (
            not (self.loads and self.equal_worths)
            or algorithm.g is not None
            or algorithm.offers_used_up
        ):
            return False
        if not callable(algorithm.discount):
            return True
        if algorithm.knows_budgets and len(set(graph.b)) > 1:
            return False
        # A function is taken to fall only if it does so on every load that could come up.
        most = [0] * graph.n
        for row in self.loads:
            for i, x in row.items():
                most[i] += x
        step = gcd(*{x for row in self.loads for x in row.values()}) or 1
        top = max(most, default=0)
        if graph.adwords or max(graph.b, default=1) > 1:
            top = min(top, max(graph.b) * (1 if graph.adwords else self._unit) - 1)
        if top // step > patience:
            return False
        try:
            values = (self.discount(0, load) for load in range(0, top + 1, step))
            return all(before > after for before, after in pairwise(values))
        except BadInput:  # perhaps on a load that no run reaches
            return False

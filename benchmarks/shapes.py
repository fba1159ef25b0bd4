"""Prints the table by shape in docs/records.md: python benchmarks/shapes.py

Perturbed Greedy runs on every graph up to renaming. Greedy breaks ties by the listing, so it runs
on every renaming too.
"""

from itertools import permutations

from flint import fmpq

from matchproof import Instance, evaluate, game
from matchproof.base.numbers import decimal, rational
from matchproof.engine.game.tree import PrefixTree
from matchproof.model.instances import default_names

SHAPES = [
    ("1, 1", 2, "1"),
    ("1, 2", 3, "1"),
    ("1, 1, 1", 3, "1"),
    ("1, 1, 2", 3, "1"),
    ("1, 1, 1, 1", 4, "1"),
    ("1, 1", 4, "1/2"),
    ("1, 2", 3, "1/2, 1"),
    ("1, 1, 1", 3, "1/2"),
    ("1, 1, 1", 4, "1/2"),
    ("1, 1, 1", 3, "1/2, 1"),
    ("1, 1, 2", 3, "1/2, 1"),
    ("1, 1, 1, 1", 5, "1/2"),
]


def greedy(r, arrivals, order):
    """Return Greedy's value when the resources are listed in this order."""
    law, total = {frozenset(order): fmpq(1)}, fmpq(0)
    for edges in arrivals:
        liked, after = sorted((i for i in order if i in edges), key=lambda i: -edges[i] * r[i]), {}
        for free, mass in law.items():
            i = next((i for i in liked if i in free), None)
            won = 0 if i is None else mass * edges[i]
            total += won and won * r[i]
            for left, part in ((free - {i}, won), (free, mass - won)):
                after[left] = after.get(left, 0) + part
        law = after
    return total


def worst_ratios(weights, arrivals, probabilities):
    """Return the lowest ratios of Perturbed Greedy and of Greedy. The first is an enclosure."""
    resources = Instance(dict(zip(default_names(len(weights)), weights, strict=True)), [])
    r = resources.r
    groups = [[i for i, x in enumerate(r) if x == weight] for weight in dict.fromkeys(r)]
    tree = PrefixTree(resources, groups, map(rational, probabilities))
    tree.add_all(arrivals, lambda: None)
    orders = [x for x in permutations(range(len(r))) if tuple(r[i] for i in x) == r]
    perturbed, plain = [], []
    for end in tree.prefixes[1:]:
        nu = tree.instance(step.arrival for step in end.path())
        found = evaluate(nu)
        perturbed.append(found.ratio)
        plain.append(min(greedy(r, nu.edges, order) for order in orders) / found.benchmark.lo)
    return min(perturbed, key=lambda x: x.lo), min(plain)


def cell(low, high):
    return f"{low} = {decimal(low, 4)}" if low == high else decimal(low, 4)


def row(weights, arrivals, probabilities):
    """Return the table's row for a shape. Decimals are cut off."""
    shape = weights.split(", "), arrivals, probabilities.split(", ")
    best = game(weights=shape[0], arrivals=arrivals, probabilities=shape[2]).ratio
    perturbed, plain = worst_ratios(*shape)
    cells = cell(*[rational(best)] * 2), cell(perturbed.lo, perturbed.hi), cell(plain, plain)
    return f"| {weights} | {arrivals} | {probabilities} | {' | '.join(cells)} |"


if __name__ == "__main__":
    for shape in SHAPES:
        print(row(*shape), flush=True)

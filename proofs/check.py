"""Check matchproof certificates: python3 check.py [FILE...]

Prints the statement that each certificate establishes, or the reason why it is rejected, and exits
with 0 only if all are accepted. With no file it checks those in certificates/ beside this file.
It uses integers and fractions alone. docs/certificates.md has the format and the arguments, in
sections numbered like the ones here.
"""

import json
import re
import sys
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import cache
from heapq import heappop, heappush
from itertools import accumulate, pairwise, product
from math import comb, factorial, isqrt, lcm, prod
from pathlib import Path
from typing import Any

NOTES = "note command"  # optional in every certificate, and never evidence
MAX_BYTES, MAX_DEPTH, MAX_CHARACTERS, MAX_EXPONENT = 2**20, 8, 120, 120
MAX_VERTICES, MAX_SMALL, MAX_TERMS, MAX_SEEDS, MAX_WORK = 300, 12, 8000, 4096, 2 * 10**8

Weights = list[Fraction]
Arrivals = list[dict[int, Fraction]]  # for each arrival: resource -> probability above 0
Loss = Callable[[Fraction], int]  # the long shot's g -> a lower bound on what is lost, in units


class Rejected(Exception):
    """The certificate establishes nothing; the message says why."""


def require(condition: bool, reason: str) -> None:
    if not condition:
        raise Rejected(reason)


# 1. Reading


class Numeral(str):
    """A JSON number, kept as it was written."""


def shown(value: object) -> str:
    """Return a short quotation of something from a file, with no control character in it."""
    text = value if isinstance(value, Numeral) else ascii(value)
    return text if len(text) <= 60 else text[:60] + "..."


def parse(data: bytes) -> Any:
    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        for key, count in Counter(key for key, _ in pairs).items():
            require(count == 1, f"the key {shown(key)} appears twice")
        return dict(pairs)

    require(len(data) <= MAX_BYTES, f"the file is larger than {MAX_BYTES} bytes")
    depth = 0
    for byte in b"".join(re.sub(rb"\\.", b"", data).split(b'"')[::2]):  # all but the strings
        depth += (byte in b"[{") - (byte in b"]}")
        require(depth <= MAX_DEPTH, f"brackets are nested more than {MAX_DEPTH} deep")
    try:
        numbers: dict[str, Any] = {f"parse_{k}": Numeral for k in ("int", "float", "constant")}
        return json.loads(data.decode("utf-8-sig"), object_pairs_hook=unique, **numbers)
    except ValueError as error:
        raise Rejected(f"not JSON in UTF-8: {error}") from None


def fields(value: Any, where: str, required: str, optional: str = "") -> None:
    require(isinstance(value, dict), f"{where} must be an object")
    version = value.get("format", Numeral(1))
    known = isinstance(version, Numeral) and version == "1"
    require(known, f"{where} has format {shown(version)}; this checker reads format 1")
    allowed = f"{required} {optional}".split()
    for key in value:
        require(key in allowed, f"{where} has the key {shown(key)}; allowed: {', '.join(allowed)}")
    for key in required.split():
        require(key in value, f"{where} lacks the key '{key}'")
    for key in ("note", "command"):
        require(type(value.get(key, "")) is str, f"the {key} of {where} must be text")


def number(value: Any, where: str, most: int | None = None) -> Fraction:
    """Return the exact value of a decimal or a fraction, which must lie between 0 and `most`."""
    where = f"{where} is {shown(value)}"
    require(isinstance(value, str), f"{where}, not a number")
    require(len(value) <= MAX_CHARACTERS, f"{where}, longer than {MAX_CHARACTERS} characters")
    form = re.fullmatch(r"-?\d+(?:/0*[1-9]\d*|(?:\.\d+)?(?:[eE]([-+]?\d+))?)", value, re.ASCII)
    if form is None:
        raise Rejected(f"{where}, not a number")
    require(abs(int(form[1] or 0)) <= MAX_EXPONENT, f"{where}, its exponent beyond {MAX_EXPONENT}")
    result = Fraction(value)
    require(result >= 0, f"{where}, below 0")
    require(most is None or result <= most, f"{where}, above {most}")
    return result


def read_instance(value: Any, most: int) -> tuple[Weights, Arrivals]:
    fields(value, "the instance (independent rewards only)", "resources arrivals", "format note")
    resources, listed = value["resources"], value["arrivals"]
    require(isinstance(resources, dict), "resources must be an object of weights")
    require(isinstance(listed, list), "arrivals must be a list")
    size = len(resources) + len(listed)
    require(size <= most, f"too large: {size} vertices, the limit is {most}")
    weights = [number(r, f"the weight of {shown(name)}") for name, r in resources.items()]
    index = {name: i for i, name in enumerate(resources)}
    arrivals: Arrivals = [{} for _ in listed]
    for t, edges in enumerate(listed):
        require(isinstance(edges, dict), f"arrival {t + 1} must be an object of probabilities")
        for name, text in edges.items():
            require(name in index, f"arrival {t + 1} names the unknown resource {shown(name)}")
            if p := number(text, f"the probability of {shown(name)} at arrival {t + 1}", most=1):
                arrivals[t][index[name]] = p
    return weights, arrivals


# 2. Rounding, exp and log. An integer k "in units" stands for k / ONE.

BITS = 48
ONE = 1 << BITS


def divide(a: int | Fraction, b: int | Fraction, up: bool) -> int:
    return -(-a // b) if up else a // b


def top(up: bool) -> Fraction:
    """Return a bound on 1 - 1/e, the largest g: its series alternates, so partial sums bound it."""
    terms = (Fraction((-1) ** (k + 1), factorial(k)) for k in range(1, 22 if up else 21))
    return Fraction(divide(sum(terms) * ONE, 1, up), ONE)


TOP_LOW, TOP_HIGH = top(up=False), top(up=True)
ODD = lcm(*range(1, 32, 2))


def below(x: Fraction, up: bool) -> int:
    """Return a bound in units on P(g <= x) = min(1, -log(1 - x)), for g = 1 - e^(y - 1)."""
    if x >= TOP_HIGH:
        return ONE
    a = divide(x.numerator * ONE, x.denominator, up)
    b = 2 * ONE - a  # -log(1 - x) = 2 (z + z^3/3 + z^5/5 + ...) for z = a/b < 1/2
    total, power = 0, a
    for k in range(1, 32, 2):
        last = ODD // k * power
        total, power = total * (b * b) + last, power * (a * a)
    tail = last if up else 0  # each term is under a quarter of the one before
    return min(ONE, divide(2 * ONE * (total + tail), ODD * b**31, up))


def decimal(x: Fraction) -> str:
    """Return x >= 0 to seven places, rounded up; for messages only."""
    return "{}.{:07}".format(*divmod(divide(x * 10**7, 1, up=True), 10**7))


# 3. Exact values and the refutations


def opt(weights: Weights, arrivals: Arrivals) -> Fraction:
    """Return the value of the best adaptive policy, which takes the arrivals in any order."""

    @cache
    def value(left: frozenset[int], free: frozenset[int]) -> Fraction:
        choices = (
            p * (weights[i] + value(left - {t}, free - {i})) + (1 - p) * value(left - {t}, free)
            for t in left
            for i, p in arrivals[t].items()
            if i in free
        )
        return max(choices, default=Fraction(0))

    return value(frozenset(range(len(arrivals))), frozenset(range(len(weights))))


def balance(weights: Weights, arrivals: Arrivals) -> Fraction:
    """Return the value of matching to the available neighbour whose failed p sum to the least."""

    def value(t: int, failed: dict[int, Fraction]) -> Fraction:
        if t == len(arrivals):
            return Fraction(0)
        if not (neighbours := failed.keys() & arrivals[t].keys()):
            return value(t + 1, failed)
        i = min(neighbours, key=lambda j: (failed[j], j))
        p = arrivals[t][i]
        success = weights[i] + value(t + 1, {j: failed[j] for j in failed if j != i})
        return p * success + (1 - p) * value(t + 1, {**failed, i: failed[i] + p})

    return value(0, dict.fromkeys(range(len(weights)), Fraction(0)))


def confirm(certificate: Any, key: str, truth: Fraction) -> None:
    stated = certificate[key]
    require(number(stated, key) == truth, f"{key} is about {decimal(truth)}, not exactly {stated}")


def refute_thinning(certificate: Any, name: str, value: Callable[..., Fraction]) -> str:
    fields(certificate, "the certificate", "format kind claim instance original reduced", NOTES)
    weights, arrivals = read_instance(certificate["instance"], MAX_SMALL)
    chances = {p for edges in arrivals for p in edges.values()}
    require(len(chances) == 1, "Lemma 3.1 needs edges that all have the same probability")
    p, original, reduced = chances.pop(), value(weights, arrivals), Fraction(0)
    for bits in product((False, True), repeat=len(arrivals)):
        kept = [dict.fromkeys(edges, Fraction(1)) for t, edges in enumerate(arrivals) if bits[t]]
        reduced += prod(p if bit else 1 - p for bit in bits) * value(weights, kept)
    confirm(certificate, "original", original)
    confirm(certificate, "reduced", reduced)
    require(original != reduced, "the two sides are equal, which refutes nothing")
    return (
        f"The reduction of Lemma 3.1 does not preserve the value of {name}: on this instance, with "
        f"p = {p} on every edge, it earns {original}, but {reduced} on average when each arrival "
        "is kept with probability p and its edges are made sure."
    )


def refute_budgets(certificate: Any) -> str:
    fields(certificate, "the certificate", "format kind claim instance total", NOTES)
    weights, arrivals = read_instance(certificate["instance"], MAX_SMALL)
    total, last = Fraction(1), len(arrivals) + 1
    for i in range(len(weights)):
        chances = {edges[i] for edges in arrivals if i in edges}
        require(len(chances) == 1, "Lemma 3.3 needs edges of one probability at each resource")
        p = chances.pop()
        total *= sum(p * (1 - p) ** (k - 1) for k in range(1, last + 1))
    confirm(certificate, "total", total)
    require(total != 1, "the total is 1, which refutes nothing")
    return (
        f"The law of the budgets in Lemma 3.3, P(k_i = k) = p_i (1 - p_i)^(k - 1) for k = 1..{last}"
        f", is no distribution: on this instance all vectors of budgets have total mass {total}."
    )


# 4. Small general instances. Variable i is g_i; one more, the last, is the constant TOP_HIGH.

Constraint = tuple[int, int, Fraction]  # (i, j, c) says that g_i < c g_j
Cell = tuple[Constraint, ...]
Tree = tuple[tuple[int, Fraction], ...]  # entry i is (j, c): g_i runs from 0 to c g_j, and j > i
DEGREE = 20


def cell_of(constraints: Iterable[Constraint]) -> Cell | None:
    """Return the tightest constraint on each pair of variables, or None if plainly none is met."""
    tightest: dict[tuple[int, int], Fraction] = {}
    for i, j, c in constraints:
        tightest[i, j] = min(c, tightest.get((i, j), c))
        if (j, i) in tightest and c * tightest[j, i] <= 1:
            return None
    return tuple(sorted((i, j, c) for (i, j), c in tightest.items() if i != j))


def tally(terms: dict[Any, Fraction], key: Any, amount: Fraction) -> None:
    if amount:
        terms[key] = terms.get(key, 0) + amount
        require(len(terms) <= MAX_TERMS, f"too large: the seeds need more than {MAX_TERMS} terms")


def rewards_by_cell(weights: Weights, arrivals: Arrivals) -> dict[Cell, Fraction]:
    """Return amounts such that Perturbed Greedy earns the sum of amount * P(cell)."""
    n = len(weights)
    rewards: dict[Cell, Fraction] = {}
    runs = {(frozenset(range(n)), tuple((i, n, Fraction(1)) for i in range(n))): Fraction(1)}
    for edges in arrivals:
        before, runs = runs, {}
        for (free, cell), mass in before.items():
            score = {i: p * weights[i] for i, p in edges.items() if i in free}
            if not score:
                tally(runs, (free, cell), mass)
            for i in score:
                wins = [(j, i, score[i] / score[j]) for j in score if j != i]
                if (part := cell_of([*cell, *wins])) is not None:
                    tally(rewards, part, mass * score[i])
                    tally(runs, (free - {i}, part), mass * edges[i])
                    tally(runs, (free, part), mass * (1 - edges[i]))
    return rewards


def rewards_by_tree(rewards: dict[Cell, Fraction], n: int) -> dict[Tree, Fraction]:
    """Return the same sum over trees: integrate out each g in turn, upper end minus lower end."""
    terms: dict[tuple[Cell, Tree], Fraction] = {(cell, ()): x for cell, x in rewards.items()}
    for v in range(n):
        before, terms = terms, {}
        for (cell, tree), amount in before.items():
            for k, (left, right, factor) in enumerate(cell):
                if amount and v in (left, right):
                    u, s, sign = (right, factor, 1) if v == left else (left, 1 / factor, -1)
                    rest = cell_of(  # the other constraints, at this end: g_v = s g_u
                        (u, j, c / s) if i == v else (i, u, c * s) if j == v else (i, j, c)
                        for i, j, c in cell[:k] + cell[k + 1 :]
                    )
                    if rest is not None:
                        tally(terms, (rest, (*tree, (u, s))), sign * amount)
    return {tree: amount for (_, tree), amount in terms.items() if amount}


def tree_integral(tree: Tree, up: bool) -> int:
    """Return a bound in units on the integral over a tree of a polynomial above the density."""
    ends = {len(tree): TOP_HIGH}
    for i, (j, c) in reversed(list(enumerate(tree))):
        ends[i] = c * ends[j]
    inner: dict[int, list[int]] = defaultdict(lambda: [ONE])  # polynomials in g_i / ends[i]
    for i, (j, _) in enumerate(tree):
        end = divide(ends[i] * ONE, 1, up)
        density = [divide(end ** (k + 1), ONE**k, up) for k in range(DEGREE + 1)]
        density[-1] = divide(density[-1], 1 - TOP_HIGH, up)  # stands for all the higher powers
        integral = [divide(a, k + 1, up) for k, a in enumerate(multiply(density, inner[i], up))]
        inner[j] = multiply(inner[j], [0, *integral], up)
    return sum(inner[len(tree)])


def multiply(first: list[int], second: list[int], up: bool) -> list[int]:
    result = [0] * (len(first) + len(second) - 1)
    for i, a in enumerate(first):
        for j, b in enumerate(second, i):
            result[j] += a * b
    return [divide(c, ONE, up) for c in result]


def general_ratio(weights: Weights, arrivals: Arrivals) -> Fraction:
    """Return an upper bound on ALG / OPT."""
    trees = rewards_by_tree(rewards_by_cell(weights, arrivals), len(weights))
    best = opt(weights, arrivals)
    parts = (x * tree_integral(tree, up=x > 0) for tree, x in trees.items())
    return Fraction(sum(divide(part, best, up=True) for part in parts), ONE)


# 5. The long shot's seed


def mean_loss(losses: list[tuple[Loss, int]], needed: Fraction) -> Fraction:
    """Return a lower bound on the summed means of monotone losses, each given with a call's cost.

    An interval of g counts with the loss at its lower-valued end, so any partition is sound. The
    most wasteful one is halved, until the sum reaches `needed` or is plainly not going to.
    """
    work, limit = max(work for _, work in losses), MAX_WORK // 40
    require(work <= limit, f"too large: one seed takes {shown(work)} steps, the limit is {limit}")
    cached = [cache(loss) for loss, _ in losses]
    heap: list[tuple[int, int, int, int, Fraction, Fraction]] = []
    grid = [TOP_HIGH * j / 8 for j in range(9)]
    new = [(k, a, b) for k in range(len(losses)) for a, b in pairwise(grid)]
    total = waste = spent = 0
    while True:
        for k, a, b in new:
            mass = max(0, below(b, up=False) - below(a, up=True))
            least, most = sorted([mass * cached[k](a), mass * cached[k](b)])
            total, waste, spent = total + least, waste + most - least, spent + losses[k][1]
            heappush(heap, ((least - most) // losses[k][1], least, most, k, a, b))
        hope = total + (waste if len(heap) < 48 else waste * 5 // 8)  # the mean is near half-way
        if not total < needed * ONE**2 <= hope or len(heap) > MAX_SEEDS or spent > MAX_WORK:
            return Fraction(total, ONE**2)
        _, least, most, k, a, b = heappop(heap)
        total, waste = total - least, waste - (most - least)
        new = [(k, a, (a + b) / 2), (k, (a + b) / 2, b)]


# 6. Finite ladders. Stakes and penalties are parts of OPT, in units.

Steps = list[tuple[Fraction, Fraction, int]]  # the long shot's arrivals: bid, probability, stake
Sure = list[tuple[Fraction, int, int]]  # weight, arrivals seen, penalty for staying unmatched


def loss_by_sets(sure: Sure, steps: Steps) -> Loss:
    """Return the stakes lost, by letting each sure resource in turn take the first step it can."""

    @cache
    def lost(taken: int) -> int:  # a set of steps, one bit for each
        total = 0
        for t, (_, q, stake) in reversed(list(enumerate(steps))):
            total = total + stake if taken >> t & 1 else total * (1 - q) // 1
        return total

    def loss(g: Fraction) -> int:
        masses = {0: ONE}
        for weight, _, _ in sorted(sure):
            bars = [bid * g / weight for bid, _, _ in steps]
            table = [(1 << t, below(x, up=False), below(x, up=True)) for t, x in enumerate(bars)]
            after: dict[int, int] = defaultdict(int)
            for taken, mass in masses.items():
                behind = ONE  # P(the resource loses at the free steps so far), rounded down
                for step, low, high in table:
                    if not taken & step:
                        if behind > high:
                            after[taken | step] += mass * (behind - high)
                        behind = low
                after[taken] += mass * behind
            masses = {taken: mass >> BITS for taken, mass in after.items() if mass >> BITS}
        return sum(mass * lost(taken) for taken, mass in masses.items()) >> BITS

    return loss


def loss_by_scores(sure: Sure, steps: Steps) -> Loss:
    """Return the stakes and penalties lost, by placing the sure resources, best score first."""
    kinds, n = Counter(sure), len(sure)
    fails = [  # [s][k] is P(the long shot would fail at k steps from s on), in units
        list(accumulate((1 - q for _, q, _ in steps[s:]), lambda x, y: x * y // 1, initial=ONE))
        for s in range(max(seen for _, seen, _ in sure) + 1)
    ]

    def loss(g: Fraction) -> int:
        bars, tops = [bid * g for bid, _, _ in steps], [w * TOP_LOW for w, _, _ in kinds]
        pieces = []
        for a, b in pairwise(sorted({Fraction(0), *bars, *tops})):
            rates = [(b - a) * ONE // (w - a) if b <= w * TOP_LOW else 0 for w, _, _ in kinds]
            degree = 6 + (2 * n + 10) * max(rates) // (ONE - max(rates))
            pieces.append((sum(bar >= b for bar in bars), rates, degree))

        @cache
        def series(left: tuple[int, ...], used: int, k: int) -> list[int]:
            """Return E[loss; those `left` score below a + u (b - a)] by powers of u, on piece k.

            `used` arrivals are gone. With used = -1 it is the probability alone.
            """
            first, rates, degree = pieces[k]
            if not any(left):
                return [(ONE << n) * (used < 0)] + [0] * degree
            result = [sum(series(left, used, k - 1)) if k else 0] + [0] * degree
            for i, (_, seen, penalty) in enumerate(kinds):
                if left[i] and rates[i]:  # one of this kind has the best score of those left
                    rest = (*left[:i], left[i] - 1, *left[i + 1 :])
                    terms = series(rest, -1, k)
                    if used >= 0:
                        t = max(used, first)
                        now = penalty if t >= seen else steps[t][2] if t < len(steps) else 0
                        free, later = fails[used][t - used], series(rest, t + (t < seen), k)
                        pairs = zip(terms, later, strict=True)
                        terms = [free * ((now * x >> BITS) + y) >> BITS for x, y in pairs]
                    run = 0
                    for d in range(degree):  # times rate / (1 - rate u), then integrated
                        run = (run + terms[d]) * rates[i] >> BITS
                        result[d + 1] += left[i] * run // (d + 1)
            return result

        total = sum(series(tuple(kinds.values()), 0, len(pieces) - 1)) >> n
        series.cache_clear()
        return total

    return loss


def ladder_ratio(weights: Weights, arrivals: Arrivals, bound: Fraction) -> Fraction:
    """Return an upper bound on ALG / OPT for a ladder, refined only until it is at most `bound`."""
    columns = [[edges[i] for edges in arrivals if i in edges] for i in range(len(weights))]
    shot, *others = sorted(range(len(weights)), key=lambda i: len(columns[i]))
    prize, chances, m, n = weights[shot], columns[shot], len(columns[shot]), len(others)
    require(
        all(later.keys() <= earlier.keys() for earlier, later in pairwise(arrivals))
        and chances == sorted(chances, reverse=True)
        and all(min(columns[i]) == 1 and len(columns[i]) > m + j for j, i in enumerate(others)),
        f"too large: more than {MAX_SMALL} vertices, and not a ladder",
    )
    if not others:
        return Fraction(1)
    best = sum(weights) - prize * prod(1 - q for q in chances)
    steps: Steps = []
    fails = Fraction(1)  # P(the long shot would fail at all the later steps)
    for q in reversed(chances):
        steps.insert(0, (prize * q, q, prize * q * fails * ONE // best))
        fails *= 1 - q

    def by_scores(sure: Sure, steps: Steps) -> tuple[Loss, int]:
        sizes = Counter(sure).values()
        work = prod(size + 1 for size in sizes) * (m + 2) * (m + len(sizes)) * (len(sizes) + 1) * 4
        return loss_by_scores(sure, steps), work

    sure = [(weights[i], m, 0) for i in others]
    by_sets = loss_by_sets(sure, steps), (sum(comb(m, k) for k in range(n + 1)) // 6 + 150) * n * m
    losses = [min(by_sets, by_scores(sure, steps), key=lambda pair: pair[1])]
    if len(columns[others[0]]) < m + n:  # a sure resource can stay unmatched
        sure = [(weights[i], len(columns[i]), weights[i] * fails * ONE // best) for i in others]
        losses.append(by_scores(sure, [(bid, Fraction(0), 0) for bid, _, _ in steps]))
    return 1 - mean_loss(losses, 1 - bound)


# 7. Ladder subjects


def read_ladder(certificate: Any) -> tuple[list[tuple[Fraction, int]], Weights, int, Fraction]:
    """Return the pairs (sure weight, how many have it), the bids, a stretch's length, and p."""
    ladder, n = certificate["ladder"], number(certificate["n"], "n")
    fields(ladder, "the ladder", "weights shares bids")
    for key, most in (("weights", 250), ("shares", 250), ("bids", 10_000)):
        fits = isinstance(ladder[key], list) and 0 < len(ladder[key]) <= most
        require(fits, f"{key} must be a list of 1 to {most} numbers")
    weights, shares, bids = (
        [number(x, f"entry {k + 1} of {key}") for k, x in enumerate(ladder[key])]
        for key in ("weights", "shares", "bids")
    )
    p = number(certificate["p"], "p")
    require(len(weights) == len(shares), "weights and shares differ in length")
    require(sum(shares) == 1, "the shares do not sum to 1")
    require(bids == sorted(bids, reverse=True), "the bids must not rise")
    require(p > 0 and p * bids[0] <= 1, "p must be above 0, and p times the first bid at most 1")
    *counts, length = [n * share for share in shares] + [n / len(bids)]
    whole = n > 0 and all(count.denominator == 1 for count in [*counts, length])
    require(whole, "n must be above 0 and make every share and every stretch a whole number")
    sure = [(w, int(count)) for w, count in zip(weights, counts, strict=True) if w and count]
    return sure, bids, int(length), p


def outscoring(sure: list[tuple[Fraction, int]]) -> Callable[[int], int]:
    """Return score -> a lower bound in units on how many sure resources beat it, on average.

    That mean is concave between the scores at which a weight drops out, so chords lie below it.
    """
    kinks = [weight * TOP_LOW // 1 for weight, _ in sure]
    grid = [max(kinks, default=0)]
    while grid[-1] * 64 > min(kinks, default=0):
        grid.append(grid[-1] * 127 // 128)
    require(len(grid) * len(sure) <= 10**6, "too large: too many weights over too wide a range")
    knots = sorted({0, *kinks, *grid})
    table = [0] * len(knots)
    for (weight, count), kink in zip(sure, kinks, strict=True):
        for k in range(knots.index(kink)):
            table[k] += count * (ONE - below(knots[k] / weight, up=True))

    def mean(score: int) -> int:
        if (k := bisect_right(knots, score)) == len(knots):
            return 0
        a, b = knots[k - 1], knots[k]
        return (table[k - 1] * (b - score) + table[k] * (score - a)) // (b - a)

    return mean


def subject_ratio(
    sure: list[tuple[Fraction, int]], bids: Weights, length: int, p: Fraction, bound: Fraction
) -> Fraction:
    """Return an upper bound on ALG / OPT, refined only until it is at most `bound`."""
    positive = [bid for bid in bids if bid] + [weight for weight, _ in sure]
    require(bool(positive), "OPT is 0, so there is no ratio")
    scale, n = ONE / min(positive), length * len(bids)  # makes every weight and bid at least ONE
    sure = [(weight * scale, count) for weight, count in sure]
    high = [divide(bid * scale, 1, up=True) for bid in bids]
    drops = [a - b for a, b in pairwise([*high, 0])]
    base = sum(weight * count for weight, count in sure)
    offered = length * sum(divide(bid * scale, 1, up=False) for bid in bids)
    best = base + offered / (1 + p * offered / scale)
    error = sum(drop * (isqrt(divide(j * n, 4, up=True)) + 1) for j, drop in enumerate(drops, 1))
    ceiling = (base + length * sum(high) + error) / best
    mean = outscoring(sure)

    def loss(g: Fraction) -> int:
        (a, b), used, total = g.as_integer_ratio(), 0, 0
        for bid, drop in zip(high, drops, strict=True):
            used = min(used + length * ONE, mean(divide(bid * a, b, up=True)))
            total += drop * used
        return total // best

    work = len(bids) * (3 + int(base + n * high[0]).bit_length() // 64)
    return ceiling - mean_loss([(loss, work)], ceiling - bound)


# 8. Certificates


def ratio_bound(certificate: Any) -> str:
    subject = "ladder n p" if "ladder" in certificate else "instance"
    fields(certificate, "the certificate", f"format kind bound {subject}", NOTES)
    bound = number(certificate["bound"], "bound")
    if "ladder" in certificate:
        sure, bids, length, p = read_ladder(certificate)
        ratio = subject_ratio(sure, bids, length, p, bound)
        resources, m = length * len(bids) + 1, 2 * length * len(bids)
        name = f"this ladder at n = {resources - 1} and p = {certificate['p']}"
    else:
        weights, arrivals = read_instance(certificate["instance"], MAX_VERTICES)
        resources, m, name = len(weights), len(arrivals), "this instance"
        # A resource with no weight or no edge changes neither ALG nor OPT.
        useful = [i for i, r in enumerate(weights) if r and any(i in edges for edges in arrivals)]
        require(bool(useful), "OPT is 0, so there is no ratio")
        weights = [weights[i] for i in useful]
        arrivals = [{k: edges[i] for k, i in enumerate(useful) if i in edges} for edges in arrivals]
        arrivals = [edges for edges in arrivals if edges]
        if len(weights) + len(arrivals) <= MAX_SMALL:
            ratio = general_ratio(weights, arrivals)
        else:
            ratio = ladder_ratio(weights, arrivals, bound)
    reached = f"stopped at ALG/OPT <= {decimal(ratio)}"
    require(ratio <= bound, f"the bound {certificate['bound']} is not established: {reached}")
    return (
        f"Perturbed Greedy earns at most {certificate['bound']} times OPT, and OPT > 0, on {name} "
        f"({resources} resources, {m} arrivals)."
    ) + (f" That is below 1 - 1/e, with {resources} resources." if bound < TOP_LOW else "")


def check(data: bytes) -> str:
    """Return the statement that a certificate establishes, or raise Rejected with the reason."""
    certificate = parse(data)
    keys = f"bound instance ladder n p claim original reduced total {NOTES}"
    fields(certificate, "the certificate", "format kind", keys)
    match certificate["kind"], certificate.get("claim"):
        case "ratio-bound", _:
            return ratio_bound(certificate)
        case "refutation", "lemma-3.1-for-opt":
            return refute_thinning(certificate, "OPT", opt)
        case "refutation", "lemma-3.1-for-balance":
            return refute_thinning(certificate, "Balance", balance)
        case "refutation", "lemma-3.3-last-budget":
            return refute_budgets(certificate)
        case "refutation", claim:
            raise Rejected(f"the claim {shown(claim)} is not one that format 1 can refute")
        case kind, _:
            raise Rejected(f"the kind {shown(kind)} is not one of format 1")


def main(names: list[str]) -> int:
    folder = Path(__file__).parent / "certificates"
    paths = [Path(name) for name in names] or sorted(folder.glob("*.json"))
    if not paths:
        print(f"REJECTED: no certificates in {str(folder)!a}")
    accepted = 0
    for path in paths:
        try:
            with path.open("rb") as file:
                print(f"accepted {str(path)!a}: {check(file.read(MAX_BYTES + 1))}", flush=True)
            accepted += 1
        except (Rejected, OSError) as reason:
            print(f"REJECTED {str(path)!a}: {getattr(reason, 'strerror', reason)}", flush=True)
    return 0 if 0 < accepted == len(paths) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

"""Check matchproof certificates: python3 check.py [FILE...]

Prints the statement that each certificate establishes, or the reason why it is rejected, and exits
with 0 only if all are accepted. With no file it checks those in certificates/ beside this file.
It uses integers and fractions alone. The manual's certificates.md has the format, and
notes/certificates.md has the arguments, in sections numbered like the ones here.

To trust one certificate, read `check` at the end, then section 1, then only what its row names:

  refutation                    3  `refute_thinning` with `opt` or `balance`; or `refute_budgets`
  ratio-bound with a `ladder`   8  `ratio_bound`;  7  `subject_ratio`;  5  `mean_loss`;  2
  ratio-bound, to 12 vertices   8  `ratio_bound`;  4  `general_ratio`;  3  `opt`;  2
  any other ratio-bound         8  `ratio_bound`;  6  `ladder_ratio`;  5  `mean_loss`;  2
  online-bound                  9  `online_bound`, `best_online`, and its benchmark: `lp_value`,
                                   `omniscient`, or  3  `opt`
  guarantee                    10  `guarantee`;  2
"""

import sys

# The file keeps to the syntax of Python 3.6, so as to get this far. Still older versions stop at
# the f-string, and quote its line.
if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit(f"check.py needs Python 3.11 or later; this is {sys.version.split()[0]}.")

import json
import re
from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from functools import cache, reduce
from heapq import heappop, heappush
from itertools import accumulate, pairwise, product
from math import comb, isqrt, lcm, prod
from pathlib import Path
from typing import Any, NamedTuple

NOTES = "note command"  # optional in every certificate, and never evidence
MAX_BYTES, MAX_DEPTH, MAX_CHARACTERS, MAX_EXPONENT = 2**20, 8, 120, 120
MAX_VERTICES, MAX_SMALL, MAX_TERMS, MAX_SEEDS, MAX_WORK = 300, 12, 8000, 4096, 2 * 10**8
MAX_LONG, MAX_ENTRIES, MAX_FAMILIES, MAX_STEPS = 4000, 200_000, 50_000, 4 * 10**6  # online-bound
MAX_PIECES, MAX_RANGES = 1000, 400  # of a perturbation, and of the scores in a ladder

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
        as_text: dict[str, Any] = {f"parse_{k}": Numeral for k in ("int", "float", "constant")}
        return json.loads(data.decode("utf-8-sig"), object_pairs_hook=unique, **as_text)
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


def number(value: Any, where: str, most: int | None = None, long: bool = False) -> Fraction:
    """Return the exact value of a decimal or a fraction, which must lie between 0 and `most`."""
    where, length = f"{where} is {shown(value)}", MAX_LONG if long else MAX_CHARACTERS
    require(isinstance(value, str), f"{where}, not a number")
    require(len(value) <= length, f"{where}, longer than {length} characters")
    form = re.fullmatch(r"-?\d+(?:/0*[1-9]\d*|(?:\.\d+)?(?:[eE]([-+]?\d+))?)", value, re.ASCII)
    if form is None:
        raise Rejected(f"{where}, not a number")
    require(abs(int(form[1] or 0)) <= MAX_EXPONENT, f"{where}, its exponent beyond {MAX_EXPONENT}")
    result = Fraction(value)
    require(result >= 0, f"{where}, below 0")
    require(most is None or result <= most, f"{where}, above {most}")
    return result


def numbers(listed: Any, key: str, least: int, most: int) -> list[Fraction]:
    fits = isinstance(listed, list) and least <= len(listed) <= most
    require(fits, f"{key} must be a list of {least} to {most} numbers")
    return [number(x, f"entry {k} of {key}") for k, x in enumerate(listed, 1)]


def read_resources(resources: Any) -> tuple[Weights, dict[str, int]]:
    """Return the weights, and each name's place among them."""
    require(isinstance(resources, dict), "resources must be an object of weights")
    weights = [number(r, f"the weight of {shown(name)}") for name, r in resources.items()]
    return weights, {name: i for i, name in enumerate(resources)}


def read_rows(listed: Any, index: dict[str, int], of: str = "", shares: bool = False) -> Arrivals:
    """Return each arrival's probabilities above 0, or its shares, by resource."""
    key, one, many = "arrivals", "probability", "probabilities"
    if shares:
        key, one, many = "shares", "share", "shares"
    require(isinstance(listed, list), f"{key}{of} must be a list")
    rows: Arrivals = [{} for _ in listed]
    for t, row in enumerate(listed):
        where = f"arrival {t + 1}{of}"
        require(isinstance(row, dict), f"{where} must be an object of {many}")
        for name, text in row.items():
            require(name in index, f"{where} names the unknown resource {shown(name)}")
            x = number(text, f"the {one} of {shown(name)} at {where}", most=1, long=shares)
            if x:
                rows[t][index[name]] = x
    return rows


def read_instance(value: Any, most: int) -> tuple[Weights, Arrivals]:
    fields(value, "the instance (independent rewards only)", "resources arrivals", "format note")
    weights, index = read_resources(value["resources"])
    arrivals = read_rows(value["arrivals"], index)
    size = len(weights) + len(arrivals)
    require(size <= most, f"too large: {size} vertices, the limit is {most}")
    return weights, arrivals


# 2. Rounding, exp, log and perturbations. An integer k "in units" stands for k / ONE.

BITS = 48
ONE = 1 << BITS
ODD = lcm(*range(1, 32, 2))


def divide(a: int | Fraction, b: int | Fraction, up: bool) -> int:
    return -(-a // b) if up else a // b


def one_minus_exp(x: Fraction, up: bool) -> Fraction:
    """Return a bound on 1 - e^(-x) for x >= 0, from the series of e^x in units of 1 / ONE^2."""
    total = term = unit = ONE**2
    k, (a, b) = 0, x.as_integer_ratio()
    while term > 1:
        k += 1
        term = divide(term * a, k * b, up)
        total += term
    rest = term if up else 0  # by now each term is under half of the one before
    return Fraction(divide((total + rest - unit) * unit, total + rest, up), unit)


def minus_log(a: int, up: bool) -> int:
    """Return a bound on -log(1 - x), for x = a / ONE up to 1/2, in units."""
    b = 2 * ONE - a  # -log(1 - x) = 2 (z + z^3/3 + z^5/5 + ...) for z = a/b <= 1/3
    total, power = 0, a
    for k in range(1, 32, 2):
        last = ODD // k * power
        total, power = total * (b * b) + last, power * (a * a)
    tail = last if up else 0  # each term is under a ninth of the one before
    return divide(2 * ONE * (total + tail), ODD * b**31, up)


LOG_2 = {up: minus_log(ONE // 2, up) for up in (False, True)}


class Piece(NamedTuple):
    """A range of y of at least this length, from `start` or before, where low <= g <= high."""

    start: Fraction
    length: Fraction
    low: Fraction
    high: Fraction


class Perturbation:
    """A g that has `steps`, or else the curve 1 - e^(beta (y - 1)), which is 1 - y for beta = 0."""

    def __init__(self, beta: Fraction = Fraction(0), steps: Iterable[Piece] = ()) -> None:
        self.beta, self.steps = beta, list(steps)
        self.top_low, self.top_high = self.at(Fraction(0), up=False), self.at(Fraction(0), up=True)

    def at(self, y: Fraction, up: bool) -> Fraction:
        """Return a bound on a curve's g(y)."""
        return one_minus_exp(self.beta * (1 - y), up) if self.beta else 1 - y

    def below(self, x: Fraction, up: bool) -> int:
        """Return a bound in units on P(g < x)."""
        if self.steps:
            side = sum(step.length for step in self.steps if (step.low >= x) == up)
            return divide((1 - side if up else side) * ONE, 1, up)
        if x >= self.top_high:
            return ONE
        if not self.beta:
            return divide(x * ONE, 1, up)
        whole, rest = x.denominator, x.denominator - x.numerator  # it is -log(rest / whole) / beta
        halvings = (whole // rest).bit_length() - 1
        log = minus_log(divide((whole - (rest << halvings)) * ONE, whole, up), up)
        return min(ONE, divide(halvings * LOG_2[up] + log, self.beta, up))

    def density(self, x: Fraction, y: Fraction) -> tuple[int, int]:
        """Return h and a in units: at g = x + u (y - x), u has density at least h / (1 - a u)."""
        if y > self.top_low:
            return 0, 0
        rate = (y - x) * ONE / (1 - x if self.beta else 1)
        return (rate // self.beta, rate // 1) if self.beta else (rate // 1, 0)

    def bends(self, ratio: Fraction) -> list[Fraction]:
        """Return where to cut a steep curve's values, which crowd near 1. Any cuts are sound."""
        cuts = (1 - ratio**k / 3 for k in range(int(self.beta / (1 - ratio))))
        return [x for x in cuts if x < self.top_low]

    def require_order(self, worths: Iterable[Fraction]) -> None:
        """Reject unless the steps' `low` ranks all scores, worth times g, as g does, ties too."""
        if any(step.low != step.high for step in self.steps):
            ends = sorted((w * s.low, w * s.high, s) for w in set(worths) if w for s in self.steps)
            apart = all(a[2] is b[2] or a[1] < b[0] for a, b in pairwise(ends))
            require(apart, "two scores are too close to tell which is the higher")


def squares() -> list[Piece]:
    """Return the first steps of Squares: Gamma^(2^k) high and long, where these sum to 1."""
    unit, powers = Fraction(1, 10**18), [2**k for k in range(7)]
    past = bisect_right(range(10**18), 1, key=lambda a: sum((a * unit) ** k for k in powers))
    lows, highs = ([(a * unit) ** k for k in powers[:-1]] for a in (past - 2, past))
    return list(map(Piece, accumulate(highs, initial=Fraction(0)), lows, lows, highs))


def read_perturbation(text: Any) -> Perturbation:
    form, _, rest = text.partition(":") if type(text) is str else ("", "", "")
    if text in ("linear", "squares"):
        return Perturbation(steps=squares() if text == "squares" else ())
    if form == "exp":
        beta = number(rest, "the perturbation's BETA", most=20)
        require(beta * 10**6 >= 1, "the perturbation's BETA is below 1e-6")
        return Perturbation(beta)
    require(form == "steps", f"the perturbation {shown(text)} is not a built-in one")
    listed = [step.partition("@") for step in rest.split(",")]
    heights = numbers([height for height, _, _ in listed], "the steps", 1, MAX_PIECES)
    lengths = [length if "@" in rest else f"1/{len(listed)}" for _, _, length in listed]
    sizes = numbers(lengths, "the steps' lengths", 1, MAX_PIECES)
    require(all(sizes) and sum(sizes) == 1, "the steps' lengths must be above 0 and sum to 1")
    require(heights == sorted(heights, reverse=True), "the steps must not rise")
    require(heights[0] > 0, "the perturbation is 0 everywhere")
    starts = accumulate(sizes, initial=Fraction(0))
    return Perturbation(steps=map(Piece, starts, sizes, heights, heights))


PAPER = Perturbation(Fraction(1))
TOP_LOW, TOP_HIGH = PAPER.top_low, PAPER.top_high  # bounds on 1 - 1/e, the paper's largest g


def decimal(x: Fraction) -> str:
    """Return x >= 0 to seven places, rounded up; for messages only."""
    return "{}.{:07}".format(*divmod(divide(x * 10**7, 1, up=True), 10**7))


# 3. Exact values and the refutations


def opt(
    weights: Weights, arrivals: Arrivals, counted: Callable[[Fraction], Fraction] = lambda x: x
) -> Fraction:
    """Return the value of the best adaptive policy, which takes the arrivals in any order."""

    @cache
    def value(left: int, free: int) -> Fraction:  # sets of arrivals and resources, a bit for each
        best = counted(Fraction(0))
        for t, edges in enumerate(arrivals):
            for i, p in edges.items() if left & 1 << t else ():
                if free & 1 << i:
                    success = weights[i] + value(left - (1 << t), free - (1 << i))
                    failure = value(left - (1 << t), free)
                    best = max(best, counted(failure + p * (success - failure)))
        return best

    result = value((1 << len(arrivals)) - 1, (1 << len(weights)) - 1)
    value.cache_clear()
    return result


def balance(weights: Weights, arrivals: Arrivals) -> Fraction:
    """Return the value of matching to the available neighbour whose failed p sum to the least."""

    def value(t: int, failed: dict[int, Fraction]) -> Fraction:
        if t == len(arrivals):
            return Fraction(0)
        neighbours = failed.keys() & arrivals[t].keys()
        if not neighbours:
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


# 4. Small instances with the paper's g. Variable i is g_i; one more, the last, is TOP_HIGH.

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
                part = cell_of([*cell, *wins])
                if part is not None:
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


def mean_loss(g: Perturbation, losses: list[tuple[Loss, int]], needed: Fraction) -> Fraction:
    """Return a lower bound on the summed means of monotone losses, each given with a call's cost.

    An interval of g counts with the loss at its lower-valued end, so any partition is sound. The
    most wasteful one is halved, until the sum reaches `needed` or is plainly not going to.
    """
    work, limit = max(work for _, work in losses), MAX_WORK // max(40, len(g.steps))
    require(work <= limit, f"too large: one seed takes {shown(work)} steps, the limit is {limit}")
    if g.steps:
        return sum(s.length * loss(s.low) for s in g.steps for loss, _ in losses) / Fraction(ONE)
    cached = [cache(loss) for loss, _ in losses]
    heap: list[tuple[int, int, int, int, Fraction, Fraction]] = []
    grid = sorted({*(g.top_high * j / 8 for j in range(9)), *g.bends(Fraction(1, 3))})
    new = [(k, a, b) for k in range(len(losses)) for a, b in pairwise(grid)]
    total = waste = spent = 0
    while True:
        for k, a, b in new:
            mass = max(0, g.below(b, up=False) - g.below(a, up=True))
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

Opening = list[tuple[Fraction, Fraction, int]]  # the long shot's arrivals: bid, probability, stake
Sure = tuple[Fraction, int, int, int]  # weight, arrivals seen, penalty if unmatched, place in ties
Range = tuple[int, list[tuple[int, int]], int]  # bids above it, each kind's density, degree


def loss_by_sets(g: Perturbation, sure: list[Sure], opening: Opening) -> Loss:
    """Return the stakes lost, by letting each sure resource in turn take the first that it can."""

    @cache
    def lost(taken: int) -> int:  # a set of opening arrivals, one bit for each
        total = 0
        for t, (_, q, stake) in reversed(list(enumerate(opening))):
            total = total + stake if taken >> t & 1 else total * (1 - q) // 1
        return total

    def loss(seed: Fraction) -> int:
        masses = {0: ONE}
        for weight, *_ in sorted(sure):
            bars = [bid * seed / weight for bid, _, _ in opening]
            table = [(1 << t, g.below(x, False), g.below(x, True)) for t, x in enumerate(bars)]
            after: dict[int, int] = defaultdict(int)
            for taken, mass in masses.items():
                behind = ONE  # P(the resource loses at the free arrivals so far), rounded down
                for arrival, low, high in table:
                    if not taken & arrival:
                        if behind > high:
                            after[taken | arrival] += mass * (behind - high)
                        behind = low
                after[taken] += mass * behind
            masses = {taken: mass >> BITS for taken, mass in after.items() if mass >> BITS}
        return sum(mass * lost(taken) for taken, mass in masses.items()) >> BITS

    return loss


def score_ranges(g: Perturbation, kinds: Counter[Sure], bars: Weights) -> Iterator[Range]:
    """Yield ranges of scores that no bar divides, from the lowest up.

    Along a range u runs from 0 to 1, and a kind with the pair (h, a) has density h / (1 - a u).
    On steps a range is one score of one kind, and u breaks the ties within that kind.
    """
    if g.steps:
        atoms = [(kind[0] * s.low, -kind[3], kind, s.length) for kind in kinds for s in g.steps]
        for score, _, kind, mass in sorted(atoms):
            densities = [(mass * ONE // 1 if other == kind else 0, 0) for other in kinds]
            yield sum(bar > score for bar in bars), densities, kinds[kind]
        return
    ends = [w * x for w, *_ in kinds for x in (*g.bends(Fraction(1, 3)), g.top_low)]
    for a, b in pairwise(sorted({Fraction(0), *bars, *ends})):
        densities = [g.density(a / w, b / w) for w, *_ in kinds]
        most = min(max(map(max, densities)), 2 * ONE // 3)
        degree = 6 + (2 * kinds.total() + 10) * most // (ONE - most)
        yield sum(bar >= b for bar in bars), densities, degree


def loss_by_scores(g: Perturbation, sure: list[Sure], opening: Opening) -> Loss:
    """Return the stakes and penalties lost, by placing the sure resources, best score first."""
    kinds, n = Counter(sure), len(sure)
    fails = [  # [s][k] is P(the long shot would fail at k arrivals from s on), in units
        list(accumulate((1 - q for _, q, _ in opening[s:]), lambda x, y: x * y // 1, initial=ONE))
        for s in range(max(seen for _, seen, *_ in sure) + 1)
    ]

    def loss(seed: Fraction) -> int:
        ranges = list(score_ranges(g, kinds, [bid * seed for bid, _, _ in opening]))
        require(len(ranges) + n <= MAX_RANGES, f"too large: over {MAX_RANGES} ranges of scores")

        @cache
        def series(left: tuple[int, ...], used: int, k: int) -> list[int]:
            """Return E[loss; those `left` score below the point u of range k] by powers of u.

            `used` arrivals are gone. With used = -1 it is the probability alone.
            """
            first, densities, degree = ranges[k]
            if not any(left):
                return [(ONE << n) * (used < 0)] + [0] * degree
            result = [sum(series(left, used, k - 1)) if k else 0] + [0] * degree
            for i, (_, seen, penalty, _) in enumerate(kinds):
                h, a = densities[i]
                if left[i] and h:  # one of this kind has the best score of those left
                    rest = (*left[:i], left[i] - 1, *left[i + 1 :])
                    terms = series(rest, -1, k)
                    if used >= 0:
                        t = max(used, first)
                        now = penalty if t >= seen else opening[t][2] if t < len(opening) else 0
                        free, later = fails[used][t - used], series(rest, t + (t < seen), k)
                        pairs = zip(terms, later, strict=True)
                        terms = [free * ((now * x >> BITS) + y) >> BITS for x, y in pairs]
                    run = 0
                    for d in range(degree):  # times h / (1 - a u), then integrated
                        run = (run * a + terms[d] * h) >> BITS
                        result[d + 1] += left[i] * run // (d + 1)
            return result

        total = sum(series(tuple(kinds.values()), 0, len(ranges) - 1)) >> n
        series.cache_clear()
        return total

    return loss


def ladder_ratio(g: Perturbation, weights: Weights, arrivals: Arrivals, goal: Fraction) -> Fraction:
    """Return an upper bound on ALG / OPT for a ladder, refined only until it is at most `goal`."""
    columns = [[edges[i] for edges in arrivals if i in edges] for i in range(len(weights))]
    shot, *others = sorted(range(len(weights)), key=lambda i: len(columns[i]))
    prize, chances, m, n = weights[shot], columns[shot], len(columns[shot]), len(others)
    require(
        all(later.keys() <= earlier.keys() for earlier, later in pairwise(arrivals))
        and chances == sorted(chances, reverse=True)
        and all(min(columns[i]) == 1 and len(columns[i]) > m + j for j, i in enumerate(others)),
        f"not a ladder, which it must be past {MAX_SMALL} vertices or with a perturbation",
    )
    if not others:
        return Fraction(1)
    require(not g.steps or shot == n, "with steps the long shot must be listed last, to lose ties")
    g.require_order([*(weights[i] for i in others), *(prize * q for q in chances)])
    best = sum(weights) - prize * prod(1 - q for q in chances)
    opening: Opening = []
    fails = Fraction(1)  # P(the long shot would fail at all the later arrivals)
    for q in reversed(chances):
        opening.insert(0, (prize * q, q, prize * q * fails * ONE // best))
        fails *= 1 - q

    def by_scores(sure: list[Sure], opening: Opening) -> tuple[Loss, int]:
        sizes, cuts = Counter(sure).values(), len(g.bends(Fraction(1, 3))) + 1
        on_steps = len(g.steps) * len(sizes) * (len(sizes) + 4 * max(sizes))
        each = on_steps or (m + cuts * len(sizes)) * (len(sizes) + 1) * 4
        return loss_by_scores(g, sure, opening), prod(size + 1 for size in sizes) * (m + 2) * each

    sure = [(weights[i], m, 0, 0) for i in others]
    sets = sum(comb(m, k) for k in range(n + 1))
    by_sets = loss_by_sets(g, sure, opening), (sets // 6 + 150 + 20 * len(g.steps)) * n * m
    losses = [min(by_sets, by_scores(sure, opening), key=lambda pair: pair[1])]
    if len(columns[others[0]]) < m + n:  # a sure resource can stay unmatched
        penalties = {i: weights[i] * fails * ONE // best for i in others}
        sure = [(weights[i], len(columns[i]), penalties[i], i if g.steps else 0) for i in others]
        losses.append(by_scores(sure, [(bid, Fraction(0), 0) for bid, _, _ in opening]))
    return 1 - mean_loss(g, losses, 1 - goal)


# 7. Ladder subjects

Subject = tuple[list[tuple[Fraction, int]], Weights, int, Fraction]


def read_ladder(certificate: Any) -> Subject:
    """Return the pairs (sure weight, how many have it), the bids, a stretch's length, and p."""
    ladder, n = certificate["ladder"], number(certificate["n"], "n")
    fields(ladder, "the ladder", "weights shares bids")
    weights, shares = (numbers(ladder[key], key, 1, 250) for key in ("weights", "shares"))
    bids = numbers(ladder["bids"], "bids", 1, 10_000)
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


def outscoring(g: Perturbation, sure: list[tuple[Fraction, int]]) -> Callable[[Any], int]:
    """Return score -> a lower bound in units on how many sure resources reach it, on average.

    For a curve that mean is concave until the next weight drops out, so chords lie below it.
    """
    if g.steps:
        require(len(g.steps) * len(sure) <= 10**5, "too large: too many weights for these steps")
        atoms = sorted((w * s.low, n * s.length * ONE // 1) for w, n in sure for s in g.steps)
        before = list(accumulate((mass for _, mass in atoms), initial=0))
        return lambda score: before[-1] - before[bisect_left(atoms, score, key=lambda a: a[0])]
    kinks = [weight * g.top_low // 1 for weight, _ in sure]
    grid = [max(kinks, default=0)]
    while grid[-1] * 64 > min(kinks, default=0):
        grid.append(grid[-1] * 127 // 128)
    grid += [weight * x // 1 for x in g.bends(Fraction(15, 16)) for weight, _ in sure]
    require(len(grid) * len(sure) <= 10**6, "too large: too many weights over too wide a range")
    knots = sorted({0, *kinks, *grid})
    table = [0] * len(knots)
    for (weight, count), kink in zip(sure, kinks, strict=True):
        for k in range(knots.index(kink)):
            table[k] += count * (ONE - g.below(knots[k] / weight, up=True))

    def mean(score: int) -> int:
        k = bisect_right(knots, score)
        if k == len(knots):
            return 0
        a, b = knots[k - 1], knots[k]
        return (table[k - 1] * (b - score) + table[k] * (score - a)) // (b - a)

    return mean


def subject_ratio(g: Perturbation, subject: Subject, goal: Fraction) -> Fraction:
    """Return an upper bound on ALG / OPT, refined only until it is at most `goal`."""
    sure, bids, length, p = subject
    positive = [bid for bid in bids if bid] + [weight for weight, _ in sure]
    require(bool(positive), "OPT is 0, so there is no ratio")
    g.require_order(positive)
    scale, n = ONE / min(positive), length * len(bids)  # makes every weight and bid at least ONE
    sure = [(weight * scale, count) for weight, count in sure]
    high = [divide(bid * scale, 1, up=True) for bid in bids]
    drops = [a - b for a, b in pairwise([*high, 0])]
    base = sum(weight * count for weight, count in sure)
    offered = length * sum(divide(bid * scale, 1, up=False) for bid in bids)
    best = base + offered / (1 + p * offered / scale)
    error = sum(drop * (isqrt(divide(j * n, 4, up=True)) + 1) for j, drop in enumerate(drops, 1))
    ceiling = (base + length * sum(high) + error) / best
    mean = outscoring(g, sure)

    def loss(seed: Fraction) -> int:
        (a, b), used, total = seed.as_integer_ratio(), 0, 0
        for bid, rounded, drop in zip(bids, high, drops, strict=True):
            score = bid * scale * seed if g.steps else divide(rounded * a, b, up=True)
            used = min(used + length * ONE, mean(score))
            total += drop * used
        return total // best

    work = len(bids) * ((100 if g.steps else 3) + int(base + n * high[0]).bit_length() // 64)
    return ceiling - mean_loss(g, [(loss, work)], ceiling - goal)


# 8. Bounds on Perturbed Greedy's ratio


def described(sure: list[tuple[Fraction, int]], bids: Weights, n: int) -> str:
    """Return a sentence that tells a ladder from others; for messages only."""
    weights = sorted({weight for weight, _ in sure}, reverse=True) or [Fraction(0)]
    text = " ".join([*(f"{w}:{Fraction(count, n)}" for w, count in sorted(sure)), *map(str, bids)])

    def outline(name: str, values: Weights, mean: Fraction) -> str:
        a, b, c = (decimal(x).rstrip("0").rstrip(".") for x in (values[0], values[-1], mean))
        many = f"{len(values)} {name}s from {a} to {b}"
        return (many if len(values) > 1 else f"the {name} {a}") + f" (mean {c})" * (c != a)

    heavy = Fraction(sum(w * count * ONE // n for w, count in sure), ONE)
    high = Fraction(sum(bid * ONE // len(bids) for bid in bids), ONE)
    return (
        f" The ladder has {outline('sure weight', weights, heavy)} and {outline('bid', bids, high)}"
        f"; its checksum is {int.from_bytes(text.encode(), 'big') % 999_999_999_989}."
    )


def ratio_bound(certificate: Any) -> str:
    subject = "ladder n p" if "ladder" in certificate else "instance"
    fields(certificate, "the certificate", f"format kind bound {subject}", f"perturbation {NOTES}")
    bound, text = number(certificate["bound"], "bound"), certificate.get("perturbation", "exp:1")
    g = read_perturbation(text)
    if "ladder" in certificate:
        sure, bids, length, _ = ladder = read_ladder(certificate)
        ratio = subject_ratio(g, ladder, bound)
        resources, m = length * len(bids) + 1, 2 * length * len(bids)
        name = f"this ladder at n = {resources - 1} and p = {certificate['p']}"
        details = described(sure, bids, resources - 1)
    else:
        weights, arrivals = read_instance(certificate["instance"], MAX_VERTICES)
        resources, m, name, details = len(weights), len(arrivals), "this instance", ""
        require(all(weights) or all(s.low for s in g.steps), "a weight of 0 ties with a step of 0")
        # Otherwise a resource with no weight or no edge changes neither ALG nor OPT.
        useful = [i for i, r in enumerate(weights) if r and any(i in edges for edges in arrivals)]
        require(bool(useful), "OPT is 0, so there is no ratio")
        weights = [weights[i] for i in useful]
        arrivals = [{k: edges[i] for k, i in enumerate(useful) if i in edges} for edges in arrivals]
        arrivals = [edges for edges in arrivals if edges]
        if g.beta == 1 and len(weights) + len(arrivals) <= MAX_SMALL:
            ratio = general_ratio(weights, arrivals)
        else:
            ratio = ladder_ratio(g, weights, arrivals, bound)
    reached = f"stopped at ALG/OPT <= {decimal(ratio)}"
    require(ratio <= bound, f"the bound {certificate['bound']} is not established: {reached}")
    algorithm = "Perturbed Greedy" + f" with the perturbation {text}" * (g.beta != 1)
    return (
        f"{algorithm} earns at most {certificate['bound']} times OPT, and OPT > 0, on {name} "
        f"({resources} resources, {m} arrivals).{details}"
    ) + (f" That is below 1 - 1/e, with {resources} resources." if bound < TOP_LOW else "")


# 9. Bounds for every online algorithm

BENCHMARKS = {
    "opt": "OPT",
    "opt-in-order": "OPT in order",
    "omniscient": "the omniscient optimum",
    "lp": "the LP",
}
Roles = tuple[int, ...]  # a multiset of roles, sorted


class Meter:
    """Counts steps, and rejects the certificate past MAX_STEPS. It changes no value."""

    steps = 0

    def spend(self, steps: int) -> None:
        self.steps += steps
        if self.steps > MAX_STEPS:
            raise Rejected(f"too large: the check takes more than {MAX_STEPS} steps")

    def counted(self, x: Fraction) -> Fraction:
        """Return x, having spent a step on it, or more if it is long."""
        a, b = x.numerator.bit_length(), x.denominator.bit_length()
        self.spend((1 + a // 2048) * (1 + b // 1024))
        return x

    def total(self, terms: Iterable[Fraction]) -> Fraction:
        return reduce(lambda x, y: self.counted(x + y), terms, Fraction(0))


def best_online(
    weights: Weights, groups: list[int], instances: list[tuple[int, Arrivals]], meter: Meter
) -> Fraction:
    """Return the most that an online algorithm earns, summed over instances with given masses.

    Resources with the same entry in `groups` are shuffled. A resource's role is its group and its
    probabilities so far. Prefixes with the same multiset of roles are alike, and are taken as one.
    """
    numbered: dict[tuple[int, Fraction], int] = {}  # (role before an arrival, p) -> role after it
    r = dict(enumerate(weights))  # role -> weight
    mass: dict[Roles, int] = defaultdict(int)
    parent: dict[Roles, Roles] = {}  # a prefix -> the same without its last arrival
    for chance, arrivals in instances:
        roles = groups
        for edges in arrivals:
            before = tuple(sorted(roles))
            keys = [(k, edges.get(i, Fraction(0))) for i, k in enumerate(roles)]
            roles = [numbered.setdefault(key, len(groups) + len(numbered)) for key in keys]
            h = tuple(sorted(roles))
            mass[h], parent[h] = mass[h] + chance, before
    was, p = {}, {}  # role -> the role one arrival earlier, and the probability at that arrival
    for key, k in numbered.items():
        was[k], p[k] = key
        r[k] = r[was[k]]
    live: dict[Roles, set[int]] = defaultdict(set)  # the roles that have an edge after a prefix
    for h in reversed(parent):  # each prefix after all that extend it
        live[parent[h]] |= {was[k] for k in h if p[k] or k in live[h]}

    def ways(whole: Roles, part: Roles) -> int:
        return prod(comb(whole.count(k), count) for k, count in Counter(part).items())

    values: dict[Roles, dict[Roles, Fraction]] = defaultdict(lambda: defaultdict(Fraction))

    def value(h: Roles, free: Iterable[int]) -> Fraction:  # W(h, S)
        return values[h][tuple(k for k in free if k in live[h])]

    for h, before in reversed(parent.items()):
        sizes = Counter(k for k in h if was[k] in live[before])
        meter.spend(prod(size + 1 for size in sizes.values()) * (3 + len(h) // 4))
        for parts in product(*([(k,) * c for c in range(size + 1)] for k, size in sizes.items())):
            free = sum(parts, ())
            best = failure = value(h, free)  # passing the arrival by
            for j, k in enumerate(free):
                if p[k] and k not in free[:j]:
                    success = mass[h] * r[k] + value(h, free[:j] + free[j + 1 :])
                    best = max(best, meter.counted(failure + p[k] * (success - failure)))
            earlier = tuple(sorted(was[k] for k in free))
            likelihood = Fraction(ways(h, free), ways(before, earlier))
            values[before][earlier] = meter.counted(values[before][earlier] + likelihood * best)
        del values[h]
    return value(tuple(sorted(groups)), sorted(groups))


def omniscient(weights: Weights, arrivals: Arrivals, meter: Meter) -> Fraction:
    """Return the mean weight of the heaviest matching among the edges that succeed.

    A set of resources has a bit for each resource, and a family of sets has a bit for each set.
    """
    n = len(weights)
    require(n <= MAX_SMALL, f"too large: omniscient takes at most {MAX_SMALL} resources")
    sets = range(1 << n)
    meter.spend(n << n)
    lacking = [sum(1 << s for s in sets if not s & 1 << i) for i in range(n)]
    law, whole = {1: 1}, 1  # family -> its probability times `whole`; at first, the empty set alone
    for edges in arrivals:
        whole *= prod(p.denominator for p in edges.values())
        before, law = law, defaultdict(int)
        for family, mass in before.items():
            outcomes = {family: mass}
            for i, p in edges.items():
                gained = (family & lacking[i]) << (1 << i)  # M + i, for each M without i
                so_far, outcomes = outcomes, defaultdict(int)
                for grown, part in so_far.items():
                    outcomes[grown | gained] += part * p.numerator
                    outcomes[grown] += part * (p.denominator - p.numerator)
            meter.spend((1 + len(outcomes) * len(edges) // 16) * (1 + whole.bit_length() // 512))
            for grown, part in outcomes.items():
                if part:
                    law[grown] += part
            require(len(law) <= MAX_FAMILIES, f"too large: more than {MAX_FAMILIES} families")
    meter.spend(len(law) * (1 + len(sets) // 64))
    worth = {s: sum(r for i, r in enumerate(weights) if s & 1 << i) for s in sets}
    heaviest = sorted(sets, key=worth.__getitem__, reverse=True)
    best = {family: next(s for s in heaviest if family & 1 << s) for family in law}
    return meter.total(Fraction(mass, whole) * worth[best[f]] for f, mass in law.items())


def lp_value(
    weights: Weights, names: list[str], arrivals: Arrivals, x: Arrivals, of: str, meter: Meter
) -> Fraction:
    """Return the LP's objective at the shares x, which must be feasible."""
    require(len(x) == len(arrivals), f"the shares and the arrivals{of} differ in length")
    loads: dict[int, Fraction] = defaultdict(Fraction)
    for t, (edges, row) in enumerate(zip(arrivals, x, strict=True), 1):
        require(meter.total(row.values()) <= 1, f"the shares of arrival {t}{of} sum to more than 1")
        for i, share in row.items():
            loads[i] = meter.counted(loads[i] + edges.get(i, 0) * share)
    for i, load in loads.items():
        require(load <= 1, f"p times the share sums to more than 1 at {shown(names[i])}{of}")
    return meter.total(weights[i] * load for i, load in loads.items())


def read_groups(shuffled: Any, weights: Weights, index: dict[str, int]) -> list[int]:
    """Return for each resource the first of those with which it is shuffled, or itself."""
    fits = isinstance(shuffled, list) and all(isinstance(names, list) for names in shuffled)
    require(fits, "shuffled must be a list of lists of names")
    first: dict[int, int] = {}
    for names in shuffled:
        for name in names:
            where = f"shuffled has {shown(name)}"
            require(type(name) is str and name in index, f"{where}, not the name of a resource")
            i, j = index[name], index[names[0]]
            require(i not in first, f"{where} twice")
            require(weights[i] == weights[j], f"{where} with {shown(names[0])}, of another weight")
            first[i] = j
    return [first.get(i, i) for i in range(len(weights))]


def online_bound(certificate: Any) -> str:
    required = "format kind bound benchmark resources instances"
    fields(certificate, "the certificate", required, f"shuffled {NOTES}")
    bound = number(certificate["bound"], "bound", long=True)
    benchmark, listed = certificate["benchmark"], certificate["instances"]
    known = isinstance(benchmark, str) and benchmark in BENCHMARKS
    require(known, f"the benchmark {shown(benchmark)} is not one of {', '.join(BENCHMARKS)}")
    weights, index = read_resources(certificate["resources"])
    n, name, meter = len(weights), BENCHMARKS[benchmark], Meter()
    require(0 < n <= MAX_VERTICES, f"there must be 1 to {MAX_VERTICES} resources")
    groups = read_groups(certificate.get("shuffled", []), weights, index)
    require(isinstance(listed, list) and bool(listed), "instances must be a list of one or more")

    drawn, whole = [], 1  # chances are counted in parts of `whole`, which cancels in the ratio
    for k, entry in enumerate(listed, 1):
        fields(entry, f"instance {k}", "chance arrivals" + " shares" * (benchmark == "lp"))
        chance = number(entry["chance"], f"the chance of instance {k}", most=1, long=True)
        drawn.append((chance, read_rows(entry["arrivals"], index, f" of instance {k}")))
        whole = lcm(whole, chance.denominator)
        require(whole.bit_length() <= 4 * MAX_LONG, "too large: the chances' common denominator")
    instances = [(int(chance * whole), arrivals) for chance, arrivals in drawn]
    require(sum(mass for mass, _ in instances) == whole, "the chances do not sum to 1")
    lengths = [len(arrivals) for _, arrivals in instances]
    require(n * sum(lengths) <= MAX_ENTRIES, f"too large: resources times arrivals > {MAX_ENTRIES}")

    def offline(k: int, arrivals: Arrivals) -> Fraction:
        if benchmark == "lp":
            shares = read_rows(listed[k - 1]["shares"], index, f" of instance {k}", shares=True)
            return lp_value(weights, list(index), arrivals, shares, f" of instance {k}", meter)
        arrivals = [edges for edges in arrivals if edges]
        if benchmark == "omniscient":
            return omniscient(weights, arrivals, meter)
        if benchmark == "opt-in-order":
            return best_online(weights, list(range(n)), [(1, arrivals)], meter)
        meter.spend(1 << len(arrivals))  # as many states at least; this keeps the recursion shallow
        return opt(weights, arrivals, meter.counted)

    mean = meter.total(mass * offline(k, each) for k, (mass, each) in enumerate(instances, 1))
    require(mean > 0, f"the value found for {name} is 0, so there is no ratio")
    ratio, stated = best_online(weights, groups, instances, meter) / mean, certificate["bound"]
    reached = f"about {decimal(ratio)}" if ratio <= 1 else "more than 1"
    reason = f"the best online algorithm earns {reached} times the value found for {name}"
    require(ratio <= bound, f"the bound {shown(Numeral(stated))} is not established: {reason}")
    return (
        f"No online algorithm earns more than {stated} times {name}, whose mean is above 0, on "
        f"this distribution (resources: {n}; instances listed: {len(listed)}"
        f"{', shuffled' * (len(set(groups)) < n)}; most arrivals: {max(lengths)})."
    )


# 10. Both ends of a competitive ratio

Averaged = tuple[Piece, Fraction, Fraction]  # a piece, and bounds on the mean of g over it


def read_pieces(g: Perturbation, cuts: Any) -> Iterator[Averaged]:
    """Yield disjoint pieces of g: its steps, or the parts of a curve between the cuts."""
    yield from ((step, step.low, step.high) for step in g.steps)
    ends = [] if g.steps else [Fraction(0), *numbers(cuts, "cuts", 0, MAX_PIECES), Fraction(1)]
    for a, b in pairwise(ends):
        require(a < b <= 1, "the cuts must rise, and lie strictly between 0 and 1")
        piece = Piece(a, b - a, g.at(b, up=False), g.at(a, up=True))
        yield piece, (g.at(a, up=False) + piece.low) / 2, g.at((a + b) / 2, up=True)  # g is concave


def mean_gain(gain: Callable[[Fraction], Fraction], piece: Piece, *means: Fraction) -> Fraction:
    """Return a lower bound on the mean of a concave gain(g) over a piece, from its chord."""
    left = gain(piece.low)
    if piece.low == piece.high:
        return left
    slope = (gain(piece.high) - left) / (piece.high - piece.low)
    return Fraction(min(left + slope * (mean - piece.low) for mean in means) * ONE // 1, ONE)


def guarantee(certificate: Any) -> str:
    g = read_perturbation(certificate.get("perturbation"))
    required = "format kind perturbation benchmark scale lower upper" + " cuts" * (not g.steps)
    fields(certificate, "the certificate", required, NOTES)
    benchmark, meter = certificate["benchmark"], Meter()
    require(benchmark in ("opt", "lp"), f"the benchmark {shown(benchmark)} is not opt or lp")
    scale, lower, upper = (number(certificate[key], key) for key in ("scale", "lower", "upper"))
    require(scale > 0 and 0 < upper < 1, "scale must be above 0, and upper between 0 and 1")
    pieces = list(read_pieces(g, certificate.get("cuts")))
    require(scale * pieces[0][0].high <= 1, "scale times g(0) is not shown to be at most 1")

    def gain(height: Fraction) -> Fraction:  # heights and tau are as in g, before scaling
        w = 1 - tau / height
        return min(1 - scale * height, one_minus_exp(w, up=False) if benchmark == "lp" else w)

    for tau in sorted({Fraction(0), *(piece.low for piece, _, _ in pieces)}):
        gains = (p.length * mean_gain(gain, p, a, b) for p, a, b in pieces if p.low > tau)
        holds = scale * tau >= lower or scale * tau + meter.total(gains) >= lower
        require(holds, f"the lower end is not established at tau = {decimal(scale * tau)}")

    begun = [(piece, most) for piece, _, most in pieces if piece.start <= upper]
    if all(piece.high for piece, _ in begun):  # else g(upper) = 0, which is enough
        mean = meter.total(piece.length * least for piece, least, _ in pieces)
        inverse = meter.total(  # of 1/g up to `upper`; on a whole piece, by Jensen's inequality
            length / most if start + length <= upper else (upper - start) / high
            for (start, length, _, high), most in begun
        )
        require(mean * inverse >= 1 - upper, "the upper end is not established by the ladders")
    theorem = "the theorems guarantee" + "-lp" * (benchmark == "lp")
    return (
        f"Perturbed Greedy with the perturbation {certificate['perturbation']} has a competitive "
        f"ratio against {BENCHMARKS[benchmark]} of at least {certificate['lower']} and "
        f"at most {certificate['upper']}: the hypotheses of {theorem} and ladder-bound hold."
    )


# Where every check starts


def check(data: bytes) -> str:
    """Return the statement that a certificate establishes, or raise Rejected with the reason."""
    certificate = parse(data)
    keys = "bound instance ladder n p claim original reduced total benchmark resources instances"
    keys += " shuffled perturbation scale cuts lower upper"
    fields(certificate, "the certificate", "format kind", f"{keys} {NOTES}")
    kind, claim = certificate["kind"], certificate.get("claim")
    kinds = {"ratio-bound": ratio_bound, "online-bound": online_bound, "guarantee": guarantee}
    if isinstance(kind, str) and kind in kinds:
        return kinds[kind](certificate)
    require(kind == "refutation", f"the kind {shown(kind)} is not one of format 1")
    if claim == "lemma-3.1-for-opt":
        return refute_thinning(certificate, "OPT", opt)
    if claim == "lemma-3.1-for-balance":
        return refute_thinning(certificate, "Balance", balance)
    if claim == "lemma-3.3-last-budget":
        return refute_budgets(certificate)
    raise Rejected(f"the claim {shown(claim)} is not one that format 1 can refute")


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

"""The limit of any algorithm or benchmark that has a method, and of their ratio."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from flint import fmpq

from matchproof.algorithms import Algorithm
from matchproof.algorithms.description import INVERSE
from matchproof.base.enclosure import DEFAULT_WIDTH, Enclosure
from matchproof.base.formatting import Format
from matchproof.base.numbers import ONE, ZERO
from matchproof.base.shown import Shown
from matchproof.engine import orders
from matchproof.engine.choice.for_algorithms import require_exact
from matchproof.engine.choice.for_benchmarks import BENCHMARKS, Benchmark
from matchproof.engine.graph import components
from matchproof.engine.limits import Guard
from matchproof.engine.options import DEFAULTS, Options
from matchproof.engine.values import Target
from matchproof.engine.vanishing import balance, bounds, exponentials, scores
from matchproof.engine.vanishing.exponentials import Limit
from matchproof.errors import NotApplicable
from matchproof.model import AnyInstance, Instance
from matchproof.model.classes import setting_text

_LONGEST_SHOWN = 400
_INSTEAD = "use fewer resources"


@dataclass(frozen=True, repr=False)
class VanishingEvaluation(Shown):
    """The limits of an algorithm's value, a benchmark's and their ratio; None where there is none.

    Each is an enclosure. For OPT, and so for the ratio, that is only a pair of bounds.
    """

    limits: dict[str, Limit]
    names: tuple[str, str]
    """Of the algorithm and the benchmark."""

    @property
    def algorithm(self) -> Enclosure:
        return self.limits["algorithm"].enclosure

    @property
    def benchmark(self) -> Enclosure | None:
        return self.limits["benchmark"].enclosure if "benchmark" in self.limits else None

    @property
    def ratio(self) -> Enclosure | None:
        return self.limits["ratio"].enclosure if "ratio" in self.limits else None

    @property
    def closed_forms(self) -> dict[str, Any]:
        """A sympy expression, or None, for "algorithm", "benchmark" and "ratio"."""
        found = dict.fromkeys(["algorithm", "benchmark", "ratio"])
        return found | {key: limit.closed_form for key, limit in self.limits.items()}

    def as_json(self) -> dict[str, object]:
        """Return the object that ``--json`` prints."""
        found: dict[str, object] = dict.fromkeys(["algorithm", "benchmark", "ratio"])
        for key, limit in self.limits.items():
            is_bounds = limit.enclosure.method == bounds.METHOD
            found[key] = {
                **limit.enclosure.as_json(),
                "closed_form": limit.text,
                "bounds": is_bounds,
            }
        return found | {"vanishing": True}

    def rows(self) -> list[tuple[str, str]]:
        """Return a table of what is shown and its value, with each closed form in a row below."""
        rows = []
        for name, limit in zip([*self.names, "ratio"], self.limits.values(), strict=False):
            value, text = limit.enclosure, limit.text
            if value.method == bounds.METHOD:
                rows.append((name, f"{_as_bounds(value)}  (bounds)"))
                continue
            rows.append((name, value.with_decimal() + f"  ({value.method})" * (name != "ratio")))
            if text is not None and not value.is_exact:
                too_long = f"a sum of {len(limit.terms or ()):,} exponentials, given by --json"
                rows.append(("", f"= {text if len(text) <= _LONGEST_SHOWN else too_long}"))
        if "benchmark" in self.limits and "ratio" not in self.limits:
            rows.append(("ratio", "undefined, as the benchmark is 0"))
        return rows

    def __repr__(self) -> str:
        rows = self.rows()
        width = max(len(name) for name, _ in rows)
        return "\n".join(f"{name:{width}}  {text}" for name, text in rows)


def _as_bounds(value: Enclosure) -> str:
    digits = Format.of(".7g").digits
    return f"at least {digits(value.lo, fmpq.floor)} and at most {digits(value.hi, fmpq.ceil)}"


def _require_a_limit(nu: AnyInstance, options: Options) -> None:
    nu.with_numbers("the vanishing limit")
    if not isinstance(nu, Instance) or nu.law is not None:
        raise NotApplicable(
            f"the vanishing limit is defined for independent rewards, not for {setting_text(nu)}"
        )
    if options.shuffled:
        raise NotApplicable(
            "the vanishing limit keeps the parts of each arrival in a row, so it takes no random "
            "`order`"
        )


def limit(target: Target, nu: AnyInstance, options: Options = DEFAULTS) -> Limit:
    """Return the limit of an algorithm's value or a benchmark's; for OPT, bounds on it.

    >>> from matchproof import Instance
    >>> from matchproof.algorithms import GREEDY
    >>> limit(GREEDY, Instance({"a": 1, "b": 1}, [{"a": 1, "b": 1}])).text
    '2 - 3*exp(-1)'
    """
    _require_a_limit(nu, options)
    guard = Guard(f"the limit of {target.name}", nu, options.max_seconds, _INSTEAD)
    parts = [orders.part(nu, *vertices) for vertices in components(nu.edges)]
    width = options.width or DEFAULT_WIDTH
    share = width / 2 / max(1, len(parts))
    if isinstance(target, Benchmark):
        return _benchmark(target, nu, parts, options.max_seconds, guard)
    require_exact(target)
    if target.is_score and target.discount is None:
        return scores.mixture([(ONE, scores.limit(u, target, share, guard)) for u in parts], width)
    if target.discount == INVERSE and target.g is None and not target.offers_used_up:
        worths = ({str(p * nu.r[i]) for i, p in row.items()} for row in nu.edges)
        is_level = target.worth is None and all(len(x) <= 1 and "0" not in x for x in worths)
        if target.worth == 1 or is_level:
            found = [(ONE, balance.limit(u, target.name, share, guard)) for u in parts]
            return scores.mixture(found, width)
    kind = "a score with a discount" if target.is_score else "a function that chooses"
    raise NotApplicable(
        f"the vanishing limit is known for Balance and for scores without a discount, and "
        f"{target.name} is {kind}; split each arrival by hand, and evaluate or `estimate` that"
    )


def _benchmark(
    benchmark: Benchmark,
    nu: AnyInstance,
    parts: list[AnyInstance],
    max_seconds: float,
    guard: Guard,
) -> Limit:
    if benchmark.is_relaxation:  # splitting an arrival leaves the LP as it is
        value = benchmark.plan(nu, max_seconds).run()
        return Limit(value, {Fraction(0): value.lo} if value.lo else {})
    if not benchmark.is_policy:
        served = [b.name for b in BENCHMARKS.values() if b.is_policy or b.is_relaxation]
        raise NotApplicable(
            f"the benchmark {benchmark.name} has no method for the vanishing limit; choose "
            f"{', '.join(served)}"
        )
    found = [bounds.limit(u, not benchmark.ignores_order, guard) for u in parts if any(u.r)]
    if not found:
        return Limit(Enclosure.of(0, "no edges"), {})
    return Limit(sum(found, Enclosure.of(0)).by(bounds.METHOD))


def evaluate(
    nu: AnyInstance, algorithm: Algorithm, benchmark: Benchmark | None, options: Options = DEFAULTS
) -> VanishingEvaluation:
    """Return both limits and their ratio. Each limit may take ``max_seconds``."""
    width = options.width or DEFAULT_WIDTH
    if benchmark is None:
        earned = limit(algorithm, nu, options)
        return VanishingEvaluation({"algorithm": earned}, (algorithm.name, ""))
    best = limit(benchmark, nu, options)
    low, high = best.enclosure.lo, best.enclosure.hi
    earned = limit(algorithm, nu, options._replace(width=width * min(ONE, low or ONE) / 2))
    if best.terms is None:  # the algorithm is a policy too
        low = max(low, earned.enclosure.lo)
        best = Limit(Enclosure(low, high, bounds.METHOD))
    found = {"algorithm": earned, "benchmark": best}
    if high and best.terms is None:
        most = min(ONE, earned.enclosure.hi / low) if low else ONE
        ratio = Enclosure(max(ZERO, earned.enclosure.lo) / high, most, bounds.METHOD)
        found["ratio"] = Limit(ratio.rounded(width))
    elif high and earned.terms is not None:
        terms = exponentials.combined([(1 / high, earned.terms)])
        found["ratio"] = Limit.of(terms, width, earned.enclosure.method)
    elif high:
        ratio = (earned.enclosure / high).rounded(width / 2)
        found["ratio"] = Limit(ratio.by(earned.enclosure.method))
    return VanishingEvaluation(found, (algorithm.name, benchmark.name))

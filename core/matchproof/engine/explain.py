"""Why a value is what it is: the chance of each match, and OPT's policy."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from flint import fmpq

from matchproof.algorithms import Algorithm
from matchproof.base.enclosure import DEFAULT_WIDTH, Enclosure
from matchproof.base.numbers import ONE, ZERO, rational, to_sympy
from matchproof.base.shown import Shown
from matchproof.engine import orders
from matchproof.engine.choice.for_algorithms import require_exact
from matchproof.engine.definitions.paths import PolicyMove, Position, moves, sample_paths
from matchproof.engine.graph import components, graph_of
from matchproof.engine.limits import Guard
from matchproof.engine.messages.plans import METHOD, Messages
from matchproof.engine.options import DEFAULTS, Options
from matchproof.engine.scores import Scores
from matchproof.engine.seeds import cells, integrals
from matchproof.errors import TooLarge, quoted
from matchproof.model import AnyInstance, Instance

MOST_VERTICES = 10
"""Resources and arrivals together. Past this an explanation is too long to read."""


def require_small(nu: AnyInstance, detail: str = "") -> None:
    """Refuse an instance that is too large to explain."""
    if nu.n + nu.m > MOST_VERTICES:
        raise TooLarge(
            f"an explanation needs at most {MOST_VERTICES} resources and arrivals together"
            f"{detail}, and this instance has {nu.n + nu.m:,}; explain a part of it, or ask for "
            "the value alone"
        )


def match_chances(
    nu: AnyInstance, algorithm: Algorithm, options: Options = DEFAULTS
) -> dict[tuple[int, str], Enclosure]:
    """Return the chance of each match, by the arrival's number as given and the resource's name."""
    require_exact(algorithm)
    guard = Guard(
        f"explaining {algorithm.name}", nu, options.max_seconds, "ask for the value alone"
    )
    shuffled, width = options.shuffled, options.width or DEFAULT_WIDTH
    edges = [(t, i) for t, row in enumerate(nu.edges) for i in row]
    may_serve = nu.n + nu.m > MOST_VERTICES and algorithm.is_score and not shuffled
    if may_serve and (chances := _by_messages(nu, algorithm, width, guard)) is not None:
        never = Enclosure.of(0, METHOD)  # an arrival that cannot succeed shows no edge
        return {(t + 1, nu.names[i]): chances.get((t, i), never) for t, i in edges}
    require_small(nu, ", unless it is of a score without a discount on a graph with few cycles")
    kinds = orders.alike(nu) if shuffled else [[t] for t in range(nu.m)]
    like, count = {t: kind for kind in kinds for t in kind}, orders.count(kinds) if shuffled else 1
    guard.require(count * nu.m * 2e-5)

    def run(seeds: Sequence[Any]) -> dict[tuple[int, int], fmpq]:
        tried = dict.fromkeys(edges, ZERO)
        for came in orders.arrangements(kinds) if shuffled else [list(range(nu.m))]:
            for path in sample_paths(orders.part(nu, range(nu.n), came), algorithm, seeds):
                guard.watch("sample paths")
                for time, i, _, _ in path.matches:
                    tried[came[time], i] += path.chance
        # Arrivals that are alike have stood in one order only, and share their chances.
        return {
            (t, i): sum(tried[s, i] for s in like[t]) / fmpq(count * len(like[t])) for t, i in edges
        }

    if (beta := algorithm.beta) is not None:
        found = list(cells.explore(nu.n, run))
        columns = ([(cell, by[edge]) for cell, by in found] for edge in edges)
        means = [integrals.expectation(column, width, guard.watch, beta) for column in columns]
    else:
        g = algorithm.g and algorithm.g.in_steps(width / 4 / (1 + nu.n))
        runs = [(run(seeds), q) for seeds, q in (g.every_choice(nu.n) if g else [((), ONE)])]
        means = [Enclosure.of(sum((by[e] * q for by, q in runs), ZERO)) for e in edges]
        if g is not algorithm.g:  # Squares was cut short, which matters where the seeds do
            every = list(cells.for_every_seed(algorithm, nu.n, run))
            means = [
                mean if all(by[e] == mean.lo for by in every) else _widened(mean, width / 4)
                for e, mean in zip(edges, means, strict=True)
            ]
    return {(t + 1, nu.names[i]): mean for (t, i), mean in zip(edges, means, strict=True)}


def _by_messages(
    nu: AnyInstance, algorithm: Algorithm, width: fmpq, guard: Guard
) -> dict[tuple[int, int], Enclosure] | None:
    """Return the chance of each match by position, or None if messages do not serve."""
    slack, g = width / 4, algorithm.g
    cut = replace(algorithm, perturbation=g and g.in_steps(slack / (1 + nu.n)))
    parts = []
    for resources, arrivals in components(nu.marginals):
        scores = Scores(graph_of(orders.part(nu, resources, arrivals), guard), cut)
        if (messages := Messages.of(scores, guard, successes=False)) is None:
            return None
        parts.append((resources, arrivals, messages))
    guard.require_at_least(sum([messages.seconds(slack) for _, _, messages in parts]))
    return {
        (arrivals[t], resources[i]): (
            _widened(chance, slack) if g and g.is_squares else chance.rounded(slack)
        ).by(METHOD)
        for resources, arrivals, messages in parts
        for (t, i), chance in messages.chances(slack).items()
    }


def _widened(chance: Enclosure, slack: fmpq) -> Enclosure:
    return Enclosure(max(chance.lo - slack, ZERO), min(chance.hi + slack, ONE)).rounded(slack)


@dataclass(frozen=True, repr=False)
class Policy(Shown):
    """A best next match and what follows each of its outcomes. None means: stop, or impossible."""

    arrival: int
    resource: str
    probability: Any
    """The chance of success, given the outcomes so far."""
    value: Any
    """The expected reward from here on."""
    on_success: Policy | None
    on_failure: Policy | None

    def as_json(self) -> dict[str, object]:
        """Return the tree as ``--json`` prints it."""
        return {
            "arrival": self.arrival,
            "resource": self.resource,
            "probability": str(rational(self.probability)),
            "value": str(rational(self.value)),
            "on_success": self.on_success and self.on_success.as_json(),
            "on_failure": self.on_failure and self.on_failure.as_json(),
        }

    def _lines(self, lead: str, indent: str) -> Iterator[str]:
        yield (
            f"{lead}match arrival {self.arrival} to {quoted(self.resource)} "
            f"(p = {Enclosure.of(self.probability)}; worth {Enclosure.of(self.value)})"
        )
        branches = [("success", self.on_success), ("failure", self.on_failure)]
        shown = [(label, policy) for label, policy in branches if policy]
        for k, (label, policy) in enumerate(shown, 1):
            fork, rail = ("└─", "   ") if k == len(shown) else ("├─", "│  ")
            yield from policy._lines(f"{indent}{fork} {label}: ", indent + rail)

    def __repr__(self) -> str:
        return "\n".join(self._lines("", ""))


def opt_policy(nu: AnyInstance, *, in_order: bool = False) -> Policy | None:
    """Return a best policy, or None if nothing can be earned."""
    require_small(nu, " to show a policy, which the benchmark `none` leaves out")
    in_order = in_order or not isinstance(nu, Instance)  # no outcome is random: order is idle

    def given(position: Position) -> Position:
        total = position.chance
        return position._replace(mass=tuple((s, q / total) for s, q in position.mass))

    @cache
    def best(position: Position) -> tuple[fmpq, PolicyMove | None]:
        found: tuple[fmpq, PolicyMove | None] = ZERO, None
        for move in moves(nu, position, in_order=in_order):
            parts = (at.chance * (reward + best(given(at))[0]) for _, reward, at in move.results)
            can_succeed = any(success for success, _, _ in move.results)
            # A match that must fail earns nothing and shows nothing.
            if can_succeed and (worth := sum(parts, ZERO)) > found[0]:
                found = worth, move
        return found

    def tree(position: Position | None) -> Policy | None:
        worth, move = (ZERO, None) if position is None else best(given(position))
        if move is None:
            return None
        after = {success: at for success, _, at in move.results}
        p, then = after[True].chance, (tree(after[True]), tree(after.get(False)))
        return Policy(
            move.arrival + 1, nu.names[move.resource], to_sympy(p), to_sympy(worth), *then
        )

    return tree(Position.first(nu))

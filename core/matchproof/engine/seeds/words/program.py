"""The program over cells and budgets of `perturbed`, with all of an arrival's states in arrays."""

from collections.abc import Sequence
from math import ceil

import numpy as np
from flint import fmpq

from matchproof.base.enclosure import Enclosure
from matchproof.engine.graph import Graph
from matchproof.engine.lattice import Table
from matchproof.engine.limits import Guard
from matchproof.engine.seeds.logarithms import Logarithms
from matchproof.engine.seeds.runs import NOBODY, BudgetState, first_states, turns
from matchproof.engine.seeds.words import cells, forests, series
from matchproof.engine.seeds.words.cells import NONE
from matchproof.engine.seeds.words.forests import BATCH, merged

_CELL_SECONDS = 1e-5
"""The least that integrating costs for each cell."""


def value(
    graph: Graph, logs: Logarithms, width: fmpq, guard: Guard, beta: fmpq
) -> Enclosure | None:
    """Return the expected reward, or None if words cannot reach the width or it may be rational."""
    denominator = graph.scale() * sum(graph.law.values()) * graph.unit
    given = series.constants(graph.n, beta, logs.scale)
    room = (width - 2 * logs.error) * denominator
    total, count, done, orders_only = Enclosure.of(0), 0, 0.0, True
    batches = forests.batches(*_earned(graph, logs.rows, guard), graph.n, guard.watch)
    start = guard.spent()
    for batch in batches:
        slack = room / ceil(4 / batch.share)
        total += series.weighted_sum(batch.forests, batch.weights, slack, given)
        if total.width >= room:
            return None
        orders_only &= not batch.forests[:, :, 1].any()
        count, done = count + len(batch.weights), done + batch.share
        guard.watch(f"{count:,} integrals")
        guard.require_at_least(start + (guard.spent() - start) / (done + 0.05) / 2)
    total = total / denominator + Enclosure(-logs.error, logs.error)
    return None if orders_only else total.rounded(width - total.width).by("seed cells")


def _earned(graph: Graph, logs: Sequence[dict[int, int]], guard: Guard) -> tuple[Table, Table]:
    """Return cells, and what is earned on each."""
    n, known = graph.n, cells.Catalogue(graph.n**2)
    first = first_states(graph)
    most = sum(first.values()) * graph.capacity
    kind = np.int64 if max(most, *first.values()) < 2**63 else object
    states: dict[BudgetState, int] = {state: k for k, state in enumerate(first)}
    state, mass = np.arange(len(first)), np.array([*first.values()], kind)
    cell = known.numbers(np.where(np.eye(n), 0, NONE)[None]).repeat(len(first))
    earned, sizes = [(cell[:0], mass[:0])], []
    for t, turn in enumerate(turns(graph)):
        # By state and resource. If nobody is chosen, resource 0 stands in with no chance.
        scores, after = np.full((len(states), n), NONE), dict[BudgetState, int]()
        chance, gain = np.zeros((2, *scores.shape), kind)
        won, lost = np.zeros_like(scores), np.zeros(len(states), np.int64)
        for k, (options, outcomes, failure) in enumerate(map(turn, states)):
            lost[k] = after.setdefault(failure, len(after))
            for i in [i for i in options if i in logs[t]] or options[:1] or [NOBODY]:
                scores[k, max(i, 0)] = logs[t].get(i, 0)
                if i != NOBODY:
                    chance[k, i], gain[k, i], success = outcomes[i]
                    won[k, i] = after.setdefault(success, len(after))
            if k % BATCH == 0:
                guard.watch(f"arrival {t + 1:,}, {len(states):,} states")
        found = [(cell[:0], mass[:0])]
        sizes.append(len(cell))
        ahead = guard.states_ahead(sizes, graph.m - t) * (2e-7 + 1e-8 * n * n)
        guard.require_at_least(guard.spent() + ahead + len(earned[0][0]) * _CELL_SECONDS)
        for start in range(0, len(cell), BATCH):
            memory = 3 * known.rows.nbytes + 400 * len(cell) * (1 if kind is np.int64 else 3)
            guard.watch(f"arrival {t + 1:,}, {len(known.rows):,} cells", 0, memory)
            some = slice(start, start + BATCH)
            which, chosen, parts = cells.winners(known.rows[cell[some]], scores[state[some]])
            part, old, whole = known.numbers(parts), state[some][which], mass[some][which]
            share = whole // graph.d[t] * chance[old, chosen]
            earned.append(merged(part, share * gain[old, chosen]))
            if t < graph.m - 1:
                keys = part * len(after) + [won[old, chosen], lost[old]]
                found.append(merged(keys.ravel(), np.concatenate([share, whole - share])))
        keys, mass = merged(*map(np.concatenate, zip(*found, strict=True)))
        (cell, state), states = np.divmod(keys, len(after)), after
        earned = [merged(*map(np.concatenate, zip(*earned, strict=True)))]
    return known.rows[earned[0][0]], earned[0][1]

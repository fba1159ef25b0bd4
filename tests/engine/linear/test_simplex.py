import random
from itertools import combinations

import pytest
from flint import fmpq, fmpq_mat
from hypothesis import given
from hypothesis import strategies as st

from matchproof.engine.linear.floats import Proposer
from matchproof.engine.linear.program import LinearProgram, Solution, is_optimal
from matchproof.engine.linear.simplex import maximise, solve_from

TINY = fmpq(1, 10**30)


def random_program(rng, height, width, sizes=(1, 1, 2, 3)):
    """Degenerate, with both signs; the first row keeps it bounded."""

    def number(*signs):
        return fmpq(rng.choice(sizes)) * rng.choice(signs)

    rows = range(1, height)
    columns = [
        {0: fmpq(1)} | {i: x for i in rows if (x := number(-1, 0, 0, 1))} for _ in range(width)
    ]
    limits = [fmpq(5), *(number(0, 1) for _ in rows)]
    return LinearProgram([number(-1, 0, 1, 1) for _ in columns], columns, limits)


def best_vertex(program):
    gains, columns, limits = program
    rows = range(len(limits))
    every = [*zip(gains, columns, strict=True), *((0, {i: 1}) for i in rows)]
    values = []
    for basis in combinations(every, len(rows)):
        matrix = fmpq_mat([[column.get(i, 0) for _, column in basis] for i in rows])
        if matrix.det() != 0:
            x = matrix.solve(fmpq_mat([[b] for b in limits])).entries()
            if min(x) >= 0:
                values.append(sum(c * part for (c, _), part in zip(basis, x, strict=True)))
    return max(values)


@given(st.integers(), st.sampled_from([(1, 2, 3), (1, 1 + TINY, TINY, 1 / TINY)]))
def test_the_maximum_is_that_of_the_best_vertex(seed, sizes):
    program = random_program(random.Random(seed), 3, 9, sizes)
    assert maximise(program).value == best_vertex(program)


@given(st.integers())
def test_any_first_basis_leads_to_the_same_maximum(seed):
    rng = random.Random(seed)
    program = random_program(rng, 8, 12)
    start = rng.sample(range(20), rng.randint(0, 12))
    assert solve_from(program, start).value == maximise(program).value


def test_floats_that_give_up_change_nothing(monkeypatch):
    program = random_program(random.Random(1), 8, 12)
    expected = maximise(program).value
    monkeypatch.setattr(Proposer, "basis", lambda self: [])
    assert maximise(program).value == expected > 0


@pytest.mark.parametrize(
    ("value", "point", "prices", "optimal"),
    [
        (2, {0: 2}, {0: 1}, True),
        (3, {0: 3}, {1: 1}, False),
        (1, {0: 1}, {0: fmpq(1, 2)}, False),
        (2, {0: 1}, {0: 1}, False),
        (2, {0: 2}, {1: 1}, False),
        (1, {0: 1}, {0: 2, 1: -1}, False),
    ],
)
def test_each_condition_of_optimality_is_checked(value, point, prices, optimal):
    program = LinearProgram([fmpq(1)], [{0: fmpq(1), 1: fmpq(1)}], [fmpq(2), fmpq(3)])
    assert is_optimal(program, Solution(value, point, prices)) == optimal


def test_an_error_in_the_report_stops_the_floats():
    def stop():
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        Proposer(random_program(random.Random(2), 40, 60), stop).basis()

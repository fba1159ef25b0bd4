"""The sweep: one computation, run once for each stretch of p on which it runs alike.

A run stands at a point, or just to the right of one. Each sign that it asks for is answered there,
and the stretch is cut short at the next root of that polynomial. The next run stands at that root.
"""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import lru_cache
from itertools import count
from typing import Any, NamedTuple, TypeVar, cast

from flint import fmpq, fmpq_poly, fmpz_poly

from matchproof.base.in_p.algebraic import (
    END,
    START,
    Algebraic,
    Coefficients,
    coefficients_of,
    rational_between,
    real_roots,
)
from matchproof.errors import NotApplicable, Undecided

T = TypeVar("T")

NEEDS_A_NUMBER = "put a number in for p (eval and reduce take --p, and an instance has .at)"

_SERIALS = count()
"""These tell stretches apart for good, where the `id` of one is given to a later one."""
_PLUS_ONE = fmpz_poly([1, 1])


class Signs(NamedTuple):
    """A polynomial's roots in (0, 1], and its sign before the first and after each."""

    roots: tuple[Algebraic, ...]
    between: tuple[int, ...]


def signs_of(polynomial: fmpq_poly) -> Signs:
    """Return where the polynomial is positive, negative and 0."""
    return _signs(coefficients_of(polynomial))


@lru_cache(maxsize=1 << 16)
def _signs(coefficients: Coefficients) -> Signs:
    lowest = next((c for c in coefficients if c), 0)
    between = [(lowest > 0) - (lowest < 0)]
    # Descartes' rule: the roots in (0, 1) are the positive roots of this one.
    moved = fmpz_poly(list(coefficients[::-1]))(_PLUS_ONE).coeffs()
    if not any(c * lowest < 0 for c in moved):
        at_the_end = lowest != 0 and sum(coefficients) == 0
        return Signs((END,) * at_the_end, tuple(between * (1 + at_the_end)))
    inside = [x for x in real_roots(fmpq_poly(list(coefficients))) if START < x[0] <= END]
    for _, times in inside:
        between.append(between[-1] * (-1) ** times)
    return Signs(tuple(root for root, _ in inside), tuple(between))


class Stretch:
    """The p strictly between ``start`` and ``end``, or the one point where they are equal."""

    __slots__ = ("end", "kept", "serial", "start")

    def __init__(
        self, start: Algebraic, end: Algebraic, kept: dict[Any, Any] | None = None
    ) -> None:
        """``kept`` is what the runs of one sweep leave for each other."""
        self.start, self.end, self.kept = start, end, {} if kept is None else kept
        self.serial = next(_SERIALS)

    @property
    def is_point(self) -> bool:
        return self.start == self.end

    def sample(self) -> fmpq | None:
        """Return a rational p with few digits in it, or None if it has none."""
        if self.is_point:
            return self.start.lo if self.start.is_rational else None
        return rational_between(self.start, self.end)

    def cut(self, end: Algebraic) -> None:
        """End no later than at ``end``, which lies after the start."""
        if end < self.end:
            self.end = end

    def sign(self, polynomial: fmpq_poly) -> int:
        """Return the polynomial's sign, after cutting this so short that it has just one."""
        roots, between = signs_of(polynomial)
        passed = bisect_right(roots, self.start)
        if self.is_point:
            return 0 if passed and roots[passed - 1] == self.start else between[passed]
        if passed < len(roots):
            self.cut(roots[passed])
        return between[passed]

    def __repr__(self) -> str:
        return f"p = {self.start}" if self.is_point else f"{self.start} < p < {self.end}"


_CURRENT: ContextVar[Stretch | None] = ContextVar("stretch", default=None)


def current() -> Stretch | None:
    """Return the stretch of the innermost run, or None outside any."""
    return _CURRENT.get()


def required() -> Stretch:
    """Return the stretch of the innermost run, where there must be one."""
    if (stretch := current()) is None:
        raise NotApplicable(f"a function of p is no number; {NEEDS_A_NUMBER}")
    return stretch


@contextmanager
def standing(stretch: Stretch | None) -> Iterator[None]:
    """Answer signs on ``stretch`` within this block."""
    token = _CURRENT.set(stretch)
    try:
        yield
    finally:
        _CURRENT.reset(token)


def sign(polynomial: fmpq_poly) -> int:
    """Return the sign on the current stretch. Outside a run, it must be the same for every p."""
    if polynomial.degree() <= 0:
        return int(polynomial[0] > 0) - int(polynomial[0] < 0)
    if (stretch := current()) is not None:
        return stretch.sign(polynomial)
    roots, between = signs_of(polynomial)
    if roots:
        raise NotApplicable(f"this compares numbers that depend on p; {NEEDS_A_NUMBER}")
    return between[0]


def sweep(run: Callable[[], T]) -> Iterator[tuple[Stretch, T]]:
    """Yield stretches that partition (0, 1] from the left, with what ``run`` returns on each.

    >>> list(sweep(lambda: sign(fmpq_poly([-1, 2]))))
    [(0 < p < 1/2, -1), (p = 1/2, 0), (1/2 < p < 1, 1), (p = 1, 1)]
    """
    stretch = Stretch(START, END)
    while True:
        with standing(stretch):
            result = run()
        yield stretch, result
        if stretch.start == END:
            return
        stretch = Stretch(stretch.end, END if stretch.is_point else stretch.end, stretch.kept)


def first_failure(test: Callable[[], T]) -> tuple[Algebraic, T] | None:
    """Return a p at which ``test`` is false, with its result there, or None if there is none.

    The p is rational unless every such p is irrational.

    >>> first_failure(lambda: sign(fmpq_poly([-1, 3])) <= 0)
    (1/2, False)
    """

    def attempt() -> T | Undecided:
        try:
            return test()
        except Undecided as error:
            return error

    def passes(result: T | Undecided) -> bool:
        if isinstance(result, Undecided):
            raise result
        return bool(result)

    return cast(tuple[Algebraic, T] | None, failure_among(sweep(attempt), passes))


def failure_among(
    results: Iterable[tuple[Stretch, T]], passes: Callable[[T], bool]
) -> tuple[Algebraic, T] | None:
    """As `first_failure`, for a sweep's results. One that is `Undecided` hides no later failure."""
    irrational, doubt = None, None
    for stretch, result in results:
        try:
            if passes(result):
                continue
        except Undecided as error:
            doubt = doubt or Undecided(f"for {stretch}, {error}")
            continue
        if (p := stretch.sample()) is not None:
            return Algebraic.of(p), result
        irrational = irrational or (stretch.start, result)
    if doubt is not None and irrational is None:
        raise doubt
    return irrational

"""All that the solvers are told about exp: instances of named laws, and certified bounds.

Neither solver is reliable on exp itself, so each exponential is a plain real constant. The
formulas about these constants are made here from their arguments, never typed into an obligation.
"""

from dataclasses import dataclass

_BITS = 128


@dataclass(frozen=True)
class Fact:
    """A textbook property of exp, by name. No solver checks it."""

    name: str
    statement: str


@dataclass(frozen=True)
class Exp:
    """The real constant ``name``, which stands for exp of the SMT-LIB term ``argument``."""

    name: str
    argument: str


@dataclass(frozen=True)
class ExpLaw:
    """A law of exp, at particular arguments."""

    fact: Fact
    exponentials: tuple[Exp, ...]
    formula: str

    @property
    def comment(self) -> str:
        """The words above the formula in a stored file."""
        return f"Law, {self.fact.name}: {self.fact.statement}"


@dataclass(frozen=True)
class ExpBound:
    """``lower`` ≤ exp(``argument``) ≤ ``upper``, all decimals; ``name`` stands for the middle."""

    name: str
    argument: str
    lower: str
    upper: str

    @property
    def exp(self) -> Exp:
        """The exponential that is bounded."""
        return Exp(self.name, _term(self.argument))

    @property
    def exponentials(self) -> tuple[Exp, ...]:
        """The constants in the formula."""
        return (self.exp,)

    @property
    def statement(self) -> str:
        """The bound, for people."""
        return f"{self.lower} ≤ exp({self.argument}) ≤ {self.upper}"

    @property
    def comment(self) -> str:
        """The words above the formula in a stored file."""
        return f"Bound, certified by ball arithmetic on every run: {self.statement}."

    @property
    def formula(self) -> str:
        """The bound, for solvers."""
        return f"(<= {_term(self.lower)} {self.name} {_term(self.upper)})"

    def certified(self) -> bool:
        """Return whether ball arithmetic proves the bound."""
        from flint import arb

        from matchproof.base.enclosure import precision
        from matchproof.base.numbers import rational

        with precision(_BITS):
            decimals = self.lower, self.argument, self.upper
            lower, argument, upper = (arb(rational(x)) for x in decimals)
            # A comparison of balls is true only when it holds for all of their points.
            return bool(lower <= argument.exp() <= upper)


def _term(decimal: str) -> str:
    return f"(- {decimal[1:]})" if decimal.startswith("-") else decimal


def at_zero(a: Exp) -> ExpLaw:
    """Return the law that compares ``a`` with exp(0) = 1."""
    return ExpLaw(
        Fact("exp passes 1 at 0", "exp(a) < 1 when a < 0, and exp(0) = 1."),
        (a,),
        f"(and (=> (< {a.argument} 0) (< {a.name} 1)) (=> (= {a.argument} 0) (= {a.name} 1)))",
    )


def increasing(a: Exp, b: Exp) -> ExpLaw:
    """Return the law that ``a`` and ``b`` compare as their arguments do."""
    return ExpLaw(
        Fact("exp is increasing", "exp(a) and exp(b) compare as a and b do."),
        (a, b),
        f"""(and (= (< {a.argument} {b.argument}) (< {a.name} {b.name}))
            (= (= {a.argument} {b.argument}) (= {a.name} {b.name})))""",
    )


def tangent(a: Exp, b: Exp) -> ExpLaw:
    """Return the law that ``b`` lies above the tangent at ``a``."""
    return ExpLaw(
        Fact("exp is convex", "exp(b) ≥ exp(a)·(1 + b − a)."),
        (a, b),
        f"(>= {b.name} (* {a.name} (+ 1 (- {b.argument} {a.argument}))))",
    )


def at_seed(name: str, seed: str = "") -> Exp:
    """Return ``e.name``, which stands for exp(y − 1) at y = ``seed`` (by default ``name``)."""
    return Exp(f"e.{name}", f"(- {seed or name} 1)")


INVERSE_E = ExpBound("e.0", "-1", "0.367879", "0.367880")

"""What the two ladder searches share: short numbers, and a certificate for a finding."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import ROUND_FLOOR, Context, Decimal
from pathlib import Path
from typing import Any

from flint import fmpq

from matchproof.algorithms.perturbations import Perturbation
from matchproof.base.enclosure import Enclosure
from matchproof.base.numbers import whole_number
from matchproof.errors import BadInput, TooLarge, quoted
from matchproof.formats.certificates import RatioBound, dumps_certificate, load_certificate
from matchproof.model import Instance
from matchproof.model.ladder import Ladder
from matchproof.search.tasks import Finding

_MARGIN = fmpq(15, 10**5)
_MARGIN_ON_STEPS = fmpq(1, 10**5)
"""On steps the checker sums over all seeds, and needs hardly any room."""
_STEEP = 4
_BOUND_UNIT = fmpq(1, 10**4)


@dataclass(frozen=True)
class CertifyingSearch(ABC):
    """The part of a `Search` that judges findings, and writes and reads their certificates."""

    command: str
    g: Perturbation

    @property
    def perturbation(self) -> str | None:
        """The perturbation's name, or None for the paper's, which no file names."""
        return None if self.g.beta == 1 else self.g.name

    def identified(self, **sizes: int) -> dict[str, str | int]:
        """Return the `identity` of a search with these sizes."""
        named = {"perturbation": self.perturbation} if self.perturbation else {}
        return {"search": "ladder", **sizes, **named}

    @property
    @abstractmethod
    def note(self) -> str:
        """The family, in words."""

    @property
    def margin(self) -> fmpq:
        """How far the bound stays above the ratio. Half as far doubles the checker's time."""
        return _MARGIN_ON_STEPS if self.g.beta is None else _MARGIN

    @abstractmethod
    def build(self, subject: Any) -> Instance | Ladder:
        """Return what a finding's numbers describe."""

    @abstractmethod
    def ratio(self, built: Instance | Ladder) -> Enclosure:
        """Return the engine's ALG / OPT; raise `BadInput` for a result of another search."""

    def judge(self, subject: Any) -> Enclosure:
        return self.ratio(self.build(subject))

    def certificate(self, finding: Finding) -> RatioBound:
        """Return a bound of four places, with the room that the checker needs to confirm it."""
        bound = ((finding.ratio.hi + self.margin) / _BOUND_UNIT).ceil() * _BOUND_UNIT
        subject = self.build(finding.subject)
        return RatioBound(subject, bound, self.note, self.command, self.perturbation)

    def file_text(self, finding: Finding) -> str:
        return dumps_certificate(self.certificate(finding))

    def file_ratio(self, path: Path) -> Enclosure:
        stored = load_certificate(path)
        if not isinstance(stored, RatioBound):
            raise BadInput("it is another kind of certificate")
        if stored.perturbation != self.perturbation:
            raise BadInput(f"it is about the perturbation {quoted(stored.perturbation or 'exp:1')}")
        return self.ratio(stored.subject)


def is_like_steps(g: Perturbation) -> bool:
    """Return whether g has steps, or is so steep that many of its seeds all but tie."""
    return g.beta is None or g.beta > _STEEP


def short(numbers: Iterable[float], digits: int) -> list[str]:
    """Return the numbers as decimals with so many significant digits.

    >>> short([1.0, 0.000012345, 2 / 3], 3)
    ['1', '0.0000123', '0.667']
    """
    return [f"{Decimal(f'{x:.{digits}g}'):f}" for x in numbers]


def just_below(numbers: Iterable[float]) -> list[str]:
    """Return short decimals that win no tie which the true numbers would lose.

    >>> just_below([1.0, 2 / 3, 0.0])
    ['0.999999', '0.666666', '0']
    """
    down = Context(prec=6, rounding=ROUND_FLOOR)
    return [f"{down.create_decimal(x * (1 - 1e-12)).normalize():f}" for x in numbers]


def require_within(name: str, value: int, least: int, most: int, advice: str) -> None:
    """Refuse an option that is no whole number, or that would give too large a certificate."""
    if whole_number(name, value, least) > most:
        raise TooLarge(
            f"{name}: {quoted(value)} is past the limit of {most:,} for a certificate that is "
            f"checked in about a minute; {advice}"
        )

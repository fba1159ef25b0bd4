"""The ledger: each claim's status, computed from the evidence that ran."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, replace
from enum import StrEnum
from typing import Any

from matchproof.claims import catalogue
from matchproof.errors import Undecided, printable


class Status(StrEnum):
    """What is known of a claim. The first six are in order of strength."""

    PROVED = "proved"
    ARGUED = "argued"
    CERTIFIED = "certified"
    SYMBOLIC = "symbolic"
    EXHAUSTIVE = "exhaustive"
    SAMPLED = "sampled"
    REFUTED = "refuted"
    UNDECIDED = "undecided"
    FAILED = "failed"


@dataclass(frozen=True)
class Counterexample:
    """A case on which a statement is false."""

    case: str
    """An instance file if `is_instance`, else the parameters."""
    is_instance: bool
    left: str = ""
    relation: str = ""
    right: str = ""

    @property
    def sides(self) -> str:
        """The comparison that is false, if the statement made one."""
        return f"{self.left} {self.relation} {self.right} is false" if self.relation else ""

    def __str__(self) -> str:
        return "\n".join(filter(None, [self.sides, self.case.rstrip()]))


@dataclass(frozen=True)
class Ground:
    """One thing that a proof rests on."""

    kind: str
    """theorem (in Coq), fact (an axiom of it), page, claim, obligation, law (of exp), bound
    (certified by ball arithmetic) or certificate."""
    name: str
    says: str
    grounds: tuple[Ground, ...] = ()

    @staticmethod
    def from_json(data: Mapping[str, Any]) -> Ground:
        return Ground(**{**data, "grounds": tuple(map(Ground.from_json, data["grounds"]))})

    def walk(self) -> Iterable[Ground]:
        """Yield this and everything below it."""
        yield self
        for ground in self.grounds:
            yield from ground.walk()


@dataclass(frozen=True)
class Evidence:
    """The result of one check."""

    status: Status
    passed: bool
    """Whether it came out as it should: a control passes by being refuted."""
    text: str
    checked: int = 0
    counterexample: Counterexample | None = None
    grounds: tuple[Ground, ...] = ()
    is_control: bool = False
    is_related: bool = False
    """It is about another statement, so it can fail the claim but gives it no status."""
    caveat: str = ""
    """A sentence that ends each ledger with this evidence."""

    @property
    def label(self) -> str:
        return "control" if self.is_control else "related" if self.is_related else self.status

    def __str__(self) -> str:
        return self.text if self.counterexample is None else f"{self.text}\n{self.counterexample}"


@dataclass(frozen=True)
class Record:
    """A piece of evidence with its claim. As JSON it travels in pytest's reports."""

    id: str
    statement: str
    evidence: Evidence

    def as_json(self) -> dict[str, Any]:
        data = asdict(self)
        data["evidence"]["status"] = str(self.evidence.status)
        return data

    @staticmethod
    def from_json(data: Mapping[str, Any]) -> Record:
        fields = dict(data["evidence"])
        fields["status"] = Status(fields["status"])
        fields["grounds"] = tuple(map(Ground.from_json, fields["grounds"]))
        if fields["counterexample"] is not None:
            fields["counterexample"] = Counterexample(**fields["counterexample"])
        return Record(data["id"], data["statement"], Evidence(**fields))


@dataclass(frozen=True, repr=False)
class Entry:
    """One line of the ledger."""

    id: str
    statement: str
    evidence: tuple[Evidence, ...]
    controls: tuple[Evidence, ...]

    def __repr__(self) -> str:
        return f"<{printable(self.id)}: {self.status}>"

    def __bool__(self) -> bool:
        return self.passed and self.status is not Status.UNDECIDED

    @property
    def passed(self) -> bool:
        return all(e.passed for e in self.evidence + self.controls)

    @property
    def status(self) -> Status:
        """The strongest evidence, unless any check went wrong."""
        found = {e.status for e in self.evidence if not e.is_related}
        found |= {e.status for e in self.controls if not e.passed}
        found |= {_status_after(e.status) for e in self.evidence if e.is_related and not e.passed}
        worst_first = (Status.FAILED, Status.REFUTED, Status.UNDECIDED, *Status)
        return next((status for status in worst_first if status in found), Status.UNDECIDED)

    @property
    def grounds(self) -> tuple[Ground, ...]:
        return tuple(ground for e in self.evidence for ground in e.grounds)

    @property
    def rests_on(self) -> tuple[str, ...]:
        """The claims that its proof uses directly."""
        return tuple(ground.name for ground in self.grounds if ground.kind == "claim")

    @property
    def formal(self) -> str | None:
        """Its theorem in Coq, if the receipt covers one."""
        return next((ground.says for ground in self.grounds if ground.kind == "theorem"), None)

    def below(self, kind: str) -> dict[str, str]:
        """Return what is said by each ground of this kind, at any depth, by name."""
        return {g.name: g.says for top in self.grounds for g in top.walk() if g.kind == kind}

    def as_json(self) -> dict[str, Any]:
        return {
            "id": self.id,
            "status": self.status,
            "passed": self.passed,
            "rests_on": self.rests_on,
            "formal": self.formal,
            "trusted": self.below("fact"),
            **asdict(self),
        }


def entries(records: Iterable[Record]) -> list[Entry]:
    """Return the ledger. A proof fails with any claim below it that did not pass."""
    grouped: dict[tuple[str, str], list[Evidence]] = {}
    for record in records:
        grouped.setdefault((record.id, record.statement), []).append(record.evidence)
    ledger = [
        Entry(
            *claim,
            tuple(e for e in found if not e.is_control),
            tuple(e for e in found if e.is_control),
        )
        for claim, found in grouped.items()
    ]
    place = {claim: k for k, claim in enumerate(catalogue.ids())}
    ledger.sort(key=lambda entry: place.get(entry.id, len(place)))
    broken = {entry.id: entry.status for entry in ledger if not entry.passed}
    return [_with_failures_below(entry, broken) for entry in ledger]


def _status_after(status: Status) -> Status:
    """Return what it does to a claim that a check of another statement went wrong so."""
    return Status.UNDECIDED if status is Status.UNDECIDED else Status.FAILED


def _with_failures_below(entry: Entry, broken: Mapping[str, Status]) -> Entry:
    taints = (
        Evidence(_status_after(status), False, f"rests on {name}, which is {status}")
        for name in entry.below("claim")
        if (status := broken.get(name))
    )
    return replace(entry, evidence=(*entry.evidence, *taints))


def exit_status(ledger: Iterable[Entry]) -> int:
    """Return 0 if all passed, 3 if the only trouble is undecided, and else 1."""
    trouble = set()
    for entry in ledger:
        trouble |= {e.status for e in entry.evidence + entry.controls if not e.passed}
        trouble |= {entry.status} & {Status.UNDECIDED}
    return 0 if not trouble else Undecided.exit_status if trouble == {Status.UNDECIDED} else 1

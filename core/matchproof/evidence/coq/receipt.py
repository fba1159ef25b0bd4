"""The receipt of a replay: which sources and statements Coq accepted. Reading it needs no Coq."""

import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

from matchproof.base.files import write_atomically
from matchproof.errors import Rejected
from matchproof.evidence.coq import sources

FORMAT = 1
NAME = "proofs/coq/receipt.json"


@dataclass(frozen=True)
class Stated:
    """A claim's statement in ``verify/``, printed for the ledger and for Coq."""

    line: str
    coq: str


@dataclass(frozen=True)
class Accepted:
    """A theorem of ``Claims.v``. That of a claim also proves what ``verify/`` has ``stated``."""

    name: str
    statement: str
    axioms: tuple[str, ...]
    claim: str | None
    stated: Stated | None


@dataclass(frozen=True)
class Receipt:
    """``sources`` has the digest of ``Claims.v`` and of each file that it needs, by module."""

    coq: str = field(compare=False)
    sources: Mapping[str, str]
    theorems: tuple[Accepted, ...]

    def theorem(self, claim: str) -> Accepted | None:
        """Return the theorem of this claim, if it has one."""
        return next((theorem for theorem in self.theorems if theorem.claim == claim), None)

    def agrees_with(self, other: "Receipt") -> bool:
        """Say whether both cover the same sources and statements.

        Another release may reach a lemma of its own library through other standard axioms.
        """
        if self.coq == other.coq:
            return self == other
        ours, theirs = ([replace(t, axioms=()) for t in r.theorems] for r in (self, other))
        return self.sources == other.sources and ours == theirs

    def changed(self) -> list[str]:
        """Return the files that are no longer as Coq accepted them."""
        known = sources.files()
        now = {module: sources.digest(sources.read(module, known)) for module in self.sources}
        return [f"{module}.v" for module in now if now[module] != self.sources[module]]

    def as_json(self) -> dict[str, Any]:
        content = asdict(self)
        content["theorems"] = list(content["theorems"])
        for theorem in content["theorems"]:
            theorem["axioms"] = " ".join(theorem["axioms"])
        digest = sources.digest(json.dumps(content, sort_keys=True))
        return {"format": FORMAT, "digest": digest, **content}


def path() -> Path:
    """Return the stored receipt's file."""
    return sources.folder() / "receipt.json"


def write(receipt: Receipt) -> None:
    """Store a receipt."""
    write_atomically(path(), json.dumps(receipt.as_json(), indent=2, ensure_ascii=False) + "\n")


def read() -> Receipt:
    """Return the stored receipt, or raise `Rejected` unless it is as `write` left it."""
    try:
        data = json.loads(path().read_text("utf-8-sig"))
        if data["format"] != FORMAT:
            raise Rejected(f"{NAME} has another format than {FORMAT}")
        receipt = Receipt(
            data["coq"], dict(data["sources"]), tuple(map(theorem_from, data["theorems"]))
        )
        if receipt.as_json() == data and sources.CLAIMS in receipt.sources:
            return receipt
    except OSError as error:
        raise Rejected(f"{NAME} cannot be read: {error.strerror}") from None
    except (ValueError, KeyError, TypeError, AttributeError):
        pass
    raise Rejected(f"{NAME} is damaged, or was edited")


def theorem_from(data: dict[str, Any]) -> Accepted:
    """Return a theorem from its stored form."""
    stated = data["stated"] and Stated(**data["stated"])
    axioms = tuple(data["axioms"].split())
    return Accepted(data["name"], data["statement"], axioms, data["claim"], stated)

"""The written proofs, ``proofs/notes/<claim>.md``. A page's links say what its argument uses."""

import re
from dataclasses import dataclass
from pathlib import Path

from matchproof.base import locations
from matchproof.claims import catalogue
from matchproof.errors import BadInput
from matchproof.evidence import smt

_SHAPE = re.compile(r"# (?P<title>.+)\n(?s:.*?)\*\*Claim\.\*\* \S(?s:.*?)\n## .+\n\s*[^#\s]")


@dataclass(frozen=True)
class Page:
    """A page's title, the claims whose pages it links to, and the steps that the solvers check."""

    title: str
    rests_on: tuple[str, ...]
    obligations: tuple[smt.Obligation, ...]


def path(claim: str) -> Path:
    """Return the file of a claim's page."""
    return locations.PROOFS / "notes" / f"{claim}.md"


def read(claim: str) -> Page:
    """Return a claim's page. It must have a title, the claim, and an argument under a heading."""
    name = f"proofs/notes/{claim}.md"
    try:
        text = path(claim).read_text("utf-8-sig", "replace")
    except OSError as error:
        raise BadInput(f"{name} cannot be read: {error.strerror}") from None
    if not (shape := _SHAPE.match(text)):
        raise BadInput(f"{name} lacks its title, its **Claim.** or the argument under a heading")
    targets = set(re.findall(r"\]\(([^)#\s]+)", text))
    known = {f"../smt/{obligation.path.name}": obligation for obligation in smt.OBLIGATIONS}
    if unknown := sorted(t for t in targets if t.startswith("../smt/") and t not in known):
        raise BadInput(f"{name} links to {unknown[0]}, which is no obligation")
    claims = catalogue.ids()
    for shared in sorted(t[:-3] for t in targets if re.fullmatch(r"[\w.-]+\.md", t)):
        if shared not in claims and claim in claims:
            read(shared)  # a page that several arguments use, and that is no claim itself
    return Page(
        shape["title"],
        tuple(other for other in claims if f"{other}.md" in targets and other != claim),
        tuple(obligation for target, obligation in known.items() if target in targets),
    )

"""The certified instances that are harder, or smaller, than the paper's."""

from collections.abc import Sequence
from typing import NamedTuple

from matchproof.base.locations import CERTIFICATES
from matchproof.base.spelling import counted
from matchproof.claims.ledger import Entry
from matchproof.claims.paper import load
from matchproof.formats.certificates import RatioBound, load_certificate
from matchproof.model import AnyInstance
from matchproof.model.instances import size_text
from matchproof.model.ladder import Ladder
from matchproof.report import charts
from matchproof.report.document import Section, captioned, definitions, instance_picture, picture
from matchproof.report.formulas import typeset
from matchproof.report.ledger import claim_link
from matchproof.report.markup import Html, tag


class RecordInstance(NamedTuple):
    certificate: RatioBound
    established: str
    """The checker's statement."""


def certified_records(ledger: Sequence[Entry]) -> dict[str, RecordInstance]:
    """Return the records whose certificates the checker accepted in this run, by claim."""
    found = {}
    for entry in ledger:
        if entry.passed and load(entry.id).record:
            for name, says in entry.below("certificate").items():
                if isinstance(stored := load_certificate(CERTIFICATES / name), RatioBound):
                    found[entry.id] = RecordInstance(stored, says)
    return found


def records_section(records: dict[str, RecordInstance]) -> Section | None:
    """Return each record, drawn, if there is one."""
    if not records:
        return None
    return Section("records", "Certified instances", [_record(*item) for item in records.items()])


def subject_figure(subject: AnyInstance | Ladder, anchor: str, *, is_record: bool = False) -> Html:
    """Return an instance or a ladder, drawn. A record ladder stands beside the paper's."""
    if not isinstance(subject, Ladder):
        return captioned([instance_picture(subject, anchor)], size_text(subject))
    bids, weights = charts.ladder_halves(subject, is_record=is_record)
    pictures = [
        picture(bids, f"{anchor}-bids", "The long shot's bids over time"),
        picture(weights, f"{anchor}-weights", "The weights of the sure resources"),
    ]
    return captioned(
        pictures,
        f"A ladder with {counted(len(subject.bids), 'bid')} and "
        f"{counted(len(subject.weights), 'weight')} among its sure resources.",
    )


def _record(claim: str, record: RecordInstance) -> Html:
    rows = [("The checker", typeset(record.established)), ("In the ledger", claim_link(claim))]
    if record.certificate.command:
        rows.append(("Found by", tag("code", record.certificate.command)))
    figure = subject_figure(record.certificate.subject, f"{claim}-drawing", is_record=True)
    return tag("article", tag("h3", load(claim).record), figure, definitions(rows))

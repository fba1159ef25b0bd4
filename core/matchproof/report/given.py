"""The report on a user's own instances and certificates."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

from matchproof.algorithms import ALGORITHMS, Algorithm
from matchproof.base import progress
from matchproof.base.enclosure import Enclosure
from matchproof.base.numbers import ONE, decimal, places_for
from matchproof.base.spelling import counted
from matchproof.claims.ledger import Status
from matchproof.engine import values
from matchproof.engine.choice.for_benchmarks import BENCHMARKS
from matchproof.engine.ladders import subject as ladders
from matchproof.engine.options import Options
from matchproof.errors import BadInput, NotApplicable, TooLarge, Undecided, printable
from matchproof.formats import instance_files
from matchproof.formats.certificates import (
    Certificate,
    RatioBound,
    is_certificate,
    loads_certificate,
)
from matchproof.formats.checker import CheckerAnswer, check_text
from matchproof.formats.guarantees import RatioInterval
from matchproof.formats.online_bounds import OnlineBound
from matchproof.formats.text import StrPath, read_bytes, source_name
from matchproof.model import AnyInstance, Instance
from matchproof.model.ladder import Ladder
from matchproof.report import figures
from matchproof.report.distribution import distribution_figure
from matchproof.report.document import Section, definitions, document
from matchproof.report.formulas import typeset
from matchproof.report.guarantees import condition_figure
from matchproof.report.markup import Content, Html, join, separated, table, tag
from matchproof.report.records import subject_figure
from matchproof.report.statuses import badge

_PLACES = 9
_LONGEST_FRACTION = 17
_LEAD = (
    "A value is an expected reward. It is exact, or lies between the two ends shown; a decimal "
    "that ends in … is cut off. A ratio is to OPT, the best policy that knows the instance and "
    "takes the arrivals in any order."
)
_WAY_OUT = (
    "The option --max-seconds allows more time; matchproof eval --estimate simulates instead."
)

ValueOrReason = Enclosure | str
"""A value, or why there is none."""


class Given(NamedTuple):
    """A file as it was read: an instance, or a certificate with the checker's verdict."""

    name: str
    subject: AnyInstance | Ladder | None
    """None for a distribution or a guarantee, and for a certificate too damaged to read."""
    certificate: Certificate | None = None
    verdict: CheckerAnswer | None = None
    note: str | None = None
    """How the file was taken, if its format does not say which side arrives."""

    @property
    def rejected(self) -> bool:
        return self.verdict is not None and not self.verdict.accepted


def read_given(paths: Iterable[StrPath]) -> list[Given]:
    """Return the files with their verdicts. A bad instance is refused before the checker starts."""
    contents = [(source_name(path), read_bytes(path)) for path in paths]
    readings = [
        None if is_certificate(data) else instance_files.read(data, name) for name, data in contents
    ]
    for (name, _), read in zip(contents, readings, strict=True):
        if read is not None:
            read.instance.with_numbers(f"{printable(name)}: a report")
    return [
        _checked(name, data) if read is None else Given(name, read.instance, note=read.note)
        for (name, data), read in zip(contents, readings, strict=True)
    ]


def _checked(name: str, data: bytes) -> Given:
    progress.say("checking a certificate")
    verdict = check_text(data)
    with suppress(BadInput):  # the verdict has the reason
        certificate = loads_certificate(data, name)
        if isinstance(certificate, OnlineBound | RatioInterval):
            return Given(name, None, certificate, verdict)
        return Given(name, certificate.subject, certificate, verdict)
    return Given(name, None, None, verdict)


def given_page(files: Sequence[Given], max_seconds: float) -> str:
    """Return the page. A value that would take more than ``max_seconds`` is left out, with why."""
    # The page is for sharing, so it shows folders only where they tell files apart.
    titles = [Path(file.name).name for file in files]
    if len(set(titles)) < len(files):
        titles = [file.name for file in files]
    with figures.styled():
        sections = [
            Section(f"file-{k}", title, join(_content(file, f"file-{k}", max_seconds)))
            for k, (title, file) in enumerate(zip(titles, files, strict=True), 1)
        ]
    rejected = [
        tag("a", section.title, href=f"#{section.anchor}")
        for file, section in zip(files, sections, strict=True)
        if file.rejected
    ]
    warning = tag("p", tag("strong", "Rejected: ", class_="trouble"), separated(rejected))
    opening = [
        tag("div", warning, class_="verdict") if rejected else None,
        tag("p", _LEAD) if any(file.subject is not None for file in files) else None,
    ]
    return document(f"Report on {counted(len(files), 'file')}", opening, sections)


def _content(file: Given, anchor: str, max_seconds: float) -> Iterator[Content]:
    if file.verdict is not None:
        yield _verdict(file.verdict, file.certificate)
    if isinstance(file.certificate, OnlineBound):
        yield distribution_figure(file.certificate, anchor)
    if isinstance(file.certificate, RatioInterval) and not file.rejected:
        yield condition_figure(file.certificate, anchor)
    if file.subject is not None:
        yield subject_figure(file.subject, anchor)
    if file.note is not None:
        yield tag("p", file.note)
    g = file.certificate.perturbation if isinstance(file.certificate, RatioBound) else None
    if isinstance(file.subject, Ladder):
        yield _ladder_values(file.subject, g)
    elif file.subject is not None:
        yield _values(file.subject, g, max_seconds)


def _verdict(verdict: CheckerAnswer, certificate: Certificate | None) -> Html:
    rows: list[tuple[Content, Content]]
    if verdict.accepted:
        rows = [(badge(Status.CERTIFIED, "accepted"), typeset(verdict.text))]
    else:
        rows = [(badge(Status.FAILED, "rejected"), verdict.text)]
    if certificate is not None and certificate.note:
        rows.append(("Note, unchecked", certificate.note))
    return definitions(rows)


def _values(nu: AnyInstance, g: str | None, max_seconds: float) -> Html:
    benchmarks = BENCHMARKS if isinstance(nu, Instance) else ["opt", "lp"]
    own = {_perturbed(g): Algorithm(perturbation=g)} if g else {}
    targets: dict[str, values.Target] = {**own, **ALGORITHMS}
    targets |= {name: BENCHMARKS[name] for name in benchmarks}
    found, options = {}, Options(max_seconds=max_seconds)
    for name, target in targets.items():
        progress.say(f"evaluating {name}")
        found[name] = _attempt(partial(values.value, target, nu, options))
    rows = []
    for name, value in found.items():
        if isinstance(value, str):
            rows.append([name, _missing(value)])
        else:
            method = tag("small", value.method)
            cells = [tag("td", _number(value)), tag("td", _ratio(value, found["opt"]))]
            rows.append([join(name, method), *cells])
    complete = not any(isinstance(value, str) for value in found.values())
    way_out = None if complete else tag("p", tag("small", _WAY_OUT))
    return join(table(("", "Value", "Ratio to OPT"), rows), way_out)


def _perturbed(g: str | None) -> str:
    return "perturbed-greedy" + f" with {g}" * bool(g)


def _ladder_values(ladder: Ladder, g: str | None) -> Html:
    rows = []
    for where, ratio in (("at its n and p", ladders.ratio), ("in the limit", ladders.limit_ratio)):
        value = _attempt(partial(ratio, ladder, perturbation=g))
        cell = _missing(value) if isinstance(value, str) else tag("td", _number(value))
        rows.append([join(_perturbed(g), tag("small", where)), cell])
    return table(("", "Ratio to OPT"), rows)


def _attempt(compute: Callable[[], Enclosure]) -> ValueOrReason:
    try:
        return compute()
    except (TooLarge, Undecided, NotApplicable) as error:
        return str(error).partition("; ")[0]  # the rest is advice on another command's options


def _missing(reason: str) -> Html:
    return tag("td", "not computed", tag("small", reason), colspan=2)


def _ratio(value: Enclosure, best: ValueOrReason) -> Content:
    if isinstance(best, str):
        return "unknown without OPT"
    return "undefined, as OPT is 0" if best.lo == 0 else _number(value / best)


def _number(value: Enclosure) -> Html:
    """Return a fraction above its decimal, or the two ends of an enclosure, rounded outward."""
    size = abs(value.hi) or ONE
    places = _PLACES + places_for(size) - 1
    if not value.is_exact:
        places = min(places, places_for(value.width))
        return join(f"[{decimal(value.lo, places)}, {decimal(value.hi, places, up=True)}]")
    if value.lo.q == 1:
        return join(str(value.lo))
    digits = decimal(value.lo, places)
    ends_there = (value.lo * 10**places).q == 1
    digits = digits.rstrip("0") if ends_there else f"{digits}…"
    if len(fraction := str(value.lo)) <= _LONGEST_FRACTION:
        return join(fraction, tag("small", digits))
    size_note = tag("small", f"a fraction of {len(fraction) - 1:,} digits")
    return join(digits, None if ends_there else size_note)

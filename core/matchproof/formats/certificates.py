"""Certificates: building, writing and reading them. Only the stand-alone checker judges them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from flint import fmpq

from matchproof.algorithms.perturbations import perturbation_of
from matchproof.base.files import write_atomically
from matchproof.base.numbers import decimal, rational
from matchproof.errors import BadInput, quoted
from matchproof.formats import guarantees, online_bounds
from matchproof.formats.guarantees import RatioInterval
from matchproof.formats.instances import from_object, require_text, stored, to_object
from matchproof.formats.online_bounds import OnlineBound
from matchproof.formats.strict_json import (
    FORMAT,
    parse_json,
    render_json,
    require_keys,
    require_list,
    require_object,
    suggestion,
)
from matchproof.formats.text import StrPath, decode, file_name, read_bytes, source_name, within
from matchproof.model import Instance
from matchproof.model.ladder import Ladder

_STATED_VALUES = {
    "lemma-3.1-for-opt": ("original", "reduced"),
    "lemma-3.1-for-balance": ("original", "reduced"),
    "lemma-3.3-last-budget": ("total",),
}
_LADDER_KEYS = ("weights", "shares", "bids")
_REMARKS = ("note", "command")
_KIND = re.compile(r'"kind"\s*:\s*"')
_MOST_PLACES = 40


@dataclass(frozen=True)
class RatioBound:
    """States that Perturbed Greedy earns at most ``bound`` times OPT on the subject."""

    subject: Instance | Ladder
    bound: fmpq
    note: str = ""
    command: str = ""
    """How to find the subject again. Like the note, it is no evidence."""
    perturbation: str | None = None
    """A built-in perturbation's name, or None for the paper's."""


@dataclass(frozen=True)
class Refutation:
    """States that ``claim`` fails on the subject, where its sides have the named ``values``."""

    claim: str
    subject: Instance
    values: Mapping[str, fmpq]
    note: str = ""
    command: str = ""


Certificate = RatioBound | Refutation | OnlineBound | RatioInterval

_KINDS = {
    "ratio-bound": RatioBound,
    "refutation": Refutation,
    "online-bound": OnlineBound,
    "guarantee": RatioInterval,
}


def dumps_certificate(certificate: Certificate) -> str:
    """Return the text of a certificate's file."""
    kind = next(kind for kind, type_ in _KINDS.items() if isinstance(certificate, type_))
    found: dict[str, Any] = {"format": FORMAT, "kind": kind}
    found |= {key: text for key in _REMARKS if (text := getattr(certificate, key))}
    if isinstance(certificate, OnlineBound):
        return render_json(found | online_bounds.to_fields(certificate))
    if isinstance(certificate, RatioInterval):
        found |= {"perturbation": certificate.g.name, "benchmark": certificate.benchmark}
        found |= {key: _short(getattr(certificate, key)) for key in guarantees.NUMBERS}
        cuts = certificate.cuts
        return render_json(found if cuts is None else found | {"cuts": list(map(_short, cuts))})
    if isinstance(certificate, RatioBound):
        if certificate.perturbation is not None:  # older readers refuse this key
            found["perturbation"] = certificate.perturbation
        found["bound"] = _short(certificate.bound)
    else:
        found["claim"] = certificate.claim
        found |= {key: stored(value) for key, value in certificate.values.items()}
    subject = certificate.subject
    if isinstance(subject, Ladder):
        found |= {"n": stored(fmpq(subject.n)), "p": stored(subject.p)}
        found["ladder"] = {key: list(map(_short, getattr(subject, key))) for key in _LADDER_KEYS}
    else:
        found["instance"] = {key: x for key, x in to_object(subject).items() if key != "format"}
    return render_json(found)


def save_certificate(certificate: Certificate, path: StrPath) -> None:
    """Write a certificate. A reader sees the old file or the new, never a part."""
    write_atomically(Path(file_name(path)), dumps_certificate(certificate))


def is_certificate(data: bytes | str) -> bool:
    """Return whether a file's content is meant as a certificate, be it a damaged one."""
    try:
        text = decode(data)
    except BadInput:
        return False
    if _KIND.search(text) is None:
        return False
    try:
        return "kind" in require_object(parse_json(text), "a certificate")
    except BadInput:
        return text.lstrip().startswith("{")


def load_certificate(path: StrPath) -> Certificate:
    """Return what a certificate's file states, be it true or not."""
    return loads_certificate(read_bytes(path), source_name(path))


def loads_certificate(data: bytes | str, source: str = "<text>") -> Certificate:
    """Return what the content of a certificate's file states; messages call it ``source``."""
    with within(source):
        found = require_object(parse_json(decode(data)), "a certificate")
        if "kind" not in found:
            raise BadInput("is not a certificate: the key 'kind' is missing")
        if not isinstance(found["kind"], str) or found["kind"] not in _KINDS:
            raise BadInput(
                f"unknown kind {quoted(found['kind'])}; {suggestion(found['kind'], _KINDS)}"
            )
        note, command = (require_text(found.get(key, ""), key) for key in _REMARKS)
        optional = ("format", *_REMARKS)
        if found["kind"] == "online-bound":
            return online_bounds.from_fields(found, optional, note, command)
        if found["kind"] == "guarantee":
            return guarantees.from_fields(found, optional, note, command)
        if found["kind"] == "ratio-bound":
            keys = ("ladder", "n", "p") if "ladder" in found else ("instance",)
            require_keys(found, ("kind", "bound", *keys), ("perturbation", *optional))
            subject = _ladder(found) if "ladder" in found else _instance(found)
            g = perturbation_of(require_text(found.get("perturbation", "exp:1"), "perturbation"))
            bound, name = rational(found["bound"], "bound"), None if g.beta == 1 else g.name
            return RatioBound(subject, bound, note, command, name)
        claim = found.get("claim")
        if not isinstance(claim, str) or claim not in _STATED_VALUES:
            raise BadInput(f"unknown claim {quoted(claim)}; {suggestion(claim, _STATED_VALUES)}")
        require_keys(found, ("kind", "claim", "instance", *_STATED_VALUES[claim]), optional)
        values = {key: rational(found[key], key) for key in _STATED_VALUES[claim]}
        return Refutation(claim, _instance(found), values, note, command)


def _instance(found: Mapping[str, Any]) -> Instance:
    nu = from_object(found["instance"], "instance")
    if not isinstance(nu, Instance):
        raise BadInput("instance: a certificate is about an instance with stochastic rewards")
    return nu.with_numbers("a certificate")


def _ladder(found: Mapping[str, Any]) -> Ladder:
    with within("ladder"):
        ladder = require_object(found["ladder"], "a ladder")
        require_keys(ladder, _LADDER_KEYS)
        weights, shares, bids = (
            require_list(ladder[key], key, " of numbers") for key in _LADDER_KEYS
        )
    return Ladder(weights, shares, bids, found["n"], found["p"])


def _short(number: fmpq) -> int | str:
    """Return a number for a file, as a decimal if it is a short one: 0.624 and not 78/125."""
    if number.q != 1 and 10**_MOST_PLACES % number.q == 0:
        return decimal(number, _MOST_PLACES).rstrip("0")
    return stored(number)

"""The output file of a search for a counterexample, which keeps the smallest one."""

from pathlib import Path

from matchproof import formats
from matchproof.base.files import require_writable
from matchproof.errors import BadInput
from matchproof.model import AnyInstance
from matchproof.search.runner import unrelated


def stored(out: Path, subject: str) -> AnyInstance | None:
    """Return the counterexample to ``subject`` in the output file; refuse any other file."""
    require_writable(out)
    if not out.exists() or (out.is_file() and out.stat().st_size == 0):
        return None
    if not out.is_file():
        raise unrelated(out, "it is not a regular file")
    try:
        content = formats.read_json(out)
        nu = formats.from_object(content, out.name)
    except BadInput as error:
        raise unrelated(out, error) from None
    if content.get("note") != _note(subject):
        raise unrelated(out, f"it is no counterexample to {subject}")
    return nu


def keep_smallest(nu: AnyInstance, out: Path, subject: str) -> bool:
    """Write the counterexample unless the file has a smaller one, and return whether it did."""
    there = stored(out, subject)
    if there is not None and _size(there) < _size(nu):
        return False
    formats.save(nu, out, _note(subject))
    return True


def _note(subject: str) -> str:
    return f"A counterexample to {subject}"


def _size(nu: AnyInstance) -> tuple[int, int]:
    return nu.n + nu.m, sum(map(len, nu.edges))

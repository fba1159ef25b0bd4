"""The items of a list, an array or a series, with the labels that they carry.

Nothing here imports pandas or scipy: an object is known by what it offers.
"""

from collections.abc import Iterable, Mapping
from typing import Any

from matchproof.errors import BadInput, quoted


def labelled(given: Any, where: str) -> dict[str, Any] | None:
    """Return the entries of a mapping, a series or a named tuple by label, or else None."""
    if hasattr(given, "dims") and hasattr(given, "to_pandas"):
        given = given.to_pandas()
    if isinstance(given, Mapping) and not hasattr(given, "tocoo"):
        return dict(zip(distinct(given, where), given.values(), strict=True))
    if isinstance(given, tuple) and hasattr(given, "_fields"):
        return dict(zip(given._fields, given, strict=True))
    if hasattr(given, "iloc") and given.ndim == 1:
        return dict(
            zip(distinct(label_texts(given.index), where), listed(given, where), strict=True)
        )
    return None


def listed(given: Any, where: str) -> list[Any]:
    """Return the items of a list or an array, in order."""
    if hasattr(given, "tocoo") and hasattr(given, "toarray") and 1 in (given.ndim, *given.shape):
        given = given.toarray().ravel()
    if hasattr(given, "__array__"):  # a series or a matrix does not iterate over plain entries
        import numpy

        plain = numpy.asarray(given)
        is_masked = numpy.ma.isMaskedArray(given)
        given = numpy.ma.array(plain, mask=given.mask) if is_masked else plain[()]
    unordered = isinstance(given, str | bytes | Mapping | set | frozenset)
    if unordered or not isinstance(given, Iterable) or getattr(given, "ndim", 1) == 0:
        raise BadInput(f"{where}: expected a list or an array, got {quoted(given)}")
    return list(given)


def distinct(names: Iterable[object], where: str) -> list[str]:
    """Return names as text, unless two are the same."""
    texts: dict[str, None] = {}
    for name in map(str, names):
        if name in texts:
            raise BadInput(f"{where}: {quoted(name)} stands twice")
        texts[name] = None
    return list(texts)


def are_positions(labels: Iterable[str]) -> bool:
    """Return whether labels are the 0, 1, 2, … that pandas gives where a user gave none."""
    return all(label == str(k) for k, label in enumerate(labels))


def label_texts(labels: Any) -> list[str]:
    """Return labels as text. Of several levels, those count that tell the labels apart."""
    if getattr(labels, "nlevels", 1) == 1:
        return list(map(str, labels))
    levels = [level for level in zip(*labels, strict=True) if len(set(level)) > 1]
    parts = zip(*levels, strict=True) if levels else (label[-1:] for label in labels)
    return [" ".join(map(str, label)).strip() for label in parts]

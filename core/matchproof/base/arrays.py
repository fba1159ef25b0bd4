"""Lists, arrays, sparse matrices and data frames as rows of entries, with the labels they carry.

Nothing here imports pandas or scipy: an object is known by what it offers.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from matchproof.errors import BadInput, quoted


class Matrix(NamedTuple):
    rows: list[dict[int, Any]]
    """Each row's entries by column, but for those that are masked or not stored."""
    width: int | None
    """None if nothing tells, as in an empty list."""
    columns: list[str] | None = None
    row_labels: list[str] | None = None
    corner: str = ""
    """What the labels of the rows are called."""


def matrix_of(given: Any) -> Matrix:
    """Return the entries and the labels of anything with rows and columns."""
    if hasattr(given, "tocoo") and hasattr(given, "nnz"):
        return _sparse(given)
    if hasattr(given, "dims") and hasattr(given, "to_pandas"):  # xarray
        given = given.to_pandas()
    if hasattr(given, "iloc") and hasattr(given, "columns"):  # pandas
        down, across = (str(axis.names[-1]).strip().casefold() for axis in given.axes)
        if down in ("resource", "resources") or across in ("arrival", "arrivals"):
            raise BadInput("matrix: its axes' names say that a row is a resource; pass frame.T")
        columns = [listed(given.iloc[:, i], "matrix") for i in range(given.shape[1])]
        found = _by_columns(columns, len(given), _texts(given.columns), _texts(given.index))
        return found._replace(corner=str(given.index.name or ""))
    # pyarrow, polars, and numpy's arrays with named fields
    for names in (
        getattr(given, "column_names", None),
        getattr(given, "columns", None),
        getattr(getattr(given, "dtype", None), "names", None),
    ):
        if names:
            given = given.reshape(-1) if hasattr(given, "reshape") else given
            columns = [listed(given[name], "matrix") for name in names]
            return _by_columns(columns, len(given), _texts(names), None)
    return _by_rows(listed(given, "matrix"))


def labelled(given: Any, where: str) -> dict[str, Any] | None:
    """Return the entries of a mapping, a series or a named tuple by label, or else None."""
    if hasattr(given, "dims") and hasattr(given, "to_pandas"):
        given = given.to_pandas()
    if isinstance(given, Mapping) and not hasattr(given, "tocoo"):
        return dict(zip(distinct(given, where), given.values(), strict=True))
    if isinstance(given, tuple) and hasattr(given, "_fields"):
        return dict(zip(given._fields, given, strict=True))
    if hasattr(given, "iloc") and given.ndim == 1:
        return dict(zip(distinct(_texts(given.index), where), listed(given, where), strict=True))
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


def _texts(labels: Any) -> list[str]:
    """Return labels as text. Of several levels, those count that tell the labels apart."""
    if getattr(labels, "nlevels", 1) == 1:
        return list(map(str, labels))
    levels = [level for level in zip(*labels, strict=True) if len(set(level)) > 1]
    parts = zip(*levels, strict=True) if levels else (label[-1:] for label in labels)
    return [" ".join(map(str, label)).strip() for label in parts]


def _entries(row: Iterable[Any]) -> dict[int, Any]:
    return {i: x for i, x in enumerate(row) if type(x).__name__ != "MaskedConstant"}


def _sparse(given: Any) -> Matrix:
    if given.ndim != 2:
        raise BadInput(f"matrix: expected rows and columns, got the shape {given.shape}")
    entries = given.tocoo(copy=True)
    entries.sum_duplicates()
    rows: list[dict[int, Any]] = [{} for _ in range(given.shape[0])]
    for t, i, x in zip(entries.row.tolist(), entries.col.tolist(), entries.data, strict=True):
        rows[t][i] = x
    return Matrix(rows, given.shape[1])


def _by_columns(
    columns: Sequence[list[Any]], height: int, names: list[str], index: list[str] | None
) -> Matrix:
    # Column by column, as a common type would turn the float32 0.1 into 0.10000000149.
    rows = [_entries(column[t] for column in columns) for t in range(height)]
    return Matrix(rows, len(columns), names, index)


def _by_rows(given: Sequence[Any]) -> Matrix:
    rows: list[list[Any]] = []
    names: list[str] | None = None
    for t, row in enumerate(given, 1):
        where = f"row {t}"
        if isinstance(row, Mapping):
            raise BadInput(f"{where}: expected a list or an array; Instance takes rows by name")
        if (entries := labelled(row, where)) is None:
            rows.append(listed(row, where))
        else:
            names = names or list(entries)
            if set(entries) != set(names):
                raise BadInput(
                    f"{where} has the labels {quoted(list(entries))}, not {quoted(names)}"
                )
            rows.append([entries[name] for name in names])
        if len(rows[-1]) != len(rows[0]):
            raise BadInput(
                f"{where} has length {len(rows[-1])}, but row 1 has length {len(rows[0])}"
            )
    return Matrix(list(map(_entries, rows)), len(rows[0]) if rows else None, names)

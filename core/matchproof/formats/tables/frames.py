"""Lists, arrays, sparse matrices and data frames as rows of entries, with their labels."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from matchproof.base.arrays import label_texts, labelled, listed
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
        found = _by_columns(
            columns, len(given), label_texts(given.columns), label_texts(given.index)
        )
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
            return _by_columns(columns, len(given), label_texts(names), None)
    return _by_rows(listed(given, "matrix"))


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

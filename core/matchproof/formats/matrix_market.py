"""An instance from a Matrix Market file, with a row for each arrival."""

import io
import re
from functools import cache

from matchproof.base.numbers import rational
from matchproof.errors import BadInput, printable, quoted
from matchproof.formats.text import MAX_VALUES, numbered_lines
from matchproof.model import Instance, checks
from matchproof.model.instances import default_names

BANNER = re.compile(r"\s*%%?\s?MatrixMarket\b", re.IGNORECASE)

_FORMS = (
    ("matrix",),
    ("coordinate", "array"),
    ("real", "double", "integer", "unsigned-integer", "pattern"),
    ("general", "symmetric", "skew-symmetric", "hermitian"),
)
_REAL = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eEdD][+-]?[0-9]+)?")
_COUNT = re.compile(r"[0-9]{1,18}")
_AS_A_GRAPH = (
    "to take every entry for an edge of probability 1, unless it is 0, "
    "use matchproof.from_matrix(scipy.io.mmread(path, spmatrix=False) != 0)"
)


def read_matrix_market(text: str) -> tuple[Instance, str]:
    """Return the instance, and a sentence on how the file was taken."""
    from scipy.io import mmread
    from scipy.sparse import coo_array

    clean, symmetry = _cleaned(text)
    try:
        matrix = coo_array(mmread(io.BytesIO(clean.encode()), spmatrix=False))
    except ValueError as error:
        raise BadInput(f"is not valid Matrix Market: {printable(str(error))}") from None
    m, n = matrix.shape
    rows: list[dict[int, float]] = [{} for _ in range(m)]
    for t, i, p in zip(matrix.row.tolist(), matrix.col.tolist(), matrix.data.tolist(), strict=True):
        rows[t][i] = p
    exact = cache(lambda p: rational(repr(p)))
    edges = ({i: exact(row[i]) for i in sorted(row)} for row in rows)
    nu = Instance.trusted([exact(1)] * n, edges, names=default_names(n))
    mirrored = "" if symmetry == "general" else "; the matrix is symmetric, so entries are mirrored"
    return nu, f"Matrix Market: the rows arrive, in order, and the columns are resources{mirrored}"


def _cleaned(text: str) -> tuple[str, str]:
    """Return the file as scipy reads it rightly, and its symmetry.

    scipy passes over whatever follows a number, so that 1/3 would be 1, and adds repeated entries.
    """
    lines = numbered_lines(text)
    first, banner = next(lines)
    layout, field, symmetry = _form(first, BANNER.sub("", banner, count=1).lower().split())
    body = ((line, content.split()) for line, content in lines if not content.startswith("%"))
    line, sizes = next(body, (first + 1, []))
    m, n, count = _sizes(line, sizes, layout, symmetry)
    places = 2 if layout == "coordinate" else 0
    wanted = ["row", "column"][:places] + ["value"] * (field != "pattern")
    values: dict[str, str] = {}
    seen: dict[tuple[int, int], int] = {}
    entries = []
    for line, cells in body:
        if len(cells) != len(wanted) or not all(map(_COUNT.fullmatch, cells[:places])):
            raise BadInput(
                f"line {line}: expected {', '.join(wanted)}, got {quoted(' '.join(cells))}"
            )
        if places:
            t, i = int(cells[0]), int(cells[1])
            if not (1 <= t <= m and 1 <= i <= n):
                raise BadInput(
                    f"line {line}: ({t}, {i}) is outside rows 1 to {m}, columns 1 to {n}"
                )
            key = (t, i) if symmetry == "general" else (max(t, i), min(t, i))
            if (earlier := seen.setdefault(key, line)) != line:
                raise BadInput(f"line {line}: ({t}, {i}) stands twice, here and on line {earlier}")
        if field != "pattern":
            if cells[-1] not in values:
                values[cells[-1]] = _value(cells[-1], f"line {line}", field, symmetry)
            cells[-1] = values[cells[-1]]
        entries.append(" ".join(cells))
    if len(entries) != count:
        raise BadInput(f"has {len(entries):,} entries, but its sizes call for {count:,}")
    if not entries:
        layout, sizes = "coordinate", [str(m), str(n), "0"]
    form = f"{layout} {'pattern' if field == 'pattern' else 'real'} {symmetry}"
    return "\n".join([f"%%MatrixMarket matrix {form}", " ".join(sizes), *entries, ""]), symmetry


def _form(line: int, words: list[str]) -> tuple[str, str, str]:
    for found, known in zip([*words, *[""] * len(_FORMS)], _FORMS, strict=False):
        if found not in known:
            expected = " or ".join(map(repr, known))
            raise BadInput(f"line {line}: Matrix Market: expected {expected}, got {quoted(found)}")
    _, layout, field, symmetry = words[:4]
    if (layout, field) == ("array", "pattern"):
        raise BadInput(f"line {line}: a Matrix Market array has values, so it is no pattern")
    if (field, symmetry) == ("pattern", "skew-symmetric"):
        raise BadInput(f"line {line}: a skew-symmetric matrix has negative entries")
    return layout, field, "symmetric" if symmetry == "hermitian" else symmetry


def _sizes(line: int, sizes: list[str], layout: str, symmetry: str) -> tuple[int, int, int]:
    """Return the numbers of rows, columns and entries."""
    wanted = ["rows", "columns", "entries"][: 3 if layout == "coordinate" else 2]
    if len(sizes) != len(wanted) or not all(map(_COUNT.fullmatch, sizes)):
        got = quoted(" ".join(sizes))
        raise BadInput(f"line {line}: expected the numbers of {', '.join(wanted)}, got {got}")
    m, n, *given = map(int, sizes)
    if m + n > MAX_VALUES:
        raise BadInput(f"line {line}: more rows and columns than the limit of {MAX_VALUES:,}")
    if symmetry != "general" and m != n:
        raise BadInput(f"line {line}: a {symmetry} matrix is square, but this is {m} by {n}")
    stored = {"general": m * n, "symmetric": n * (n + 1) // 2}.get(symmetry, n * (n - 1) // 2)
    return m, n, given[0] if given else stored


def _value(cell: str, where: str, field: str, symmetry: str) -> str:
    if not _REAL.fullmatch(cell):
        raise BadInput(f"{where}: {quoted(cell)} is not a number such as 1, 0.25 or 2.5e-1")
    plain = cell.lower().replace("d", "e").removeprefix("+")
    try:
        p = checks.probability(plain, where)
    except BadInput as error:
        raise BadInput(f"{error}; {_AS_A_GRAPH}") from None
    if "integer" in field and p.q != 1:
        raise BadInput(f"{where}: {quoted(cell)} is no integer; write 'real' on the first line")
    if p and symmetry == "skew-symmetric":
        raise BadInput(f"{where}: the mirror image of {quoted(cell)} is negative; {_AS_A_GRAPH}")
    if p and not float(plain):
        raise BadInput(f"{where}: {quoted(cell)} is too small for Matrix Market; use CSV or JSON")
    return plain

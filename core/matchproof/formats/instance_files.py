"""Reading and writing instance files. The content tells the format, never the file's name."""

import re
from pathlib import Path
from typing import NamedTuple

from matchproof.base.files import write_atomically
from matchproof.base.in_p import sweep
from matchproof.errors import BadInput, quoted
from matchproof.formats import konect, matrix_market
from matchproof.formats.foreign import text_format
from matchproof.formats.instances import from_object, parse_instance, to_object
from matchproof.formats.strict_json import parse_json, render_json, require_object
from matchproof.formats.tables.cells import find_table
from matchproof.formats.tables.edge_lists import read_edge_list
from matchproof.formats.tables.matrices import read_matrix
from matchproof.formats.tables.numbers import TableNumbers
from matchproof.formats.text import StrPath, decode, file_name, read_bytes, source_name, within
from matchproof.model import AnyInstance

# A table's title may start with a bracket, as in "[draft] three by three". JSON under a comment
# goes to the JSON reader, which says that the comment is the fault.
_JSON_START = re.compile(
    r"""\s*+(?: \{ | \[\s*+(?:[][{"0-9]|\Z) | (?:(?://|/\*|\#|```).*+\s*+){1,20}+\{\s*+" )""",
    re.VERBOSE,
)


class Reading(NamedTuple):
    """An instance, and how its file was taken if the format leaves room for doubt."""

    instance: AnyInstance
    note: str | None = None


def load(path: StrPath) -> AnyInstance:
    """Return the instance in a file: JSON, a table, Matrix Market, KONECT or a certificate.

    The path ``-`` is standard input.
    """
    return loads(read_bytes(path), source_name(path))


def loads(data: bytes | str, source: str = "<text>") -> AnyInstance:
    """Return the instance in the content of a file; messages call the file ``source``."""
    return read(data, source).instance


def read(data: bytes | str, source: str) -> Reading:
    """Return the instance in the content of a file, with what its user should be told."""
    with within(source):
        text = decode(data)
        if matrix_market.BANNER.match(text):
            return Reading(*matrix_market.read_matrix_market(text))
        if konect.BANNER.match(text):
            return Reading(*konect.read_konect(text))
        try:
            return Reading(_from_json(text)) if _JSON_START.match(text) else _from_table(text)
        except BadInput:
            if '"arrivals"' not in text and (what := text_format(text)):
                raise BadInput(f"is {what}") from None
            raise


def _from_json(text: str) -> AnyInstance:
    found = require_object(parse_json(text), "an instance")
    if "kind" not in found:
        return parse_instance(found)
    if "instance" not in found:
        raise BadInput("is a certificate without an 'instance'; try `matchproof check`")
    return from_object(found["instance"], "instance")


def _from_table(text: str) -> Reading:
    table = find_table(text)
    numbers = TableNumbers(table.delimiter)
    nu, note = (read_edge_list if table.is_edge_list else read_matrix)(table, numbers)
    numbers.finish()
    return Reading(nu, note)


def dumps(nu: AnyInstance, note: str | None = None) -> str:
    """Return the text of an instance file, with a line for each arrival."""
    if not isinstance(nu, AnyInstance):
        raise BadInput(f"expected an instance, got {quoted(nu)}")
    found = to_object(nu, note)
    if nu.is_in_p:  # a reduction can make one that no file may hold, such as with weights in p
        with sweep.standing(None), within("cannot store this instance"):
            parse_instance(found)
    return render_json(found)


def save(nu: AnyInstance, path: StrPath, note: str | None = None) -> None:
    """Write an instance file as JSON. A reader sees the old file or the new, never a part."""
    write_atomically(Path(file_name(path)), dumps(nu, note))

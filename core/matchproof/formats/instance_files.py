"""Reading and writing instance files. The content tells the format, never the file's name."""

import re
from pathlib import Path

from matchproof.errors import BadInput
from matchproof.files import write_atomically
from matchproof.formats.instances import from_object, parse_instance, to_object
from matchproof.formats.strict_json import parse_json, render_json, require_object
from matchproof.formats.tables import parse_table
from matchproof.formats.text import StrPath, decode, read_bytes, source_name, within
from matchproof.model import AnyInstance

# A table's title may start with a bracket, as in "[draft] three by three". JSON under a comment
# goes to the JSON reader, which says that the comment is the fault.
_JSON_START = re.compile(
    r"""\s*+(?: \{ | \[\s*+(?:[][{"0-9]|\Z) | (?:(?://|/\*|\#|```).*+\s*+){1,20}+\{\s*+" )""",
    re.VERBOSE,
)


def load(path: StrPath) -> AnyInstance:
    """Return the instance in a JSON, CSV or TSV file, or in a certificate about an instance.

    The path ``-`` is standard input.
    """
    return loads(read_bytes(path), source_name(path))


def loads(data: bytes | str, source: str = "<text>") -> AnyInstance:
    """Return the instance in the content of a file; messages call the file ``source``."""
    with within(source):
        text = decode(data)
        if not _JSON_START.match(text):
            return parse_table(text)
        found = require_object(parse_json(text), "an instance")
        if "kind" not in found:
            return parse_instance(found)
        if "instance" not in found:
            raise BadInput("is a certificate without an 'instance'; try `matchproof check`")
        return from_object(found["instance"], "instance")


def dumps(nu: AnyInstance, note: str | None = None) -> str:
    """Return the text of an instance file, with a line for each arrival."""
    return render_json(to_object(nu, note))


def save(nu: AnyInstance, path: StrPath, note: str | None = None) -> None:
    """Write an instance file as JSON. A reader sees the old file or the new, never a part."""
    write_atomically(Path(path), dumps(nu, note))

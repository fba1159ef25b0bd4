"""Instance files, as JSON, tables, Matrix Market or KONECT, and certificates."""

from matchproof.formats.instance_files import dumps, load, loads, save
from matchproof.formats.instances import from_object, to_object
from matchproof.formats.strict_json import read_json, render_json

__all__ = [
    "dumps",
    "from_object",
    "load",
    "loads",
    "read_json",
    "render_json",
    "save",
    "to_object",
]

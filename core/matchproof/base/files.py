"""Writing a file so that a reader sees the old content or the new, never a part."""

import os
from pathlib import Path
from uuid import uuid4

from matchproof.errors import BadInput, printable


def require_writable(path: Path) -> None:
    """Refuse a destination that cannot be written, so that no long work is spent on it."""
    name = printable(str(path))
    if path.is_dir():
        raise BadInput(f"cannot write {name}: it is a folder")
    if not path.parent.is_dir():
        raise BadInput(f"cannot write {name}: its folder does not exist")
    if not os.access(path.parent, os.W_OK):
        raise BadInput(f"cannot write {name}: its folder is read-only")


def write_atomically(path: Path, content: str | bytes) -> None:
    """Replace ``path`` by ``content`` (text as UTF-8) in one step."""
    require_writable(path)
    data = content.encode() if isinstance(content, str) else content
    target = path.resolve()  # through a symbolic link, not over it
    draft = target.with_name(f".{uuid4().hex}.part")
    try:
        if path.exists() and not path.is_file():  # a pipe or a device must not be replaced
            path.write_bytes(data)
            return
        with draft.open("xb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(target)
    except OSError as error:
        raise BadInput(f"cannot write {printable(str(path))}: {error.strerror}") from None
    finally:
        draft.unlink(missing_ok=True)

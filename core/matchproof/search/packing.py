"""A search as bytes for its workers, which may be unable to import the user's own code."""

import functools
import inspect
import io
import marshal
import pickle
import sys
import sysconfig
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

import cloudpickle

from matchproof.errors import BadInput, quoted
from matchproof.search.tasks import Search

_CACHED = type(functools.cache(print))
_INSTALLED = [sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib")]


def pack(search: Search) -> bytes:
    """Return the search with the code of the user's functions, or failing that their names."""
    for with_code in (True, False):
        stream = io.BytesIO()
        with ExitStack() as undo:
            try:
                _Pickler(stream, undo if with_code else None).dump(search)
            except (TypeError, pickle.PicklingError) as error:
                reason = quoted(error, 200)
            else:
                return stream.getvalue()
    raise BadInput(f"the algorithm cannot be sent to a worker: {reason}")


class _Pickler(cloudpickle.Pickler):  # type: ignore[misc]
    def __init__(self, stream: io.BytesIO, undo: ExitStack | None) -> None:
        super().__init__(stream)
        self._undo = undo

    def reducer_override(self, obj: Any) -> Any:
        if isinstance(obj, CodeType):  # cloudpickle drops the file name, which errors should give
            return marshal.loads, (marshal.dumps(obj),)
        if isinstance(obj, _CACHED) and _is_users(sys.modules.get(obj.__module__)):
            return _cached, (obj.__wrapped__, obj.cache_parameters())
        if self._undo is not None and (inspect.isfunction(obj) or inspect.isclass(obj)):
            module = sys.modules.get(obj.__module__)
            known = cloudpickle.list_registry_pickle_by_value()
            if module is not None and module.__name__ not in known and _is_users(module):
                cloudpickle.register_pickle_by_value(module)
                self._undo.callback(cloudpickle.unregister_pickle_by_value, module)
        return super().reducer_override(obj)


def _is_users(module: ModuleType | None) -> bool:
    """Return whether this is a script, a notebook, or Python source that is not installed."""
    if module is None or module.__name__ == "__main__":
        return True
    file = Path(getattr(module, "__file__", None) or "")
    if file.suffix != ".py" or module.__name__.partition(".")[0] == "matchproof":
        return False
    return not ("site-packages" in file.parts or any(map(file.is_relative_to, _INSTALLED)))


def _cached(function: Callable[..., object], options: dict[str, Any]) -> object:
    return functools.lru_cache(**options)(function)

"""From what a user names to an algorithm: a built-in's name, a file, a function."""

import importlib.util
import random
import sys
import threading
import warnings
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from matchproof.algorithms import ALGORITHMS, Algorithm, View
from matchproof.algorithms.calls import describe_crash
from matchproof.algorithms.perturbations import Perturbation
from matchproof.errors import BadInput, quoted
from matchproof.formats.strategy_files import load_strategy

AlgorithmLike = Algorithm | Callable[[View], object] | str | Path
"""What goes wherever an algorithm is asked for."""
PerturbationLike = str | Callable[[float], object] | Perturbation | None

_LOADING = threading.RLock()  # two threads may load one file, under one name


def is_file_name(given: object) -> bool:
    """Return whether this is meant as ``FILE.py:FUNCTION``."""
    if isinstance(given, str) and given.endswith(".py"):
        raise BadInput(f"{quoted(given)}: name the function too, as in FILE.py:FUNCTION")
    return isinstance(given, str) and ":" in given


def _load(spec: str) -> object:
    file, _, name = spec.rpartition(":")
    path = Path(file)
    found = importlib.util.spec_from_file_location(f"_matchproof_user_{path.stem}", path)
    if not path.is_file() or found is None or found.loader is None:
        raise BadInput(f"{quoted(spec)}: there is no Python file {quoted(file)}")
    module = importlib.util.module_from_spec(found)
    if (folder := str(path.resolve().parent)) not in sys.path:
        sys.path.append(folder)  # as for a script, so that it may import its neighbours
    with _LOADING:
        sys.modules[found.name] = module
        try:
            found.loader.exec_module(module)
        except (Exception, SystemExit) as error:
            raise BadInput(f"{quoted(file)} could not be run: {describe_crash(error)}") from error
        finally:
            del sys.modules[found.name]  # so that the function travels to workers by value
    return getattr(module, name, None)


def _function(found: object, spec: str) -> Callable[..., object]:
    if not callable(found):
        file, _, name = spec.rpartition(":")
        raise BadInput(f"{quoted(file)} defines no function {quoted(name)}")
    return found


def load_function(spec: str) -> Callable[..., object]:
    """Return the function that ``FILE.py:FUNCTION`` names. This runs the file."""
    return _function(_load(spec), spec)


def read_algorithm(algorithm: AlgorithmLike, perturbation: PerturbationLike = None) -> Algorithm:
    """Return the algorithm that a user means, with ``perturbation`` in place of its own."""
    found = _algorithm(algorithm)
    if perturbation is None:
        return found
    if found.g is None:
        own = "" if found.is_score else "; declare them with Algorithm(choose, perturbation=...)"
        raise BadInput(
            f"`perturbation` is for an algorithm with seeds, and {found.name} has none{own}"
        )
    if found.worth == 1 and found.discount is None:
        raise BadInput(
            f"`perturbation` means nothing to {found.name}, which goes by the order of its seeds "
            "alone; perturbed-greedy takes one"
        )
    if isinstance(perturbation, str) and ".py" in perturbation and is_file_name(perturbation):
        perturbation = load_function(perturbation)
    return replace(found, perturbation=perturbation)


def _algorithm(given: object) -> Algorithm:
    if isinstance(given, Algorithm):
        return given if given.is_score else replace(given)  # with a referee that starts afresh
    if callable(given):
        return Algorithm(given)
    if isinstance(given, str) and given in ALGORITHMS:
        return ALGORITHMS[given]
    if isinstance(given, str | Path) and Path(given).suffix.lower() == ".json":
        return load_strategy(given).algorithm(str(given))
    if not is_file_name(given):
        raise BadInput(f"unknown algorithm {quoted(given)}; choose {', '.join(ALGORITHMS)}")
    spec, before = str(given), random.getstate()
    found = _load(spec)
    if random.getstate() != before:
        warnings.warn(
            f"{quoted(spec)} used `random` as it was loaded. If the rule reads those numbers, the "
            "result holds for one draw; declare seeds with Algorithm(choose, perturbation=...)",
            stacklevel=2,
        )
    if isinstance(found, Algorithm):
        return replace(found, name=spec)
    return Algorithm(_function(found, spec), name=spec)

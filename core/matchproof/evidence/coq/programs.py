"""Finding Coq's programs under either name, and saying how to install them."""

import shutil

from matchproof.errors import BadInput

INSTALL = """\
Coq and its library Coquelicot come from any one of these:
  Debian, Ubuntu  apt-get install coq libcoq-coquelicot
  opam            add the repository rocq-released, as Rocq's guide to opam shows; then
                  opam install coq-coquelicot && eval $(opam env)
  Homebrew        brew install opam && opam init, and then as for opam
  Coq Platform    it includes Coquelicot; put its folder bin on PATH"""

_SUBCOMMANDS = {"coqc": "compile", "coqdep": "dep", "coqchk": "check"}


def commands() -> dict[str, tuple[str, ...]]:
    """Return how to start ``coqc``, ``coqdep`` and ``coqchk``. Rocq 9 may have only ``rocq``."""
    missing = [tool for tool in _SUBCOMMANDS if not shutil.which(tool)]
    if not missing:
        return {tool: (tool,) for tool in _SUBCOMMANDS}
    if shutil.which("rocq"):
        return {tool: ("rocq", word) for tool, word in _SUBCOMMANDS.items()}
    raise BadInput(
        f"replaying the proofs needs Coq, and neither {missing[0]} nor rocq is on PATH.\n{INSTALL}"
    )

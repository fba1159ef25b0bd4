"""Where ``verify/`` and ``proofs/`` are: inside the package in a wheel, else in the checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_ROOT = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parent.parent

VERIFY = _ROOT / "verify"
PROOFS = _ROOT / "proofs"
CERTIFICATES = PROOFS / "certificates"
CHECKER = PROOFS / "check.py"

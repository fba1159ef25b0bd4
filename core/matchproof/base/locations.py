"""Where ``verify/`` and ``proofs/`` are: inside the package in a wheel, else in the checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]
INSTALLED = (_PACKAGE / "bundled").is_dir()
_ROOT = _PACKAGE / "bundled" if INSTALLED else _PACKAGE.parent.parent

VERIFY = _ROOT / "verify"
PROOFS = _ROOT / "proofs"
CERTIFICATES = PROOFS / "certificates"
CHECKER = PROOFS / "check.py"

"""``python -m matchproof.smt`` rewrites ``proofs/smt/`` from the code. It proves nothing."""

import argparse
import sys

from matchproof.base.files import write_atomically
from matchproof.errors import MatchproofError
from matchproof.evidence.smt import OBLIGATIONS, stray_files
from matchproof.evidence.smt.obligation import folder


def rewrite() -> None:
    """Write each obligation's file, and remove the ``.smt2`` files that belong to none."""
    for obligation in OBLIGATIONS:
        write_atomically(obligation.path, obligation.script())
    for stray in stray_files():
        stray.unlink()
        print(f"removed {stray}")
    print(f"wrote {len(OBLIGATIONS)} obligations to {folder()}")


if __name__ == "__main__":
    argparse.ArgumentParser(
        prog="python -m matchproof.smt", description=rewrite.__doc__
    ).parse_args()
    try:
        rewrite()
    except MatchproofError as error:
        print(error, file=sys.stderr)
        sys.exit(error.exit_status)

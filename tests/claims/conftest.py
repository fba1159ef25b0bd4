import shutil

import pytest

from matchproof.base import locations
from matchproof.claims import stored


@pytest.fixture
def proofs(tmp_path, monkeypatch):
    """A copy of proofs/ that may be damaged."""
    built = shutil.ignore_patterns("*.vo*", "*.glob", ".*")
    copy = shutil.copytree(locations.PROOFS, tmp_path / "proofs", ignore=built)
    monkeypatch.setattr(locations, "PROOFS", copy)
    monkeypatch.setattr(stored, "CERTIFICATES", copy / "certificates")
    stored._discharged.cache_clear()
    yield copy
    stored._discharged.cache_clear()

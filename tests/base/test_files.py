import pytest

from matchproof import BadInput
from matchproof.base.files import write_atomically


def test_a_failed_write_keeps_the_old_file_and_leaves_no_other(tmp_path, monkeypatch):
    path = tmp_path / "kept.json"
    write_atomically(path, "old")

    def full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("os.fsync", full)
    with pytest.raises(BadInput, match=r"kept\.json: No space left"):
        write_atomically(path, "new")
    assert [(p.name, p.read_text()) for p in tmp_path.iterdir()] == [("kept.json", "old")]


def test_a_link_is_written_through(tmp_path):
    (link := tmp_path / "link").symlink_to(tmp_path / "real")
    write_atomically(link, "ν")
    assert link.is_symlink() and (tmp_path / "real").read_bytes() == "ν".encode()


@pytest.mark.parametrize(("name", "cause"), [(".", "it is a folder"), ("no/x", "does not exist")])
def test_a_bad_destination_is_named(tmp_path, name, cause):
    with pytest.raises(BadInput, match=cause):
        write_atomically(tmp_path / name, "")

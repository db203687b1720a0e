import errno
import os

import pytest

from gasref import InputError
from gasref.records.output import new_dated_folder, write_together, write_whole


def test_a_file_is_overwritten_only_by_force(tmp_path):
    path = tmp_path / "new" / "record.json"
    write_whole(path, b"first")
    with pytest.raises(InputError, match="use 'force'"):
        write_whole(path, b"second")
    assert path.read_bytes() == b"first"
    write_whole(path, b"second", force=True)
    assert path.read_bytes() == b"second"


def test_a_full_disk_leaves_the_earlier_file_whole(tmp_path, monkeypatch):
    def fail(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    path = tmp_path / "record.json"
    path.write_bytes(b"first")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(InputError, match="No space"):
        write_whole(path, b"second", force=True)
    assert list(tmp_path.iterdir()) == [path]
    assert path.read_bytes() == b"first"


def test_of_several_files_none_is_written_if_the_last_fails(tmp_path, monkeypatch):
    outcomes = [OSError(errno.ENOSPC, "No space left on device"), None]

    def sync(_):
        if error := outcomes.pop():
            raise error

    monkeypatch.setattr(os, "fsync", sync)
    with pytest.raises(InputError, match=r"b\.pdf: No space"):
        write_together({tmp_path / "a.json": b"a", tmp_path / "b.pdf": b"b"})
    assert list(tmp_path.iterdir()) == []


def test_each_dated_folder_is_new(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert len({new_dated_folder("attest") for _ in range(3)}) == len(list(tmp_path.iterdir())) == 3

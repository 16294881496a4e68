import os
import stat
import subprocess
import sys
from contextlib import contextmanager
from errno import EBUSY
from pathlib import Path

import pytest
from click.testing import CliRunner

from srgm_app.cli import main
from srgm_app.project.writing import write_whole

resource = pytest.importorskip("resource")
NTDS = Path(__file__).parents[2] / "srgm_core/samples/ntds.csv"


@contextmanager
def room_for(size):
    """Writes past this size fail, as on a full disk."""
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


@pytest.fixture
def old(tmp_path):
    (path := tmp_path / "old.json").write_bytes(b"last week")
    return path


def test_a_report_that_cannot_be_written_leaves_the_old_one(old):
    with room_for(500):
        result = CliRunner().invoke(main, ["report", str(NTDS), "-o", str(old)])
    assert (result.exit_code, old.read_bytes(), list(old.parent.iterdir())) == (2, b"last week", [old])
    assert "cannot be written" in result.stderr


def test_a_link_and_the_permissions_stay(old):
    old.chmod(0o640)
    (link := old.with_name("link")).symlink_to(old.name)
    write_whole(link, b"new")
    assert (link.is_symlink(), old.read_bytes(), stat.S_IMODE(old.stat().st_mode)) == (True, b"new", 0o640)
    old.unlink()
    write_whole(link, b"again")
    assert (link.is_symlink(), old.read_bytes()) == (True, b"again")


def test_a_new_file_may_have_the_longest_name_and_gets_the_usual_permissions(old):
    write_whole(longest := old.with_name("x" * 255), b"new")
    assert (longest.read_bytes(), longest.stat().st_mode) == (b"new", old.stat().st_mode)


def test_a_read_only_file_is_refused(old):
    old.chmod(0o444)
    if os.access(old, os.W_OK):
        pytest.skip("root may write to any file")
    with pytest.raises(PermissionError):
        write_whole(old, b"new")


def test_a_file_that_cannot_be_replaced_is_overwritten_once_there_is_room(old, monkeypatch):
    def mounted(*_arguments):
        raise OSError(EBUSY, "busy")

    monkeypatch.setattr("srgm_app.project.writing.replace_file", mounted)
    with room_for(20), pytest.raises(OSError, match="too large"):
        write_whole(old, bytes(30))
    assert old.read_bytes() == b"last week"
    for content in (b"longer than it was", b"short"):
        write_whole(old, content)
        assert old.read_bytes() == content


def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    with os.fdopen(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        write_whole(pipe, b"new")
        assert (reader.read(), pipe.is_fifo()) == (b"new", True)


@pytest.mark.slow
def test_standard_output_is_appended_to_where_the_shell_says_so(old):
    code = "from srgm_app.project.writing import *; write_whole(Path('/dev/stdout'), b', and this')"
    with old.open("ab") as output:
        subprocess.run([sys.executable, "-c", code], stdout=output, check=True)
    assert old.read_bytes() == b"last week, and this"

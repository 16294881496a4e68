"""Write a file so that a failure leaves the old one whole."""

import errno
import os
import secrets
import stat
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

TEMPORARY = ".srgm-*.tmp"  # not made from the target's name, which may be as long as a name can be


def write_whole(target: Path, content: bytes) -> None:
    """Follows a symbolic link, and keeps the old file's permissions. Raises `OSError`."""
    try:
        old = target.stat()
    except FileNotFoundError:
        return replace_file(Path(os.path.realpath(target)), content)
    if (stream := _standard_stream(old)) is not None:  # /dev/stdout, even where the shell has sent it to a file
        with os.fdopen(stream, "wb", closefd=False) as output:
            output.write(content)
    elif not stat.S_ISREG(old.st_mode):
        target.write_bytes(content)
    else:
        os.close(os.open(target, os.O_WRONLY))  # replacing would get round a file's being read-only
        try:
            replace_file(Path(os.path.realpath(target)), content, stat.S_IMODE(old.st_mode), (old.st_uid, old.st_gid))
        except OSError as error:
            if error.errno not in (errno.EACCES, errno.EPERM, errno.EBUSY, errno.EROFS):
                raise
            _overwrite(target, content)
    return None


def replace_file(target: Path, content: bytes, mode: int | None = None, owner: tuple[int, int] | None = None) -> None:
    """Put a new file in the place of whatever has this name, all at once. Without `mode`, the umask decides."""
    temporary = target.with_name(TEMPORARY.replace("*", secrets.token_hex(8)))
    flags = os.O_WRONLY | os.O_CREAT | os.O_EXCL | getattr(os, "O_BINARY", 0)
    try:
        with os.fdopen(os.open(temporary, flags, 0o666 if mode is None else 0o600), "wb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        if owner and hasattr(os, "chown"):
            for user in (-1, owner[0]):  # anyone may set a group of their own, but only root may set the user
                with suppress(OSError):
                    os.chown(temporary, user, owner[1])
        if mode is not None:
            with suppress(OSError):  # not every file system has permissions
                temporary.chmod(mode)
        temporary.replace(target)
    finally:
        with suppress(OSError):
            temporary.unlink()


def is_one_of(target: Path, paths: Iterable[str]) -> bool:
    """Whether writing to `target` would change one of these files."""
    for path in paths:
        with suppress(OSError):
            if target.samefile(path):
                return True
    return False


def _standard_stream(file: os.stat_result) -> int | None:
    for stream in (1, 2):
        with suppress(OSError):
            if os.path.samestat(file, os.fstat(stream)):
                return stream
    return None


def _overwrite(target: Path, content: bytes) -> None:
    """For a file that can be written but not replaced: one in a read-only folder, or mounted into a container.

    The part beyond the old end goes first, so that a full disk shows before an old byte changes.
    """
    size = target.stat().st_size
    try:
        with target.open("ab") as stream:
            stream.write(content[size:])
    except BaseException:
        os.truncate(target, size)
        raise
    with target.open("r+b") as stream:
        stream.write(content[:size])
        stream.truncate(len(content))

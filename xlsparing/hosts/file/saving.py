"""Writes a file whole or not at all."""

import errno
import os
import shutil
import uuid
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from xlsparing.checks import InputError

MAX_NAME, MAX_WINDOWS_PATH = 255, 259
_BAD_NAME = (
    "Check the file's name: it is too long, or has a sign that is not allowed, such as ? or *."
)


def check_destination(path: Path, suffix: str, inputs: Sequence[Path] = ()) -> None:
    """Refuse, before any long work, a name that cannot or must not be written."""
    if len(path.name) > MAX_NAME:
        raise InputError(f"{path} cannot be written. {_BAD_NAME}")
    if path.exists() and any(each.exists() and path.samefile(each) for each in inputs):
        raise InputError(f"{path} is also the input, which is never changed. Give another name.")
    if path.is_dir():
        raise InputError(
            f"{path} is a folder. Give a file name, such as {path / ('plan' + suffix)}."
        )
    if path.suffix.lower() != suffix:
        raise InputError(f"{path} must end in {suffix}, or a spreadsheet program will not open it.")
    if not path.parent.is_dir():
        raise InputError(f"There is no folder {path.parent}. Make it first, or give another name.")


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A stream that takes the place of `path` only once the block has finished."""
    target = path.resolve()
    draft = target.with_name(f".{uuid.uuid4().hex[:12]}.xlsparing")
    try:
        with draft.open("xb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        cause = str(getattr(error, "strerror", error)).rstrip(".")
        cure = _cure(error, target, draft)
        raise InputError(
            f"{path} could not be written: {cause}. {cure} Nothing was changed."
        ) from error
    finally:
        draft.unlink(missing_ok=True)


def _cure(error: Exception, *paths: Path) -> str:
    code = getattr(error, "errno", None)
    # Windows says of a path beyond its limit that it was not found.
    too_deep = code == errno.ENOENT and any(len(str(path)) > MAX_WINDOWS_PATH for path in paths)
    if too_deep or code in (errno.ENAMETOOLONG, errno.EINVAL):
        return _BAD_NAME
    return "If it is open in another program, close it; otherwise choose another folder."

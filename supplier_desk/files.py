"""Writing a file so that a failure leaves the old one whole."""

import os
import shutil
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from uuid import uuid4


class FileError(Exception):
    """A file could not be read or written. The message says why and what to do."""


def write_atomically(path: Path, content: bytes) -> None:
    write_together({path: content})


def write_together(contents: Mapping[Path, bytes | None]) -> None:
    """All of the files change, or none. None removes one."""
    drafts: dict[Path, Path] = {}
    backups: dict[Path, Path] = {}
    changed: list[Path] = []
    try:
        for path, content in contents.items():
            if path.exists() and not (path.is_file() and os.access(path, os.W_OK)):
                raise PermissionError
            if content is not None:
                _write_draft(drafts.setdefault(path, _beside(path)), content, like=path)
            if path.exists() and len(contents) > 1:
                shutil.copy2(path, backups.setdefault(path, _beside(path)))
        for path in contents:
            if path in drafts:
                drafts[path].replace(path.resolve())
            else:
                path.unlink()
            changed.append(path)
    except BaseException as error:  # Ctrl+C must not leave half of them either
        _undo(changed, backups)
        if isinstance(error, OSError | UnicodeError):
            raise FileError(f"{path} could not be written: {_advice(error)}") from error
        raise
    finally:
        for spare in (*drafts.values(), *backups.values()):
            with suppress(OSError, UnicodeError):
                spare.unlink()


def _beside(path: Path) -> Path:
    return path.resolve().with_name(f".{uuid4().hex}.tmp")


def _write_draft(draft: Path, content: bytes, like: Path) -> None:
    with draft.open("xb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())
    if like.exists():
        shutil.copymode(like, draft)


def _undo(changed: list[Path], backups: dict[Path, Path]) -> None:
    for path in changed:
        with suppress(OSError):
            if path in backups:
                backups.pop(path).replace(path.resolve())  # should this fail too, the backup at least stays
            else:
                path.unlink()


def is_same_file(one: Path, other: Path) -> bool:
    """Also through a link, or in another case where the file system ignores case."""
    try:
        return one.samefile(other)
    except (OSError, ValueError):
        return os.path.normcase(os.path.realpath(one)) == os.path.normcase(os.path.realpath(other))


def _advice(error: OSError | UnicodeError) -> str:
    if isinstance(error, UnicodeError):
        return "this computer's locale cannot spell its name. Choose another name, or a UTF-8 locale."
    if isinstance(error, PermissionError):
        return "it is read-only, a folder, or open in another program. Close it there, or choose another name."
    if isinstance(error, FileNotFoundError | NotADirectoryError):
        return "its folder does not exist. Create the folder, or choose another."
    return f"{error.strerror or error}. Choose another place."

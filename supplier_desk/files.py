"""Writing a file so that a failure leaves the old one whole."""

import os
import shutil
from pathlib import Path
from uuid import uuid4


class FileError(Exception):
    """A file could not be read or written. The message says why and what to do."""


def write_atomically(path: Path, content: bytes) -> None:
    write_together({path: content})


def write_together(contents: dict[Path, bytes]) -> None:
    """Write every file beside its target first, so that a full disk replaces none of them."""
    drafts: dict[Path, Path] = {}
    try:
        for path, content in contents.items():
            if path.exists() and not (path.is_file() and os.access(path, os.W_OK)):
                raise PermissionError
            target = path.resolve()
            drafts[path] = target.with_name(f".{uuid4().hex}.tmp")
            with drafts[path].open("xb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, drafts[path])
        for path, draft in drafts.items():
            draft.replace(path.resolve())
    except OSError as error:
        raise FileError(f"{path} could not be written: {_advice(error)}") from error
    finally:
        for draft in drafts.values():
            if draft.exists():
                draft.unlink()


def _advice(error: OSError) -> str:
    if isinstance(error, PermissionError):
        return "it is read-only, a folder, or open in another program. Close it there, or choose another name."
    if isinstance(error, FileNotFoundError | NotADirectoryError):
        return "its folder does not exist. Create the folder, or choose another."
    return f"{error.strerror or error}. Choose another place."

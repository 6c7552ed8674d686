"""Replacing the files of the output folder: all are written aside first, then moved into place."""

import errno
import os
import shutil
import tempfile
import time
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from memorial.problems import InputError, Location, refuse

_STAGING_PREFIX = ".memorial-gravando-"
_ABANDONED_AFTER = 600  # s


def replace_files(folder: Path, files: Mapping[str, bytes], remove: Iterable[str] = ()) -> None:
    """Nothing in the folder changes until every file is written and none is found locked."""
    target, remove = folder, list(remove)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        _sweep(folder)
        staging = Path(tempfile.mkdtemp(prefix=_STAGING_PREFIX, dir=folder))
        try:
            for name, content in files.items():
                target = folder / name
                _write(staging / name, content)
            for target in (folder / name for name in (*files, *remove)):
                if target.exists():
                    target.open("r+b").close()  # on Windows, fails while a viewer holds it
            for target in (folder / name for name in remove):
                target.unlink(missing_ok=True)
            for name in files:
                target = folder / name
                (staging / name).replace(target)
        finally:
            shutil.rmtree(staging, ignore_errors=True)
    except OSError as error:
        raise explained(error, target) from None


def _sweep(folder: Path) -> None:
    """Remove what a killed build had set aside, once it is too old to be a running one's."""
    for left in folder.glob(f"{_STAGING_PREFIX}*/"):
        with suppress(OSError):
            if time.time() - left.stat().st_mtime > _ABANDONED_AFTER:
                shutil.rmtree(left)


def _write(path: Path, content: bytes) -> None:
    with path.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def explained(error: OSError, target: Path) -> InputError:
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        advice = "não há espaço em disco. Libere espaço e tente de novo."
    elif isinstance(error, PermissionError):
        advice = (
            "está aberto em outro programa ou protegido contra gravação. Feche-o e tente de novo."
        )
    else:
        advice = "não foi possível gravar aqui. Escolha outra pasta com «--out»."
    return refuse(Location(str(target)), advice)

"""Writing an output file whole or not at all, and never over an input."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from frames.errors import InputError, Problem


def refuse_to_overwrite(path: str | Path, inputs: Iterable[str | Path]) -> None:
    """Raise InputError if ``path`` is one of the inputs, under any name or link."""
    for source in inputs:
        with suppress(OSError):
            if os.path.samefile(path, source):
                message = "this is an input file, and is never overwritten; choose another name"
                raise InputError(Problem("", message, str(path)))


def write_atomically(
    path: str | Path, content: str | bytes, inputs: Iterable[str | Path] = ()
) -> None:
    """Write bytes, or text as UTF-8."""
    with atomic_file(path, inputs) as file:
        file.write(content.encode("utf-8", "replace") if isinstance(content, str) else content)


@contextmanager
def atomic_file(path: str | Path, inputs: Iterable[str | Path] = ()) -> Iterator[BinaryIO]:
    """A draft beside the target, which takes the target's place once it is whole."""
    refuse_to_overwrite(path, inputs)
    target = Path(os.path.realpath(path))
    draft = target.parent / f".{target.name[:100]}.{os.urandom(4).hex()}.part"
    try:
        if target.exists() and not target.is_file():
            raise OSError(0, "it is a folder or a device")
        with draft.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    except OSError as error:
        mend = "check that its folder exists and that no other program has it open"
        message = f"cannot be written ({error.strerror}); {mend}"
        raise InputError(Problem("", message, str(path))) from None
    finally:
        with suppress(OSError):
            draft.unlink()

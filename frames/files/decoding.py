"""The bytes and text of a file, however it was saved."""

import codecs
import locale
import re
from pathlib import Path

from frames.errors import InputError, Problem, nearest

LARGEST_FILE = 64 * 2**20

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def refusal(path: Path, message: str, place: str = "") -> InputError:
    return InputError(Problem(place, message, str(path)))


def read_bytes(path: Path, largest: int = LARGEST_FILE) -> bytes:
    try:
        if path.is_dir():
            raise refusal(path, "this is a folder; give a file")
        with path.open("rb") as file:
            content = file.read(largest + 1)
    except FileNotFoundError:
        raise refusal(path, f"there is no such file; {_similar_file(path)}") from None
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise refusal(path, f"cannot be read ({getattr(error, 'strerror', error)})") from None
    if len(content) > largest:
        raise refusal(path, f"the file is over the limit of {largest // 2**20} MB")
    return content


def _similar_file(path: Path) -> str:
    try:
        close = nearest(path.name, (other.name for other in path.parent.iterdir()))
    except OSError:
        close = []
    return f'did you mean "{close[0]}"?' if close else "check the name and the folder"


def decode(path: Path, content: bytes, warnings: list[str]) -> str:
    """Text with \\n line ends. A Windows code page has to be guessed, and a warning says which."""
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    head = content[:2000]
    if encoding is None and head.count(0) > len(head) / 8:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            message = f"it is marked as {encoding} but is not; save it again as UTF-8"
            raise refusal(path, message, f"byte {error.start}") from None
        text = _guessed(path, content, warnings)
    if "\0" in text:
        raise refusal(path, "this is not a text file; save it as UTF-8 text")
    return text.replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff").rstrip("\x1a")


def _guessed(path: Path, content: bytes, warnings: list[str]) -> str:
    text = content.decode("utf-8", "replace")
    stray = text.count("\ufffd")
    if len(text) - len(text.encode("ascii", "ignore")) > 3 * stray:
        warnings.append(f"{path.name} has bytes that are not UTF-8, which were replaced.")
        return text
    page = _code_page(content)
    warnings.append(
        f"{path.name} is not UTF-8 and was read as Windows code page {page[2:]}; if a name looks "
        "wrong, save the file as UTF-8."
    )
    return content.decode(page, "replace")


def _code_page(content: bytes) -> str:
    """Accents stand alone among Latin letters, while Persian and Cyrillic come in whole words."""
    own = locale.getencoding()
    if own.startswith("cp") and own not in ("cp1252", "cp65001"):
        return own  # this Windows most likely saved the file
    sample = content[: 2**20]
    words = b"".join(re.findall(rb"[\x80-\xff]{3,}", sample))
    if 2 * len(words) <= len(re.findall(rb"[\x80-\xff]", sample)):
        return "cp1252"
    # In code page 1256 the commonest letters lie where 1251 has its capitals.
    capitals = sum(0xC0 <= byte < 0xE0 for byte in words)
    return "cp1256" if capitals > 0.35 * len(words) else "cp1251"

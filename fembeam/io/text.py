"""Reading a user's file, however it was saved."""

import codecs
import locale
import os
import re
from contextlib import suppress
from pathlib import Path

from fembeam.errors import InputError
from fembeam.model.limits import FILE_BYTES

StrPath = str | os.PathLike[str]

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: StrPath, limit: int = FILE_BYTES) -> bytes:
    """The whole file. Raises InputError, naming it, if it cannot be read or is over `limit` bytes."""
    path = Path(path)
    try:
        if path.is_dir():
            raise InputError("this is a folder; name a file in it", str(path))
        with path.open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            # A pipe has no size to ask for.
            data = b"" if size > limit else file.read(size or limit + 1)
    except FileNotFoundError:
        raise InputError("there is no such file; check its name and folder", str(path)) from None
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", str(path)) from None
    if max(size, len(data)) > limit:
        raise InputError(f"the file is over the limit of {limit / 1e6:g} MB", str(path))
    return data


def _code_page(data: bytes) -> str:
    """The likeliest one. The file does not record it; it can change a name's letters, but never a number."""
    if (local := locale.getencoding()).startswith("cp") and local != "cp65001":
        return local
    # Western languages have single accented letters; in Cyrillic whole words are beyond ASCII.
    return "cp1251" if re.search(rb"[\xc0-\xff]{4}", data) else "cp1252"


def _decoded(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding)
    head = data[:400]
    if head.count(0) > len(head) // 4:
        return data.decode("utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be")
    text = data.decode("utf-8", "replace")
    strays = text.count("\ufffd")
    # A stray byte, pasted into UTF-8, should not garble every other accent.
    if not strays or len(re.findall("[^\0-\x7f]", text)) > 2 * strays:
        return text
    return data.decode(_code_page(data), "replace")


def decode(data: bytes) -> str:
    """Text with `\\n` line ends, from UTF-8, UTF-16, UTF-32 or a Windows code page."""
    with suppress(UnicodeDecodeError):
        if "\0" not in (text := _decoded(data)):
            text = text.lstrip("\ufeff").removesuffix("\x1a")
            return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    raise InputError("this is not a text file, or it is damaged; save it again as UTF-8 text")


def read_text(path: StrPath, limit: int = FILE_BYTES) -> str:
    """A text file, by `decode`. Raises InputError, naming the file."""
    try:
        return decode(read_bytes(path, limit))
    except InputError as error:
        raise error.in_file(path) from None

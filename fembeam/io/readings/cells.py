"""A CSV file or a worksheet as rows of cells, and cells as numbers."""

import csv
import io
import re
import unicodedata
import warnings
import zipfile
from collections import Counter
from collections.abc import Iterable
from datetime import datetime
from pathlib import Path
from typing import Any, NamedTuple

from fembeam.errors import InputError, Problem
from fembeam.io.text import decode, read_bytes
from fembeam.model import limits

Cell = str | float
"""Text, or a number that a workbook stored as one."""

_NUMBER = re.compile(r"[+-]?(\d[\d.,]*|[.,]\d+)([eE][+-]?\d+)?")
_GROUPED = {mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}(\{mark}\d{{3}})+") for mark in ".,"}
_GAP = re.compile(r"|[-.?*/x]+|n\.?/?[ad]\.?|nan|null|none|missing|#n/?[avb]|#[a-z/0]+[!?]", re.IGNORECASE)
_SIGNS = str.maketrans(dict.fromkeys("−–—‐‑", "-") | dict.fromkeys("\ufeff\u200b\u200e\u200f\x1a", ""))
_SIGNS |= {code: chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)}  # full-width forms
_MOST_CELLS = 2_000_000


class Row(NamedTuple):
    """`where` is its place in the file, for messages."""

    where: str
    cells: list[Cell]

    def cell(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""


def is_number(cell: Cell) -> bool:
    return not isinstance(cell, str) or _NUMBER.fullmatch(cell) is not None


def is_gap(cell: Cell) -> bool:
    """An empty cell, or one of the usual marks for no reading."""
    return isinstance(cell, str) and _GAP.fullmatch(cell) is not None


def _cell(value: Any) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    if isinstance(value, datetime):
        return value.isoformat(" ", "minutes").removesuffix(" 00:00")
    # NFC keeps a superscript from turning into a digit.
    text = " ".join(
        unicodedata.normalize("NFC", "" if value is None else str(value)).translate(_SIGNS).split()
    )
    return (
        re.sub(r"^'(?=[-+\d])|(?<=\d)[ '’](?=\d{3}\b)", "", text)
        if re.fullmatch(r"[-+\d.,'’ ]+", text)
        else text
    )


def _row(where: str, values: Iterable[Any]) -> Row:
    cells = [_cell(value) for value in values]
    while cells and cells[-1] == "":
        cells.pop()
    return Row(where, cells)


def read_rows(path: Path, sheet: str | None) -> tuple[list[Row], str | None]:
    """The rows that are not empty, and the decimal mark if the separator settles it."""
    content = read_bytes(path)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(
            "this is an old or a password-protected workbook; save it as a plain .xlsx or as CSV"
        )
    if content.startswith(b"PK\x03\x04"):
        return _workbook_rows(content, sheet), None
    if sheet is not None:
        raise InputError("--sheet is for workbooks, and this is a text file")
    lines = decode(content).split("\n")
    if len(lines) > 100 * limits.READINGS:
        raise InputError(f"{len(lines)} lines are too many for readings; keep the surveys that you need")
    # The separator is the one that gives the most rows of numbers. A comma comes late, as it may be decimal.
    tables = {separator: _split(lines, separator) for separator in (";", "\t", "|", " ", ",")}
    scores = {separator: sum(map(_has_numbers, rows)) for separator, rows in tables.items()}
    # Cut at their decimal commas, the rows of another separator look like numbers too.
    scores[","] -= sum(bool(re.search(r"\d,\d+ ?[;\t|] ?[-+\d]", line)) for line in lines)
    separator = max(scores, key=scores.__getitem__)
    return tables[separator], "," if separator == ";" else None


def _has_numbers(row: Row) -> bool:
    return sum(map(is_number, row.cells)) >= 2


def _split(lines: list[str], separator: str) -> list[Row]:
    if not any(separator in line for line in lines):
        return []
    if separator == " ":
        # A unit in brackets stays with its name.
        split: list[tuple[int, list[str]]] = [
            (n, re.findall(r"[^\s(\[]+(?:\s*[(\[][^)\]]*[)\]])?|\S+", line))
            for n, line in enumerate(lines, 1)
        ]
        if any(value.endswith((",", ";")) for _, values in split[len(split) // 2 :][:1] for value in values):
            return []
    else:
        # A heading may be quoted over two lines, but a title's lone quote must not swallow the file.
        if sum(line.count('"') for line in lines) % 2:
            lines = [line.replace('"', "") if line.count('"') % 2 else line for line in lines]
        reader = csv.reader((line + "\n" for line in lines), delimiter=separator, skipinitialspace=True)
        try:
            split = [(reader.line_num, values) for values in reader]
        except csv.Error:
            return []
    return [row for n, values in split if (row := _row(f"line {n}", values)).cells]


def _workbook_rows(content: bytes, sheet: str | None) -> list[Row]:
    sheets = _sheets(content)
    if sheet is not None:
        if sheet not in sheets:
            raise InputError(f"there is no sheet '{sheet}'; the sheets are: {', '.join(sheets)}")
        return sheets[sheet]
    filled = [name for name, rows in sheets.items() if sum(map(_has_numbers, rows)) >= 3]
    if len(filled) > 1:
        raise InputError(f"several sheets hold numbers ({', '.join(filled)}); choose one with --sheet")
    return sheets[filled[0]] if filled else next(iter(sheets.values()), [])


def _sheets(content: bytes) -> dict[str, list[Row]]:
    import openpyxl

    sheets: dict[str, list[Row]] = {}
    count = 0
    try:
        if sum(item.file_size for item in zipfile.ZipFile(io.BytesIO(content)).infolist()) > 200_000_000:
            raise InputError("the workbook is too large; copy the readings to one of their own")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            for page in openpyxl.load_workbook(
                io.BytesIO(content), read_only=True, data_only=True
            ).worksheets:
                page.reset_dimensions()
                rows = sheets[page.title] = []
                for n, values in enumerate(page.iter_rows(values_only=True), 1):
                    if (count := count + len(values) + 1) > _MOST_CELLS:
                        raise InputError("the workbook is too large; copy the readings to one of their own")
                    if (row := _row(f"sheet {page.title}, row {n}", values)).cells:
                        rows.append(row)
    except InputError:
        raise
    # openpyxl passes on whatever its zip and XML parsers raise.
    except Exception as error:
        raise InputError(
            f"this is not a readable .xlsx workbook ({error}); save it again, or as CSV"
        ) from None
    return sheets


def decimal_mark(cells: Iterable[Cell], usual: str | None) -> str:
    """The decimal mark of some numbers. `usual` settles it if every mark could also group thousands."""
    marked = [cell for cell in cells if isinstance(cell, str) and is_number(cell) and {".", ","} & set(cell)]
    votes: Counter[str] = Counter()
    for text in marked:
        last = max(".,", key=text.rfind)
        if not _GROUPED[last].fullmatch(text):
            votes[last] += 1
    if votes:
        return votes.most_common(1)[0][0]
    commas = [text for text in marked if "," in text]
    if commas and usual is None:
        raise InputError(
            f"the comma in '{commas[0]}' may be decimal or mark thousands; say which with --decimal"
        )
    return "," if commas else "."


def number(row: Row, column: int, decimal: str, grouped: bool = False) -> float:
    """A cell's value, or NaN for a gap. Only a probe's raw readings are large enough to be `grouped`."""
    cell = row.cell(column)
    if not isinstance(cell, str):
        return cell
    if is_gap(cell):
        return float("nan")
    where, other = f"{row.where}, column {column + 1}", "," if decimal == "." else "."
    if is_number(cell):
        whole, mark, fraction = cell.partition(decimal)
        if other in cell and not ((grouped or mark) and _GROUPED[other].fullmatch(whole)):
            raise InputError(
                Problem(where, f"'{cell}' does not fit the decimal mark '{decimal}'; use one mark throughout")
            )
        try:
            return float(f"{whole.replace(other, '')}{'.' * len(mark)}{fraction}")
        except ValueError:
            pass
    raise InputError(Problem(where, f"'{cell[:40]}' is not a number; correct it, or leave the cell empty"))

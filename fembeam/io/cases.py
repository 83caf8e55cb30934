"""A study's table of cases from CSV: a header of paths, then a row for each case."""

import csv
import io
import re
from pathlib import Path

from fembeam.errors import InputError, Problem
from fembeam.io.readings.cells import Row, decimal_mark, is_number, number
from fembeam.io.text import read_text
from fembeam.model.paths import resolve_all
from fembeam.model.root import Model

_UNIT = re.compile(r"\[([^\[\]]*)\]$")


def _rows(text: str) -> tuple[list[Row], str]:
    """The rows that are not empty, and their separator."""
    header = re.sub(r'"[^"]*"', "", text.lstrip().partition("\n")[0])
    separator = next((mark for mark in "\t;" if mark in header), ",")
    reader, rows = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True), []
    try:
        for values in reader:
            cells = [value.strip().replace("−", "-") for value in values]
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                rows.append(Row(f"line {reader.line_num}", [*cells]))
    except csv.Error as error:
        raise InputError(
            Problem(f"line {reader.line_num}", f"{error}; save the table as CSV again")
        ) from None
    if len(rows) < 2:
        raise InputError(
            "there are no cases; give a header of paths, such as layer.Sand.kh, and a row a case"
        )
    return rows, separator


def _paths(model: Model, header: Row) -> list[str]:
    paths = [_UNIT.sub("", str(cell)).strip() for cell in header.cells]
    try:
        inputs = resolve_all(model, paths)
    except InputError as error:
        rule = Problem(header.where, "the first row must hold a path for each column, and nothing else")
        raise InputError([rule, *error.problems]) from None
    for found, cell in zip(inputs, header.cells, strict=True):
        unit = _UNIT.search(str(cell))
        if unit and unit[1].translate(str.maketrans("23", "²³")) != found.unit:
            raise InputError(Problem(found.path, f"the column is in '{unit[1]}'; give it in '{found.unit}'"))
    return paths


def _values(rows: list[Row], width: int, separator: str) -> list[list[float]]:
    for row in rows:
        if len(row.cells) != width:
            raise InputError(Problem(row.where, f"has {len(row.cells)} values for {width} inputs"))
        for column, cell in enumerate(row.cells, 1):
            if not is_number(cell):
                raise InputError(Problem(f"{row.where}, column {column}", f"{cell!r:.40} is not a number"))
    cells = [str(cell) for row in rows for cell in row.cells]
    try:
        decimal = decimal_mark(cells, None)
        if separator == ";":
            # Where semicolons are used, 20.000 is as doubtful as 20,000.
            decimal_mark((cell.replace(".", ",") for cell in cells), None)
    except InputError:
        remedy = "write no thousands marks, and give one fraction other than three decimals, as in 1.1250"
        raise InputError(f"a mark in the numbers may be decimal or mark thousands; {remedy}") from None
    values = [[number(row, column, decimal) for column in range(width)] for row in rows]
    for row, case in zip(rows, values, strict=True):
        if not all(abs(value) <= 1e15 for value in case):
            raise InputError(Problem(row.where, "a value is too large"))
    return values


def with_cases(model: Model, file: Path) -> Model:
    """`model` with the cases of `file` as its study. Its own limits stay. Raises InputError."""
    try:
        (header, *rows), separator = _rows(read_text(file))
        paths = _paths(model, header)
        keys = model.to_dict()
        keys["study"] = {
            "vary": [{"parameter": path} for path in paths],
            "cases": _values(rows, len(paths), separator),
            "limit": keys.get("study", {}).get("limit", []),
        }
        return type(model).from_dict(keys)
    except InputError as error:
        raise error.in_file(file) from None

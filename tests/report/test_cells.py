import csv

import numpy as np
import pytest

from fembeam.io.csv import write_csv
from fembeam.report.style import escape, png, subplots
from fembeam.report.terminal import table_text
from fembeam.report.view import Column, Table, readable


@pytest.mark.parametrize(
    ("value", "spec", "text"),
    [
        (20000.0, ".4g", "20000"),
        (3e7, ".4g", "3e+07"),
        (123456, ".4g", "123456"),
        (-1e-9, ".2f", "0.00"),
        (-0.05, ".2f", "-0.05"),
        (np.nan, ".2f", ""),
        (np.True_, "", "yes"),
        ("a\x1b[2J\nb", ".2f", "a\ufffd[2J b"),
    ],
)
def test_a_cell_is_readable(value, spec, text):
    assert readable(value, spec) == text


def test_csv_keeps_every_digit_and_starts_no_formula(tmp_path):
    names = ["=1+1", "+A1", "-2 m", "@SUM(A1)", "\t=1", 'a,"b"', "Łódź"]
    forces = np.array([0.1 + 0.2, -1.5, -0.0, np.nan, 1e-300, 2.0, 3.0])
    write_csv(Table("t", "", [Column("=name", "", names), Column("force", "kN", forces)]), tmp_path / "t.csv")
    rows = list(csv.reader((tmp_path / "t.csv").read_text("utf-8-sig").splitlines()))
    assert [row[0] for row in rows] == [
        "'=name",
        "'=1+1",
        "'+A1",
        "'-2 m",
        "'@SUM(A1)",
        "' =1",
        'a,"b"',
        "Łódź",
    ]
    assert [row[1] for row in rows[:5]] == ["force [kN]", "0.30000000000000004", "-1.5", "0.0", ""]
    assert (tmp_path / "t.csv").read_bytes().startswith(b"\xef\xbb\xbf")


def test_the_terminal_table_names_units_and_aligns_numbers():
    table = Table(
        "t", "", [Column("Stage", "", ["Dig", "[b]x"]), Column("Moment", "kNm/m", [5.0, -141.6], ".1f")]
    )
    assert table_text(table).splitlines() == [
        "Stage  Moment",
        "        kNm/m",
        "-----  ------",
        "Dig       5.0",
        "[b]x   -141.6",
    ]


@pytest.mark.parametrize("name", [r"$\frac$ or $5", r"a\$b$c$", "_hidden", "砂\x00"])
@pytest.mark.filterwarnings("error")
def test_a_name_is_drawn_as_text(name):
    figure, axes = subplots(size=(3, 2), title=name)
    axes.plot([0, 1], label=escape(name))
    assert len(axes.legend().get_texts()) == 1
    assert png(lambda: figure).startswith(b"\x89PNG")

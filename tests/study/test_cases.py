"""A table of cases from a CSV file."""

import pytest

import fembeam
from fembeam.io.cases import with_cases

PLAIN = "layer.Sand.kh,wall.toe\n20000,-9.5\n1.5e4,-12\n"


@pytest.mark.parametrize(
    "content",
    [
        PLAIN.encode(),
        PLAIN.replace("\n", "\r\n").encode("utf-16"),
        "layer.Sand.kh [kN/m³];wall.toe [m];\n20000;-9,5;\n;;\n15000;-12;\n".encode("cp1252"),
        '\n"layer.Sand.kh[kN/m3]"\twall.toe\n 20000 \t-9.5\n15000\t-12'.encode("utf-8-sig"),
    ],
)
def test_it_is_read_as_spreadsheets_save_it(wall, uncertain, tmp_path, content):
    (tmp_path / "cases.csv").write_bytes(content)
    model = wall(samples=9, vary=uncertain, limit=[{"quantity": "moment", "value": 1.0}])
    study = with_cases(model, tmp_path / "cases.csv").study
    assert [item.parameter for item in study.vary] == ["layer.Sand.kh", "wall.toe"]
    assert (study.cases, study.limit) == (((2e4, -9.5), (1.5e4, -12)), model.study.limit)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("wall.toe\n", "no cases"),
        ("wall.toee\n-9\n", "did you mean 'toe'"),
        ("layer.Sand.kh [MN/m3]\n20\n", "give it in 'kN/m³'"),
        ("wall.toe\n-9,5\n", "line 2: has 2 values for 1 inputs"),
        (PLAIN + ",-9\n", "line 4, column 1"),
        (PLAIN + "nan,-9\n", "line 4, column 1"),
        (PLAIN + "1e999,-9\n", "line 4: a value is too large"),
        (PLAIN + '"1,-9\n', "line 4"),
        ("layer.Sand.kh;wall.toe\n20.000;-9\n", "thousands"),
        ('layer.Sand.kh,wall.toe\n"20,000",-9\n', "thousands"),
        ("layer.Sand.kh;wall.toe\n20.000;-9,5\n", "line 2, column 1"),
    ],
)
def test_a_doubtful_table_is_refused(wall, tmp_path, text, message):
    (tmp_path / "cases.csv").write_text(text, "utf-8")
    with pytest.raises(fembeam.InputError, match=f"cases.csv: .*{message}"):
        with_cases(wall(), tmp_path / "cases.csv")


def test_the_command_takes_it(cli, wall, read_samples, tmp_path):
    fembeam.save(wall(), "pit.toml")
    (tmp_path / "cases.csv").write_text("wall.toe\n-8\n-12\n")
    assert cli("study", "pit.toml", "--cases", "cases.csv", "--write", "json").code == 0
    assert [row["status"] for row in read_samples(tmp_path / "results/pit")] == ["collapse", "ok"]

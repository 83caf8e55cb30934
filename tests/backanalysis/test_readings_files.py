"""Readings files as people save them: each gives the same survey, or a message that says what to do."""

import codecs
import pickle
from datetime import datetime

import numpy as np
import openpyxl
import pytest

from fembeam import InputError, Readings, load_readings

DEPTH = [0.0, 0.5, 1.0, 1.5, 2.0]
MM = [5.25, 3.5, -0.75, 0.125, 0.0]


def table(row, head="", foot="", order=1, comma=False):
    lines = [
        row.format(d=d, z=0 - d, u=u, v=2 * u, n=n) for n, (d, u) in enumerate(zip(DEPTH, MM, strict=True))
    ]
    body = "\n".join(lines[::order])
    return head + (body.replace(".", ",") if comma else body) + "\n" + foot


def read(tmp_path, content, **options):
    path = tmp_path / "survey.csv"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return load_readings(path, **options)


def assert_is_the_survey(readings, scale=1e-3):
    np.testing.assert_allclose(readings.levels(), -np.array(DEPTH), atol=1e-12)
    np.testing.assert_allclose(readings.displacement, scale * np.array(MM), atol=1e-12)


PLAIN = "level_m,displacement_mm\n"
FORMS = {
    "plain": table("{z},{u}", PLAIN),
    "toe first": table("{z},{u}", PLAIN, order=-1),
    "columns swapped": table("{u},{z}", "displacement_mm,level_m\n"),
    "depth": table("{d},{u}", "depth_m,displacement_mm\n"),
    "negative depth": table("{z},{u}", "Depth (m),Deflection (mm)\n", order=-1),
    "brackets": table("{z},{u}", "Elevation [m NAP],Horizontal movement [mm]\n"),
    "slash": table("{d},{u}", "Depth / m,w / mm\n"),
    "in words": table("{d},{u}", "Depth in metres,Displacement in millimetres\n"),
    "unit row": table("{d},{u}", "Depth,Displacement\n(m),(mm)\n"),
    "bare unit row": table("{d},{u}", "Depth,Displacement\nm,mm\n-----,-----\n"),
    "titles": table("{d},{u}", "Site,Quay 7\nTop level,3.5\nProbe,1042,0.5\n\nDepth (m),Cum. disp. (mm)\n"),
    "comments": table("{z},{u}", "# Inclinometer 3, in mm, by depth\n# level_m,displacement_mm\n"),
    "footer": table("{z},{u}", PLAIN, "\nMax,5.25\n5 readings exported\n"),
    "decimal commas": table("{d};{u}", "Tiefe [m];Verschiebung [mm]\n", comma=True),
    "excel hint": table("{z};{u}", "sep=;\nlevel_m;displacement_mm\n"),
    "quoted commas": table('"{z}"|"{u}"', PLAIN, comma=True).replace("|", ","),
    "tabs": table("{d}\t{u}", "Depth (m)\tDisplacement (mm)\n", comma=True),
    "spaces": table("  {d}   {u}", "Depth (m)   Displacement (mm)\n"),
    "comma and space": table("{z}, {u}", "level_m, displacement_mm\n"),
    "trailing separators": table("{z},{u},,", "level_m,displacement_mm,,\n", ",,,\n"),
    "row numbers": table("{n},{z},{u}", ",level_m,displacement_mm\n"),
    "indented": table(",{z},{u}", "Wall 3,,\n,level_m,displacement_mm\n"),
    "typographic minus": table("{z},{u}", PLAIN).replace("-", "−"),
    "both axes": table("{d},{u},{v}", "Depth (m),A-axis displacement (mm),B-axis displacement (mm)\n"),
    "increments too": table("{d},{v},{u}", "Depth (m),Incremental disp (mm),Cumulative disp (mm)\n"),
    "other columns": table("{n},{d},{u},12.5,ok", "No.,Depth (m),Reading (mm),Temperature,Remarks\n"),
    "level and depth": table("{z},{n},{u}", "Level (m),Depth (m),Displacement (mm)\n"),
    "full-width digits": table("{z},{u}", PLAIN).replace("0", "０"),
    "numbers in the titles": table("{z},{u}", "East,10,20\nNorth,5,6\nTop,1,2\n" + PLAIN),
    "a lone quote": table("{z},{u}", '"Casing 2.75 in\n' + PLAIN),
    "wrapped headings": table("{d},{u}", '"Depth\n(m)","Displacement\n(mm)"\n'),
    "gaps": table("{z},{u}", PLAIN + "0.5,\n", "\n-2.5,n/a\n-3.0,#N/A\n-3.5,-\n-4,NaN\n"),
    "a water level": table("{d},-2.0,{u}", "Depth (m),Water level (m),Displacement (mm)\n"),
    "a depth of dig": table("6,{d},{u}", "Excavation depth (m),Depth (m),Displacement (mm)\n"),
    "x beside z": table("{u},{z}", "x (mm),z (m)\n"),
    "a rate": table("{d},{u},{v}", "Depth (m),Displacement (mm),Displacement rate (mm/day)\n"),
    "commas in a title": table("{z};{u}", "Casing 3, 12,5 m, 2024\nlevel_m;displacement_mm\n", comma=True),
    "dated rows": table("2024-03-01 10:0{n},{d},{u}", "Date,Depth (m),Displacement (mm)\n"),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_survey(tmp_path, form):
    assert_is_the_survey(read(tmp_path, FORMS[form]))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252", "cp1250"])
@pytest.mark.parametrize("newline", ["\r\n", "\r"])
def test_encodings_and_line_ends(tmp_path, encoding, newline):
    text = table("{d};{u}", "Baugrube Süd, 12 °C\nDepth (m);Displacement (µm)\n", comma=True)
    assert_is_the_survey(read(tmp_path, text.replace("\n", newline).encode(encoding)), scale=1e-6)


def test_feet_and_inches(tmp_path):
    readings = read(tmp_path, table("{d},{u}", "Depth (ft),Displacement (in.)\n"))
    np.testing.assert_allclose(readings.depth, 0.3048 * np.array(DEPTH))
    np.testing.assert_allclose(readings.displacement, 0.0254 * np.array(MM))


SIDE_BY_SIDE = {
    "dates": (table("{d},{v},{u}", "Depth (m),2024-03-01 (mm),2024-04-01 (mm)\n"), "2024-04-01"),
    "numbered": (table("{d},{v},{u}", "Depth (m),1,2\n,mm,mm\n"), "2"),
    "stages": (table("{d},{v},{u}", "Depth (m),Dig to -2 m (mm),Dig to -6 m (mm)\n"), "Dig to -6 m"),
    "a level in a name": (table("{d},{v},{u}", "Depth (m),First (mm),Final level (mm)\n"), "2"),
    "row of names": (table("{d},{v},{u}", ",March,April\nDepth (m),Disp (mm),Disp (mm)\n"), "April"),
    "names below": (table("{d},{v},{u}", "Depth (m),Displacement (mm),\n,March,April\n"), "april"),
    "own depths": (table("{n},{v},{d},{u}", "March,,April,\ndepth_m,u_mm,depth_m,u_mm\n"), "April"),
    "stacked": (table("A,{d},{v}", "survey,depth_m,displacement_mm\n") + table("B,{d},{u}"), "B"),
}


@pytest.mark.parametrize("form", SIDE_BY_SIDE)
def test_one_of_several_surveys(tmp_path, form):
    text, name = SIDE_BY_SIDE[form]
    assert_is_the_survey(read(tmp_path, text, survey=name))
    with pytest.raises(InputError, match=r"2 surveys.*--survey"):
        read(tmp_path, text)


def test_a_base_survey_is_subtracted(tmp_path):
    assert_is_the_survey(
        read(tmp_path, table("{d},{u},{v}", "depth_m,March (mm),April (mm)\n"), base="March")
    )


@pytest.mark.parametrize(
    ("text", "option", "settled"),
    [
        (table("{z},{u}", "level,displacement\n"), "--unit", {"unit": "mm"}),
        (table("{d},{u}", "z (m),u (mm)\n"), "--vertical", {"vertical": "depth"}),
        (table("{d},{u}", "Depth (m),Left wall (mm)\n"), "--positive", {"positive": "right"}),
        (table("{d},{u}", "Level (m bgl),u (mm)\n"), "--vertical", {"vertical": "depth"}),
        (table("{d},{u}", "Level below top (m),u (mm)\n"), "--vertical", {"vertical": "depth"}),
        (table("{d},{u}", "Casing: 40 ft\nDepth,u (mm)\n"), "--level-unit", {"level_unit": "m"}),
        (table("{z},{u}", "Positive is to the left\n" + PLAIN), "--positive", {"positive": "right"}),
        (table("{d},{u}"), "--vertical", {"vertical": "depth", "unit": "mm"}),
        (table("{z},{u}", "level_m,displacement (0.01 mm)\n"), "--unit", {"unit": "mm"}),
        ("depth,u_mm\n0,5.25\n500,3.5\n1000,-0.75\n1500,.125\n2000,0", "--level-unit", {"level_unit": "mm"}),
    ],
)
def test_ambiguity_names_the_option_that_settles_it(tmp_path, text, option, settled):
    with pytest.raises(InputError, match=f"survey.csv: .*{option}"):
        read(tmp_path, text)
    assert_is_the_survey(read(tmp_path, text, **settled))


def test_a_comma_before_three_digits_is_ambiguous(tmp_path):
    text = "depth_m\tdisplacement_mm\n0\t5,250\n1\t3,500\n2\t1,125\n"
    with pytest.raises(InputError, match="--decimal"):
        read(tmp_path, text)
    assert read(tmp_path, text, decimal=",").displacement == pytest.approx([5.25e-3, 3.5e-3, 1.125e-3])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no readings"),
        (PLAIN, "no readings"),
        (table("{d} m,{u},{v}", "Depth (m),March (mm),April (mm)\n"), "line 2: '0.0 m' is not a"),
        (table("{z},{u}", PLAIN).replace("0.0,5", "n/a,5"), "line 2: this row has a reading but no level"),
        (table("({d}),{u}", PLAIN + "1,0\n2,0\n3,0\n"), "line 5: '.0.0.' is not a level"),
        (table("{z},{u}", PLAIN).replace("3.5", "3.S"), "line 3, column 2: '3.S' is not a number"),
        (table("{z},{u}", PLAIN).replace("-2.0", "-2.O"), "line 6: '-2.O' is not a level"),
        (table("{z},{u}", PLAIN).replace("-1.0", ""), "line 4: this row has a reading but no level"),
        (table("{z},{u}", PLAIN).replace("3.5", "-9999"), "line 3: -9999 looks like a mark"),
        (table("{z},{u}", PLAIN).replace("3.5", "inf"), "line 3, column 2"),
        (table("{z},{u}", PLAIN).replace("3.5", "1e999"), "line 3: a number is far too large"),
        (table("{z},{u}", PLAIN, comma=True), "more values than headings"),
        (table("{z};{u}", "level_m;displacement_mm\n").replace("3.5", "3,5"), "line 3.*decimal mark"),
        (table("{z},{u}", PLAIN) * 2, "line 8: 0 was read already, on line 2"),
        (table("{z},{u}", "level_m,incremental (mm)\n"), "increments are not read"),
        (table("{z},{u}", "level_m,Tilt (mm)\n"), "increments are not read"),
        (table("{d},{u}", "Depth (m AOD),u (mm)\n"), "levels or depths"),
        (table("{z},{u}", "level_m,moment_kNm\n"), "no column holds displacements"),
        ("depth_m,u_mm\n-3,1\n0,2\n3,1\n", "--vertical level"),
        (b"\xd0\xcf\x11\xe0" + bytes(100), "save it as a plain .xlsx"),
        (b"PK\x03\x04" + bytes(100), "not a readable .xlsx"),
        (codecs.BOM_UTF16_LE + b"a", "not a text file"),
    ],
)
def test_a_faulty_file_is_refused_with_its_place(tmp_path, content, message):
    with pytest.raises(InputError, match=f"survey.csv: .*{message}"):
        read(tmp_path, content)


def test_an_option_may_not_contradict_the_heading(tmp_path):
    with pytest.raises(InputError, match="is in mm, but --unit says m"):
        read(tmp_path, FORMS["plain"], unit="m")


def test_a_datum_turns_depths_into_levels(tmp_path):
    assert read(tmp_path, FORMS["depth"], datum=3.0).level == pytest.approx([3, 2.5, 2, 1.5, 1])


def test_workbook(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes on the site"])
    for title, factor in (("I1", 1), ("I2", 2)):
        sheet = book.create_sheet(title)
        sheet.append(["Inclinometer", title])
        sheet.append([])
        sheet.append(["Depth (m)", "Displacement (mm)"])
        sheet.merge_cells("B3:C3")
        sheet.append([None, datetime(2024, 3, 1), datetime(2024, 4, 1)])
        for depth, value in zip(DEPTH, MM, strict=True):
            sheet.append([depth, None if depth == 1 else 0, str(factor * value) if depth else factor * value])
    book.save(tmp_path / "book.xlsx")
    with pytest.raises(InputError, match=r"\(I1, I2\); choose one with --sheet"):
        load_readings(tmp_path / "book.xlsx")
    assert_is_the_survey(load_readings(tmp_path / "book.xlsx", sheet="I1", survey="2024-04-01"))
    assert len(load_readings(tmp_path / "book.xlsx", sheet="I2", survey="2024-03-01").depth) == 4


# The casing leans 100 units an interval when new. It then gains 50, 25, 0 and -10, with another probe bias.
BASE = ["0.5,103,-97", "1.0,103,-97", "1.5,103,-97", "2.0,103,-97"]
LATER = ["0.5,143,-157", "1.0,118,-132", "1.5,93,-107", "2.0,83,-97"]
SUMS = 0.02e-3 * np.array([65, 15, -10, -10])


def test_raw_readings_with_a_base_file(tmp_path):
    (tmp_path / "base.csv").write_text("\n".join(["Depth (m),A0,A180", *BASE[::-1]]))
    text = "\n".join(["Depth (m),A0,A180,B0,B180", *(row + ",7,-5" for row in LATER)])
    with pytest.raises(InputError, match="--base"):
        read(tmp_path, text, gauge=2e-5)
    for gauge in (None, 25000):
        with pytest.raises(InputError, match="--gauge"):
            read(tmp_path, text, base=tmp_path / "base.csv", gauge=gauge)
    readings = read(tmp_path, text, base=tmp_path / "base.csv", gauge=2e-5)
    assert readings.displacement == pytest.approx(SUMS)
    assert readings.depth == pytest.approx([0.5, 1, 1.5, 2])
    assert readings.cumulative
    assert not readings.warnings


@pytest.mark.parametrize(
    ("head", "base"),
    [
        ("depth_m,A0_base,A180_base,A0,A180", None),
        (",1 March,,1 April,\nDepth (m),A+,A-,A+,A-", "1 March"),
        ("Depth,A0,A180,A0,A180", "1"),
    ],
)
def test_raw_surveys_side_by_side(tmp_path, head, base):
    rows = [f"{first},{second.partition(',')[2]}" for first, second in zip(BASE, LATER, strict=True)]
    readings = read(tmp_path, "\n".join([head, *rows]), base=base, gauge=2e-5)
    assert readings.displacement == pytest.approx(SUMS)


def test_a_gap_or_a_bad_checksum_in_raw_readings_is_pointed_out(tmp_path):
    (tmp_path / "base.csv").write_text("\n".join(["depth_m,A0,A180", *BASE]))
    options = {"base": tmp_path / "base.csv", "gauge": 2e-5}
    gap = read(tmp_path, "\n".join(["depth_m,A0,A180", LATER[0], *LATER[2:]]), **options)
    assert gap.displacement == pytest.approx(SUMS[[0, 2, 3]])
    assert "interpolated" in gap.warnings[0]
    slip = read(tmp_path, "\n".join(["depth_m,A0,A180", *LATER]).replace("118", "181"), **options)
    assert "stands out at 1 m" in slip.warnings[0]


def test_readings_are_sorted_checked_and_pickled():
    readings = pickle.loads(pickle.dumps(Readings(level=[-1, 0, -2], displacement=[2, 1, np.nan])))
    assert readings.displacement.tolist() == [1, 2]
    for faulty in ({}, {"level": [0]}, {"level": [0, 1], "depth": [0, 1]}, {"level": [0, np.inf]}):
        with pytest.raises(InputError):
            Readings(displacement=[0, 0], **faulty)


@pytest.mark.parametrize("heading", ["Deviation (mm)", "cum_dev_mm", "Absolute position (mm)"])
def test_a_casings_shape_with_no_base_is_doubted(heading, tmp_path):
    path = tmp_path / "casing.csv"
    path.write_text(f"Level (m),{heading}\n" + "".join(f"{-i},{i * i}\n" for i in range(8)))
    assert any("--base" in warning for warning in load_readings(path).warnings)

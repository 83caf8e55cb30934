"""The report in headless Chromium, and the notebook's view."""

import os
import re
import shutil
import subprocess

import pytest

import fembeam

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
needs_chromium = pytest.mark.skipif(not CHROMIUM, reason="chromium is not on the path")
TITLE = '</title><script>document.title = "run"</script> $5'

# Uses the stepper as a reader would, and leaves what was visible in the title.
PROBE = """<script>addEventListener("load", () => {
  const seen = [document.title];
  const look = () => seen.push(stages.filter((s) => s.offsetHeight).map((s) => s.id.slice(6)).join(""));
  look(); next.click(); look(); next.click(); previous.click(); look();
  choice.selectedIndex = 4; choice.dispatchEvent(new Event("change")); next.click(); look();
  document.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowLeft" })); look();
  all.click(); look();
  seen.push([...document.images].every((image) => image.naturalWidth > 300));
  seen.push(document.documentElement.scrollWidth <= innerWidth);
  document.title = seen.join("|");
})</script></body>"""


@pytest.fixture(scope="module")
def result(root):
    keys = fembeam.load(root / "meshes/anchored_wall.toml").to_dict()
    return fembeam.solve(fembeam.WallModel.from_dict(keys | {"title": TITLE}))


@pytest.fixture(scope="module")
def report(result, tmp_path_factory):
    (path,) = fembeam.write(result, tmp_path_factory.mktemp("report"), "report")
    return path


def browse(page, folder, *options):
    quiet = ["gpu", "quic", "background-networking", "component-update", "sync"]
    command = [CHROMIUM, "--headless", "--no-first-run", f"--user-data-dir={folder / 'profile'}", *options]
    command += [f"--disable-{feature}" for feature in quiet]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        command.append("--no-sandbox")
    return subprocess.run(
        [*command, page.as_uri()], capture_output=True, check=True, timeout=180
    ).stdout.decode()


def test_the_report_needs_nothing_outside_itself_and_echoes_inputs_with_units(report):
    page = report.read_text("utf-8")
    assert {target[:5] for target in re.findall(r'src="([^"]*)', page)} == {"data:"}
    assert {target[0] for target in re.findall(r'href="([^"]*)', page)} == {"#"}
    words = " ".join(re.sub(r"<[^>]*>", " ", page).split())
    for expected in ("kh 20000 kN/m³", "right.ground = -9 m", "annex-c*", f"fembeam {fembeam.__version__}"):
        assert expected in words


@needs_chromium
def test_the_stepper_steps_and_a_title_is_not_run(report, tmp_path):
    probed = tmp_path / "probed.html"
    probed.write_text(report.read_text("utf-8").replace("</body>", PROBE), "utf-8")
    title = re.search("<title>(.*?)</title>", browse(probed, tmp_path, "--dump-dom"))[1]
    assert title.startswith("&lt;/title&gt;&lt;script&gt;")
    assert title.split("|")[1:] == ["1", "2", "2", "5", "4", "12345", "true", "true"]


@needs_chromium
@pytest.mark.skipif(not shutil.which("pdftotext"), reason="pdftotext is not on the path")
def test_print_has_every_stage_and_no_controls(report, result, tmp_path):
    pdf = tmp_path / "report.pdf"
    browse(report, tmp_path, f"--print-to-pdf={pdf}", "--no-pdf-header-footer")
    text = subprocess.run(["pdftotext", "-layout", pdf, "-"], capture_output=True, check=True).stdout.decode()
    for number, stage in enumerate(result.stages, start=1):
        assert f"{number}. {stage.name}" in text
    assert "Show all" not in text
    assert all(page.strip() for page in text.split("\f")[:-1])


@pytest.mark.parametrize("example", ["anchored_wall", "tamka", "raft"])
def test_models_and_results_show_in_a_notebook(root, example):
    model = fembeam.load(root / "meshes" / f"{example}.toml")
    for shown in (model, fembeam.solve(model)):
        page = shown._repr_html_()
        assert model.title in page
        assert "<img" in page
        assert "<table" in page
        assert "<script" not in page

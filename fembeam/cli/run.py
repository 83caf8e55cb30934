"""`fembeam run`."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from fembeam.cli.common import EVERYTHING, RESULTS, Job, Out, Write, announce_compiling
from fembeam.cli.many import Files, for_each


def command(
    files: Files,
    out: Out = RESULTS,
    write: Write = EVERYTHING,
    solver: Annotated[
        Literal["sparse", "banded"], typer.Option(help="banded is faster, for walls and beams on springs.")
    ] = "sparse",
) -> None:
    """Analyse walls, beams and plates, stage by stage."""
    from fembeam.analysis.solve import solve
    from fembeam.io.models import load

    def analyse(file: Path, job: Job) -> None:
        model = load(file)
        announce_compiling()
        job.finish(solve(model, solver))

    for_each("run", files, out, analyse, write)

"""`fembeam run`."""

from itertools import count
from pathlib import Path
from typing import Annotated, Literal

import typer

from fembeam.cli.common import (
    EVERYTHING,
    RESULTS,
    Exit,
    Job,
    Out,
    Write,
    announce_compiling,
    folder_name,
    say,
    tell,
)

Files = Annotated[list[Path], typer.Argument(metavar="FILE", help="TOML models or D-Sheet .shi projects.")]
_WORST_FIRST = (Exit.FAULT, Exit.BAD_INPUT, Exit.STRUCTURE_FAILS, Exit.OK)


def folders(files: list[Path], out: Path) -> dict[Path, Path]:
    """A folder for each file. Stems that differ only in case are one folder on Windows and macOS."""
    distinct = list({file.resolve(): file for file in files}.values())
    stems = {folder_name(file).casefold() for file in distinct}
    taken: dict[str, Path] = {}
    chosen = {}
    for file in distinct:
        name = folder_name(file)
        if first := taken.get(name.casefold()):
            names = (f"{name}-{number}" for number in count(2))
            name = next(new for new in names if new.casefold() not in stems | taken.keys())
            tell("note", f"{file} has the same stem as {first}, so it is written to {out / name}")
        taken[name.casefold()] = file
        chosen[file] = out / name
    return chosen


def close(jobs: list[Job]) -> typer.Exit:
    """Count what came of several files, and give the exit of the worst."""
    if len(jobs) > 1:
        say(f"\n{sum(job.code == Exit.OK for job in jobs)} of {len(jobs)} files are fine.")
        for job in jobs:
            if job.code:
                verdict = "the structure fails" if job.code == Exit.STRUCTURE_FAILS else "no result"
                say(f"  {job.file}: {verdict}")
    return typer.Exit(min((job.code for job in jobs), key=_WORST_FIRST.index))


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

    jobs: list[Job] = []
    for file, folder in folders(files, out).items():
        if jobs:
            say()
        jobs.append(Job("run", file, folder, write))
        with jobs[-1].guarded() as job:
            model = load(file)
            announce_compiling()
            job.finish(solve(model, solver))
    raise close(jobs)

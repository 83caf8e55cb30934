"""Commands that take many files, where one bad file does not stop the others."""

import os
from collections.abc import Callable
from itertools import count
from pathlib import Path
from typing import Annotated

import typer

from fembeam.cli.common import EVERYTHING, Exit, Job, folder_name, say, tell

# Typer's own check would let one unreadable file stop the others.
Files = Annotated[
    list[Path], typer.Argument(metavar="FILE", readable=False, help="TOML models or D-Sheet .shi projects.")
]
_WORST_FIRST = (Exit.FAULT, Exit.BAD_INPUT, Exit.STRUCTURE_FAILS, Exit.OK)


def _folders(files: list[Path], out: Path) -> dict[Path, Path]:
    """A folder for each file. Stems that differ only in case are one folder on Windows and macOS."""
    distinct = list({os.path.realpath(file): file for file in files}.values())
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


def _close(jobs: list[Job]) -> typer.Exit:
    """Count what came of several files, and give the exit of the worst."""
    if len(jobs) > 1:
        say(f"\n{sum(job.code == Exit.OK for job in jobs)} of {len(jobs)} files are fine.")
        for job in jobs:
            if job.code:
                verdict = "the structure fails" if job.code == Exit.STRUCTURE_FAILS else "no result"
                say(f"  {job.file}: {verdict}")
    return typer.Exit(min((job.code for job in jobs), key=_WORST_FIRST.index))


def for_each(
    command: str, files: list[Path], out: Path, work: Callable[[Path, Job], None], write: str = EVERYTHING
) -> None:
    """Do `work` on every file, and end the program with the worst exit code."""
    jobs: list[Job] = []
    for file, folder in _folders(files, out).items():
        if jobs:
            say()
        jobs.append(Job(command, file, folder, write))
        with jobs[-1].guarded() as job:
            work(file, job)
    raise _close(jobs)

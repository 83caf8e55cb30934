"""What the commands share: options, exit codes, and the life of one job."""

import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from enum import IntEnum
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from fembeam._text import printable
from fembeam.errors import FembeamError, InputError
from fembeam.io.formats import FORMATS, chosen_formats

if TYPE_CHECKING:
    from fembeam.analysis.results import Outcome


class Exit(IntEnum):
    """The exit codes."""

    OK = 0
    NOT_VERIFIED = 1
    BAD_INPUT = 2
    STRUCTURE_FAILS = 3
    FAULT = 4


def _known_formats(formats: str) -> str:
    try:
        chosen_formats(formats)
    except InputError as error:
        raise typer.BadParameter(printable(error)) from None
    return formats


RESULTS = Path("results")
EVERYTHING = ",".join(FORMATS)
ModelFile = Annotated[Path, typer.Argument(metavar="MODEL", help="A TOML model or a D-Sheet .shi project.")]
Out = Annotated[Path, typer.Option("--out", metavar="DIR", help="Write to DIR/<the file's stem>/.")]
Write = Annotated[
    str, typer.Option("--write", metavar="LIST", help="What to write.", callback=_known_formats)
]


def say(text: str = "") -> None:
    """Print results. Users' names in `text` cannot act on the terminal."""
    typer.echo("\n".join(map(printable, text.split("\n"))))


def tell(label: str, text: object) -> None:
    """Print a note, a warning or an error to the error stream."""
    colour = {"error": "red", "warning": "yellow"}.get(label)
    typer.echo(f"{typer.style(label + ':', fg=colour, bold=True)} {printable(text)}", err=True)


def complain(error: Exception, file: Path | None = None) -> Exit:
    """Print why there is no result, with no traceback. Returns the exit code."""
    place = f"{file}: " if file else ""
    if isinstance(error, InputError):
        for problem in error.problems:
            tell("error", f"{error.file}: {problem}" if error.file else f"{place}{problem}")
    elif isinstance(error, FembeamError):
        tell("error", f"{place}{error}")
    elif isinstance(error, MemoryError):
        tell("error", f"{place}there is not enough memory; use a coarser mesh")
    else:
        import traceback

        frame = traceback.extract_tb(error.__traceback__)[-1]
        cause = f"{type(error).__name__} at {Path(frame.filename).name}:{frame.lineno}: {error}"
        tell("error", f"{place}a fault in fembeam ({cause}); please report it with this input")
        return Exit.FAULT
    return Exit.BAD_INPUT


@cache
def announce_compiling() -> None:
    """Say so, once, if numba has to compile. Call it where kernels are about to run."""
    from numba.core import event

    class Announcer(event.Listener):
        told = False

        def on_start(self, _: event.Event) -> None:
            if not self.told:
                self.told = True
                tell("note", "compiling kernels, which are kept for later runs")

        def on_end(self, _: event.Event) -> None:
            pass

    event.register("numba:compile", Announcer())


def folder_name(file: Path) -> str:
    """The file's stem, unless that would lead out of the output folder."""
    return file.stem.rstrip(". ") or "model"


class Job:
    """One command on one input. `path` is its output folder."""

    def __init__(self, command: str, file: Path | None, path: Path, write: str = EVERYTHING) -> None:
        from fembeam.io.folder import Folder

        self.file = file
        self.path = path
        self.code = Exit.OK
        self._folder = Folder(path, command, file)
        self._formats = chosen_formats(write)

    def finish(self, outcome: "Outcome", models: Mapping[str, str] | None = None) -> None:
        """Write and print `outcome`. `models` is the text of model files to put beside it, by name."""
        from fembeam.io.output import publish
        from fembeam.report.terminal import view_text
        from fembeam.report.view import present

        view = present(outcome)
        publish(outcome, self._folder, self._formats, view, models)
        say(view_text(outcome.title or (self.file.name if self.file else ""), view))
        self.warn(outcome.warnings)
        self._close(self.path)
        if not outcome.ok:
            self.code = Exit.NOT_VERIFIED if outcome.kind == "verify" else Exit.STRUCTURE_FAILS

    def finish_files(self, files: Mapping[str, str | bytes]) -> None:
        """Write `files`, by name, for a command that has no result."""
        with self._folder.replacing(tuple(files)) as scratch:
            for name, content in files.items():
                (scratch / name).write_bytes(content.encode() if isinstance(content, str) else content)
        self._close(self.path / next(iter(files)) if len(files) == 1 else self.path)

    def warn(self, warnings: Iterable[str]) -> None:
        """Print each warning, with the input's name."""
        for warning in warnings:
            tell("warning", f"{self.file}: {warning}" if self.file else warning)

    @contextmanager
    def guarded(self) -> Iterator["Job"]:
        """Turns an error into a message and `code`, and withdraws what an earlier run wrote."""
        # What cannot be put away now is reported when the new files are written.
        with suppress(InputError):
            self._folder.retire_outdated()
        try:
            yield self
        except (typer.Exit, typer.BadParameter, BrokenPipeError):
            raise
        except KeyboardInterrupt:
            self._withdraw()
            raise
        except Exception as error:
            self.code = complain(error, self.file)
            self._withdraw()

    def _withdraw(self) -> None:
        with suppress(InputError):
            self._folder.clear()
        for note in self._folder.notes:
            tell("note", note)

    def _close(self, written: Path) -> None:
        while self._folder.notes:
            tell("note", self._folder.notes.pop(0))
        say(f"\nWritten to {written}")
        sys.stdout.flush()


@contextmanager
def job(command: str, file: Path | None, out: Path, write: str = EVERYTHING) -> Iterator[Job]:
    """The whole of a command with one input, or none: it ends the program with the right exit code."""
    work = Job(command, file, out / (folder_name(file) if file else command), write)
    with work.guarded():
        yield work
    raise typer.Exit(work.code)

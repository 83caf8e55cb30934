"""An output folder that never shows half a result or a stale one, and never loses a user's file.

A manifest in the folder lists what each command wrote from each input, with a hash of each file.
"""

import hashlib
import os
import shutil
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path

from pydantic import TypeAdapter

from fembeam._text import printable
from fembeam.errors import InputError
from fembeam.model.limits import FILE_BYTES

MANIFEST = ".fembeam.json"
RESULTS = "results.json"
_SCRATCH = ".fembeam-partial-"
_ABANDONED_SECONDS = 3600


@contextmanager
def writing(path: Path) -> Iterator[None]:
    """Turns a failure to write at `path` into an InputError."""
    try:
        yield
    except OSError as error:
        # On Windows the cause is often one table that is open in a spreadsheet, so name that one.
        culprit = str(error.filename2 or error.filename or path)
        remedy = "close any program that has it open, or " if isinstance(error, PermissionError) else ""
        message = f"cannot be written ({error.strerror}); {remedy}write somewhere else"
        raise InputError(message, str(path) if _SCRATCH in culprit else culprit) from None


def _scratch_name() -> str:
    return _SCRATCH + os.urandom(6).hex()


def write_atomically(path: Path, content: bytes) -> None:
    """Replace one file, so that a reader sees the old content or the new."""
    partial = path.parent / _scratch_name()
    with writing(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            partial.write_bytes(content)
            partial.replace(path)
        finally:
            partial.unlink(missing_ok=True)


def digest(path: Path) -> str:
    """The SHA-256 of a file, or "" if it cannot be read."""
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return ""


def _source_digest(source: Path | None) -> str:
    """Nothing for a pipe, which can be read only once, or for a file that is too large to load."""
    with suppress(OSError):
        if source and source.is_file() and source.stat().st_size <= FILE_BYTES:
            return digest(source)
    return ""


def _free(path: Path) -> Path:
    names = (path.with_stem(f"{path.stem}-{number}") if number > 1 else path for number in count(1))
    return next(name for name in names if not os.path.lexists(name))


def _is_bare(name: str) -> bool:
    return name != ".." and Path(name).name == name


@dataclass
class _Entry:
    """What one command wrote from one input. `place` is the subfolder that it was moved to, if any."""

    command: str
    source: str
    place: str = ""
    files: dict[str, str] = field(default_factory=dict)
    models: list[str] = field(default_factory=list)
    """Those of the files that are inputs to later commands, and so are never moved."""
    source_digest: str = ""

    def path(self, folder: Path, name: str) -> Path:
        return folder / name if name in self.models else folder / self.place / name


_MANIFEST_TYPE = TypeAdapter(list[_Entry])


class Folder:
    """Where one command puts what it made from one input. `notes` tells of whatever had to be moved."""

    def __init__(self, path: Path, command: str, source: Path | None = None) -> None:
        self.path = path
        self.notes: list[str] = []
        self._command = command
        self._source = printable(os.path.realpath(source)) if source else ""
        self._source_digest = _source_digest(source)

    @contextmanager
    def replacing(self, models: tuple[str, ...] = ()) -> Iterator[Path]:
        """Gives an empty folder to fill. On success, its files take the place of the last run's."""
        scratch = self.path / _scratch_name()
        try:
            with writing(self.path):
                scratch.mkdir(parents=True)
                yield scratch
                files = {file.name: digest(file) for file in sorted(scratch.iterdir())}
                entries = self._make_room(set(files))
                for name in files:
                    self._set_aside(self.path / name)
                # The manifest goes first and results.json last, so that an interruption orphans no file.
                ours = _Entry(self._command, self._source, "", files, list(models), self._source_digest)
                self._record([*entries, ours])
                for name in sorted(files, key=lambda name: name == RESULTS):
                    (scratch / name).replace(self.path / name)
        finally:
            shutil.rmtree(scratch, ignore_errors=True)

    def clear(self) -> None:
        """Withdraw the last run's files, because this run has none to put in their place."""
        if os.path.lexists(self.path / MANIFEST):
            with writing(self.path):
                self._record(self._make_room(set()))

    def retire_outdated(self) -> None:
        """Put away what was made before the input changed, so that no way of ending leaves it on top."""
        entries = self._entries()
        outdated = [
            entry
            for entry in entries
            if entry.source == self._source and entry.source_digest != self._source_digest and not entry.place
        ]
        with writing(self.path):
            for entry in outdated:
                if entry.command == self._command:
                    self._remove(entry)
                    entries.remove(entry)
                elif entry.files.keys() - entry.models:
                    self._move(entry, with_models=False)
                self._record(entries)

    def _entries(self) -> list[_Entry]:
        try:
            entries = _MANIFEST_TYPE.validate_json((self.path / MANIFEST).read_bytes())
        except (OSError, ValueError):
            return []
        # A name that leads out of the folder was not written by fembeam.
        return [entry for entry in entries if all(map(_is_bare, [entry.command, entry.place, *entry.files]))]

    def _record(self, entries: list[_Entry]) -> None:
        if entries:
            write_atomically(self.path / MANIFEST, _MANIFEST_TYPE.dump_json(entries, indent=1))
        else:
            (self.path / MANIFEST).unlink(missing_ok=True)

    def _make_room(self, names: set[str]) -> list[_Entry]:
        """Remove this command's last output, and move any other that is in the way. Returns what is left."""
        for scratch in self.path.glob(f"{_SCRATCH}*"):
            if time.time() - scratch.stat().st_mtime > _ABANDONED_SECONDS:
                shutil.rmtree(scratch, ignore_errors=True)
        left = []
        for entry in self._entries():
            same_command = entry.command == self._command
            if same_command and (entry.source == self._source or not Path(entry.source).exists()):
                self._remove(entry)
                continue
            if not entry.place and (same_command or names & entry.files.keys()):
                self._move(entry, with_models=same_command)
            left.append(entry)
        return left

    def _remove(self, entry: _Entry) -> None:
        """A file that is locked does not keep the others, which would then look current."""
        locked: list[OSError] = []
        for name in sorted(entry.files, key=lambda name: name != RESULTS):
            path = entry.path(self.path, name)
            if os.path.realpath(path) == self._source:
                continue
            try:
                if digest(path) == entry.files[name]:
                    path.unlink()
                elif name not in entry.models:
                    self._set_aside(path)
            except OSError as error:
                locked.append(error)
        if locked:
            raise locked[0]
        if entry.place:
            with suppress(OSError):
                (self.path / entry.place).rmdir()

    def _move(self, entry: _Entry, with_models: bool) -> None:
        place = _free(self.path / f"earlier-{entry.command}")
        place.mkdir()
        entry.place = place.name
        if with_models:
            entry.models = []
        for name in entry.files:
            if name not in entry.models and (self.path / name).is_file():
                (self.path / name).replace(place / name)
        origin = f" for {entry.source}" if entry.source and entry.source != self._source else ""
        self.notes.append(f"what `fembeam {entry.command}` wrote here{origin} is now in {place}")

    def _set_aside(self, path: Path) -> None:
        if os.path.lexists(path):
            kept = _free(path.with_name(f"{path.name}.bak"))
            path.replace(kept)
            self.notes.append(f"{path} is not as fembeam wrote it, so it is kept as {kept.name}")

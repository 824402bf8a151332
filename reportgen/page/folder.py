"""The one folder that the page works on. Nothing in it is deleted, and nothing outside it touched."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from datetime import datetime
from itertools import count
from pathlib import Path

from reportgen.api import FORMATS, PUBLIC_FOLDER
from reportgen.base.findings import InputError, refusal
from reportgen.base.labels import tidy
from reportgen.base.places import Place, printable
from reportgen.base.resources import EXAMPLE
from reportgen.read.files.opening import ENDINGS, KEPT, is_our_report
from reportgen.write import saving

PICTURES, DRAFT = (".png", ".jpg", ".jpeg"), ".docx"
ACCEPTED = (*ENDINGS, DRAFT, *PICTURES)
_LONGEST_NAME = 150
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d) *\.", re.I)  # no file on Windows


class Folder:
    """The inputs and the answers lie at its top, where the command line finds them too."""

    def __init__(self, path: Path) -> None:
        with _writing(path):
            path.mkdir(parents=True, exist_ok=True)
        self.path = path.resolve()
        self.outputs, self.public = self.path / "outputs", self.path / PUBLIC_FOLDER
        self._drafts, self._removed = self.path / "drafts", self.path / "removed"

    def holds(self, path: Path) -> bool:
        """A link may lead out of it."""
        return Path(os.path.realpath(path)).is_relative_to(self.path)

    def inside(self, path: Path) -> Path:
        if not self.holds(path):
            raise refusal("outside-folder", Place.of_path(path.name))
        return path

    def name_of(self, path: Path) -> str:
        return printable(path.relative_to(self.path).as_posix())

    def named(self, name: str, among: Iterable[Path]) -> Path:
        """What a browser sends is only ever looked up in a list, and never made into a path."""
        for path in among:
            if self.name_of(path) == name:
                return path
        raise refusal("gone", Place(name))

    def _listed(self, folder: Path, pattern: str = "*") -> list[Path]:
        if not self.holds(folder):
            return []
        found = (own for own in folder.glob(pattern) if not own.name.startswith((".", "~$")))
        return sorted(filter(Path.is_file, found), key=lambda own: own.name.casefold())

    def files(self) -> list[Path]:
        """Those at its top, less the answers and the drafts."""
        found = self._listed(self.path)
        return [own for own in found if own.name not in KEPT and own.suffix.lower() != DRAFT]

    def inputs(self) -> list[Path]:
        return [own for own in self.files() if own.suffix.lower() in ENDINGS]

    def reports(self, folder: Path) -> list[Path]:
        """The latest period's first."""
        found = [own for name in FORMATS for own in self._listed(folder, f"*.{name}")]
        return sorted(filter(self.holds, found), key=lambda own: own.stem, reverse=True)

    def drafts(self) -> list[Path]:
        """The Word files that writers have worked on, the newest first."""
        built = saving.recorded(self.outputs)
        found = [
            own
            for folder in (self._drafts, self.path, self.outputs)
            for own in self._listed(folder)
            if own.suffix.lower() == DRAFT and self.holds(own)
            if folder != self.outputs or not _is_untouched(own, built.get(own.name, []))
        ]
        return sorted(found, key=lambda own: -own.stat().st_mtime)

    def downloads(self) -> list[Path]:
        """Never an input, which may be a register."""
        return [*self.reports(self.outputs), *self.reports(self.public), *self.drafts()]

    def pictures(self) -> list[Path]:
        return [own for own in self.files() if own.suffix.lower() in PICTURES]

    def editions(self) -> list[Path]:
        """What the public was given comes first."""
        found = [
            *self.reports(self.public),
            *self.reports(self.outputs),
            *filter(self.holds, self.inputs()),
        ]
        return [own for own in found if own.suffix.lower() in ENDINGS and is_our_report(own)]

    def removed(self) -> list[Path]:
        found = filter(self.holds, self._listed(self._removed, "*/*"))
        return sorted(found, key=lambda own: own.parent.name, reverse=True)

    def example(self) -> Path | None:
        path = self.path / EXAMPLE.name
        return path if _is_untouched(path, saving.checksums(EXAMPLE.read_bytes())) else None

    def state(self, others: Iterable[Path]) -> list[object]:
        """It changes whenever a file that a job reads does."""
        return [stamp(own) for own in (*self._listed(self.path), *others)]

    def place_for(self, sent: str) -> Path:
        """For a file that was dropped. Its name is made one that every system allows."""
        name = re.sub('[<>:"|?*]', "_", tidy(re.split(r"[/\\]", sent)[-1])).strip(". ")
        if name.startswith("~$") or Path(name).suffix.lower() not in ACCEPTED:
            raise refusal("not-accepted", Place(name), is_lock=name.startswith("~$"))
        if len(name.encode()) > _LONGEST_NAME or _DEVICE.match(name):
            raise refusal("unfit-name", Place(name))
        return (self._drafts if name.lower().endswith(DRAFT) else self.path) / name

    def add(self, path: Path, data: bytes) -> bool:
        """Returns whether it took the place of another file, which is then among the removed."""
        with _writing(self.inside(path)):
            if path.is_file() and path.read_bytes() == data:
                return False
        displaced = self.remove(path) if path.is_file() else None
        try:
            saving.save({path: data})
        except InputError:
            if displaced:
                self._move(displaced, path)
            raise
        return displaced is not None

    def remove(self, path: Path) -> Path:
        """It keeps its name, in a folder that is named for the time."""
        return self._move(path, _named_for_now(self._removed) / path.name)

    def keep_edition(self, files: Mapping[Path, bytes]) -> Path:
        """Public files that have been replaced may have been released."""
        folder = self.inside(_named_for_now(self.outputs / "earlier"))
        saving.save({folder / path.name: data for path, data in files.items()})
        return folder

    def put_back(self, removed: Path) -> bool:
        """Returns what `add` does."""
        path = self.place_for(removed.name) if removed.suffix == DRAFT else self.path / removed.name
        if displaces := path.is_file():
            self.remove(path)
        self._move(removed, path)
        return displaces

    def make_way(self, edited: Path) -> Path:
        """Moves a report that someone has changed, so that a new one can be written."""
        if edited.suffix != DRAFT:
            return self.remove(edited)
        names = (f"{edited.stem} (edited{f' {n}' if n > 1 else ''}){DRAFT}" for n in count(1))
        free = next(own for own in names if not os.path.lexists(self._drafts / own))
        return self._move(edited, self._drafts / free)

    def _move(self, path: Path, target: Path) -> Path:
        with _writing(path):
            self.inside(target.parent).mkdir(parents=True, exist_ok=True)
            try:
                path.rename(target)
            finally:
                for own in (path.parent, target.parent):
                    if own.parent == self._removed and not any(own.iterdir()):
                        own.rmdir()
        return target


def _named_for_now(parent: Path) -> Path:
    now = f"{datetime.now():%Y-%m-%d %H.%M.%S}"
    folders = (parent / (f"{now} ({n})" if n > 1 else now) for n in count(1))
    return next(own for own in folders if not os.path.lexists(own))


def stamp(path: Path) -> object:
    """It changes when the file does."""
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return path, status.st_ino, status.st_size, status.st_mtime_ns


def _is_untouched(path: Path, checksums: list[str]) -> bool:
    try:
        return saving.is_among(path, checksums)
    except OSError:
        return False


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except (OSError, ValueError) as fault:
        raise InputError([saving.unwritable(path, fault)]) from None

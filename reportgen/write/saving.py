"""Puts files in place without losing anyone's work or leaving half of one."""

import errno
import hashlib
import json
import os
import re
import shutil
import time
import zipfile
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from io import BytesIO
from pathlib import Path

from reportgen.base.findings import Finding, Findings, InputError, error

RECORD = ".reportgen.json"  # the checksums of the files that reportgen wrote in a folder
_PART = ".reportgen-part"
_STALE = 3600  # seconds after which a part can only be left from a run that was killed
# SharePoint rewrites these parts of an Office file as it stores it. An edit changes others too.
_PROPERTIES = re.compile(r"(docProps|customXml|docMetadata|\[trash\])/|\[Content_Types\]|.*\.rels$")


def checksums(data: bytes) -> list[str]:
    """Of the whole file and, if it is an Office file, of all but its properties."""
    digests = [hashlib.sha256(data)]
    # A damaged archive can raise anything, and is then known by its bytes alone.
    with suppress(Exception), zipfile.ZipFile(BytesIO(data)) as archive:
        content = hashlib.sha256()
        for name in sorted(archive.namelist()):
            if not _PROPERTIES.match(name) and not name.endswith("/"):
                content.update(f"{name} {archive.getinfo(name).file_size} ".encode())
                with archive.open(name) as part:
                    while piece := part.read(1 << 20):
                        content.update(piece)
        digests.append(content)
    return [digest.hexdigest() for digest in digests]


def is_among(path: Path, known: Collection[str]) -> bool:
    return any(own in known for own in checksums(path.read_bytes()))


def recorded(folder: Path) -> dict[str, list[str]]:
    with suppress(OSError, ValueError):
        record = json.loads((folder / RECORD).read_bytes())
        if isinstance(record, dict) and all(isinstance(sums, list) for sums in record.values()):
            return record
    return {}


def check_targets(
    paths: Iterable[Path],
    ours: Mapping[str, Collection[str]],
    inputs: Collection[Path],
    force: bool,
) -> None:
    """`ours` gives, for each name, the checksums of files that may be replaced."""
    findings = Findings()
    for path in paths:
        try:
            if not path.exists():
                continue
            if any(path.samefile(source) for source in inputs):
                findings.add(error("output-is-input", path))
            elif not force and not is_among(path, ours.get(path.name, ())):
                findings.add(error("output-exists", path, ours=path.name in ours))
            else:
                path.open("r+b").close()  # fails on Windows while Excel or Word holds it
        except (OSError, ValueError) as fault:
            findings.add(unwritable(path, fault))
    findings.stop_on_errors()


def save(files: Mapping[Path, bytes | None]) -> None:
    """All are put in place, or none is. None stands for a file that is to go."""
    # A part's name is short, so that any name that the file system allows can be written.
    new, old = (
        {path: path.parent / f".{os.getpid()}.{n}{age}{_PART}" for n, path in enumerate(files)}
        for age in ("", ".old")
    )
    path, moved = next(iter(files)), list[Path]()
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        _clear_stale_parts(path.parent)
        for path, data in files.items():
            if data is not None:
                _write(new[path], data)
            if path.is_file():
                shutil.copyfile(path, old[path])
        # On Windows a file can be open to writing and yet not to replacing. Only trying tells.
        for path, data in files.items():
            if data is None:
                path.unlink(missing_ok=True)
            else:
                new[path].replace(path)
            moved.append(path)
        moved.clear()
    except (OSError, ValueError) as fault:
        raise InputError(
            [unwritable(path.parent if path.name == RECORD else path, fault)]
        ) from None
    finally:
        for own in reversed(moved):
            with suppress(OSError):
                _put_back(own, old[own])
        for part in (*new.values(), *old.values()):
            with suppress(OSError, ValueError):
                part.unlink()


def _write(path: Path, data: bytes) -> None:
    with path.open("wb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())


def _put_back(path: Path, copy: Path) -> None:
    if copy.exists():
        copy.replace(path)
    else:
        path.unlink()


def _clear_stale_parts(folder: Path) -> None:
    for part in folder.glob(f".*{_PART}"):
        with suppress(OSError):
            if time.time() - part.stat().st_mtime > _STALE:
                part.unlink()


def save_report(folder: Path, files: Mapping[Path, bytes | None], origin: str) -> None:
    """`origin` is the checksum of what they were made from."""
    record = recorded(folder)
    for path, data in files.items():
        # The file that is there stays on record, in case the run is killed before it is replaced.
        earlier = checksums(path.read_bytes()) if path.is_file() else []
        record[path.name] = [
            *(checksums(data) if data else ()),
            *(old for old in earlier if old in record.get(path.name, ())),
        ]
        record[f"{path.name}/origin"] = [origin]
    save({folder / RECORD: json.dumps(record, indent=1).encode(), **files})


def origin_of(path: Path) -> str:
    """Empty if it is not on record."""
    return str(next(iter(recorded(path.parent).get(f"{path.name}/origin", ())), ""))


def unwritable(path: Path, fault: OSError | ValueError) -> Finding:
    too_long = getattr(fault, "errno", None) == errno.ENAMETOOLONG
    reason = getattr(fault, "strerror", None) or str(fault)
    return error("unwritable", path, reason=reason, too_long=too_long)

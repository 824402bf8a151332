"""Puts files in place without losing anyone's work or leaving half of one."""

import errno
import hashlib
import json
import os
import time
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from reportgen.base.findings import Finding, Findings, InputError, error

RECORD = ".reportgen.json"  # the checksums of the files that reportgen wrote in a folder
_PART = ".reportgen-part"
_STALE = 3600  # seconds after which a part can only be left from a run that was killed


def checksum(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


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
            elif not force and checksum(path.read_bytes()) not in ours.get(path.name, ()):
                findings.add(error("output-exists", path, ours=path.name in ours))
            else:
                path.open("r+b").close()  # fails on Windows while Excel or Word holds it
        except (OSError, ValueError) as fault:
            findings.add(unwritable(path, fault))
    findings.stop_on_errors()


def save(files: Mapping[Path, bytes]) -> None:
    """Every file is written whole under another name before any is moved into place."""
    # A part's name is short, so that any name that the file system allows can be written.
    parts = {path: path.parent / f".{os.getpid()}.{n}{_PART}" for n, path in enumerate(files)}
    path = next(iter(files))
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        for stale in path.parent.glob(f".*{_PART}"):
            with suppress(OSError):
                if time.time() - stale.stat().st_mtime > _STALE:
                    stale.unlink()
        for path, data in files.items():
            with parts[path].open("wb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
        for path, part in parts.items():
            part.replace(path)
    except (OSError, ValueError) as fault:
        raise InputError(
            [unwritable(path.parent if path.name == RECORD else path, fault)]
        ) from None
    finally:
        for part in parts.values():
            with suppress(OSError, ValueError):
                part.unlink()


def save_report(folder: Path, files: Mapping[Path, bytes]) -> None:
    record = recorded(folder)
    for path, data in files.items():
        # The file that is there stays on record, in case the run ends before it is replaced.
        earlier = [checksum(path.read_bytes())] if path.is_file() else []
        record[path.name] = [
            checksum(data),
            *(old for old in earlier if old in record.get(path.name, ())),
        ]
    save({folder / RECORD: json.dumps(record, indent=1).encode(), **files})


def unwritable(path: Path, fault: OSError | ValueError) -> Finding:
    too_long = getattr(fault, "errno", None) == errno.ENAMETOOLONG
    reason = getattr(fault, "strerror", None) or str(fault)
    return error("unwritable", path, reason=reason, too_long=too_long)

"""Makes an Office file the same, byte for byte, whenever it is written."""

import zipfile
from io import BytesIO


def undated(data: bytes, replacing: dict[str, bytes] | None = None) -> bytes:
    with zipfile.ZipFile(BytesIO(data)) as old, zipfile.ZipFile(copy := BytesIO(), "w") as new:
        for name in old.namelist():
            entry = zipfile.ZipInfo(name, (1980, 1, 1, 0, 0, 0))
            entry.create_system = 0
            new.writestr(entry, (replacing or {}).get(name) or old.read(name), zipfile.ZIP_DEFLATED)
    return copy.getvalue()

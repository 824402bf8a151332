"""A sheet's values without their formats. This reader is much faster, and forgives more."""

from typing import Any, BinaryIO

from reportgen.base.places import Place
from reportgen.read.files.cells import cell_value
from reportgen.read.files.grid import Rows, refuse_if_large


def open_values(file: BinaryIO) -> Any:  # noqa: ANN401
    from python_calamine import CalamineWorkbook

    file.seek(0)
    return CalamineWorkbook.from_filelike(file)


def value_rows(sheet: Any, place: Place) -> Rows:  # noqa: ANN401
    refuse_if_large(place, sheet.height * sheet.width)
    for number, row in enumerate(sheet.to_python(skip_empty_area=False), 1):
        yield number, [c if isinstance(c, str | float) else cell_value(c) for c in row]

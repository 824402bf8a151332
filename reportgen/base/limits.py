"""Sizes beyond which input is refused. Each lies well above any real use."""

UNPACKED_BYTES = 1_000_000_000  # of one workbook
TEXT_BYTES = 50_000_000  # of a PC-Axis file, or of text aligned by spaces
CELLS = 20_000_000  # of one sheet or text table; a register in a text file has no limit
COMBINATIONS = 40_000_000  # of one table's labels
CATEGORIES = 10_000  # of one breakdown
CROSSING = 40_000  # cells of a table that the setting `cross` asks for
YEARS = 400
COLUMNS = 16_384
LARGEST_COUNT = 1e11
DRAFT_BYTES = 200_000_000  # of a Word document, unpacked
UPLOAD_BYTES = 200_000_000  # of the files that are dropped on the page at one time
LOGO_BYTES = 10_000_000
ERRORS_SHOWN = 50  # of one kind in one table

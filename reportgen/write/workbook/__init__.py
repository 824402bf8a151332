"""The Excel workbook, in which every number but the counts and constants is a formula."""

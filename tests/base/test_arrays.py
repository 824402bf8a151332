"""A few entries are numbered without pandas, and must come out as pandas numbers many."""

import subprocess
import sys

import numpy as np
import pandas as pd
from hypothesis import given
from hypothesis import strategies as st
from support import EXAMPLE

from reportgen.base.arrays import factorize


@given(st.lists(st.integers(-3, 3)) | st.lists(st.sampled_from(["", "a", "A", 1, 2.5])))
def test_entries_are_numbered_as_pandas_numbers_them(entries):
    values = np.array(entries, int if all(type(own) is int for own in entries) else object)
    for ours, theirs in zip(factorize(values), pd.factorize(values), strict=True):
        assert (ours.tolist(), ours.dtype) == (theirs.tolist(), theirs.dtype)


def test_tables_become_a_workbook_without_pandas_being_loaded(tmp_path):
    script = (
        "import sys, reportgen; reportgen.build(sys.argv[1], output=sys.argv[2], format='xlsx'); "
        "sys.exit('pandas' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script, EXAMPLE, tmp_path], check=True)

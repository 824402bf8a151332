"""The example's draft as text, so that a change of wording shows in review.

A snapshot guards against change, and proves nothing right. To accept a change, run this test with
the variable UPDATE_SNAPSHOT set.
"""

import os
from pathlib import Path

from drafts import Draft
from support import EXAMPLE

SNAPSHOT = Path(__file__).with_name("example-draft.txt")


def test_the_examples_draft_is_as_it_was(monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1767225600")
    text = Draft(EXAMPLE).in_full()
    if os.environ.get("UPDATE_SNAPSHOT"):
        SNAPSHOT.write_text(text, encoding="utf-8")
    assert text.splitlines() == SNAPSHOT.read_text(encoding="utf-8").splitlines()

"""The example's draft and workings as text, so that a change of wording shows in review.

A snapshot guards against change, and proves nothing right. To accept a change, run these tests with
the variable UPDATE_SNAPSHOT set.
"""

import os
from pathlib import Path

from drafts import Draft
from support import EXAMPLE


def test_the_example_reads_as_it_did(monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1767225600")
    draft = Draft(EXAMPLE)
    for name, text in (("draft", draft.in_full()), ("workings", draft.workings())):
        snapshot = Path(__file__).with_name(f"example-{name}.txt")
        if os.environ.get("UPDATE_SNAPSHOT"):
            snapshot.write_text(text, encoding="utf-8")
        assert text.splitlines() == snapshot.read_text(encoding="utf-8").splitlines()

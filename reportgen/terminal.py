"""What the command line shows, and what it asks."""

import shutil
import sys
import textwrap
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, TextIO

from reportgen.base.findings import Choice, Finding
from reportgen.base.messages import sentence

if TYPE_CHECKING:
    from reportgen.job import Job
    from reportgen.write.refresh.documents import Account


@contextmanager
def progress() -> Iterator[Callable[[int], None]]:
    """A bar while a register is read, on a terminal only."""
    if not sys.stderr.isatty():
        yield lambda rows: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress

    with Progress(
        "Reading the register",
        BarColumn(),
        "{task.completed:,.0f} rows",
        console=Console(stderr=True),
        transient=True,
    ) as bar:
        task = bar.add_task("", visible=False)
        yield lambda rows: bar.update(task, advance=rows, visible=True)


def _print(text: str, indent: int, stream: TextIO) -> None:
    width = shutil.get_terminal_size().columns - 1 if stream.isatty() else 10**6
    first, rest = " " * indent, " " * (indent + 2)
    wrapped = textwrap.fill(
        text, width, initial_indent=first, subsequent_indent=rest, break_on_hyphens=False
    )
    print(wrapped, file=stream)


def show(title: str, items: Sequence[str], stream: TextIO) -> None:
    if items:
        print(title, file=stream)
        for item in items:
            _print(item, 2, stream)


def tell(findings: Sequence[Finding], stream: TextIO, title: str = "Findings") -> None:
    if not findings:
        return
    from reportgen.write.checking import finding_lines

    print(title, file=stream)
    for finding in findings:
        first, *choices = finding_lines(finding)
        _print(first, 2, stream)
        for line in choices:
            _print(line, 4, stream)
    if any(finding.choices for finding in findings):
        _print(sentence("how-to-answer"), 0, stream)


def give_account(account: "Account", period: str, stream: TextIO) -> None:
    """What a refresh changed, and what it leaves to a person."""
    show("Changed", account.changes(period), stream)
    needs = [f"{own.what} {own.advice}" for own in account.findings]
    show("Needs a person", needs or [sentence("no-needs")], stream)


def ask(examined: Callable[[], "Job"], inputs: Sequence[Path], stream: TextIO) -> "Job":
    """Puts each question and then each assumption. The input is read again after every answer."""
    from reportgen.write.answers import answers_folder, keep

    job = examined()
    asked: set[Finding] = set()
    while finding := next((f for f in job.findings.of() if f.choices and f not in asked), None):
        asked.add(finding)
        try:
            chosen = _put(finding, stream)
        except EOFError:
            print(file=stream)
            break
        if chosen:
            for path in keep(chosen, answers_folder(inputs)):
                _print(sentence("kept", path=path), 0, stream)
            job = examined()
        print(file=stream)
    return job


def _put(finding: Finding, stream: TextIO) -> Choice | None:
    level = "question" if finding.level == "error" else "assumption"
    _print(sentence("finding", level=level, text=finding.summary), 0, stream)
    numbered = {str(number): choice for number, choice in enumerate(finding.choices, 1)}
    for number, choice in numbered.items():
        _print(f"{number}. {choice.text}", 2, stream)
    while True:
        print(sentence("prompt", most=len(numbered)), end=" ", file=stream, flush=True)
        answer = input().strip(" .")
        if not answer or answer in numbered:
            return numbered.get(answer)

"""The command line."""

import atexit
import gc
import inspect
import io
import os
import shutil
import sys
import textwrap
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, TextIO

import typer

from reportgen import api
from reportgen.base.findings import Finding, InputError
from reportgen.base.resources import VERSION
from reportgen.base.settings import MEANINGS, Settings

if TYPE_CHECKING:
    from pandas import DataFrame

    from reportgen.job import Job

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
)
Inputs = Annotated[
    list[Path], typer.Argument(metavar="INPUT...", help="Files or folders.", readable=False)
]
Force = Annotated[bool, typer.Option("--force", help="Replace files that have been changed.")]


def _with_settings(command: Callable[..., None]) -> Callable[..., None]:
    """Gives a command a flag for each setting."""
    own = [p for p in inspect.signature(command).parameters.values() if p.kind != p.VAR_KEYWORD]
    for name, meaning in MEANINGS.items():
        switch = isinstance(getattr(Settings(), name), bool)
        option = typer.Option(
            None, help=meaning, metavar=None if switch else "VALUE", show_default=False
        )
        kind = (bool | None) if switch else (str | None)
        own.append(
            inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=option, annotation=kind)
        )
        command.__annotations__[name] = kind
    command.__signature__ = inspect.Signature(own)  # type: ignore[attr-defined]
    return command


@contextmanager
def _progress() -> Iterator[Callable[[int], None]]:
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
        task = bar.add_task("", total=None, visible=False)
        yield lambda rows: bar.update(task, completed=rows, visible=True)


def _read(inputs: list[Path], flags: dict[str, object]) -> "Job":
    from reportgen.job import Job

    with _progress() as progress:
        return Job(inputs, flags, progress)


def _list(title: str, items: list[str], stream: TextIO) -> None:
    if items:
        print(title, file=stream)
        width = shutil.get_terminal_size().columns - 1 if stream.isatty() else 10**6
        for item in items:
            print(
                textwrap.fill(
                    item,
                    width,
                    initial_indent="  ",
                    subsequent_indent="    ",
                    break_on_hyphens=False,
                ),
                file=stream,
            )


def _tell(findings: list[Finding], stream: TextIO) -> None:
    _list("Findings", [f"{finding.level.title()}: {finding}" for finding in findings], stream)


def _print_csv(frame: "DataFrame", job: "Job") -> None:
    from reportgen.write.delimited import csv_text

    _tell(job.findings.of(), sys.stderr)
    for piece in csv_text(frame):
        sys.stdout.buffer.write(piece.encode())
    sys.stdout.buffer.flush()


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"reportgen {VERSION}")
        raise typer.Exit


@app.callback()
def reportgen(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Turn counts of births and women into a live-formula workbook and a draft fertility report."""


@app.command()
@_with_settings
def build(
    inputs: Inputs,
    output: Annotated[
        Path,
        typer.Option("--output", "-o", metavar="FOLDER", help="Where to write.", readable=False),
    ] = Path("outputs"),
    formats: Annotated[
        str, typer.Option("--format", metavar="LIST", help=f"Any of {','.join(api.FORMATS)}.")
    ] = api.DEFAULT_FORMATS,
    force: Force = False,
    **flags: Any,  # noqa: ANN401
) -> None:
    """Write the report."""
    wanted = api.parse_formats(formats)
    with api.studio_for(wanted) as studio:
        job = _read(inputs, flags)
        paths = job.write(output, wanted, force, studio)
    _list(job.report.full_title, list(job.report.headlines), sys.stdout)
    _tell(job.findings.of(), sys.stdout)
    _list("Not calculated", list(job.report.to_add), sys.stdout)
    _list("Written", [str(path) for path in paths], sys.stdout)


@app.command()
@_with_settings
def check(inputs: Inputs, **flags: Any) -> None:  # noqa: ANN401
    """Show what was read, the findings, and what cannot be calculated."""
    from reportgen.report.lacks import not_calculated
    from reportgen.report.reading import readings
    from reportgen.write.logo import load_logo

    job = _read(inputs, flags)
    load_logo(job.settings.logo)
    to_add = not_calculated(job.results)
    for table, *facts in readings(job.counts):
        lines = [
            f"{name}: {fact}"
            for name, fact in zip(("From", "By", "Total", "Left out"), facts, strict=True)
            if fact
        ]
        _list(f"Table: {table}", lines, sys.stdout)
    _tell(job.findings.of(), sys.stdout)
    print("No findings.\n" * (not job.findings.of()), end="")
    _list("Not calculated", to_add, sys.stdout)


@app.command()
@_with_settings
def measures(inputs: Inputs, **flags: Any) -> None:  # noqa: ANN401
    """Print every measure as CSV."""
    job = _read(inputs, flags)
    _print_csv(job.measures(), job)


@app.command()
@_with_settings
def counts(
    inputs: Inputs,
    table: Annotated[
        str, typer.Option(metavar="NAME", help="Such as births or population.")
    ] = "births",
    by: Annotated[
        str,
        typer.Option(
            metavar="LIST",
            help="Such as year,age,sex. Default: those of the table with most years.",
        ),
    ] = "",
    **flags: Any,  # noqa: ANN401
) -> None:
    """Print counts as they were understood, as CSV."""
    job = _read(inputs, flags)
    _print_csv(job.listing(table, by), job)


@app.command()
def template(
    file: Annotated[
        Path, typer.Argument(metavar="FILE.xlsx", help="The workbook to write.", readable=False)
    ],
    example: Annotated[
        bool, typer.Option("--example", help="Fill it in, for a fictional country.")
    ] = False,
    force: Force = False,
) -> None:
    """Write an input workbook to fill in."""
    print(f"Written: {api.template(file, example=example, force=force)}")


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a console may lack macrons
    # One thread is faster for arrays this small, and starts faster.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # A run makes millions of objects and keeps them: searching them for garbage is a third of its time.
    gc.set_threshold(500_000, 20, 100)
    atexit.register(gc.freeze)
    try:
        app(prog_name="reportgen")
    except InputError as error:
        _list("Nothing was done, because of the following.", str(error).splitlines(), sys.stderr)
        sys.exit(2)
    except MemoryError:
        print(
            "The input is too large for this computer's memory. Give fewer years or breakdowns.",
            file=sys.stderr,
        )
        sys.exit(2)

"""The command line."""

import atexit
import gc
import inspect
import io
import os
import re
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, NoReturn

import typer

from reportgen import api, terminal
from reportgen.base.findings import Finding, InputError, error, reasons, refusal
from reportgen.base.places import printable
from reportgen.base.resources import VERSION
from reportgen.base.settings import MEANINGS, Settings
from reportgen.write.drawing import Drawing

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
Folder = Annotated[
    Path, typer.Option("--output", "-o", metavar="FOLDER", help="Where to write.", readable=False)
]
CsvFile = Annotated[
    Path | None,
    typer.Option(
        "--output", "-o", metavar="FILE.csv", help="Write it to a file, for Excel.", readable=False
    ),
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


def _read(inputs: list[Path], flags: dict[str, object]) -> "Job":
    from reportgen.job import Job

    with terminal.progress() as progress:
        return Job(inputs, flags, progress)


def _give_csv(frame: "DataFrame", job: "Job", output: Path | None, force: bool) -> None:
    from reportgen.write.delimited import csv_text

    if output:
        job.write_csv(frame, output, force)
    terminal.tell(job.findings.of(), sys.stderr)
    if output:
        terminal.show("Written", [str(output)], sys.stdout)
    else:
        for piece in csv_text(frame):
            sys.stdout.buffer.write(piece.encode())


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


@app.command("open")
def open_page(
    folder: Annotated[
        Path,
        typer.Argument(
            metavar="FOLDER", help="The year's inputs, answers and outputs.", readable=False
        ),
    ] = Path(),
    port: Annotated[
        int,
        typer.Option(
            min=0, max=65535, metavar="N", help="Default: any free one.", show_default=False
        ),
    ] = 0,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Only print the address.")
    ] = False,
) -> None:
    """Open a page to drop files on, in your browser."""
    from reportgen.page.server import serve

    serve(folder, port, with_browser=not no_browser)


@app.command()
@_with_settings
def build(
    inputs: Inputs,
    output: Folder = Path("outputs"),
    formats: Annotated[
        str, typer.Option("--format", metavar="LIST", help=f"Any of {','.join(api.FORMATS)}.")
    ] = api.DEFAULT_FORMATS,
    force: Force = False,
    **flags: Any,  # noqa: ANN401
) -> None:
    """Write the report."""
    wanted = api.parse_formats(formats)
    with Drawing(wanted) as drawing:
        job = _read(inputs, flags)
        paths = job.write(output, wanted, force, drawing)
    terminal.show(job.report.full_title, [*map(str, job.report.headlines)], sys.stdout)
    terminal.tell(job.findings.of(), sys.stdout)
    terminal.show("Not calculated", [*map(str, job.report.to_add)], sys.stdout)
    terminal.show("Written", [str(path) for path in paths], sys.stdout)


@app.command()
@_with_settings
def refresh(
    draft: Annotated[
        Path, typer.Argument(metavar="DRAFT.docx", help="The edited draft.", readable=False)
    ],
    inputs: Inputs,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output", "-o", metavar="FILE.docx", help="The copy to write.", readable=False
        ),
    ] = None,
    force: Force = False,
    **flags: Any,  # noqa: ANN401
) -> None:
    """Write a copy of an edited draft, with its figures brought up to date."""
    job = _read(inputs, flags)
    path, account = job.refresh(draft, output, force)
    terminal.tell(job.findings.of(), sys.stdout)
    terminal.give_account(account, job.report.period, sys.stdout)
    terminal.show("Written", [str(path)], sys.stdout)


@app.command()
@_with_settings
def publish(
    inputs: Inputs,
    output: Folder = Path(api.PUBLIC_FOLDER),
    draft: Annotated[
        Path | None,
        typer.Option(metavar="DRAFT.docx", help="The writers' own document.", readable=False),
    ] = None,
    force: Force = False,
    **flags: Any,  # noqa: ANN401
) -> None:
    """Write the files for the public, with small counts protected."""
    with Drawing(api.FORMATS) as drawing:
        job = _read(inputs, flags)
        paths = job.publish(output, api.FORMATS, draft, force, drawing)
    report = job.public_report
    terminal.show(report.full_title, [*map(str, report.headlines)], sys.stdout)
    terminal.tell(job.findings.of(), sys.stdout)
    terminal.show("Written", [str(path) for path in paths], sys.stdout)


@app.command()
@_with_settings
def check(
    inputs: Inputs,
    as_json: Annotated[bool, typer.Option("--json", help="Print it all as JSON.")] = False,
    ask: Annotated[
        bool, typer.Option("--ask", help="Put each question, and keep the answers.")
    ] = False,
    **flags: Any,  # noqa: ANN401
) -> None:
    """Show what was read, the findings, and what cannot be calculated."""
    from reportgen.report.lacks import not_calculated
    from reportgen.write import checking

    def examined() -> "Job":
        job = _read(inputs, flags)
        job.examine()
        return job

    job = (
        terminal.ask(examined, inputs, sys.stderr if as_json else sys.stdout) if ask else examined()
    )
    errors = job.findings.of("error")
    if as_json:
        sys.stdout.write(checking.as_json(job.readings(), job.findings.of()))
    else:
        for heading, lines in checking.reading_lines(job.readings()):
            terminal.show(heading, lines, sys.stdout)
        terminal.tell(job.findings.of("warning", "note"), sys.stdout)
    if errors:
        sys.stdout.flush()
        raise InputError(errors)
    if not as_json:
        if not job.findings.of():
            print("No findings.")
        terminal.show("Not calculated", [*map(str, not_calculated(job.results))], sys.stdout)


@app.command()
@_with_settings
def measures(inputs: Inputs, output: CsvFile = None, force: Force = False, **flags: Any) -> None:  # noqa: ANN401
    """Print every measure as CSV."""
    job = _read(inputs, flags)
    _give_csv(job.measures(), job, output, force)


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
    output: CsvFile = None,
    force: Force = False,
    **flags: Any,  # noqa: ANN401
) -> None:
    """Print counts as they were understood, as CSV."""
    job = _read(inputs, flags)
    _give_csv(job.listing(table, by), job, output, force)


@app.command()
def template(
    file: Annotated[
        Path, typer.Argument(metavar="FILE.xlsx", help="The workbook to write.", readable=False)
    ],
    example: Annotated[
        bool, typer.Option("--example", help="Fill it in, for a fictional country.")
    ] = False,
    short: Annotated[
        bool, typer.Option("--short", help="Only births, population and life expectancy.")
    ] = False,
    register: Annotated[
        Path | None,
        typer.Option(
            "--for",
            metavar="REGISTER",
            help="List this register's columns and codes, to correct.",
            readable=False,
        ),
    ] = None,
    force: Force = False,
) -> None:
    """Write an input workbook to fill in."""
    path = api.template(file, example=example, force=force, register=register, short=short)
    print(f"Written: {path}")


def _refuse_swallowed_quotes(arguments: Sequence[str]) -> None:
    r"""Windows passes "C:\My data\" -o x as the one argument C:\My data" -o x."""
    for argument in arguments:
        given = re.sub(r"^--[a-z-]+=", "", argument)
        folder, quote, _ = given.partition('"')
        is_a_folder = "\\" in folder or (not folder.endswith(" ") and os.path.isdir(folder))  # noqa: PTH112 - it never raises
        if quote and is_a_folder and not os.path.lexists(given):
            raise refusal("quoted-backslash", folder=printable(folder))


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a console may lack macrons
    # One thread is faster for arrays this small, and starts faster.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # A run makes millions of objects and keeps them: searching them for garbage is a third of its time.
    gc.set_threshold(500_000, 20, 100)
    atexit.register(gc.freeze)
    # Once glibc has freed this much in one piece, it reuses the memory of arrays, and asks for less.
    bytes(6 << 20)
    try:
        try:
            _refuse_swallowed_quotes(sys.argv[1:])
            app(prog_name="reportgen")
        finally:
            sys.stdout.flush()
    except InputError as refused:
        _stop(reasons(refused))
    except MemoryError:
        _stop([error("memory")])
    except OSError as fault:
        # What is still waiting to be printed would fail again as Python ends.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        _stop([error("cannot-print", reason=fault.strerror)])


def _stop(errors: Sequence[Finding]) -> NoReturn:
    with suppress(OSError):
        terminal.tell(errors, sys.stderr, "Nothing was done, because of the following.")
    sys.exit(2)

"""Makes the zip for Windows: a Python, reportgen and its libraries, the manual and the licences.

It runs on any system, with the development tools installed. docs/installing.md has the commands.
"""

import argparse
import json
import re
import shutil
import subprocess
import sys
import tempfile
from importlib.metadata import distributions
from pathlib import Path

from markdown_it import MarkdownIt

from reportgen import __version__
from reportgen.write import theme

HERE = Path(__file__).resolve().parent
PROJECT = HERE.parent
# Windows unpacks small files slowly, and refuses long paths.
UNUSED = shutil.ignore_patterns(
    *("site-packages", "__pycache__", "test", "tests", "idlelib", "turtledemo", "lib2to3"),
    *("ensurepip", "tkinter", "_tkinter.pyd", "_test*.pyd", "tcl*", "tk8*", "*.pdb", "*.pyi"),
    *("sqlite3*", "_sqlite3.pyd"),
)
NOT_CARRIED = {"pip", "setuptools", "wheel", "packaging", "tk", "libsqlite", "vc", "tzdata"}
LICENCE = re.compile("licen[cs]e|copying|notice", re.I)
STYLE = f"""
body {{ max-width: 54rem; margin: 2rem auto; padding: 0 1rem; font: 1.06rem/1.45 Calibri, sans-serif; color: {theme.INK} }}
h1, h2, a {{ color: #1f5c8b }} img {{ max-width: 100%; border: 1px solid {theme.RULE} }}
table {{ border-collapse: collapse }} pre {{ padding: 0.75rem; overflow: auto; background: #f4f6f7 }}
th, td {{ padding: 0.3rem 0.6rem; text-align: left; vertical-align: top; border-bottom: 1px solid {theme.RULE} }}
"""


def copy_python(source: Path, target: Path) -> str:
    """Returns its version, such as 3.12."""
    library = next(source.glob("python3[0-9]*.dll"), None)
    if not library:
        sys.exit(f"{source} holds no Python for Windows.")
    for name in ("DLLs", "Lib"):
        shutil.copytree(source / name, target / name, ignore=UNUSED)
    # conda keeps some in Library/bin, which would have to be on the PATH.
    files = [source / "python.exe", *source.glob("*.dll"), *source.glob("Library/bin/*.dll")]
    for file in (own for own in files if not UNUSED("", [own.name])):
        shutil.copy(file, target)
    # With this file, no other Python on the computer and none of its settings has any effect.
    (target / f"{library.stem}._pth").write_text("Lib\nDLLs\nLib/site-packages\n")
    return f"3.{library.stem.removeprefix('python3')}"


def install(version: str, target: Path, scratch: Path) -> None:
    """uv can choose the wheels of another system, as pip cannot."""
    run = [sys.executable, "-m", "uv", "--quiet", "--no-cache"]
    subprocess.run([*run, "build", "--wheel", "--out-dir", scratch, PROJECT], check=True)
    windows = ["--python-platform", "x86_64-pc-windows-msvc", "--python-version", version]
    (unwanted := scratch / "unwanted.txt").write_text("weasyprint")  # it would find no Pango
    wheels = ["--only-binary", ":all:", "--excludes", unwanted, *scratch.glob("*.whl")]
    subprocess.run(
        [*run, "pip", "install", "--target", scratch / "all", *windows, *wheels], check=True
    )
    shutil.rmtree(scratch / "all/bin")
    for origin in (scratch / "all").glob("*.dist-info/direct_url.json"):
        origin.unlink()  # it names a folder of this computer
    shutil.copytree(scratch / "all", target, ignore=shutil.ignore_patterns("tests", "*.pyi"))


def collect_licences(python: Path, packages: Path, target: Path) -> None:
    found: dict[str, list[Path]] = {"Python": [*python.glob("LICENSE*")]}
    for record in python.glob("conda-meta/*.json"):
        about = json.loads(record.read_bytes())
        if about["name"] not in (*NOT_CARRIED, "python", "ca-certificates"):
            texts = Path(about["link"]["source"], "info/licenses").rglob("*")
            found[f"{about['name']} {about['version']}"] = [*texts]
    for own in distributions(path=[str(packages)]):
        named = (file for file in own.files or () if LICENCE.search(str(file)))
        found[f"{own.name} {own.version}"] = [
            Path(str(file.locate())) for file in named if file.suffix not in (".py", ".pyi")
        ]
    target.mkdir()
    for name, files in found.items():
        texts = [
            f"==== {file.name}\n\n{file.read_text('utf-8', errors='replace')}"
            for file in sorted(files)
            if file.is_file() and file.suffix.lower() not in (".rtf", ".docx")
        ]
        if not texts:
            sys.exit(f"No licence was found for {name}.")
        (target / f"{name}.txt").write_text("\n\n".join(texts), "utf-8", newline="\r\n")


def write_manual(target: Path) -> None:
    """As web pages, which a computer with only Office can show."""
    shutil.copytree(PROJECT / "docs/images", target / "images")

    def with_anchor(heading: re.Match[str]) -> str:
        name = re.sub(r"<[^>]*>|[^\w -]", "", heading[2]).lower().replace(" ", "-")
        return f'<h{heading[1]} id="{name}">{heading[2]}</h{heading[1]}>'

    for page in (PROJECT / "docs").glob("*.md"):
        text = page.read_text("utf-8")
        body = MarkdownIt().enable("table").render(text)
        body = re.sub(r'<a href="\.\./[^"]*">(.*?)</a>', r"\1", body)  # the source is not there
        body = re.sub(r'(href="[\w-]+)\.md', r"\1.html", body)
        body = re.sub(r"<h(\d)>(.*?)</h\d>", with_anchor, body)
        title = text.partition("\n")[0].lstrip("# ")
        head = f'<!DOCTYPE html><html lang="en-GB"><meta charset="utf-8"><title>{title}</title>'
        (target / f"{page.stem}.html").write_text(f"{head}<style>{STYLE}</style>{body}", "utf-8")


def make_zip(python: Path, folder: Path) -> str:
    with tempfile.TemporaryDirectory() as temporary:
        scratch, top = Path(temporary, "wheels"), Path(temporary, "zip")
        packages = top / "python/Lib/site-packages"
        install(copy_python(python, top / "python"), packages, scratch)
        collect_licences(python, packages, top / "licences")
        write_manual(top / "manual")
        shutil.copytree(PROJECT / "inputs/motu", top / "practice")
        for file in (*HERE.glob("*.cmd"), *HERE.glob("*.txt")):
            (top / file.name).write_text(file.read_text("ascii"), "ascii", newline="\r\n")
        return shutil.make_archive(str(folder / f"reportgen-{__version__}-windows"), "zip", top)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("python", type=Path, help="a folder with a 64-bit Python for Windows")
    parser.add_argument("--output", "-o", type=Path, default=Path("dist"), help="default: dist")
    given = parser.parse_args()
    print(make_zip(given.python, given.output.resolve()))

"""Times whole processes side by side, on seeded inputs that it makes in a temporary folder.

    python benchmarks/run.py           everything; it needs about 3 GB of disk
    python benchmarks/run.py --quick   without the three largest inputs

It reads peak memory from the operating system, which works on Linux and macOS.
"""

import compileall
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
EXAMPLE = HERE.parent / "inputs" / "example.xlsx"
REPORTGEN = ("-m", "reportgen")


class Timing(NamedTuple):
    seconds: float
    megabytes: float


def timed(*arguments: object, runs: int = 3) -> Timing:
    """The median time and the largest memory of a Python process."""
    found = []
    for _ in range(runs):
        start = time.perf_counter()
        quiet = subprocess.DEVNULL
        process = subprocess.Popen(
            [sys.executable, *map(str, arguments)], stdout=quiet, stderr=quiet
        )
        _, status, usage = os.wait4(process.pid, 0)
        if status:
            sys.exit(f"This failed: {arguments}")
        unit = 1e6 if sys.platform == "darwin" else 1e3
        found.append(Timing(time.perf_counter() - start, usage.ru_maxrss / unit))
    return Timing(statistics.median(t.seconds for t in found), max(t.megabytes for t in found))


def show(work: str, ours: Timing, yardstick: str, theirs: Timing, goal: float) -> None:
    ratio = ours.seconds / theirs.seconds
    print(
        f"| {work} | {ours.seconds:.2f} s | {ours.megabytes:.0f} MB | {ratio:.2f} × {yardstick} | {goal} ×{'' if ratio <= goal else ' (missed)'} |",
        flush=True,
    )


def show_memory(work: str, ours: Timing, goal: int) -> None:
    missed = "" if ours.megabytes < goal else " (missed)"
    print(
        f"| {work} | {ours.seconds:.2f} s | {ours.megabytes:.0f} MB | | {goal} MB{missed} |",
        flush=True,
    )


def made(kind: str, size: int, folder: Path) -> Path:
    # In a process of its own, since a child's peak memory starts from its parent's.
    timed(HERE / "make_inputs.py", kind, size, path := folder / f"{kind}-{size}", runs=1)
    return path


def main(folder: Path, quick: bool) -> None:
    print("| Work | Time | Memory | Ratio | Goal |\n|---|--:|--:|---|---|")
    pandas = timed("-c", "import pandas", runs=7)
    show("`--help`", timed(*REPORTGEN, "--help", runs=7), "importing pandas", pandas, 0.6)
    build = (*REPORTGEN, "build", EXAMPLE, "-o", folder)
    show(
        "`build --format xlsx`, the example",
        timed(*build, "--format", "xlsx", runs=5),
        "importing pandas",
        pandas,
        4,
    )
    three = timed(*build, runs=5)
    show("`build`, the example in three formats", three, "importing pandas", pandas, 10)
    regions = timed(*REPORTGEN, "measures", made("regions", 500, folder))
    show(
        "`measures`, 500 regions × 30 years × 7 ages × 2 sexes",
        regions,
        "importing pandas",
        pandas,
        10,
    )
    if not quick:
        show(
            "The same with 5,000 regions",
            timed(*REPORTGEN, "measures", made("regions", 5000, folder), runs=1),
            "500 regions",
            regions,
            12,
        )
    for work, kind, size in (
        ("6,300 rows with two label columns that never repeat", "unique", 6300),
        ("3,000 districts within provinces × 5 years × 7 ages × 2 sexes", "districts", 3000),
    ):
        show_memory(
            f"`measures`, {work}", timed(*REPORTGEN, "measures", made(kind, size, folder)), 300
        )
    for kind, shape in (("register", "with ids and names"), ("anonymous", "all short")):
        path = made(kind, 1_000_000, folder) / "register.csv"
        ours = timed(*REPORTGEN, "measures", path, runs=5)
        bare = timed("-c", "import sys, pandas; pandas.read_csv(sys.argv[1])", path, runs=5)
        work = f"`measures`, a register of 1 million rows and 13 columns, {shape}"
        show(work, ours, "`pandas.read_csv`", bare, 1.5)
        if not quick:
            large = timed(*REPORTGEN, "measures", made(kind, 10_000_000, folder), runs=1)
            show_memory("The same with 10 million rows", large, 500)


if __name__ == "__main__":
    compileall.compile_dir(HERE.parent / "reportgen", quiet=1)  # as installing it does
    with tempfile.TemporaryDirectory() as temporary:
        main(Path(temporary), "--quick" in sys.argv)

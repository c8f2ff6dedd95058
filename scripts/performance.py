#!/usr/bin/env python3
"""Measures the figures of docs/reference/performance.md, section by section. It wants a quiet machine."""

import argparse
import csv
import importlib.util
import re
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from measure import Omegasup, print_heading, print_row, show_seconds

SCRIPTS = Path(__file__).resolve().parent
# Below this, a peer's time is mostly that of starting it.
LEAST_SECONDS_OF_SLUGS = 0.3
THREADED = {
    "docking 200": (),
    "hall 100 10": (),
    "scalable/CM-6-6.xml": ("--mode=nonblocking", "--no-count"),
    "escet-benchmarks/wafer_scanner/wafer_scanner_n2/System.cif": ("--mode=nonblocking",),
}


def section(title: str, *command: str | Path) -> bool:
    print(f"\n## {title}\n", flush=True)
    return subprocess.run(command, cwd=SCRIPTS.parent, check=False).returncode == 0


def threads(omegasup: Omegasup, corpus: Path | None, folder: Path) -> None:
    print("\n## Threads\n")
    print_heading("problem", "one thread", "two")
    for name, options in THREADED.items():
        if "/" not in name:
            problem = omegasup.generate(name, folder)
        elif corpus:
            problem = corpus / name
        else:
            continue
        runs = (omegasup.synth(problem, [*options, f"--threads={count}"]) for count in (1, 2))
        print_row(name, *(show_seconds(run.seconds) for run in runs))


def slugs(omegasup: Omegasup, corpus: Path) -> bool:
    """Runs the rows of groups.tsv whose column `peer` has a time of Slugs. False if one is wrong."""
    print("\n## Slugs\n")
    print_heading("specification", "answer", "omegasup", "Slugs", "ratio")
    with (corpus / "groups.tsv").open(encoding="utf-8") as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    ratios, right = [], True
    for row in rows:
        peer = re.fullmatch(r"Slugs ((over )?([\d.]+) s)", row["peer"] or "")
        if peer and float(peer[3]) > LEAST_SECONDS_OF_SLUGS:
            got = omegasup.synth(corpus / row["problem"], row["options"].split())
            right &= got.decided and row["status"] in ("any", got.status)
            ratio = float(peer[3]) / got.seconds
            ratios += [] if peer[2] else [ratio]
            shown = "" if peer[2] else f"{ratio:.0f}"
            name = Path(row["problem"]).stem
            print_row(name, got.status, show_seconds(got.seconds), peer[1], shown)
    if ratios:
        print_row("geometric mean", "", "", "", f"{statistics.geometric_mean(ratios):.0f}")
    return right


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", nargs="?", type=Path, help="the folder that targets.py takes")
    parser.add_argument(
        "--all", action="store_true", help="also redraw the curves, and run libFAUDES and criterion"
    )
    Omegasup.add_arguments(parser)
    arguments = parser.parse_args()
    omegasup = Omegasup.from_arguments(arguments)
    corpus = arguments.corpus.resolve() if arguments.corpus else None
    shared = [f"--binary={omegasup.binary}", f"--runs={omegasup.runs}"]
    folders = [corpus] if corpus else []
    targets: list[str | Path] = [sys.executable, SCRIPTS / "targets.py", *folders, *shared]
    met = [section("Targets", *targets), section("Checking", *targets, "--check")]
    with tempfile.TemporaryDirectory() as folder:
        threads(omegasup, corpus, Path(folder))
    if corpus and (corpus / "groups.tsv").is_file():
        met.append(slugs(omegasup, corpus))
    if arguments.all:
        met.append(
            section("Curves", omegasup.binary, "scalability", "-o", "docs/reference/scalability")
        )
        if importlib.util.find_spec("faudes"):
            met.append(section("libFAUDES", sys.executable, SCRIPTS / "compare_faudes.py", *shared))
        else:
            print("\nThe Python package `faudes` is missing, so libFAUDES is not measured.")
        met.append(section("Kernels and the controller", "cargo", "bench"))
    sys.exit(0 if all(met) else 1)


if __name__ == "__main__":
    main()

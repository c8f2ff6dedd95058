#!/usr/bin/env python3
"""Has libFAUDES and PiTCT (`pip install faudes pitct`) judge the files that omegasup writes.

For each model, the plant's automata and the closed loop are written in the tool's format. The tool
must load them, find as many states and transitions as were written, and accept the closed loop as
controllable and nonblocking. Exits with 1 if it does not.
"""

import argparse
import contextlib
import importlib
import importlib.util
import io
import subprocess
import sys
import tempfile
import tomllib
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from measure import RELEASE_BINARY

MODELS = Path(__file__).resolve().parent.parent / "models"
DEFAULT_MODELS = [MODELS / name for name in ("robot.cif", "free-3.cif", "corridor-4.cif")]

Verdicts = dict[str, bool]


@dataclass(frozen=True)
class Files:
    """A model in one format."""

    plants: list[Path]
    closed_loop: Path
    states: int
    transitions: int


def write_files(binary: Path, model: Path, extension: str, scratch: Path) -> Files:
    def omegasup(*arguments: str | Path) -> None:
        run = subprocess.run([binary, *arguments], capture_output=True, text=True, check=False)
        if run.returncode != 0:
            sys.exit(f"error: omegasup failed on {model}\n{run.stdout}{run.stderr}")

    folder = scratch / extension
    omegasup("convert", model, "-o", folder.with_suffix(f".{extension}"))
    closed_loop, listing = folder / f"closed_loop.{extension}", folder / "closed_loop.fsm"
    omegasup("synth", model, "--export", closed_loop, "--export", listing)
    problem = tomllib.loads((folder / "problem.toml").read_text(encoding="utf-8"))
    return Files([folder / name for name in problem["plant"]], closed_loop, *size_of(listing))


def size_of(fsm: Path) -> tuple[int, int]:
    """The states and transitions in a .fsm file, without the state that holds blocked events."""
    blocks = fsm.read_text(encoding="utf-8").strip().split("\n\n")[1:]
    states = [block for block in blocks if not block.startswith("unreachable\t")]
    return len(states), sum(block.count("\n") for block in states)


def ask_faudes(faudes: Any, files: Files) -> Verdicts:
    parts = [faudes.System(str(path)) for path in files.plants]
    plant = parts[0]
    for part in parts[1:]:
        product = faudes.System()
        faudes.Parallel(plant, part, product)
        plant = product
    for part in parts:
        plant.SetControllable(part.ControllableEvents())
    loop = faudes.System(str(files.closed_loop))
    return {
        "size": (loop.Size(), loop.TransRelSize()) == (files.states, files.transitions),
        "deterministic": loop.IsDeterministic(),
        "controllable": faudes.IsControllable(plant, loop),
        "nonblocking": faudes.IsNonblocking(loop),
        "within the plant": faudes.LanguageInclusion(loop, plant),
    }


def ask_pitct(pitct: Any, files: Files) -> Verdicts:
    pitct.init(str(files.closed_loop.parent), overwrite=True)
    plant, loop = files.plants[0].stem, files.closed_loop.stem
    if len(files.plants) > 1:
        plant = "whole_plant"
        pitct.sync(plant, *(path.stem for path in files.plants))
    pitct.supcon("supremal", plant, loop)
    size = (files.states, files.transitions)
    return {
        "size": (pitct.statenum(loop), pitct.transnum(loop)) == size,
        "controllable": pitct.is_controllable(plant, loop),
        "nonblocking": pitct.is_nonblocking(loop),
        "kept by supcon": (pitct.statenum("supremal"), pitct.transnum("supremal")) == size,
    }


TOOLS: dict[str, tuple[str, Callable[[Any, Files], Verdicts]]] = {
    "faudes": ("gen", ask_faudes),
    "pitct": ("DES", ask_pitct),
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="*", type=Path, help="solvable, and without variables")
    parser.add_argument("--binary", type=Path, default=RELEASE_BINARY, help="the program")
    arguments = parser.parse_args()
    if not arguments.binary.is_file():
        sys.exit(f"error: {arguments.binary} is missing; run `cargo build --release`")
    passed = failed = 0
    for package, (extension, ask) in TOOLS.items():
        if importlib.util.find_spec(package) is None:
            sys.exit(f"error: {package} is missing; run `pip install {package}`")
        # faudes greets with warnings about plotting libraries.
        with contextlib.redirect_stdout(io.StringIO()):
            tool = importlib.import_module(package)
        for model in arguments.models or DEFAULT_MODELS:
            with tempfile.TemporaryDirectory() as scratch:
                files = write_files(arguments.binary.resolve(), model, extension, Path(scratch))
                faults = [check for check, holds in ask(tool, files).items() if not holds]
            verdict = f"FAILED: {', '.join(faults)}" if faults else "ok"
            print(f"{package}: {model.name}, {files.states} states: {verdict}")
            passed, failed = passed + (not faults), failed + bool(faults)
    print(f"interop: {passed} passed, {failed} failed")
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main())

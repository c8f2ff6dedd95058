"""What the benchmark scripts share: running omegasup and timing its whole process."""

import argparse
import json
import statistics
import subprocess
import sys
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

RELEASE_BINARY = Path(__file__).resolve().parent.parent / "target" / "release" / "omegasup"
# A run this long is not repeated: noise is a small part of it.
LONG_SECONDS = 10.0


@dataclass(frozen=True)
class Measurement:
    """An answer of `omegasup synth`, with the median time of its process."""

    status: str
    states: str | None
    seconds: float
    peak_memory: int

    @property
    def decided(self) -> bool:
        return self.status in ("solved", "unsolvable")


@dataclass(frozen=True)
class Omegasup:
    """The program under test."""

    binary: Path
    runs: int
    timeout: float

    @staticmethod
    def add_arguments(parser: argparse.ArgumentParser) -> None:
        parser.add_argument("--binary", type=Path, default=RELEASE_BINARY, help="the program")
        parser.add_argument("--runs", type=int, default=5, help="runs to take the median of")
        parser.add_argument("--timeout", type=float, default=120, help="seconds for one run")

    @classmethod
    def from_arguments(cls, arguments: argparse.Namespace) -> "Omegasup":
        if not arguments.binary.is_file():
            sys.exit(f"error: {arguments.binary} is missing; run `cargo build --release`")
        return cls(arguments.binary.resolve(), max(arguments.runs, 1), arguments.timeout)

    def generate(self, fleet: str, folder: Path) -> Path:
        """Writes a fleet such as `hall 4 2` into a folder."""
        command = [str(self.binary), "generate", *fleet.split()]
        run = subprocess.run(command, stdout=subprocess.PIPE, check=False)
        if run.returncode != 0:
            sys.exit(run.returncode)
        model = folder / f"{'-'.join(fleet.split())}.cif"
        model.write_bytes(run.stdout)
        return model

    def synth(self, problem: Path, options: Sequence[str] = ()) -> Measurement:
        command = [str(self.binary), "synth", str(problem), "--json", "--stats"]
        command += [f"--timeout={self.timeout}", *options]
        times: list[float] = []
        while len(times) < self.runs and max(times, default=0) < min(LONG_SECONDS, self.timeout):
            start = time.perf_counter()
            run = subprocess.run(command, capture_output=True, check=False)
            times.append(time.perf_counter() - start)
        answer = json.loads(run.stdout or '{"status": "crashed"}')
        return Measurement(
            status=f"{answer['limit']} limit" if "limit" in answer else answer["status"],
            states=answer.get("supremal_states"),
            seconds=statistics.median(times),
            peak_memory=answer.get("stats", {}).get("peak_memory") or 0,
        )


def print_row(*cells: str) -> None:
    """Prints a row of a Markdown table as soon as it is known."""
    print("| " + " | ".join(cells) + " |", flush=True)


def print_heading(*cells: str) -> None:
    print_row(*cells)
    print_row(*("---" for _ in cells))


def show_seconds(seconds: float) -> str:
    return f"{seconds * 1000:.1f} ms" if seconds < 0.1 else f"{seconds:.2f} s"

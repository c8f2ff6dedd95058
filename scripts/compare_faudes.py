#!/usr/bin/env python3
"""Runs libFAUDES (`pip install faudes`) beside omegasup on the same fleets.

omegasup is timed as a whole process, from the CIF file to the final supervisor. Of libFAUDES only
the call of BuechiCon is timed: start-up and composing its input are left out, in its favour.
Exits with 1 if the two disagree on whether a supervisor exists.

`meet` after a fleet adds the goal that the first two robots are in zone 2 together. A corridor
cannot afford that, so there is an unsolvable problem to agree on.
"""

import argparse
import contextlib
import importlib
import importlib.util
import io
import multiprocessing
import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from measure import Omegasup, print_heading, print_row, show_seconds

DEFAULT_FLEETS = [
    "free 3 meet",
    "corridor 3 meet",
    "hall 4 2",
    "corridor 3",
    "corridor 4",
    "corridor 5",
]
MEET = ["--goal", "robot1.zone2 and robot2.zone2"]
# (zone, event, next zone); the c events are controllable.
ROBOT = [
    (0, "c1", 1),
    (1, "u1", 2),
    (1, "c2", 4),
    (4, "u2", 3),
    (2, "c3", 1),
    (2, "c4", 0),
    (2, "c5", 3),
    (3, "u3", 2),
]
MARKED_ZONES, GOAL_ZONE, HALL_ZONE, FORBIDDEN_ZONE = (0, 3), 1, 2, 4

Zones = tuple[int, ...]


@dataclass(frozen=True)
class Fleet:
    """The automata of `omegasup generate`, as explicit products."""

    family: str
    robots: int
    capacity: int
    meet: bool

    @classmethod
    def parse(cls, text: str) -> "Fleet":
        meet = text.endswith(" meet")
        match text.removesuffix(" meet").split():
            case ["free" | "corridor" as family, robots]:
                return cls(family, int(robots), int(robots), meet)
            case ["hall", robots, capacity]:
                return cls("hall", int(robots), int(capacity), meet)
        raise ValueError(f"`{text}` is not `free N`, `corridor N` or `hall N K`")

    def events(self) -> list[str]:
        moves = [f"{event}_{robot}" for robot in range(self.robots) for _, event, _ in ROBOT]
        return moves + [f"dodge_{robot}" for robot in self.dodgers()]

    def dodgers(self) -> range:
        return range(self.robots - 1 if self.family == "corridor" else 0)

    def steps(self, zones: Zones) -> Iterator[tuple[str, Zones]]:
        for robot, zone in enumerate(zones):
            for source, event, target in ROBOT:
                if source == zone:
                    yield f"{event}_{robot}", (*zones[:robot], target, *zones[robot + 1 :])
        for robot in self.dodgers():
            if zones[robot] == zones[robot + 1] == HALL_ZONE:
                yield f"dodge_{robot}", zones

    def is_safe(self, zones: Zones) -> bool:
        return FORBIDDEN_ZONE not in zones and zones.count(HALL_ZONE) <= self.capacity

    def accepts(self, counter: int) -> bool:
        return counter > self.robots + self.meet

    def next_counter(self, zones: Zones, counter: int) -> int:
        """Folds the marker states and the robots' goals into one Büchi condition."""
        if self.accepts(counter):
            return 0
        if counter > self.robots:
            return counter + (zones[:2] == (HALL_ZONE, HALL_ZONE))
        if counter == 0:
            return int(all(zone in MARKED_ZONES for zone in zones))
        return counter + (zones[counter - 1] == GOAL_ZONE)


def build(faudes: Any, fleet: Fleet, *, specification: bool) -> Any:
    """The plant, marked everywhere as it promises no liveness, or all its specifications in one."""
    generator = faudes.Generator()
    for event in fleet.events():
        generator.InsEvent(event)
    indices = {event: generator.EventIndex(event) for event in fleet.events()}
    start: tuple[Zones, int] = ((0,) * fleet.robots, 0)
    states, pending = {start: generator.InsState()}, [start]
    generator.SetInitState(states[start])
    while pending:
        zones, counter = state = pending.pop()
        if not specification or fleet.accepts(counter):
            generator.SetMarkedState(states[state])
        for event, after in fleet.steps(zones):
            if specification and not fleet.is_safe(after):
                continue
            target = (after, fleet.next_counter(zones, counter) if specification else 0)
            if target not in states:
                states[target] = generator.InsState()
                pending.append(target)
            generator.SetTransition(states[state], indices[event], states[target])
    return generator


def solve(fleet: Fleet) -> tuple[str, float]:
    """The status that libFAUDES finds, and the seconds that BuechiCon takes."""
    with contextlib.redirect_stdout(io.StringIO()):  # It remarks on missing plotting packages.
        faudes = importlib.import_module("faudes")
    plant = build(faudes, fleet, specification=False)
    specification = build(faudes, fleet, specification=True)
    controllable = faudes.EventSet()
    for event in fleet.events():
        if event.startswith("c"):
            controllable.Insert(event)
    supervisor = faudes.Generator()
    start = time.perf_counter()
    faudes.BuechiCon(plant, controllable, specification, supervisor)
    seconds = time.perf_counter() - start
    return "solved" if supervisor.InitStatesSize() > 0 else "unsolvable", seconds


def compare(omegasup: Omegasup, name: str, folder: Path) -> bool:
    """Prints one row. False if the answers contradict each other."""
    fleet = Fleet.parse(name)
    model = omegasup.generate(name.removesuffix(" meet"), folder)
    ours = omegasup.synth(model, MEET if fleet.meet else [])
    # In a process of its own, as nothing else stops a call into C++.
    with multiprocessing.Pool(1) as pool:
        try:
            status, seconds = pool.apply_async(solve, [fleet]).get(omegasup.timeout)
        except multiprocessing.TimeoutError:
            print_row(name, ours.status, "time limit", show_seconds(ours.seconds), "", "")
            return True
    ratio = f"{seconds / ours.seconds:,.1f}" if ours.decided else ""
    print_row(name, ours.status, status, show_seconds(ours.seconds), show_seconds(seconds), ratio)
    return not ours.decided or ours.status == status


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("fleets", nargs="*", default=DEFAULT_FLEETS, help="such as 'corridor 5'")
    Omegasup.add_arguments(parser)
    arguments = parser.parse_args()
    omegasup = Omegasup.from_arguments(arguments)
    if importlib.util.find_spec("faudes") is None:
        parser.error("libFAUDES is missing; run `pip install faudes`")
    try:
        for name in arguments.fleets:
            Fleet.parse(name)
    except ValueError as cause:
        parser.error(str(cause))
    print_heading("fleet", "omegasup", "libFAUDES", "omegasup, process", "BuechiCon", "ratio")
    with tempfile.TemporaryDirectory() as folder:
        wrong = [name for name in arguments.fleets if not compare(omegasup, name, Path(folder))]
    if wrong:
        sys.exit(f"error: the answers differ on {', '.join(wrong)}")


if __name__ == "__main__":
    main()

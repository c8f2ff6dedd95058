#!/usr/bin/env python3
"""Runs libFAUDES (`pip install faudes`) beside omegasup on the same fleets.

omegasup is timed as a whole process, from the CIF file to the final supervisor. Of libFAUDES only
the call of BuechiCon is timed: start-up and composing its input are left out, in its favour.
BuechiCon takes one Büchi condition, so the goals are folded into one in two ways: by libFAUDES's
own BuechiProduct, and by a counter, which gives it a smaller input.
Exits with 1 if the tools disagree on whether a supervisor exists.

`meet` after a fleet adds the goal that the first two robots are in zone 2 together. A corridor
cannot afford that, so there is an unsolvable problem to agree on.
"""

import argparse
import contextlib
import functools
import importlib
import importlib.util
import io
import multiprocessing
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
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
FOLDINGS = ["BuechiProduct", "counter"]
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
Goal = Callable[[Zones], bool]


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

    def goals(self) -> list[Goal]:
        """The marker states, each robot's goal, and the meeting."""

        def inspects(robot: int) -> Goal:
            return lambda zones: zones[robot] == GOAL_ZONE

        def marked(zones: Zones) -> bool:
            return all(zone in MARKED_ZONES for zone in zones)

        def meeting(zones: Zones) -> bool:
            return zones[:2] == (HALL_ZONE, HALL_ZONE)

        return [marked, *map(inspects, range(self.robots)), *([meeting] if self.meet else [])]


def build(faudes: Any, fleet: Fleet, goals: list[Goal]) -> Any:
    """The safe runs that meet all goals, which a counter folds into one Büchi condition.

    Without goals it is the plant, marked everywhere as it promises no liveness.
    """
    generator = faudes.Generator()
    for event in fleet.events():
        generator.InsEvent(event)
    indices = {event: generator.EventIndex(event) for event in fleet.events()}
    start: tuple[Zones, int] = ((0,) * fleet.robots, 0)
    states, pending = {start: generator.InsState()}, [start]
    generator.SetInitState(states[start])
    while pending:
        zones, counter = state = pending.pop()
        met = not goals or goals[counter](zones)
        accepts = met and counter + 1 >= len(goals)
        if accepts:
            generator.SetMarkedState(states[state])
        for event, after in fleet.steps(zones):
            if goals and not fleet.is_safe(after):
                continue
            target = (after, 0 if accepts else counter + met)
            if target not in states:
                states[target] = generator.InsState()
                pending.append(target)
            generator.SetTransition(states[state], indices[event], states[target])
    return generator


def specify(faudes: Any, fleet: Fleet, folding: str) -> Any:
    if folding == "counter":
        return build(faudes, fleet, fleet.goals())

    def product(left: Any, right: Any) -> Any:
        result = faudes.Generator()
        faudes.BuechiProduct(left, right, result)
        return result

    return functools.reduce(product, (build(faudes, fleet, [goal]) for goal in fleet.goals()))


def solve(fleet: Fleet, folding: str) -> tuple[str, float]:
    """The status that libFAUDES finds, and the seconds that BuechiCon takes."""
    with contextlib.redirect_stdout(io.StringIO()):  # It remarks on missing plotting packages.
        faudes = importlib.import_module("faudes")
    plant, specification = build(faudes, fleet, []), specify(faudes, fleet, folding)
    controllable = faudes.EventSet()
    for event in fleet.events():
        if event.startswith("c"):
            controllable.Insert(event)
    supervisor = faudes.Generator()
    start = time.perf_counter()
    faudes.BuechiCon(plant, controllable, specification, supervisor)
    seconds = time.perf_counter() - start
    return "solved" if supervisor.InitStatesSize() > 0 else "unsolvable", seconds


def compare(omegasup: Omegasup, name: str, folding: str, folder: Path) -> bool:
    """Prints one row. False if the answers contradict each other."""
    fleet = Fleet.parse(name)
    model = omegasup.generate(name.removesuffix(" meet"), folder)
    ours = omegasup.synth(model, MEET if fleet.meet else [])
    row = functools.partial(print_row, name, folding, ours.status)
    # In a process of its own, as nothing else stops a call into C++.
    with multiprocessing.Pool(1) as pool:
        try:
            status, seconds = pool.apply_async(solve, [fleet, folding]).get(omegasup.timeout)
        except multiprocessing.TimeoutError:
            row("time limit", show_seconds(ours.seconds), "", "")
            return True
    ratio = f"{seconds / ours.seconds:,.1f}" if ours.decided else ""
    row(status, show_seconds(ours.seconds), show_seconds(seconds), ratio)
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
    print_heading(
        "fleet", "folding", "omegasup", "libFAUDES", "omegasup, process", "BuechiCon", "ratio"
    )
    with tempfile.TemporaryDirectory() as folder:
        rows = [(name, folding) for name in arguments.fleets for folding in FOLDINGS]
        wrong = [row[0] for row in rows if not compare(omegasup, *row, Path(folder))]
    if wrong:
        sys.exit(f"error: the answers differ on {', '.join(wrong)}")


if __name__ == "__main__":
    main()

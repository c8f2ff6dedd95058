"""Small models that are hard in a bad variable order, or if a counter is enumerated."""

import math
import random
from collections.abc import Iterator
from dataclasses import dataclass


@dataclass(frozen=True)
class HardModel:
    """A CIF text with its supremal states, and the seconds that it may take."""

    name: str
    text: str
    mode: str
    states: int
    seconds: float


def names(count: int) -> list[str]:
    """Names that say nothing about which belong together."""
    return [f"v{number}" for number in random.Random(count).sample(range(count), count)]


def plant(inputs: list[str], variables: list[str], edge: str) -> str:
    declared = "".join(f"input bool {name};\n" for name in sorted(inputs))
    owned = "".join(f"  disc bool {variable};\n" for variable in sorted(variables))
    location = f"  location: initial; marked; edge go {edge};\n"
    return f"controllable go;\n{declared}plant p:\n{owned}{location}end\n"


def pump(top: int) -> str:
    """Each change of the level takes a command and a reply."""
    return f"""controllable push, drain; uncontrollable pushed;
plant pump:
  disc int[0..{top}] level = 0;
  location ready:
    initial; marked level = 0;
    edge push when level < {top} goto pushing;
    edge drain when level > 0 do level := level - 1;
  location pushing:
    edge pushed when level < {top} do level := level + 1 goto ready;
end
@omega:live alg bool full = pump.level = {top};
"""


def vehicles_on_a_ring(vehicles: int, zones: int) -> HardModel:
    """Vehicles on a ring of zones, each of which holds one. Every move has a start and an end."""
    lines = []
    for v in range(vehicles):
        lines += [f"controllable leave{v}_{z}; uncontrollable left{v}_{z};" for z in range(zones)]
        lines.append(f"plant vehicle{v}:")
        for z in range(zones):
            start = "initial; marked;" * (z == v)
            lines.append(f"  location at{z}: {start} edge leave{v}_{z} goto after{z};")
            lines.append(f"  location after{z}: edge left{v}_{z} goto at{(z + 1) % zones};")
        lines.append("end")
    for z in range(zones):
        entering = ", ".join(f"leave{v}_{(z - 1) % zones}" for v in range(vehicles))
        leaving = ", ".join(f"left{v}_{z}" for v in range(vehicles))
        free, taken = ("initial; marked;" * is_start for is_start in (z >= vehicles, z < vehicles))
        lines.append(f"requirement zone{z}: location free: {free} edge {entering} goto taken;")
        lines.append(f"  location taken: {taken} edge {leaving} goto free; end")
    # With k of them on their way, each of those holds two zones.
    placements = (
        math.comb(vehicles, k) * zones * math.comb(zones - k - 1, vehicles - 1)
        for k in range(vehicles + 1)
    )
    return HardModel(
        f"ring {vehicles} {zones}", "\n".join(lines), "nonblocking", sum(placements), 1
    )


def hard_models(size: int = 32) -> Iterator[HardModel]:
    every = names(2 * size)
    lines, others = every[:size], every[size:]
    pairs = list(zip(lines, others, strict=True))
    some_pair = " or ".join(f"{line} and {other}" for line, other in pairs)
    text = plant(every, [], f"when {some_pair}")
    yield HardModel(f"pairs {size}", text, "nonblocking", 4**size, 0.1)

    copies = ", ".join(f"{other} := {line}" for line, other in pairs)
    text = plant(lines, others, f"do {copies}")
    yield HardModel(f"latch {size}", text, "nonblocking", 4**size, 0.1)

    token = [f"{other} = {str(other == others[0]).lower()}" for other in others]
    ring = ", ".join(f"{other} := {others[at - 1]}" for at, other in enumerate(others))
    text = plant(lines, [*token, "out"], f"do {ring}, out := {some_pair}")
    yield HardModel(f"selector {size}", text, "nonblocking", 2 * size * 2**size, 0.1)

    yield HardModel("pump 100000", pump(100_000), "omega", 200_001, 0.2)
    yield vehicles_on_a_ring(4, 16)

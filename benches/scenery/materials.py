"""A yard of pots, crates and balls in 400 materials, each with a texture of its own."""

import colorsys
import math
from collections.abc import Callable, Iterator

from .dice import Dice
from .meshes import Vector, lathe, obj_text
from .pictures import png
from .tables import Table, ground, setting, thing

MATERIALS = 400
SIDE = 256
SPACING = 1.5


def wave(turns: float) -> float:
    return 0.5 + 0.5 * math.sin(turns * math.tau)


def bricks(u: float, v: float) -> float:
    return min(1.0, 12 * min((2 * v) % 1, 2 * ((u + int(2 * v) / 2) % 1)))


# Each maps the unit square, of which it is a tile, to a shade from 0 to 1.
PATTERNS: tuple[Callable[[float, float], float], ...] = (
    bricks,
    lambda u, v: (int(2 * u) + int(2 * v)) % 2,
    lambda u, v: wave(u + v),
    lambda u, v: wave(v + abs(u - 0.5)),
    lambda u, v: min(1.0, (3 * math.hypot(u - 0.5, v - 0.5)) ** 8),
    lambda u, v: wave(3 * math.hypot(u - 0.5, v - 0.5)),
    lambda u, v: (round(wave(u)) + round(wave(v))) / 2,
    lambda u, v: wave(2 * v + 0.6 * wave(u) + 0.2 * wave(3 * u + v)),
)


def texture(dice: Dice) -> bytes:
    pattern, repeats = dice.pick(PATTERNS), dice.pick((4, 8))
    tile = SIDE // repeats
    dark = colorsys.hsv_to_rgb(dice.random(), dice.between(0.5, 0.9), dice.between(0.3, 0.7))
    light = colorsys.hsv_to_rgb(dice.random(), dice.between(0.1, 0.6), dice.between(0.8, 0.95))
    ramp = [bytes(round(255 * a + (b - a) * i) for a, b in zip(dark, light, strict=True)) for i in range(256)]
    rows = [b"".join(ramp[round(255 * pattern(x / tile, y / tile))] for x in range(tile)) for y in range(tile)]
    return png([row * repeats for row in rows] * repeats)


def files(_scale: float) -> Iterator[tuple[str, bytes]]:
    dice = Dice(7)
    for number in range(MATERIALS):
        yield f"materials/{number}.png", texture(dice)
    outside = [(0.3 + 0.16 * math.sin(i * 0.5 - 0.3), i / 11 - 0.5) for i in range(12)]
    yield "materials/pot.obj", obj_text(*lathe([*outside, (0.13, 0.5), (0.0, 0.1)], 20)).encode()


def materials(scale: float) -> list[Table]:
    dice, count = Dice(8), max(1, round(30 * math.sqrt(scale)))
    finishes: list[Vector] = [(dice.between(0.3, 0.9), dice.pick((0.0, 0.0, 0.0, 0.5))) for _ in range(MATERIALS)]
    tables = [*setting(eye=(0.0, 9.0, -27.0), target=(0.0, 0.0, -11.0)), ground(2 * count * SPACING)]
    for i in range(count * count):
        x, z = (SPACING * (n - (count - 1) / 2) + dice.between(-0.1, 0.1) for n in (i % count, i // count))
        mesh, size = dice.pick((("cube", 0.85), ("sphere", 1.15), ("materials/pot", 1.35)))
        rotation, number = (0.0, dice.between(0, 360), 0.0), i % MATERIALS
        paint = {"texture": f"materials/{number}.png", "double_sided": False}
        tables.append(thing(mesh, (x, size / 2, z), rotation, size, (1.0, 1.0, 1.0), finishes[number], 1.0, **paint))
    return tables


SCENES = (materials,)

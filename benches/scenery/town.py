"""A town of 11 million triangles seen from a street near its edge, so that most of it is in view but hidden."""

import math
from collections.abc import Iterator

from .dice import Dice
from .houses import PARTS, WIDTH, House
from .meshes import Mesh, Vector, joined, lathe, obj_text, placed, sphere, turned
from .tables import Table, setting, thing

HOUSES = (
    House(storeys=2, bays=3, pitch=38, tile=0.75, balconies=0, shutters=False),
    House(storeys=2, bays=4, pitch=42, tile=0.5, balconies=0, shutters=True),
    House(storeys=3, bays=5, pitch=35, tile=0.55, balconies=1, shutters=False),
    House(storeys=3, bays=3, pitch=40, tile=0.5, balconies=0, shutters=True),
    House(storeys=3, bays=4, pitch=32, tile=0.45, balconies=1, shutters=True),
    House(storeys=4, bays=5, pitch=30, tile=0.33, balconies=3, shutters=True),
)
# For each part of a house: its colours, and its roughness.
PAINTS = {
    "walls": (((0.75, 0.55, 0.3), (0.7, 0.33, 0.22), (0.72, 0.68, 0.56), (0.36, 0.48, 0.56), (0.45, 0.52, 0.36)), 0.9),
    "trim": (((0.8, 0.78, 0.72),), 0.7),
    "panes": (((0.03, 0.05, 0.08),), 0.25),
    "woodwork": (((0.04, 0.16, 0.1), (0.05, 0.1, 0.25), (0.2, 0.07, 0.04)), 0.6),
    "roof": (((0.45, 0.13, 0.06), (0.32, 0.12, 0.07), (0.12, 0.12, 0.14)), 0.8),
}
BLOCK = 4 * WIDTH
STREET = 18.0
SPACING = BLOCK + STREET
PAVEMENT = 3.5


def lamp() -> Mesh:
    post = ((0.16, 0.0), (0.14, 0.7), (0.06, 0.9), (0.045, 3.8))
    return lathe((*post, (0.12, 3.9), (0.22, 4.35), (0.28, 4.4), (0.05, 4.6), (0.0, 4.8)), 12)


def trunk() -> Mesh:
    return lathe(((0.26, 0.0), (0.17, 0.4), (0.13, 2.5), (0.08, 4.0)), 10)


def crown() -> Mesh:
    dice, ball = Dice(5), lathe([(math.sin(i * math.pi / 5) / 2, -math.cos(i * math.pi / 5) / 2) for i in range(6)], 7)
    tufts = [placed(sphere(), (0, 4.3, 0), (2.6, 2.6, 2.6))]
    for _ in range(40):
        x, y, z = turned((0, 0, 1.25), dice.between(0, 360), dice.between(-80, 50))
        tufts.append(placed(ball, (x, 4.3 + y, z), (dice.between(0.7, 1.2),) * 3))
    return joined(tufts)


def files(_scale: float) -> Iterator[tuple[str, bytes]]:
    for number, house in enumerate(HOUSES):
        for part, mesh in house.parts().items():
            yield f"town/{part}-{number}.obj", obj_text(*mesh).encode()
    for make in (lamp, trunk, crown):
        yield f"town/{make.__name__}.obj", obj_text(*make()).encode()


def prop(mesh: str, at: Vector, color: Vector, roughness: float = 0.9, yaw: float = 0.0, size: float = 1.0) -> Table:
    return thing(mesh, at, (0.0, yaw, 0.0), size, color, (roughness, 0.0), double_sided=False)


def block(dice: Dice, x: float, z: float) -> Iterator[Table]:
    """Twelve houses round a yard, on a pavement with lamps and trees."""
    header, pavement = prop("cube", (x, 0.0, z), (0.42, 0.4, 0.37))
    yield header, pavement | {"scale": (BLOCK + 2 * PAVEMENT, 0.24, BLOCK + 2 * PAVEMENT)}
    for yaw in (0.0, 90.0, 180.0, 270.0):

        def at(along: float, out: float, yaw: float = yaw) -> Vector:
            east, _, south = turned((along, 0.0, out), yaw)
            return x + east, 0.0, z + south

        for plot in range(3):
            number = dice.pick(range(len(HOUSES)))
            # Uneven fronts and heights, so that no two neighbours have faces in one plane.
            east, _, south = at((plot - 1.5) * WIDTH + dice.between(0, 0.02), 1.5 * WIDTH + dice.between(-0.3, 0.3))
            place = (east, dice.between(-0.1, 0.1), south)
            for part in PARTS:
                colors, roughness = PAINTS[part]
                yield prop(f"town/{part}-{number}", place, dice.pick(colors), roughness, yaw)
        kerb = BLOCK / 2 + PAVEMENT - 0.7
        for along in (-18.0, 6.0):
            yield prop("town/lamp", at(along, kerb), (0.03, 0.04, 0.04), 0.5)
        turn, size = dice.between(0, 360), dice.between(0.9, 1.15)
        yield prop("town/trunk", at(-6.0, kerb), (0.14, 0.09, 0.05), yaw=turn, size=size)
        yield prop("town/crown", at(-6.0, kerb), (0.1, 0.26, 0.05), yaw=turn, size=size)


def town(scale: float) -> list[Table]:
    dice, count = Dice(6), max(1, round(9 * math.sqrt(scale)))
    tables = [
        *setting(eye=(1.0, 1.7, -20.0), target=(0.0, 3.0, -8.0), ambient=5000.0),
        prop("quad", (0.0, 0.0, (count - 1) * SPACING / 2), (0.16, 0.16, 0.17), size=(count + 2) * SPACING),
    ]
    for row in range(count):
        # Every other pair of rows is shifted, so that each street ends at a row of houses.
        shift = 0.5 if row // 2 % 2 == 0 else 0.0
        for column in range(count):
            tables += block(dice, (column - count // 2 + shift) * SPACING, row * SPACING)
    return tables


SCENES = (town,)

"""Scenes of cubes, spheres and tori, each of which stresses one thing."""

import math
from collections.abc import Iterator, Sequence

from .dice import Dice
from .meshes import cube, obj_text, quad, sphere, torus
from .pictures import png
from .tables import FINISHES, PALETTE, Table, ground, setting, thing, with_render


def checker_png(size: int = 1024, cell: int = 16) -> bytes:
    shades = (bytes((185, 185, 175)), bytes((125, 135, 120)))
    rows = [b"".join(shades[(x // cell + odd) % 2] for x in range(size)) for odd in (0, 1)]
    return png([rows[y // cell % 2] for y in range(size)])


def files(_scale: float) -> Iterator[tuple[str, bytes]]:
    yield "checker.png", checker_png()
    for mesh in (cube, quad, sphere, torus):
        yield f"{mesh.__name__}.obj", obj_text(*mesh()).encode()


def scatter(
    dice: Dice, count: int, side: float, sizes: tuple[float, float], meshes: Sequence[str] = ("cube", "sphere", "torus")
) -> list[Table]:
    """Opaque objects on the ground, within a square centred on the origin."""
    tables = []
    for i in range(count):
        mesh, size = meshes[i % len(meshes)], dice.between(*sizes)
        tilt = dice.between(30, 90) if mesh == "torus" else 0.0
        rotation = (tilt, dice.between(0, 360), 0.0)
        tables.append(thing(mesh, dice.place(side, size / 2), rotation, size, dice.pick(PALETTE), dice.pick(FINISHES)))
    return tables


def field(scale: float) -> list[Table]:
    dice, side = Dice(1), 150 * math.sqrt(scale)
    return [
        *setting(eye=(0.0, 12.0, 36.0), target=(0.0, 0.0, 4.0)),
        ground(side + 10, texture="checker.png"),
        *scatter(dice, round(1500 * scale), side, (0.8, 2.4)),
    ]


def lights(scale: float) -> list[Table]:
    dice, side = Dice(2), 80 * math.sqrt(scale)
    tables = [
        *setting(
            eye=(0.0, 16.0, 38.0),
            target=(0.0, 0.0, 10.0),
            ev100=6.0,
            background=(0.002, 0.003, 0.01),
            ambient=1.0,
            sun=None,
        ),
        ground(side + 20),
        *scatter(dice, round(200 * scale), side, (0.8, 2.4)),
    ]
    for _ in range(round(256 * scale)):
        hue = dice.pick(PALETTE)
        tables.append(
            (
                "[[light]]",
                {
                    "kind": "point",
                    "position": dice.place(side, dice.between(1.5, 3.5)),
                    "color": [c / max(hue) for c in hue],
                    "candela": 1000.0,
                    "range": dice.between(7, 9),
                },
            )
        )
    return tables


def glass(scale: float) -> list[Table]:
    dice, spread = Dice(3), math.sqrt(scale)
    tables = [
        *setting(eye=(0.0, 8.0, 17.0), target=(0.0, 2.5, 0.0)),
        ground(80 * spread),
        *scatter(dice, round(50 * scale), 32 * spread, (1.0, 2.6)),
    ]
    for i in range(round(150 * scale)):
        mesh, size = ("sphere", "quad")[i % 2], dice.between(2.0, 4.2)
        tables.append(
            thing(
                mesh,
                dice.place(16 * spread, dice.between(1.5, 7.0)),
                dice.rotation(),
                size,
                dice.pick(PALETTE),
                (0.25, 0.0),
                alpha=dice.pick((0.25, 0.45)),
                double_sided=mesh == "quad",
            )
        )
    return tables


def crowd(scale: float) -> list[Table]:
    dice, side = Dice(4), 150 * math.sqrt(scale)
    return [
        *setting(eye=(0.0, 25.0, 75.0), target=(0.0, 0.0, 30.0)),
        ground(side + 10),
        *scatter(dice, round(20000 * scale), side, (0.3, 0.7), meshes=("cube",)),
    ]


def effects(scale: float) -> list[Table]:
    return with_render(field(scale), antialiasing="taa", ambient_occlusion=True, bloom=True)


def empty(_scale: float) -> list[Table]:
    return setting(eye=(0.0, 2.0, 10.0), target=(0.0, 0.0, 0.0), sun=None)


SCENES = (field, lights, glass, crowd, effects, empty)

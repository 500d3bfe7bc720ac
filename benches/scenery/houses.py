"""Town houses, modelled down to their roof tiles and balusters."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from .meshes import Mesh, Vector, box, cube, grid, joined, lathe, placed

WIDTH = 12.0
FRONT = WIDTH / 2
STOREY = 3.1
BALUSTER = ((0.05, 0.0), (0.03, 0.1), (0.07, 0.28), (0.03, 0.6), (0.05, 0.85))
# A mesh, and the name of the part of the house that it belongs to. Each part has one material.
Piece = tuple[str, Mesh]
PARTS = ("walls", "trim", "panes", "woodwork", "roof")


@dataclass(frozen=True)
class House:
    """Stands on a square round the origin, with its door towards +Z."""

    storeys: int
    bays: int
    pitch: float  # Of the roof, in degrees.
    tile: float  # A roof tile's width.
    balconies: int  # The number of storeys that have one.
    shutters: bool

    def parts(self) -> dict[str, Mesh]:
        pieces = [*self.shell(), *self.facade(front=True)]
        pieces += [(part, placed(mesh, yaw=yaw)) for part, mesh in self.facade(front=False) for yaw in (90, 180, 270)]
        pieces += [(part, placed(mesh, yaw=yaw)) for part, mesh in self.half_roof() for yaw in (0, 180)]
        return {name: joined(mesh for part, mesh in pieces if part == name) for name in PARTS}

    @property
    def eaves(self) -> float:
        return self.storeys * STOREY + 0.4

    @property
    def rise(self) -> float:
        return FRONT * math.tan(math.radians(self.pitch))

    def shell(self) -> Iterator[Piece]:
        yield "walls", box((0, self.eaves / 2, 0), (WIDTH, self.eaves, WIDTH))
        for storey in range(1, self.storeys):
            yield "trim", box((0, storey * STOREY + 0.1, 0), (WIDTH + 0.16, 0.16, WIDTH + 0.16))
        yield "trim", box((0, self.eaves - 0.16, 0), (WIDTH + 0.4, 0.3, WIDTH + 0.4))
        top = self.eaves + self.rise
        yield "walls", box((3.5, top, 1.2), (1.4, 2.6, 0.7))
        for x in (3.15, 3.85):
            yield "roof", placed(lathe(((0.2, 0.0), (0.14, 0.5), (0.18, 0.6), (0.0, 0.6)), 8), (x, top + 1.3, 1.2))

    def facade(self, front: bool) -> Iterator[Piece]:
        for storey in range(self.storeys):
            for bay in range(self.bays):
                is_door = front and storey == 0 and bay == self.bays // 2
                at = (WIDTH * ((bay + 0.5) / self.bays - 0.5), storey * STOREY, FRONT)
                for part, mesh in door() if is_door else window(front, front and self.shutters):
                    yield part, placed(mesh, at)
            if front and 1 <= storey <= self.balconies:
                yield "trim", placed(balcony(WIDTH * (self.bays - 2) / self.bays), (0, storey * STOREY + 0.2, FRONT))

    def half_roof(self) -> Iterator[Piece]:
        """One slope and one gable."""
        corners = ((FRONT, self.eaves, FRONT), (FRONT, self.eaves, -FRONT), (FRONT, self.eaves + self.rise, 0.0))
        yield "walls", ([(corner, (1.0, 0.0, 0.0), (0.0, 0.0)) for corner in corners], [(0, 1, 2)])
        length = math.hypot(FRONT, self.rise) + 0.5
        columns, rows = round(WIDTH / self.tile), round(length / self.tile / 1.6)
        slope = [box((0, 0, length / 2), (WIDTH + 0.1, 0.12, length))]
        tile = placed(grid(4, 1, barrel), size=(WIDTH / columns, self.tile / 2, 1.1 * length / rows), pitch=-5)
        for row in range(rows):
            for column in range(columns):
                at = (WIDTH * ((column + 0.5) / columns - 0.5), 0.07, length * (row + 0.5) / rows)
                slope.append(placed(tile, at))
        yield "roof", placed(joined(slope), (0, self.eaves + self.rise, 0), pitch=self.pitch)


def barrel(u: float, v: float) -> tuple[Vector, Vector]:
    x, y = -math.cos(u * math.pi), math.sin(u * math.pi)
    return (x / 2, y / 2, 0.5 - v), (x, y, 0.0)


def window(bars: bool, shutters: bool) -> Iterator[Piece]:
    yield "panes", box((0, 1.8, 0), (1.1, 1.6, 0.06))
    yield "trim", box((0, 0.95, 0.05), (1.4, 0.1, 0.3))
    yield "trim", box((0, 2.68, 0.03), (1.4, 0.16, 0.2))
    for side in (-1, 1):
        yield "trim", box((side * 0.58, 1.8, 0.02), (0.1, 1.6, 0.14))
        if shutters:
            yield "woodwork", box((side * 0.88, 1.8, 0.02), (0.48, 1.6, 0.05))
            for slat in range(8):
                yield "woodwork", placed(cube(), (side * 0.88, 1.13 + slat * 0.19, 0.06), (0.4, 0.14, 0.02), pitch=-25)
    if bars:
        yield "trim", box((0, 1.8, 0.03), (0.05, 1.6, 0.06))
        for y in (1.55, 2.1):
            yield "trim", box((0, y, 0.03), (1.1, 0.04, 0.05))


def door() -> Iterator[Piece]:
    yield "woodwork", box((0, 1.4, 0), (1.3, 2.3, 0.1))
    yield "trim", box((0, 2.68, 0.15), (2.0, 0.25, 0.5))
    yield "trim", box((0, 0.15, 0.25), (2.0, 0.3, 0.7))
    for side in (-1, 1):
        column = lathe(((0.16, 0.3), (0.11, 0.45), (0.09, 2.4), (0.15, 2.56)), 10)
        yield "trim", placed(column, (side * 0.8, 0, 0.2))
        for y in (0.85, 1.85):
            yield "woodwork", box((side * 0.3, y, 0.05), (0.42, 0.8, 0.05))


def balcony(width: float) -> Mesh:
    count, baluster = round(width / 0.25), lathe(BALUSTER, 6)
    meshes = [box((0, 0, 0.5), (width, 0.14, 1.0)), box((0, 0.95, 0.9), (width, 0.08, 0.16))]
    meshes += [placed(baluster, (width * ((i + 0.5) / count - 0.5), 0.07, 0.9)) for i in range(count)]
    meshes += [box((side * (width / 2 - 0.06), 0.94, 0.42), (0.1, 0.08, 0.84)) for side in (-1, 1)]
    return joined(meshes)

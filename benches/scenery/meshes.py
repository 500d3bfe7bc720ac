"""Simple meshes, the means to put them together, and OBJ text.

A mesh is (vertices, triangles), a vertex being (position, normal, uv). Each shape is centred on the origin, 1 m across
and wound counter-clockwise seen from outside.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise

Vector = Sequence[float]
Vertex = tuple[Vector, Vector, Vector]
Triangle = Sequence[int]
Mesh = tuple[list[Vertex], list[Triangle]]


def grid(columns: int, rows: int, surface: Callable[[float, float], tuple[Vector, Vector]]) -> Mesh:
    """Tessellates surface(u, v) -> (position, normal), facing along du x dv."""
    vertices: list[Vertex] = [
        (*surface(i / columns, j / rows), (i / columns, j / rows)) for j in range(rows + 1) for i in range(columns + 1)
    ]
    triangles: list[Triangle] = []
    for j in range(rows):
        for i in range(columns):
            a = j * (columns + 1) + i
            b = a + columns + 1
            triangles += [(a, a + 1, b + 1), (a, b + 1, b)]

    def has_area(triangle: Triangle) -> bool:
        a, b, c = (vertices[i][0] for i in triangle)
        return min(math.dist(a, b), math.dist(b, c), math.dist(c, a)) > 1e-9

    return vertices, [t for t in triangles if has_area(t)]


def quad() -> Mesh:
    """Lies in the XZ plane and faces +Y."""
    return grid(1, 1, lambda u, v: ((u - 0.5, 0.0, 0.5 - v), (0.0, 1.0, 0.0)))


def cube() -> Mesh:
    vertices: list[Vertex] = []
    triangles: list[Triangle] = []
    for axis in range(3):
        for sign in (1.0, -1.0):

            def face(u: float, v: float, axis: int = axis, sign: float = sign) -> tuple[Vector, Vector]:
                position, normal = [0.0] * 3, [0.0] * 3
                position[axis], normal[axis] = sign / 2, sign
                position[(axis + 1) % 3] = sign * (u - 0.5)
                position[(axis + 2) % 3] = v - 0.5
                return position, normal

            face_vertices, face_triangles = grid(1, 1, face)
            triangles += [tuple(i + len(vertices) for i in t) for t in face_triangles]
            vertices += face_vertices
    return vertices, triangles


def direction(longitude: float, latitude: float) -> Vector:
    ring = math.cos(latitude)
    return ring * math.sin(longitude), math.sin(latitude), ring * math.cos(longitude)


def sphere() -> Mesh:
    def surface(u: float, v: float) -> tuple[Vector, Vector]:
        normal = direction(u * math.tau, (v - 0.5) * math.pi)
        return [n / 2 for n in normal], normal

    return grid(32, 17, surface)  # 1,024 triangles


def torus() -> Mesh:
    def surface(u: float, v: float) -> tuple[Vector, Vector]:
        normal = direction(u * math.tau, v * math.tau)
        centre = direction(u * math.tau, 0.0)
        return [0.35 * c + 0.15 * n for c, n in zip(centre, normal, strict=True)], normal

    return grid(64, 32, surface)  # 4,096 triangles


def lathe(profile: Sequence[tuple[float, float]], sides: int) -> Mesh:
    """Turns a profile of (radius, height), listed from the bottom up, about Y."""
    slopes = [(b[1] - a[1], a[0] - b[0]) for a, b in pairwise(profile)]
    rows = len(slopes)

    def surface(u: float, v: float) -> tuple[Vector, Vector]:
        row = round(v * rows)
        (radius, height), below, above = profile[row], slopes[max(row - 1, 0)], slopes[min(row, rows - 1)]
        x, _, z = direction(u * math.tau, 0.0)
        latitude = math.atan2(below[1] + above[1], below[0] + above[0])
        return (radius * x, height, radius * z), direction(u * math.tau, latitude)

    return grid(sides, rows, surface)


def turned(vector: Vector, yaw: float, pitch: float = 0.0) -> Vector:
    """Turned about X, then about Y, in degrees."""
    (x, y, z), yaw, pitch = vector, math.radians(yaw), math.radians(pitch)
    y, z = y * math.cos(pitch) - z * math.sin(pitch), y * math.sin(pitch) + z * math.cos(pitch)
    return x * math.cos(yaw) + z * math.sin(yaw), y, z * math.cos(yaw) - x * math.sin(yaw)


def placed(
    mesh: Mesh, at: Vector = (0.0, 0.0, 0.0), size: Vector = (1.0, 1.0, 1.0), yaw: float = 0.0, pitch: float = 0.0
) -> Mesh:
    """Scaled, turned, then moved."""
    vertices: list[Vertex] = []
    for position, normal, uv in mesh[0]:
        position = turned([p * s for p, s in zip(position, size, strict=True)], yaw, pitch)
        normal = turned([n / s for n, s in zip(normal, size, strict=True)], yaw, pitch)
        length = math.hypot(*normal)
        vertices.append(([p + a for p, a in zip(position, at, strict=True)], [n / length for n in normal], uv))
    return vertices, mesh[1]


def box(at: Vector, size: Vector) -> Mesh:
    return placed(cube(), at, size)


def joined(meshes: Iterable[Mesh]) -> Mesh:
    vertices: list[Vertex] = []
    triangles: list[Triangle] = []
    for more_vertices, more_triangles in meshes:
        triangles += [[i + len(vertices) for i in t] for t in more_triangles]
        vertices += more_vertices
    return vertices, triangles


def number(value: float, digits: int = 4) -> str:
    return repr(round(value, digits) + 0.0)  # Adding zero turns -0.0 into 0.0.


def obj_text(vertices: list[Vertex], triangles: list[Triangle]) -> str:
    lines = []
    for field, tag in enumerate(("v", "vn", "vt")):
        lines += [" ".join([tag, *(number(x, 6) for x in v[field])]) for v in vertices]
    lines += ["f " + " ".join(f"{i + 1}/{i + 1}/{i + 1}" for i in t) for t in triangles]
    return "\n".join(lines) + "\n"

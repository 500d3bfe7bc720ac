"""A figure that faces +Z: its skeleton, its skin and its walk."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from .meshes import Mesh, Vector, lathe, placed

SIDES = (("left", 1), ("right", -1))
# Each joint's parent, and where it is when the skin is bound. Parents come first.
JOINTS: Mapping[str, tuple[str | None, Vector]] = {
    "hips": (None, (0.0, 0.95, 0.0)),
    "spine": ("hips", (0.0, 1.1, 0.0)),
    "chest": ("spine", (0.0, 1.3, 0.0)),
    "head": ("chest", (0.0, 1.53, 0.0)),
} | {
    f"{side} {joint}": (parent.format(side), (sign * x, y, 0.0))
    for side, sign in SIDES
    for joint, parent, x, y in (
        ("shoulder", "chest", 0.225, 1.41),
        ("elbow", "{} shoulder", 0.225, 1.14),
        ("wrist", "{} elbow", 0.225, 0.89),
        ("hip", "hips", 0.09, 0.92),
        ("knee", "{} hip", 0.09, 0.5),
        ("ankle", "{} knee", 0.09, 0.09),
    )
}
# Profiles of (radius, height).
BODY = ((0.0, 0.88), (0.185, 0.9), (0.165, 1.08), (0.2, 1.34), (0.2, 1.42), (0.06, 1.5))
ARM = ((0.0, 0.88), (0.036, 0.89), (0.046, 1.14), (0.06, 1.38), (0.045, 1.44), (0.0, 1.46))
LEG = ((0.045, 0.06), (0.065, 0.36), (0.062, 0.5), (0.092, 0.86), (0.06, 0.98))
BALL = tuple((math.sin(i * math.pi / 10) / 2, -math.cos(i * math.pi / 10) / 2) for i in range(11))
# The length over which one joint's weight gives way to the next one's.
BLEND = 0.14


@dataclass
class Part:
    mesh: Mesh
    paint: str
    chain: Sequence[str]  # The joints that move it, from the lowest up.

    def weights(self, height: float) -> dict[str, float]:
        """Each joint of the chain takes over from the one below about the height of whichever is the child."""
        weights = {self.chain[0]: 1.0}
        for lower, upper in pairwise(self.chain):
            pivot = JOINTS[upper if JOINTS[upper][0] == lower else lower][1][1]
            share = min(1.0, max(0.0, (height - pivot) / BLEND + 0.5))
            weights = {joint: weight * (1 - share) for joint, weight in weights.items()} | {upper: share}
        return weights


def limb(profile: Sequence[tuple[float, float]], x: float, depth: float = 1.0) -> Mesh:
    """With three rings between the profile's points, so that it bends smoothly."""
    rings = [(r + (s - r) * i / 4, y + (z - y) * i / 4) for (r, y), (s, z) in pairwise(profile) for i in range(4)]
    return placed(lathe([*rings, profile[-1]], 12), (x, 0.0, 0.0), (1.0, 1.0, depth))


def blob(at: Vector, size: Vector) -> Mesh:
    return placed(lathe(BALL, 12), at, size)


def parts() -> Iterator[Part]:
    yield Part(limb(BODY, 0.0, 0.65), "shirt", ("hips", "spine", "chest"))
    yield Part(blob((0.0, 1.52, 0.0), (0.1, 0.2, 0.1)), "skin", ("chest", "head"))
    yield Part(blob((0.0, 1.65, 0.01), (0.19, 0.24, 0.21)), "skin", ("head",))
    yield Part(blob((0.0, 1.69, -0.02), (0.21, 0.21, 0.22)), "hair", ("head",))
    for side, sign in SIDES:
        yield Part(limb(ARM, sign * 0.225), "shirt", [f"{side} {joint}" for joint in ("wrist", "elbow", "shoulder")])
        yield Part(blob((sign * 0.225, 0.83, 0.0), (0.05, 0.16, 0.09)), "skin", (f"{side} wrist",))
        yield Part(limb(LEG, sign * 0.09), "trousers", [f"{side} {joint}" for joint in ("ankle", "knee", "hip")])
        yield Part(blob((sign * 0.09, 0.05, 0.05), (0.11, 0.1, 0.28)), "shoes", (f"{side} ankle",))


def rotation(joint: str, phase: float) -> Vector:
    """The joint's quaternion at a share of the way through two steps."""
    angle = (phase + 0.5 * joint.startswith("right")) * math.tau
    swing = math.sin(angle)
    pitch, yaw = {
        "hips": (0, -6 * swing),
        "spine": (3, 5 * swing),
        "chest": (0, 6 * swing),
        "head": (2 * math.sin(2 * angle), -5 * swing),
        "shoulder": (28 * swing, 0),
        "elbow": (-25 + 15 * swing, 0),
        "wrist": (8 * swing, 0),
        "hip": (-6 - 26 * swing, 0),
        "knee": (6 + 50 * max(0.0, math.cos(angle + 0.4)) ** 2, 0),
        "ankle": (8 * swing, 0),
    }[joint.split()[-1]]
    x, y = math.radians(pitch) / 2, math.radians(yaw) / 2
    return math.sin(x) * math.cos(y), math.cos(x) * math.sin(y), -math.sin(x) * math.sin(y), math.cos(x) * math.cos(y)


def offset(joint: str, phase: float) -> Vector:
    """The joint's place in its parent. The hips dip as the legs part."""
    parent, (x, y, z) = JOINTS[joint]
    if parent is None:
        return x, y - 0.07 * math.sin(phase * math.tau) ** 2, z
    return [own - other for own, other in zip((x, y, z), JOINTS[parent][1], strict=True)]

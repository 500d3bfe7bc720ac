"""A square full of skinned figures, each with its own skeleton, who walk on the spot and out of step.

They are one glTF model with one clip. At rest they stand as the clip begins.
"""

import functools
import math
from collections.abc import Iterator

from .dice import Dice
from .gltf import Glb
from .meshes import joined
from .tables import PALETTE, Table, ground, setting
from .walker import JOINTS, offset, parts, rotation

CLIP = "Walk"
SECONDS = 1.0
KEYS = 24
ROWS = 12
SPACING = 1.4
OUTFITS = 16
PAINTS = {
    "shirt": PALETTE,
    "trousers": [(0.03, 0.05, 0.15), (0.04, 0.04, 0.04), (0.3, 0.22, 0.12)],
    "skin": [(0.75, 0.48, 0.35), (0.45, 0.25, 0.14), (0.2, 0.1, 0.06)],
    "hair": [(0.02, 0.015, 0.01), (0.15, 0.07, 0.02), (0.5, 0.35, 0.12)],
    "shoes": [(0.03, 0.02, 0.02), (0.6, 0.6, 0.6)],
}


def add_meshes(glb: Glb, dice: Dice) -> list[int]:
    """One figure in several outfits, which are vertex colours."""
    pieces, names = list(parts()), list(JOINTS)
    vertices, triangles = joined(part.mesh for part in pieces)
    joints, weights = [], []
    for part in pieces:
        for position, _, _ in part.mesh[0]:
            shares = [(names.index(joint), share) for joint, share in part.weights(position[1]).items() if share > 0]
            shares += [(0, 0.0)] * (4 - len(shares))
            joints.append([joint for joint, _ in shares])
            weights.append([share for _, share in shares])
    attributes = {
        "POSITION": glb.accessor([vertex[0] for vertex in vertices]),
        "NORMAL": glb.accessor([vertex[1] for vertex in vertices]),
        "JOINTS_0": glb.accessor(joints, "H"),
        "WEIGHTS_0": glb.accessor(weights),
    }
    indices = glb.accessor([[index] for triangle in triangles for index in triangle], "H")
    material = glb.add("materials", pbrMetallicRoughness={"metallicFactor": 0.0, "roughnessFactor": 0.8})
    meshes = []
    for _ in range(OUTFITS):
        outfit = {paint: dice.pick(colors) for paint, colors in PAINTS.items()}
        colors = glb.accessor([outfit[part.paint] for part in pieces for _ in part.mesh[0]])
        primitive = {"attributes": attributes | {"COLOR_0": colors}, "indices": indices, "material": material}
        meshes.append(glb.add("meshes", primitives=[primitive]))
    return meshes


def crowd(rows: int) -> bytes:
    glb, dice = Glb(), Dice(9)
    meshes = add_meshes(glb, dice)
    unbind = glb.accessor([(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, -x, -y, -z, 1) for _, (x, y, z) in JOINTS.values()])
    times = glb.accessor([[SECONDS * key / KEYS] for key in range(KEYS + 1)])
    roots, channels = [], []
    samplers: list[dict[str, int]] = []

    @functools.cache
    def sampler(joint: str, path: str, start: int) -> int:
        curve = rotation if path == "rotation" else offset
        values = glb.accessor([curve(joint, (start + key) / KEYS) for key in range(KEYS + 1)])
        samplers.append({"input": times, "output": values})
        return len(samplers) - 1

    for i in range(rows * rows):
        start, nodes = dice.pick(range(KEYS)), dict[str, int]()
        for joint in reversed(list(JOINTS)):
            pose = {"translation": offset(joint, start / KEYS), "rotation": rotation(joint, start / KEYS)}
            children = [nodes[child] for child, (parent, _) in JOINTS.items() if parent == joint]
            nodes[joint] = glb.add("nodes", name=joint, **pose, **({"children": children} if children else {}))
            for path in pose if joint == "hips" else ["rotation"]:
                channels.append(
                    {"sampler": sampler(joint, path, start), "target": {"node": nodes[joint], "path": path}}
                )
        x, z = (SPACING * (n - (rows - 1) / 2) + dice.between(-0.3, 0.3) for n in (i % rows, i // rows))
        turn = dice.between(0, math.pi)
        place = {"translation": (x, 0, z), "rotation": (0, math.sin(turn), 0, math.cos(turn))}
        skin = glb.add("skins", joints=[nodes[joint] for joint in JOINTS], inverseBindMatrices=unbind)
        roots.append(glb.add("nodes", name=f"walker {i}", children=[nodes["hips"]], **place))
        roots.append(glb.add("nodes", name=f"skin {i}", mesh=dice.pick(meshes), skin=skin))
    glb.add("animations", name=CLIP, samplers=samplers, channels=channels)
    glb.add("scenes", nodes=roots)
    return glb.encoded()


def rows_at(scale: float) -> int:
    return max(1, round(ROWS * math.sqrt(scale)))


def files(scale: float) -> Iterator[tuple[str, bytes]]:
    yield "characters.glb", crowd(rows_at(scale))


def characters(scale: float) -> list[Table]:
    return [
        *setting(eye=(2.0, 4.5, -12.5), target=(0.0, 0.0, -2.5), ambient=4000.0),
        ground(5 * rows_at(scale) * SPACING, texture="checker.png"),
        ("[[object]]", {"mesh": "characters.glb"}),
    ]


SCENES = (characters,)

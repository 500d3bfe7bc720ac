#!/usr/bin/env python3
"""Times `skerry info` and `assimp info`, with and without `--raw`, on generated OBJ and GLB files of two sizes."""

import argparse
import json
import math
import multiprocessing
import os
import struct
import subprocess
import sys
import time
from array import array
from pathlib import Path

from building import ROOT, build

ROUNDS = 3


def write_obj(path: Path, columns: int, rows: int, has_attributes: bool) -> None:
    """A sheet of 2 * columns * rows triangles, with or without texture coordinates and normals."""
    with path.open("w") as file:
        for z in range(rows + 1):
            for x in range(columns + 1):
                u, v = x / columns, z / rows
                file.write(f"v {10 * u:.6f} {0.4 * math.sin(20 * u) * math.sin(17 * v):.6f} {10 * v:.6f}\n")
                if has_attributes:
                    slopes = 0.8 * math.cos(20 * u) * math.sin(17 * v), 0.68 * math.sin(20 * u) * math.cos(17 * v)
                    file.write(f"vt {u:.6f} {v:.6f}\nvn {-slopes[0]:.4f} 1.0000 {-slopes[1]:.4f}\n")
        corner = "{0}/{0}/{0}" if has_attributes else "{0}"
        for first in (z * (columns + 1) + x + 1 for z in range(rows) for x in range(columns)):
            a, b, c, d = (corner.format(first + step) for step in (0, columns + 1, columns + 2, 1))
            file.write(f"f {a} {b} {c}\nf {a} {c} {d}\n")


def write_glb(path: Path, columns: int, rows: int, has_attributes: bool) -> None:
    """The same sheet. Without normals it is to be shaded flat, so Skerry has six times the vertices to make."""
    positions, normals, uvs, indices = array("f"), array("f"), array("f"), array("I")
    for u, v in ((x / columns, z / rows) for z in range(rows + 1) for x in range(columns + 1)):
        positions.extend((10 * u, 0.4 * math.sin(20 * u) * math.sin(17 * v), 10 * v))
        normal = -0.8 * math.cos(20 * u) * math.sin(17 * v), 1, -0.68 * math.sin(20 * u) * math.cos(17 * v)
        length = math.hypot(*normal)
        normals.extend(part / length for part in normal)
        uvs.extend((u, v))
    for a in (z * (columns + 1) + x for z in range(rows) for x in range(columns)):
        indices.extend((a, a + columns + 1, a + columns + 2, a, a + columns + 2, a + 1))
    streams = [(memoryview(indices), 1), (memoryview(positions), 3)]
    if has_attributes:
        streams += [(memoryview(normals), 3), (memoryview(uvs), 2)]
    views: list[dict[str, object]] = []
    accessors: list[dict[str, object]] = []
    size = 0
    for number, (data, width) in enumerate(streams):
        views.append({"buffer": 0, "byteOffset": size, "byteLength": 4 * len(data)})
        kind, component = ("SCALAR", 5125) if width == 1 else (f"VEC{width}", 5126)
        accessors.append({"bufferView": number, "componentType": component, "type": kind, "count": len(data) // width})
        size += 4 * len(data)
    accessors[1]["min"] = [min(positions[axis::3]) for axis in range(3)]
    accessors[1]["max"] = [max(positions[axis::3]) for axis in range(3)]
    attributes = dict(zip(("POSITION", "NORMAL", "TEXCOORD_0"), range(1, len(streams)), strict=False))
    root = {
        "asset": {"version": "2.0"},
        "scene": 0,
        "scenes": [{"nodes": [0]}],
        "nodes": [{"mesh": 0}],
        "meshes": [{"primitives": [{"attributes": attributes, "indices": 0}]}],
        "accessors": accessors,
        "bufferViews": views,
        "buffers": [{"byteLength": size}],
    }
    text = json.dumps(root).encode()
    text += b" " * (-len(text) % 4)
    with path.open("wb") as file:
        file.write(struct.pack("<4sIII4s", b"glTF", 2, 28 + len(text) + size, len(text), b"JSON") + text)
        file.write(struct.pack("<I4s", size, b"BIN"))
        file.writelines(data.tobytes() for data, _ in streams)


# For each format: its writer, its sheets' columns and rows, and what a file has with attributes and without.
FORMATS = {
    "obj": (write_obj, ((400, 250), (1250, 800)), ("`v`, `vt`, `vn`", "`v` alone")),
    "glb": (write_glb, ((625, 400), (2000, 1250)), ("positions, normals, UVs", "positions alone")),
}


def run(command: list[str | Path]) -> tuple[float, float]:
    """Seconds, and peak resident MiB as Linux counts it."""
    start = time.perf_counter()
    _, status, usage = os.wait4(subprocess.Popen(command, stdout=subprocess.DEVNULL).pid, 0)
    if status != 0:
        sys.exit(f"{command[0]} failed")
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def compare(skerry: Path, path: Path) -> str:
    """The table's cells for one file."""
    rounds = [(run([skerry, "info", path]), run(["assimp", "info", path, "--raw"])) for _ in range(ROUNDS)]
    medians = [sorted(runs)[ROUNDS // 2] for runs in zip(*rounds, strict=True)]
    return " | ".join(f"{s:.2f} s, {mib:.0f} MiB" for s, mib in [*medians, run(["assimp", "info", path])])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--skerry", type=Path, help="a binary to use instead of building one")
    parser.add_argument("--format", choices=FORMATS, help="the one format to time")
    args = parser.parse_args()
    skerry, folder = args.skerry or build(ROOT, "--bins"), ROOT / "target/bench"
    folder.mkdir(parents=True, exist_ok=True)
    print("| Format | Triangles | Has | Skerry | assimp, parsing alone | assimp, with its processing |")
    print("| --- " * 6 + "|")
    for extension in [args.format] if args.format else FORMATS:
        write, sizes, contents = FORMATS[extension]
        for has_attributes, has in zip((True, False), contents, strict=True):
            for columns, rows in sizes:
                path = folder / f"hills-{2 * columns * rows}-{'whole' if has_attributes else 'bare'}.{extension}"
                if not path.exists():
                    # Elsewhere, since a child's peak memory starts from its parent's.
                    with multiprocessing.Pool(1) as pool:
                        pool.apply(write, (path, columns, rows, has_attributes))
                print(f"| {extension.upper()} | {2 * columns * rows:,} | {has} | {compare(skerry, path)} |")


if __name__ == "__main__":
    main()

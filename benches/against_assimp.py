#!/usr/bin/env python3
"""Times `skerry info` and `assimp info`, with and without `--raw`, on generated OBJ files of two sizes."""

import argparse
import math
import os
import subprocess
import sys
import time
from pathlib import Path

from building import ROOT, build

ROUNDS = 3


def write_hills(path: Path, columns: int, rows: int, has_attributes: bool) -> None:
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


def run(command: list[str | Path]) -> tuple[float, float]:
    """Seconds, and peak resident MiB as Linux counts it."""
    start = time.perf_counter()
    _, status, usage = os.wait4(subprocess.Popen(command, stdout=subprocess.DEVNULL).pid, 0)
    if status != 0:
        sys.exit(f"{command[0]} failed")
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--skerry", type=Path, help="a binary to use instead of building one")
    skerry, folder = parser.parse_args().skerry or build(ROOT, "--bins"), ROOT / "target/bench"
    folder.mkdir(parents=True, exist_ok=True)
    print("| Triangles | Has | Skerry | assimp, parsing alone | assimp, with its processing |\n" + "| --- " * 5 + "|")
    for has_attributes in (True, False):
        for columns, rows in ((400, 250), (1250, 800)):
            path = folder / f"hills-{2 * columns * rows}-{'whole' if has_attributes else 'bare'}.obj"
            if not path.exists():
                write_hills(path, columns, rows, has_attributes)
            rounds = [(run([skerry, "info", path]), run(["assimp", "info", path, "--raw"])) for _ in range(ROUNDS)]
            medians = [sorted(runs)[ROUNDS // 2] for runs in zip(*rounds, strict=True)]
            has = "`v`, `vt`, `vn`" if has_attributes else "`v` alone"
            cells = " | ".join(f"{s:.2f} s, {mib:.0f} MiB" for s, mib in [*medians, run(["assimp", "info", path])])
            print(f"| {2 * columns * rows:,} | {has} | {cells} |")


if __name__ == "__main__":
    main()

#!/usr/bin/env python3
"""Has this Skerry and another build of it time the game's shots in turn, and prints the table."""

import argparse
import json
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from building import ROOT, build, say
from renderers import Report, frame_ms


def time_shot(skerry: Path, shot: str, options: list[str]) -> Report:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "report.json"
        command: list[str | Path] = [skerry, "bench", "--shot", shot, *options, "--json", path]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        if done.returncode != 0:
            sys.exit(f"{skerry} failed:\n{done.stderr}")
        report: Report = json.loads(path.read_text())
        return report


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other", type=Path, help="the binary to compare with")
    parser.add_argument("--skerry", type=Path, help="a binary to use instead of building one")
    parser.add_argument("--quality", default="low")
    parser.add_argument("--shots", nargs="+", metavar="NAME", help="default: all")
    parser.add_argument("--frames", default="6", help="timed in each run (default 6)")
    parser.add_argument("--rounds", type=int, default=3, help="runs of each binary on each shot (default 3)")
    args = parser.parse_args()
    skerry = args.skerry or build(ROOT, "--bins")
    shots = args.shots or subprocess.check_output([skerry, "shots"], text=True).split()
    options = ["--quality", args.quality, "--frames", args.frames]

    print("| Shot | ms | The other's | Ratio | Render thread, ms | Thousands of triangles | Millions of fragments |")
    print("| --- " * 7 + "|")
    ratios = []
    for shot in shots:
        say(shot)
        rounds = [[time_shot(binary, shot, options) for binary in (skerry, args.other)] for _ in range(args.rounds)]
        ours, theirs = (list(reports) for reports in zip(*rounds, strict=True))
        ratios.append(frame_ms(ours) / frame_ms(theirs))
        thread = statistics.median(report["cpu_ms"]["median"] for report in ours)
        triangles, fragments = (sum(it[key] or 0 for it in ours[0]["passes"]) for key in ("triangles", "fragments"))
        times = f"{frame_ms(ours):.0f} | {frame_ms(theirs):.0f} | {ratios[-1]:.2f} | {thread:.2f}"
        print(f"| `{shot}` | {times} | {triangles / 1e3:.0f} | {fragments / 1e6:.1f} |", flush=True)
    print(f"\nGeometric mean of the ratios: {statistics.geometric_mean(ratios):.2f}")


if __name__ == "__main__":
    main()

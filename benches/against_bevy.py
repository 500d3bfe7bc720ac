#!/usr/bin/env python3
"""Builds Skerry and the Bevy program, has them draw the same scenes in turn, and prints the table."""

import argparse
import json
import statistics
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from building import BENCHES, ROOT, build, say

SCENES = ("field", "lights", "glass", "crowd")
PIPELINES = ("forward", "deferred")
Report = dict[str, Any]


@dataclass
class Bench:
    skerry: Path
    bevy: Path
    folder: Path
    options: list[str]

    def report(self, command: list[str | Path]) -> Any:
        path = self.folder / "report.json"
        done = subprocess.run([*command, *self.options, "--json", path], capture_output=True, text=True, check=False)
        if done.returncode != 0:
            sys.exit(f"{command[0]} failed:\n{done.stderr}")
        return json.loads(path.read_text())

    def time(self, scene: str, renderer: str) -> Any:
        path = self.folder / f"{scene}.toml"
        if renderer == "skerry":
            return self.report([self.skerry, "bench", path])
        return self.report([self.bevy, path, "--pipeline", renderer, "--out", self.folder / f"{scene}-{renderer}.png"])

    def difference(self, scene: str, size: str) -> float:
        """The mean difference from Bevy's forward picture, of 255."""
        ours, theirs = (self.folder / f"{scene}-{renderer}.png" for renderer in ("skerry", "forward"))
        subprocess.run(
            [self.skerry, "render", self.folder / f"{scene}.toml", "--size", size, "--out", ours], check=True
        )
        one, other = (subprocess.check_output(["convert", path, "-depth", "8", "rgb:-"]) for path in (ours, theirs))
        return statistics.fmean(abs(a - b) for a, b in zip(one, other, strict=True))


def frame_ms(reports: list[Report]) -> float:
    return float(statistics.median(report["frame_ms"]["median"] for report in reports))


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def heading(*titles: str) -> None:
    row(*titles)
    row(*["---"] * len(titles))


def compare_scenes(bench: Bench, rounds: int, size: str) -> None:
    runs: dict[tuple[str, str], list[Report]] = {}
    for number in range(rounds):
        for scene in SCENES:
            say(f"round {number + 1} of {rounds}: {scene}")
            for renderer in ("skerry", *PIPELINES):
                runs.setdefault((scene, renderer), []).append(bench.time(scene, renderer))
    print(f"{runs['field', 'skerry'][0]['device']}, {size}\n")
    heading(
        "Scene", "Skerry, ms", "Bevy forward", "Bevy deferred", "Ratio", "Difference", "Peak MiB", "First picture, ms"
    )
    ratios = []
    for scene in SCENES:
        ours, forward, deferred = (runs[scene, renderer] for renderer in ("skerry", *PIPELINES))
        ratios.append(frame_ms(ours) / min(frame_ms(forward), frame_ms(deferred)))
        # The last round's, when the driver's shader cache is warm for both.
        pairs = [f"{ours[-1][key] or 0:.0f} / {forward[-1][key] or 0:.0f}" for key in ("peak_rss_mb", "startup_ms")]
        times = [f"{frame_ms(reports):.1f}" for reports in (ours, forward, deferred)]
        row(scene, *times, f"{ratios[-1]:.2f}", f"{bench.difference(scene, size):.1f}", *pairs)
    print(f"\nGeometric mean of the ratios: {statistics.geometric_mean(ratios):.2f}")


def compare_shots(bench: Bench) -> None:
    """Bevy's field is timed before, between and after, and each quality goes by its two neighbours."""
    fields, tables = [min(frame_ms([bench.time("field", pipeline)]) for pipeline in PIPELINES)], []
    for quality in ("low", "high"):
        say(f"the shots at {quality}")
        tables.append(bench.report([bench.skerry, "bench", "--all", "--quality", quality]))
        (bench.folder / f"shots-{quality}.json").write_text(json.dumps(tables[-1]))
        fields.append(min(frame_ms([bench.time("field", pipeline)]) for pipeline in PIPELINES))
    print(f"\nBevy's field: {', '.join(f'{time:.1f}' for time in fields)} ms\n")
    heading(
        "Shot", "`low`, ms", "Of Bevy's field", "`high`, ms", "Of Bevy's field", "Thread, ms", "Draws", "Aliasing saves"
    )
    for low, high in zip(*tables, strict=True):
        cells = []
        for report, field in ((low, fields[:2]), (high, fields[1:])):
            cells += [f"{frame_ms([report]):.1f}", f"{frame_ms([report]) / statistics.fmean(field):.2f}"]
        row(
            low["source"],
            *cells,
            f"{high['cpu_ms']['median']:.2f}",
            high["draw_calls"],
            f"{high['aliasing_saves']:.0%}",
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--size", default="1280x720")
    parser.add_argument("--frames", default="8", help="timed in each run (default 8)")
    parser.add_argument("--rounds", type=int, default=3, help="runs of each renderer on each scene (default 3)")
    parser.add_argument("--scale", default="1", help="multiplies the scenes' objects, lights and area")
    parser.add_argument("--shots", action="store_true", help="also time the game's shots against Bevy's field")
    parser.add_argument("--skerry", type=Path, help="a binary to use instead of building one")
    parser.add_argument("--bevy", type=Path, help="likewise")
    args = parser.parse_args()
    folder = ROOT / "target/bench"
    subprocess.run([sys.executable, BENCHES / "make_scenes.py", folder, "--scale", args.scale], check=True)
    skerry, bevy = args.skerry or build(ROOT, "--bins"), args.bevy or build(BENCHES / "bevy", "--examples")
    bench = Bench(skerry, bevy, folder, ["--size", args.size, "--frames", args.frames])
    if args.rounds > 0:
        compare_scenes(bench, args.rounds, args.size)
    if args.shots:
        compare_shots(bench)
    say(f"the pictures are in {folder}")


if __name__ == "__main__":
    main()

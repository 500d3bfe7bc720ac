#!/usr/bin/env python3
"""Builds Skerry and the Bevy program, has them draw the same scenes in turn, and prints the tables."""

import argparse
import json
import statistics
import subprocess
import sys
from dataclasses import dataclass, field
from pathlib import Path

from building import BENCHES, ROOT, build, say
from difference import mean_difference
from renderers import PIPELINES, Renderers, Report, RunFailed, Settings, describe, frame_ms
from tuning import tune

BASIC = ("field", "lights", "glass", "crowd")
WITHOUT_EFFECTS = (*BASIC, "town", "materials", "characters")
SCENES = (*WITHOUT_EFFECTS, "effects")
OURS = ("whole", "LODs")
THEIRS = ("plain", "best")


@dataclass
class Contest:
    """One scene's runs, by column."""

    scene: str
    candidates: dict[str, list[Settings]]
    runs: dict[str, list[Report]] = field(default_factory=dict)

    def play_round(self, renderers: Renderers) -> None:
        for ours, theirs in zip(OURS, THEIRS, strict=True):
            self.runs.setdefault(ours, []).append(renderers.time_skerry(self.scene, whole=ours == "whole"))
            picture = renderers.folder / f"{self.scene}-{theirs}.png"
            timed = [(renderers.time_bevy(self.scene, it, picture), it) for it in self.candidates[theirs]]
            report, settings = min(timed, key=lambda pair: frame_ms([pair[0]]))
            self.candidates[theirs] = [settings]
            self.runs.setdefault(theirs, []).append(report)

    def faster(self) -> str:
        """The plain set-up is Bevy's best where the trial's choice does not beat it."""
        return min(THEIRS, key=lambda column: frame_ms(self.runs[column]))

    def times(self) -> list[float]:
        return [frame_ms(self.runs[column]) for column in (*OURS, "plain", self.faster())]

    def ratios(self) -> list[float]:
        whole, lods, plain, best = self.times()
        return [whole / plain, lods / plain, whole / best, lods / best]


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def heading(*titles: str) -> None:
    row(*titles)
    row(*["---"] * len(titles))


def print_times(contests: list[Contest]) -> None:
    ratios = [f"{ours} / {theirs}" for theirs in THEIRS for ours in ("Whole", "LODs")]
    heading("Scene", "Skerry whole, ms", "Skerry with LODs", "Bevy plain", "Bevy best", *ratios)
    for contest in contests:
        cells = [*(f"{time:.1f}" for time in contest.times()), *(f"{ratio:.2f}" for ratio in contest.ratios())]
        row(contest.scene, *cells)
    for title, scenes in (("the first four", BASIC), ("all seven without effects", WITHOUT_EFFECTS)):
        members = [contest.ratios() for contest in contests if contest.scene in scenes]
        if len(members) == len(scenes):
            means = [f"{statistics.geometric_mean(column):.2f}" for column in zip(*members, strict=True)]
            row(f"Geometric mean of {title}", *[""] * 4, *means)


def print_details(contests: list[Contest]) -> None:
    heading("Scene", "Bevy plain", "Bevy best", "Peak MiB, Skerry with LODs / Bevy plain", "First picture, ms")
    for contest in contests:
        # The last round's, when the driver's shader cache is warm for both.
        ours, theirs = contest.runs["LODs"][-1], contest.runs["plain"][-1]
        pairs = [f"{ours[key] or 0:.0f} / {theirs[key] or 0:.0f}" for key in ("peak_rss_mb", "startup_ms")]
        row(contest.scene, *(describe(contest.candidates[it][0]) for it in ("plain", contest.faster())), *pairs)


def print_differences(renderers: Renderers, scenes: list[str]) -> None:
    heading("Scene", "Mean difference from Bevy's best picture, of 255")
    for scene in scenes:
        ours, theirs = (renderers.folder / f"{scene}-{name}.png" for name in ("skerry", "best"))
        renderers.draw_skerry(scene, ours)
        row(scene, f"{mean_difference(ours, theirs):.1f}")


def compare_scenes(renderers: Renderers, args: argparse.Namespace) -> None:
    tuning = args.tuning or renderers.folder / "tuning.json"
    found = tune(renderers, args.scenes, tuning, f"{args.size} at scale {args.scale:g}")
    contests = [Contest(scene, {column: found[scene][column] for column in THEIRS}) for scene in args.scenes]
    for number in range(args.rounds):
        for contest in contests:
            say(f"round {number + 1} of {args.rounds}: {contest.scene}")
            contest.play_round(renderers)
    (renderers.folder / "runs.json").write_text(json.dumps({contest.scene: contest.runs for contest in contests}))
    first = contests[0].runs["whole"][0]
    print(f"{first['device']}, {first['driver']}, {args.size}\n")
    print_times(contests)
    print()
    print_details(contests)
    if args.difference:
        print()
        print_differences(renderers, args.scenes)


def compare_shots(renderers: Renderers) -> None:
    """Bevy's field is timed before, between and after, and each quality goes by its two neighbours."""

    def field_ms() -> float:
        picture = renderers.folder / "field-plain.png"
        return min(frame_ms([renderers.time_bevy("field", {"pipeline": name}, picture)]) for name in PIPELINES)

    fields, tables = [field_ms()], []
    for quality in ("low", "high"):
        say(f"the shots at {quality}")
        tables.append(renderers.report([renderers.skerry, "bench", "--all", "--quality", quality]))
        (renderers.folder / f"shots-{quality}.json").write_text(json.dumps(tables[-1]))
        fields.append(field_ms())
    print(f"\nBevy's field: {', '.join(f'{time:.1f}' for time in fields)} ms\n")
    heading(
        "Shot", "`low`, ms", "Of Bevy's field", "`high`, ms", "Of Bevy's field", "Thread, ms", "Draws", "Aliasing saves"
    )
    for low, high in zip(*tables, strict=True):
        cells = []
        for report, neighbours in ((low, fields[:2]), (high, fields[1:])):
            cells += [f"{frame_ms([report]):.1f}", f"{frame_ms([report]) / statistics.fmean(neighbours):.2f}"]
        row(
            low["source"],
            *cells,
            f"{high['cpu_ms']['median']:.2f}",
            high["draw_calls"],
            f"{high['aliasing_saves']:.0%}",
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scenes", nargs="+", choices=SCENES, default=SCENES, metavar="NAME", help=", ".join(SCENES))
    parser.add_argument("--size", default="1280x720")
    parser.add_argument("--frames", type=int, default=6, help="timed in each run (default 6)")
    parser.add_argument("--rounds", type=int, default=3, help="runs of each renderer on each scene (default 3)")
    parser.add_argument("--scale", type=float, default=1.0, help="multiplies the scenes' objects, lights and area")
    parser.add_argument("--tuning", type=Path, metavar="FILE", help="keeps Bevy's best settings; one for each driver")
    parser.add_argument("--difference", action="store_true", help="also compare the two renderers' pictures")
    parser.add_argument("--shots", action="store_true", help="also time the game's shots against Bevy's field")
    parser.add_argument("--skerry", type=Path, help="a binary to use instead of building one")
    parser.add_argument("--bevy", type=Path, help="likewise")
    args = parser.parse_args()
    args.scenes = [scene for scene in SCENES if scene in args.scenes]
    folder = ROOT / "target/bench"
    subprocess.run([sys.executable, BENCHES / "make_scenes.py", folder, "--scale", str(args.scale)], check=True)
    skerry, bevy = args.skerry or build(ROOT, "--bins"), args.bevy or build(BENCHES / "bevy", "--examples")
    renderers = Renderers(skerry, bevy, folder, args.size, args.frames)
    try:
        if args.rounds > 0:
            compare_scenes(renderers, args)
        if args.shots:
            compare_shots(renderers)
    except (RunFailed, OSError) as error:
        sys.exit(str(error))
    except json.JSONDecodeError as error:
        sys.exit(f"the tuning file or a report is not JSON: {error}")
    say(f"the pictures and reports are in {folder}")


if __name__ == "__main__":
    main()

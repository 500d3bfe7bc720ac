"""Runs Skerry and the Bevy program on the benchmark scenes."""

import json
import statistics
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from scenery.characters import CLIP

Report = dict[str, Any]
# Bevy's "pipeline", and the keys of its `--set`.
Settings = dict[str, Any]
PIPELINES = ("forward", "deferred")


class RunFailed(Exception):
    pass


def frame_ms(reports: list[Report]) -> float:
    return float(statistics.median(report["frame_ms"]["median"] for report in reports))


def describe(settings: Settings) -> str:
    changes = [key if value is True else f"{key}={json.dumps(value)}" for key, value in settings.items()]
    return ", ".join([settings["pipeline"], *(change for change in changes if not change.startswith("pipeline="))])


def run(command: list[str | Path]) -> None:
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise RunFailed(f"{' '.join(map(str, command))} failed:\n{done.stderr}")


@dataclass
class Renderers:
    skerry: Path
    bevy: Path
    folder: Path
    size: str
    frames: int

    def source(self, scene: str, whole: bool = False) -> Path:
        return self.folder / f"{scene}{'-whole' if whole else ''}.toml"

    def report(self, command: list[str | Path], frames: int | None = None) -> Any:
        path = self.folder / "report.json"
        run([*command, "--size", self.size, "--frames", str(frames or self.frames), "--json", path])
        return json.loads(path.read_text())

    def time_skerry(self, scene: str, whole: bool) -> Any:
        return self.report([self.skerry, "bench", self.source(scene, whole)])

    def draw_skerry(self, scene: str, picture: Path) -> None:
        run([self.skerry, "render", self.source(scene, whole=True), "--size", self.size, "--out", picture])

    def time_bevy(self, scene: str, settings: Settings, picture: Path, frames: int | None = None) -> Any:
        # Skerry plays a model's first clip unasked.
        clip = ["--animation", CLIP] if scene == "characters" else []
        command: list[str | Path] = [self.bevy, self.source(scene), *clip, "--out", picture]
        for key, value in settings.items():
            command += ["--pipeline", value] if key == "pipeline" else ["--set", f"{key}={json.dumps(value)}"]
        return self.report(command, frames)

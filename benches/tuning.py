"""Finds Bevy's fastest settings for a scene by trial, and remembers them."""

import json
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from building import say
from difference import mean_difference
from renderers import PIPELINES, Renderers, RunFailed, Settings, describe, frame_ms

FRAMES = 3
# A trial is too short to part settings that are closer than this, so the first round times both.
CLOSE = 1.15
# Of 255. Settings that change the picture by more have left something out.
MOST_DIFFERENCE = 1.0
AS_SKERRY = {"frames_in_flight": 2}
INDIRECT = {"gpu_preprocessing": True, "indirect": True}
OCCLUSION = INDIRECT | {"occlusion_culling": True}


def steps(scene: str) -> Iterator[list[Settings]]:
    """Each step lists changes, which are tried one by one on the fastest settings so far."""
    yield [{}, {"bindless": False}]
    yield [{"pipeline": "forward"}, {"pipeline": "forward", "prepass": True}, {"pipeline": "deferred"}]
    yield [{"gpu_preprocessing": True}, INDIRECT, OCCLUSION | {"prepass": True}]
    yield [OCCLUSION | {"prepass": True, "shadow_occlusion_culling": True}, INDIRECT | {"cpu_culling": False}]
    if scene == "lights":
        yield [{"gpu_clustering": True}, {"clusters": [16, 9, 24]}, {"clusters": [64, 36, 64]}]


@dataclass
class Trial:
    renderers: Renderers
    scene: str
    results: list[tuple[float, Settings]] = field(default_factory=list)
    refused: list[Settings] = field(default_factory=list)

    def time(self, settings: Settings, picture: Path) -> float:
        time = frame_ms([self.renderers.time_bevy(self.scene, settings, picture, FRAMES)])
        say(f"trial of {self.scene}: {time:.0f} ms with {describe(settings)}")
        return time

    def reference(self, pipeline: str) -> Path:
        return self.renderers.folder / f"{self.scene}-{pipeline}.png"

    def attempt(self, settings: Settings) -> None:
        if settings["pipeline"] == "deferred":
            settings.pop("prepass", None)  # It always has one.
        if settings in [*self.refused, *(tried for _, tried in self.results)]:
            return
        picture = self.renderers.folder / "trial.png"
        try:
            time = self.time(settings, picture)
            difference = mean_difference(picture, self.reference(settings["pipeline"]))
            if difference > MOST_DIFFERENCE:
                raise RunFailed(f"the picture changed by {difference:.1f} of 255")
            self.results.append((time, settings))
        except RunFailed as error:
            say(f"trial of {self.scene}: passing over {describe(settings)}: {error}")
            self.refused.append(settings)

    def leaders(self, first: int = 0) -> list[Settings]:
        """The fastest one or two of the results from `first` on."""
        ranked = sorted(self.results[first:] or self.results, key=lambda result: result[0])
        return [settings for time, settings in ranked[:2] if time <= CLOSE * ranked[0][0]]

    def run(self) -> dict[str, Any]:
        for pipeline in PIPELINES:
            settings = {"pipeline": pipeline}
            self.results.append((self.time(settings, self.reference(pipeline)), settings))
        plain = self.leaders()
        for changes in steps(self.scene):
            fastest = self.leaders()[0]
            for change in changes:
                self.attempt(fastest | AS_SKERRY | change)
        trials = {describe(settings): round(time, 1) for time, settings in self.results}
        best = self.leaders(first=len(PIPELINES))
        return {"plain": plain, "best": best, "trials_ms": trials, "refused": [*map(describe, self.refused)]}


def tune(renderers: Renderers, scenes: list[str], path: Path, conditions: str) -> dict[str, Any]:
    """For each scene, one or two candidates for "plain" and for "best". Only what `path` lacks is tried."""
    stored = json.loads(path.read_text()) if path.exists() else {}
    found: dict[str, Any] = stored.setdefault(conditions, {})
    for scene in scenes:
        if scene not in found:
            found[scene] = Trial(renderers, scene).run()
            draft = path.with_name(path.name + ".part")
            draft.write_text(json.dumps(stored, indent=1) + "\n")
            draft.replace(path)
    return found

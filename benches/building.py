"""What the benchmark scripts share."""

import json
import subprocess
import sys
from pathlib import Path

BENCHES = Path(__file__).resolve().parent
ROOT = BENCHES.parent


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def build(package: Path, target: str) -> Path:
    """Builds a package for release, and returns the program that the flag `target` names."""
    command = ["cargo", "build", "--release", "--locked", target, "--message-format=json-render-diagnostics"]
    messages = map(json.loads, subprocess.check_output(command, cwd=package, text=True).splitlines())
    return next(Path(message["executable"]) for message in messages if message.get("executable"))

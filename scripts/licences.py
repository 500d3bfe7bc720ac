#!/usr/bin/env python3
"""Prints the licences of everything that is linked into the program for one target."""

import argparse
import json
import re
import subprocess
import sys
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
NAMES = re.compile(r"licen[cs]e|copying|copyright|notice|^ofl|^ufl|^hack-regular\.txt", re.IGNORECASE)
COMMENT = re.compile(r"/\*.*?\*/", re.DOTALL)
NOT_TEXT = {".rs", ".py", ".toml", ".yml", ".json", ".sh", ".ttf", ".spdx"}
NOT_LINKED = {"tests", "test", "examples", "benches", "testdata"}
# A phrase of each licence's standard text, for crates that name a licence and ship none.
PHRASES = {
    "Apache-2.0": "TERMS AND CONDITIONS FOR USE, REPRODUCTION, AND DISTRIBUTION",
    "MIT": "Permission is hereby granted, free of charge",
    "Zlib": "Altered source versions must be plainly marked",
    "BSD-3-Clause": "Neither the name of the copyright holder",
    "BSL-1.0": "Boost Software License",
    "MPL-2.0": "Mozilla Public License Version 2.0",
}
MINGW = [Path("/usr/share/doc") / it / "copyright" for it in ("mingw-w64-common", "gcc-mingw-w64-base")]

Package = dict[str, Any]


def cargo(*args: str) -> str:
    return subprocess.check_output(["cargo", *args, "--locked"], cwd=ROOT, text=True)


def linked_packages(target: str) -> list[Package]:
    tree = cargo("tree", "--edges=normal,no-proc-macro", "--prefix=none", f"--target={target}")
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    packages = json.loads(cargo("metadata", "--format-version=1", f"--filter-platform={target}"))["packages"]
    return [it for it in packages if it["source"] and (it["name"], "v" + it["version"]) in linked]


def texts_of(package: Package) -> list[str]:
    folder = Path(package["manifest_path"]).parent

    def is_licence(path: Path) -> bool:
        parts = path.relative_to(folder).parts
        return any(map(NAMES.search, parts)) and path.suffix not in NOT_TEXT and not NOT_LINKED.intersection(parts)

    files = sorted(path for path in folder.rglob("*") if is_licence(path) and path.is_file())
    texts = [path.read_text(errors="replace").strip() for path in files]
    # Vendored C and C++ has its notice in a header.
    headers = (path.read_text(errors="replace") for path in sorted(folder.rglob("*.h")))
    comments = {it for header in headers for it in COMMENT.findall(header) if PHRASES["MIT"] in it}
    return [text for text in texts if "\0" not in text] + sorted(comments)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("target", help="as in x86_64-unknown-linux-gnu")
    target = parser.parse_args().target
    users: dict[str, list[str]] = {}
    packages = [(package, texts_of(package)) for package in linked_packages(target)]
    every_text = [text for _, texts in packages for text in texts]
    print("Skerry is built from these. Each one's source is at https://crates.io/crates/NAME.\n")
    for package, texts in packages:
        name, licence = f"{package['name']} {package['version']}", package["license"] or "see its text"
        print(f"{name}: {licence}" + "".join(f"; {author}" for author in package["authors"] if not texts))
        named = [phrase for it, phrase in PHRASES.items() if it in licence]
        if not texts and named and not any(phrase in " ".join(it.split()) for phrase in named for it in every_text):
            sys.exit(f"there is no text for the licence of {name}")
        if not texts and not named and "CC0" not in licence and "Unlicense" not in licence:
            sys.exit(f"{name} has a licence that is not known here: {licence}")
        for text in texts:
            users.setdefault(text, []).append(name)
    print("Rust's standard library: MIT OR Apache-2.0; The Rust Project Developers")
    print("\nWhere authors are named, the crate ships no text of its own, and the standard one below applies.")
    if "windows-gnu" in target:
        users.update({path.read_text(): [f"{path.parent.name}, for MinGW's runtime libraries"] for path in MINGW})
    for text, names in users.items():
        print(f"\n{'=' * 79}\n{', '.join(names)}\n{'=' * 79}\n{text}")


if __name__ == "__main__":
    main()

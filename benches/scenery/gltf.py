"""Writes binary glTF files."""

import json
import struct
from collections.abc import Sequence
from typing import Any

TYPES = {1: "SCALAR", 3: "VEC3", 4: "VEC4", 16: "MAT4"}
COMPONENTS = {"H": 5123, "f": 5126}


class Glb:
    def __init__(self) -> None:
        self.document: dict[str, Any] = {"asset": {"version": "2.0"}, "scene": 0}
        self.buffer = bytearray()

    def add(self, kind: str, **fields: Any) -> int:
        """Appends to a list such as "nodes", and returns the index."""
        items = self.document.setdefault(kind, [])
        items.append(fields)
        return len(items) - 1

    def accessor(self, rows: Sequence[Sequence[float]], code: str = "f") -> int:
        """Stores rows of numbers, whose type is a format character of `struct`."""
        row = struct.Struct(f"<{len(rows[0])}{code}")
        data = b"".join(row.pack(*values) for values in rows)
        view = self.add("bufferViews", buffer=0, byteOffset=len(self.buffer), byteLength=len(data))
        self.buffer += data + bytes(-len(data) % 4)
        columns = list(zip(*row.iter_unpack(data), strict=True))
        return self.add(
            "accessors",
            bufferView=view,
            componentType=COMPONENTS[code],
            type=TYPES[len(columns)],
            count=len(rows),
            min=[min(column) for column in columns],
            max=[max(column) for column in columns],
        )

    def encoded(self) -> bytes:
        text = json.dumps(self.document | {"buffers": [{"byteLength": len(self.buffer)}]}).encode()
        text += b" " * (-len(text) % 4)
        chunks = struct.pack("<I4s", len(text), b"JSON") + text
        chunks += struct.pack("<I4s", len(self.buffer), b"BIN") + self.buffer
        return struct.pack("<4sII", b"glTF", 2, 12 + len(chunks)) + chunks

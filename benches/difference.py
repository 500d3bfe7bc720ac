"""Compares two renderers' pictures."""

import statistics
import struct
import zlib
from pathlib import Path


def predict(method: int, left: int, above: int, corner: int) -> int:
    """PNG's filters."""
    if method < 4:
        return (0, left, above, (left + above) // 2)[method]
    to_left, to_above, to_corner = abs(above - corner), abs(left - corner), abs(left + above - 2 * corner)
    return left if to_left <= to_above and to_left <= to_corner else above if to_above <= to_corner else corner


def read_rgb(path: Path) -> bytearray:
    """Decodes a PNG of 8-bit RGB or RGBA."""
    data, at, packed = path.read_bytes(), 8, bytearray()
    width, height, depth, kind, _, _, interlaced = struct.unpack_from(">IIBBBBB", data, 16)
    if depth != 8 or kind not in (2, 6) or interlaced:
        raise ValueError(f"{path} is not plain 8-bit RGB or RGBA")
    while at < len(data):
        length, name = struct.unpack_from(">I4s", data, at)
        if name == b"IDAT":
            packed += data[at + 8 : at + 8 + length]
        at += length + 12
    channels = 3 if kind == 2 else 4
    filtered, stride = zlib.decompress(packed), width * channels + 1
    # Each row is kept with a black pixel before its first, which the filters refer to.
    pixels, above = bytearray(), bytearray((width + 1) * channels)
    for start in range(0, height * stride, stride):
        method, row = filtered[start], bytearray(channels) + filtered[start + 1 : start + stride]
        for i in range(channels, len(row)):
            row[i] = (row[i] + predict(method, row[i - channels], above[i], above[i - channels])) & 255
        pixels += row[channels:]
        above = row
    if channels == 4:
        del pixels[3::4]
    return pixels


def mean_difference(one: Path, other: Path) -> float:
    """Of 255."""
    if one.read_bytes() == other.read_bytes():
        return 0.0
    return statistics.fmean(abs(a - b) for a, b in zip(read_rgb(one), read_rgb(other), strict=True))

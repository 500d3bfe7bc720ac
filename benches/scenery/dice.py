"""Random choices that are the same on every Python."""

import random
from collections.abc import Sequence
from typing import TypeVar

from .meshes import Vector

T = TypeVar("T")


class Dice:
    """Uses only random(), the one method whose sequence Python keeps stable."""

    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed).random

    def between(self, low: float, high: float) -> float:
        return low + (high - low) * self.random()

    def pick(self, choices: Sequence[T]) -> T:
        return choices[int(self.random() * len(choices))]

    def place(self, side: float, height: float) -> Vector:
        return self.between(-side / 2, side / 2), height, self.between(-side / 2, side / 2)

    def rotation(self) -> Vector:
        return [self.between(0, 360) for _ in range(3)]

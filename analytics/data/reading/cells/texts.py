"""Many short texts in one buffer of bytes: a million Python strings would take ten times more."""

from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from analytics.core.arrays import Integers

Bytes: TypeAlias = NDArray[np.uint8]
Codes: TypeAlias = NDArray[np.uint16]

# Texts are compared eight bytes at a time, so a buffer runs on that far past its last one.
PADDING = bytes(8)

_MASKS = np.array([2 ** (8 * size) - 1 for size in range(9)], np.uint64)
_MIXER = np.uint64(0x9E3779B97F4A7C15)
_LONGEST_IN_WORDS = 256


@dataclass(frozen=True, eq=False)
class Texts:
    """An array of strings, decoded when indexed. A text's length is `lengths[its code]`."""

    data: bytes | bytearray
    starts: NDArray[np.uint32]
    codes: Codes
    lengths: Integers

    def __getitem__(self, at: Any) -> Any:
        starts, lengths = self.starts[at], self.lengths[self.codes[at]]
        if not starts.ndim:
            return self.data[starts : starts + lengths].decode()
        spans = zip(starts.ravel().tolist(), (starts + lengths).ravel().tolist(), strict=True)
        texts = (self.data[start:end].decode() for start, end in spans)
        return np.fromiter(texts, object, starts.size).reshape(starts.shape)

    def part(self, at: Any) -> "Texts":
        return Texts(self.data, self.starts[at], self.codes[at], self.lengths)

    def transpose(self) -> "Texts":
        return replace(self, starts=self.starts.T, codes=self.codes.T)

    def as_bytes(self, at: Integers) -> Bytes:
        """One row for each of the chosen texts, which must be of one length."""
        return byte_rows(self.data, self.starts[at], int(self.lengths[self.codes[at[0]]]))

    def distinct(self) -> tuple[Integers, "Texts"]:
        """Each text's number, in order of first appearance, and the texts so numbered."""
        numbers, _, examples = number_texts(self.data, self.starts, self.lengths.take(self.codes))
        return numbers, self.part(examples)

    def __len__(self) -> int:
        return len(self.starts)


def byte_rows(data: bytes | bytearray, starts: NDArray[np.integer], length: int) -> Bytes:
    windows = np.ndarray(len(data) - length + 1, f"V{length}", data, strides=(1,))
    rows: Bytes = windows[starts].view(np.uint8).reshape(len(starts), length)
    return rows


def number_texts(
    data: bytes | bytearray, starts: NDArray[np.integer], lengths: Integers
) -> tuple[Integers, NDArray[np.uint64], Integers]:
    """Each text's number; and for each number, a 64-bit hash and the position of an example."""
    words = np.ndarray(len(data) - 7, "<u8", data, strides=(1,))
    hashes = words[starts] & _MASKS.take(lengths, mode="clip")
    at = np.flatnonzero(lengths > 8)
    for i in at[lengths[at] > _LONGEST_IN_WORDS]:
        hashes[i] = hash(bytes(data[starts[i] : starts[i] + lengths[i]])) % 2**64
    for offset in range(8, _LONGEST_IN_WORDS, 8):
        if not len(at):
            break
        left = lengths[at] - offset
        mixed = hashes[at] * _MIXER
        word = words[starts[at] + offset] & _MASKS.take(left, mode="clip")
        hashes[at] = (mixed ^ (mixed >> np.uint64(29))) * _MIXER + word
        at = at[left > 8]
    numbers, found = pd.factorize(hashes, size_hint=256)
    examples = np.empty(len(found), np.int64)
    examples[numbers] = np.arange(len(numbers))
    return numbers, found, examples

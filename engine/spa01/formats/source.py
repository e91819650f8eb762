"""A file's bytes and text, read once and shared by every reader."""

from __future__ import annotations

import os
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from spa01.errors import DataError
from spa01.files import PathLike, failure_reason

_HEAD_LINES = 200


class CannotRead(DataError):
    template = "cannot be read: {reason}"
    reason: str


class EmptyFile(DataError):
    template = "the file is empty"


@dataclass(frozen=True, eq=False)
class Source:
    path: str
    data: bytes

    @classmethod
    def open(cls, path: PathLike) -> Source:
        name = os.fspath(path)
        try:
            data = Path(name).read_bytes()
        except (OSError, ValueError) as error:
            raise CannotRead(path=name, reason=failure_reason(error)) from error
        if not data:
            raise EmptyFile(path=name)
        return cls(name, data)

    @cached_property
    def text(self) -> str:
        """The whole text, decoded, with lines ending in a line feed."""
        try:
            text = self.data.decode("utf-8-sig")
        except UnicodeDecodeError:
            text = self.data.decode("latin-1")
        return text.replace("\r\n", "\n").replace("\r", "\n")

    @cached_property
    def head(self) -> list[str]:
        """The first lines, which is all that a reader may look at to recognise its format."""
        return self.text[:40_000].split("\n")[:_HEAD_LINES]

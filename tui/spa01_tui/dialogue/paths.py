"""Paths as people type them, and their completion."""

import os
from pathlib import Path

from spa01_tui.wording.numbers import WrongAnswer
from spa01_tui.wording.phrases import Phrase


def samples_folder() -> Path:
    """The samples lie inside an installed package, and beside the code in a checkout."""
    package = Path(__file__).resolve().parent.parent
    installed = package / "samples"
    return installed if installed.is_dir() else package.parent.parent / "samples"


def parse_path(answer: str) -> str:
    """Expand ``~``, and drop the quotes that a terminal puts round a dragged file."""
    path = answer.strip()
    if len(path) > 1 and path[0] == path[-1] and path[0] in "'\"":
        path = path[1:-1]
    if not path:
        raise WrongAnswer(Phrase("escribe un nombre de archivo", "type a file name"))
    return os.path.expanduser(path)  # noqa: PTH111  (Path's raises for an unknown user)


def complete_path(typed: str) -> tuple[str, list[str]]:
    """``typed`` extended as far as is certain, and the names that could follow."""
    folder, slash, start = typed.rpartition("/")
    try:
        with os.scandir(parse_path(folder + slash or ".")) as entries:
            names = sorted(
                entry.name + "/" * entry.is_dir()
                for entry in entries
                if entry.name.lower().startswith(start.lower())
                and (start or not entry.name.startswith("."))
            )
    except (OSError, ValueError, WrongAnswer):
        return typed, []
    names = [name for name in names if name.startswith(start)] or names
    common = os.path.commonprefix(names)  # noqa: RUF071
    return folder + slash + max(common, start, key=len), names if len(names) > 1 else []

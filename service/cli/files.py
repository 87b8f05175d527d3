"""Finds the files to judge, and shows the progress through them."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from pathlib import Path

from rich.console import Console
from rich.progress import MofNCompleteColumn, Progress

_SUFFIXES = (".json", ".csv", ".tsv", ".xlsx", ".xls")


def expand(names: list[str]) -> tuple[list[str], list[str]]:
    """The files, with each folder replaced by those below it; and the other files that were passed over there."""
    files, passed_over = [], []
    for name in names:
        folder = Path(name)
        inside = sorted(path for path in folder.rglob("*") if path.is_file()) if name != "-" and folder.is_dir() else []
        # Hidden folders and Excel's ~$ lock files are nobody's budgets.
        inside = [
            path for path in inside if not any(part.startswith((".", "~$")) for part in path.relative_to(folder).parts)
        ]
        files += [str(path) for path in inside if path.suffix.lower() in _SUFFIXES] or [name]
        passed_over += [str(path) for path in inside if path.suffix.lower() not in _SUFFIXES]
    return files, passed_over


def with_progress(files: list[str]) -> Iterator[str]:
    """The bar goes to the terminal only, and never into the output."""
    console, is_shown = Console(stderr=True), len(files) > 1 and sys.stderr.isatty()
    columns = (*Progress.get_default_columns()[1:], MofNCompleteColumn())
    with Progress(
        *columns, console=console, transient=True, disable=not is_shown, redirect_stdout=False, redirect_stderr=False
    ) as progress:
        yield from progress.track(files)

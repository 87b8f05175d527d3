"""Where a check spends its time, by package or module: `python -m bench.profile`."""

from __future__ import annotations

import cProfile
import pstats
from collections import Counter
from pathlib import Path

from bench.in_process import check
from bench.workload import EXAMPLES, bodies

_COUNT = 1000


def _owner(filename: str) -> str:
    path = Path(filename)
    if "site-packages" in path.parts:
        return path.parts[path.parts.index("site-packages") + 1]
    if path.is_relative_to(EXAMPLES.parent):
        return path.relative_to(EXAMPLES.parent).parts[0]
    return "built-ins and pydantic's core" if filename == "~" else "standard library"


def main() -> None:
    inputs, shares = bodies(_COUNT, 1), Counter[str]()
    check(inputs[0])
    with cProfile.Profile() as profile:
        for body in inputs:
            check(body)
    stats = pstats.Stats(profile)
    for (filename, _, _), (_, _, own_seconds, *_) in stats.stats.items():  # type: ignore[attr-defined]
        shares[_owner(filename)] += own_seconds
    for owner, seconds in shares.most_common():
        print(f"{seconds / shares.total():5.0%}  {owner}")
    stats.strip_dirs().sort_stats("tottime").print_stats(15)


if __name__ == "__main__":
    main()

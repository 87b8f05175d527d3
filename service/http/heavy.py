"""Runs long work off the event loop, and turns it away when too much of it waits."""

from __future__ import annotations

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

Answer = TypeVar("Answer")


class BusyError(Exception):
    pass


class HeavyLane:
    def __init__(self, threads: int, max_waiting: int) -> None:
        self._pool = ThreadPoolExecutor(threads, "heavy")
        self._free_places = threads + max_waiting

    async def run(self, work: Callable[[], Answer]) -> Answer:
        if not self._free_places:
            raise BusyError
        self._free_places -= 1
        try:
            return await asyncio.get_running_loop().run_in_executor(self._pool, work)
        finally:
            self._free_places += 1

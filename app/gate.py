"""Solves beyond the cores wait their turn, in order of arrival."""

from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Condition


class BusyError(Exception):
    """The queue is full."""


class Gate:
    def __init__(self, at_once: int, queue_length: int) -> None:
        self._at_once = at_once
        self._capacity = at_once + queue_length
        self._line: deque[object] = deque()
        self._moved = Condition()

    @contextmanager
    def turn(self) -> Iterator[None]:
        ticket = object()
        with self._moved:
            if len(self._line) >= self._capacity:
                raise BusyError
            self._line.append(ticket)
        try:
            with self._moved:
                self._moved.wait_for(lambda: self._line.index(ticket) < self._at_once)
            yield
        finally:
            with self._moved:
                self._line.remove(ticket)
                self._moved.notify_all()

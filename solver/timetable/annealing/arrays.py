"""The problem and one timetable as flat arrays, which is all that compiled code can take."""

from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate, chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.timetable.annealing.tables import Array, Tables, zeros
from solver.timetable.domains import Domains
from solver.timetable.pieces import Piece, lessons_of, pieces_of
from solver.timetable.solution import Lesson

MOST_MOVED = 24
"""Pieces in one move."""


class Layout(NamedTuple):
    """What never changes. Each `*_start` array marks where a course's run begins in another array."""

    days: int
    rooms: int
    first_room: int
    room_change: int
    lock_weight: int
    dearest: int  # The greatest weight.
    day_of: Array
    period_of: Array
    reach: Array  # The longest block that can start in each slot.
    course_of: Array
    length_of: Array
    piece_start: Array
    lessons: Array
    in_blocks: Array
    holder_start: Array
    room_start: Array
    open_rooms: Array
    candidate_start: Array
    candidates: Array
    candidate_cost: Array
    is_laboratory: Array
    before_slot: Array  # Running sums of `Tables.at_slot`.
    in_room: Array
    pattern_of: Array
    patterns: Array
    days_used: Array
    lessons_taught: Array
    courses_taught: Array
    laboratory_lessons: Array
    locked_room: Array
    room_quota: Array
    # Where each kind of count begins in `State.counts`, after the bit masks of each holder's days.
    days_at: int
    uses_at: int
    laboratory_at: int
    lessons_at: int
    courses_at: int


class State(NamedTuple):
    """One timetable, the best that it has been, and the move being tried."""

    now: Array  # Each piece's slot, then each piece's room, then each course's place in `candidates`.
    best: Array
    costs: Array  # Of `now` and of `best`.
    holders: Array  # For each course: its teacher, itself and its groups.
    owner: Array  # The piece that keeps each holder busy in each slot, or -1.
    counts: Array
    journal: Array  # Pairs of a place in `counts` and its former value.
    move: Array  # Rows of a piece, its new slot and its new room.
    staffing: Array  # Rows of a course and its new place in `candidates`.
    seed: NDArray[np.uint64]


def _array(values: Iterable[int]) -> Array:
    return np.fromiter(values, np.int64)


def _starts(runs: Iterable[Sequence[object]]) -> Array:
    return _array(accumulate(map(len, runs), initial=0))


class Encoding:
    def __init__(self, tables: Tables, domains: Domains, tick: Callable[[], None] = lambda: None) -> None:
        self.tables, self.problem = tables, tables.problem
        problem, week, index = self.problem, self.problem.week, tables.index
        lengths = [sorted(problem.pieces(course), reverse=True) for course in problem.courses]
        rooms = [[tables.room_number[room] for room in names] or [0] for names in domains.rooms.values()]
        self.candidates = [(course, name) for course, names in domains.teachers.items() for name in names]
        self.holders = [
            [-1, number, *(index["group"][group] for group in course.groups)]
            for number, course in enumerate(problem.courses)
        ]
        holders, periods = tables.holders, len(week.periods)
        sizes = (holders * len(week.days), holders, tables.in_room.size, len(lengths), holders, holders)
        *sections, self.count_size = accumulate(sizes)
        reach = [sum(week.fits(first, length + 1) for length in range(periods)) for first in range(periods)]
        self.layout = Layout(
            len(week.days),
            len(problem.rooms),
            holders - len(problem.rooms),
            tables.room_change,
            tables.lock_weight,
            max((setting.weight or 0 for setting in problem.rules), default=0),
            _array(day for day, _ in week.slots),
            _array(period for _, period in week.slots),
            _array(reach * len(week.days)),
            _array(number for number, own in enumerate(lengths) for _ in own),
            _array(chain(*lengths)),
            _starts(lengths),
            _array(map(sum, lengths)),
            _array(own[0] > 1 or self._spread(number) for number, own in enumerate(lengths)),
            _starts(self.holders),
            _starts(rooms),
            _array(chain(*rooms)),
            _starts(domains.teachers.values()),
            _array(index["teacher"][teacher] for _, teacher in self.candidates),
            _array(tables.with_teacher.get(pair, 0) for pair in self.candidates),
            _array(room.kind == "laboratory" for room in problem.rooms),
            np.hstack([zeros(holders, 1), tables.at_slot.cumsum(axis=1)]),
            tables.in_room,
            *tables.day_patterns(tick),
            tables.days_used,
            tables.lessons_taught,
            tables.courses_taught,
            tables.laboratory_lessons,
            tables.locked_room,
            tables.room_quota,
            *sections,
        )

    def _spread(self, course: int) -> bool:
        return bool(self.problem.blocks(self.problem.courses[course]))

    def state(self, lessons: Sequence[Lesson], cost: int, seed: int) -> State:
        """The state of a valid timetable that costs `cost`."""
        tables, layout = self.tables, self.layout
        courses = pieces_of(self.problem, lessons)
        place = {pair: number for number, pair in enumerate(self.candidates)}
        pieces = [piece for _, own in courses for piece in own]
        now = _array(
            chain(
                (tables.slot_number((piece.day, piece.period)) for piece in pieces),
                (tables.room_number.get(piece.room or "", 0) for piece in pieces),
                (
                    place[name, teacher]
                    for name, (teacher, _) in zip(self.problem.course, courses, strict=True)
                ),
            )
        )
        holders = _array(chain(*self.holders))
        holders[layout.holder_start[:-1]] = layout.candidates[now[2 * len(pieces) :]]
        writes = 2 * MOST_MOVED * (2 * max(map(len, self.holders)) + 4) + 8
        state = State(
            now,
            now.copy(),
            _array([cost, cost]),
            holders,
            zeros(tables.holders, len(layout.day_of)) - 1,
            zeros(self.count_size),
            zeros(writes, 2),
            zeros(MOST_MOVED, 3),
            zeros(2, 2),
            np.random.default_rng(seed).integers(2**63, size=1, dtype=np.uint64),
        )
        self._count(state, pieces)
        return state

    def _count(self, state: State, pieces: Sequence[Piece]) -> None:
        layout, counts = self.layout, state.counts
        for number, (day, period, length, room_name) in enumerate(pieces):
            course, slot, room = layout.course_of[number], state.now[number], state.now[len(pieces) + number]
            holders = list(state.holders[layout.holder_start[course] : layout.holder_start[course + 1]])
            counts[layout.lessons_at + holders[0]] += length
            counts[layout.courses_at + holders[0]] += number == layout.piece_start[course]
            if room_name is not None:
                holders.append(layout.first_room + room)
                counts[layout.uses_at + course * layout.rooms + room] += length
                counts[layout.laboratory_at + course] += length * layout.is_laboratory[room]
            for holder in holders:
                counts[layout.days_at + holder] += counts[holder * layout.days + day] == 0
                counts[holder * layout.days + day] |= ((1 << length) - 1) << period
                state.owner[holder, slot : slot + length] = number

    def lessons(self, encoded: Array) -> list[Lesson]:
        layout, values = self.layout, encoded.tolist()
        pieces, rooms = len(layout.course_of), [*self.problem.room, None]
        lessons = []
        for number, course in enumerate(layout.course_of.tolist()):
            day, period = self.problem.week.slots[values[number]]
            piece = Piece(day, period, int(layout.length_of[number]), rooms[values[pieces + number]])
            name, teacher = self.candidates[values[2 * pieces + course]]
            lessons += lessons_of(name, teacher, piece)
        return lessons

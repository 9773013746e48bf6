"""Lessons as the pieces that local moves carry about: a whole block where blocks are hard, or one lesson."""

from collections.abc import Iterable
from typing import NamedTuple

from solver.timetable.problem import Problem
from solver.timetable.schedule import Schedule
from solver.timetable.solution import Lesson


class Piece(NamedTuple):
    day: int
    period: int
    length: int
    room: str | None


def pieces_of(problem: Problem, lessons: Iterable[Lesson]) -> list[tuple[str, list[Piece]]]:
    """The teacher and the pieces, longest first, of each course of a valid timetable."""
    schedule, found = Schedule(problem, lessons), []
    for course in problem.courses:
        own = schedule.of["course"][course.name]
        in_blocks = max(problem.pieces(course)) > 1
        runs = list(schedule.days("course")[course.name].values()) if in_blocks else [[one] for one in own]
        runs.sort(key=len, reverse=True)
        found.append((own[0].teacher, [Piece(*run[0].slot, len(run), run[0].room) for run in runs]))
    return found


def lessons_of(course: str, teacher: str, piece: Piece) -> list[Lesson]:
    periods = range(piece.period, piece.period + piece.length)
    return [Lesson(course, teacher, piece.room, piece.day, period) for period in periods]

"""Sizes past which a timetabling problem is refused. docs/timetable-formats.md lists them."""

from solver.notice import LimitError, notice

DAYS = 14
PERIODS = 48
COURSES = 3_000
TEACHERS = 3_000
GROUPS = 5_000
ROOMS = 500
LESSONS = 10_000
WEIGHT = 10_000
NUMBER = 100_000
NAME_CHARACTERS = 200
LINES = 200_000
WORDS = 1_000_000
ENTRIES = 250_000

# Each of these is a count of pairs, multiplied by the periods in the week.
ROOM_CHOICES = 5_000_000
TEACHER_CHOICES = 500_000
ATTENDANCES = 2_000_000
WEEK_CELLS = 500_000

_MOST = {
    "days": DAYS,
    "periods": PERIODS,
    "courses": COURSES,
    "teachers": TEACHERS,
    "groups": GROUPS,
    "rooms": ROOMS,
    "lessons": LESSONS,
    "locks": LESSONS,
    "room_choices": ROOM_CHOICES,
    "teacher_choices": TEACHER_CHOICES,
    "attendances": ATTENDANCES,
    "week_cells": WEEK_CELLS,
    "lines": LINES,
    "words": WORDS,
    "entries": ENTRIES,
}


def refuse_above_limits(file: str | None, **sizes: int) -> None:
    """Readers call this as soon as they know a size, before they build anything of that size."""
    excesses = [
        notice("tt_too_large", file, what=notice(f"tt_size_{what}"), size=size, limit=_MOST[what])
        for what, size in sizes.items()
        if size > _MOST[what]
    ]
    if excesses:
        raise LimitError(excesses)

"""Timetabling: a period and a room for every lesson, and a teacher for every course."""

from solver.timetable.grids import Cell, Grid, grids
from solver.timetable.presets import PRESETS
from solver.timetable.problem import (
    Course,
    Group,
    Lock,
    Period,
    Problem,
    Room,
    Setting,
    Teacher,
    Week,
    with_locks,
)
from solver.timetable.rules import RULES, rule_title
from solver.timetable.scorer import score
from solver.timetable.solution import Lesson, Progress, Result, Score, Violation
from solver.timetable.solving import solve, warm_up

__all__ = [
    "PRESETS",
    "RULES",
    "Cell",
    "Course",
    "Grid",
    "Group",
    "Lesson",
    "Lock",
    "Period",
    "Problem",
    "Progress",
    "Result",
    "Room",
    "Score",
    "Setting",
    "Teacher",
    "Violation",
    "Week",
    "grids",
    "rule_title",
    "score",
    "solve",
    "warm_up",
    "with_locks",
]

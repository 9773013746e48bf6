"""A problem's rules as look-up tables, so that the cost of a move takes a few reads."""

from collections.abc import Callable, Hashable, Sequence
from itertools import count
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver.timetable.problem import Problem
from solver.timetable.rules import rules_of
from solver.timetable.rules.base import HOLDER_OF, Pair
from solver.timetable.schedule import Holder
from solver.timetable.solution import Slot

Array = NDArray[np.int64]
Faults = Callable[[Sequence[int]], Sequence[int]]

FORBIDDEN = 1 << 40
"""The weight of a hard rule: more than any move can gain."""

MOST_PERIODS = 18
"""A day's cost is tabled for every subset of its periods."""


def zeros(*shape: int) -> Array:
    return np.zeros(shape, np.int64)


class Tables:
    """Courses, teachers, groups and rooms are numbered in one run, in that order, as holders.

    Only differences between timetables matter, so a table may be off by a constant.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        numbers = count()
        self.index: dict[Holder, dict[str, int]] = {
            "course": {name: next(numbers) for name in problem.course},
            "teacher": {name: next(numbers) for name in problem.teacher},
            "group": {name: next(numbers) for name in problem.group},
            "room": {name: next(numbers) for name in problem.room},
        }
        self.holders = next(numbers)
        self.room_number = {name: number for number, name in enumerate(problem.room)}
        courses, slots, rooms = len(problem.courses), len(problem.week.slots), max(1, len(problem.rooms))
        staffed = courses + len(problem.teachers)

        self.at_slot = zeros(self.holders, slots)
        self.in_room = zeros(courses, rooms)
        self.with_teacher: dict[tuple[str, str], int] = {}
        self.days_used = zeros(staffed, len(problem.week.days) + 1)
        self.lessons_taught = zeros(staffed, slots + 1)
        self.courses_taught = zeros(staffed, slots + 1)
        self.laboratory_lessons = zeros(courses, slots + 1)
        self.locked_room = zeros(courses, slots) - 1
        self.room_quota = zeros(courses, rooms)
        self.room_change = self.lock_weight = 0
        self._day_rules: list[list[Hashable]] = [[] for _ in range(self.holders)]
        self._day_costs: dict[Hashable, tuple[Faults, int]] = {}

        self.complete = len(problem.week.periods) <= MOST_PERIODS and all(
            rule.tabulate(self, FORBIDDEN if rule.setting.weight is None else rule.setting.weight)
            for rule in rules_of(problem)
        )

    def slot_number(self, slot: Slot) -> int:
        return slot[0] * len(self.problem.week.periods) + slot[1]

    def charge(self, pair: Pair, owner: str, choice: Any, cost: int) -> None:
        if pair == "course_teacher":
            self.with_teacher[owner, choice] = self.with_teacher.get((owner, choice), 0) + cost
        elif pair == "course_room":
            self.in_room[self.index["course"][owner], self.room_number[choice]] += cost
        else:
            self.at_slot[self.index[HOLDER_OF[pair]][owner], self.slot_number(choice)] += cost

    def charge_days(self, holder: Holder, name: str, key: Hashable, faults: Faults, weight: int) -> None:
        """Charge each of a holder's days. Holders that give the same `key` share one table."""
        self._day_costs[key] = faults, weight
        self._day_rules[self.index[holder][name]].append(key)

    def day_patterns(self, tick: Callable[[], None]) -> tuple[Array, Array]:
        """Each holder's row, and rows of costs indexed by the bit mask of a day's busy periods."""
        periods = len(self.problem.week.periods)
        days: list[tuple[int, ...]] = [()]
        for period in range(periods):
            days += [(*day, period) for day in days]
        costs = {}
        for key, (faults, weight) in self._day_costs.items():
            costs[key] = zeros(len(days))
            for mask in range(1, len(days)):
                tick()
                costs[key][mask] = weight * len(faults(days[mask]))
        rows = {keys: row for row, keys in enumerate(dict.fromkeys(map(tuple, self._day_rules)))}
        patterns = np.array([sum((costs[key] for key in keys), zeros(1 << periods)) for keys in rows])
        return np.array([rows[tuple(keys)] for keys in self._day_rules], np.int64), patterns

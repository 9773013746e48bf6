"""GELEIA's rules: a course once a day, and the rooms filled from the start of the week."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby, product
from typing import TYPE_CHECKING

from solver.timetable.rules.base import Rule, Terms
from solver.timetable.schedule import Schedule
from solver.timetable.solution import Violation

if TYPE_CHECKING:
    from solver.timetable.model import Model


class RepeatInOtherRoom(Rule):
    """Counts each room after the first that a course uses in a day."""

    name = "repeat_in_other_room"
    scope = "cells"

    def amount(self, lessons: int, rooms: int) -> int:
        return rooms - 1

    def check(self, schedule: Schedule) -> Iterator[Violation]:
        for name, days in schedule.days("course").items():
            for day, lessons in days.items():
                if amount := self.amount(len(lessons), len({lesson.room for lesson in lessons})):
                    yield self.broken(amount, lessons, course=name, day=self.problem.week.spoken_day(day))

    def post(self, model: Model) -> Terms:
        for course, day in product(self.problem.course, range(len(self.problem.week.days))):
            used = [model.any_of(lessons) for lessons in model.day_by_room(course, day)]
            yield course, model.excess(sum(used) - 1, len(used))


class RepeatInSameRoom(RepeatInOtherRoom):
    """Counts each lesson after the first that a course has in one room in a day."""

    name = "repeat_in_same_room"

    def amount(self, lessons: int, rooms: int) -> int:
        return lessons - rooms

    def post(self, model: Model) -> Terms:
        for course, day in product(self.problem.course, range(len(self.problem.week.days))):
            for lessons in model.day_by_room(course, day):
                yield course, sum(lessons) - model.any_of(lessons)


class EmptyFirstPeriods(Rule):
    """Counts each empty cell that comes before the last used one, in the order day, period, room."""

    name = "empty_first_periods"
    scope = "cells"
    first = True

    def check(self, schedule: Schedule) -> Iterator[Violation]:
        order: dict[str | None, int] = {name: index for index, name in enumerate(self.problem.room)}
        used = {(lesson.slot, order.get(lesson.room, -1)) for lesson in schedule.lessons}
        last = max(used, default=((0, 0), -1))
        for room, index in order.items():
            empty = [
                slot
                for slot in self.problem.week.slots
                if (slot[1] == 0) == self.first and (slot, index) < last and (slot, index) not in used
            ]
            for day, run in groupby(empty, lambda slot: slot[0]):
                cells = list(run)
                periods = [self.problem.week.period_labels[period] for _, period in cells]
                spoken = self.problem.week.spoken_day(day)
                yield self.broken(len(cells), [], cells, room=room, day=spoken, periods=periods)

    def post(self, model: Model) -> Terms:
        cells = list(product(self.problem.week.slots, self.problem.room))[::-1]
        used = [model.busy["room"][room].get(slot, model.never) for slot, room in cells]
        for (slot, room), here, reached in zip(cells, used, model.any_so_far(used), strict=True):
            if (slot[1] == 0) == self.first:
                yield room, reached - here


class EmptyLaterPeriods(EmptyFirstPeriods):
    name = "empty_later_periods"
    first = False

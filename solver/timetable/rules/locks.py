"""Lessons that the user has fixed."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import TYPE_CHECKING

from solver.timetable.rules.base import Rule, Terms
from solver.timetable.schedule import Schedule
from solver.timetable.solution import Violation

if TYPE_CHECKING:
    from solver.timetable.annealing.tables import Tables
    from solver.timetable.model import Model


class Locks(Rule):
    """Counts each lesson missing from its period or its room, and each course taken from its teacher."""

    name = "locks"
    scope = "times"

    def teachers(self) -> list[tuple[str, str]]:
        return sorted({(lock.course, lock.teacher) for lock in self.problem.locks if lock.teacher})

    def room_quotas(self) -> list[tuple[str, str, int]]:
        """How many lessons a course owes to a room, where a lock names the room and no period."""
        locks = self.problem.locks
        named = Counter((lock.course, lock.room) for lock in locks)
        loose = sorted({(lock.course, lock.room) for lock in locks if lock.room and lock.slot is None})
        return [(course, room, named[course, room]) for course, room in loose]

    def check(self, schedule: Schedule) -> Iterator[Violation]:
        lessons = schedule.of["course"]
        for lock in self.problem.locks:
            there = [lesson for lesson in lessons[lock.course] if lesson.slot == lock.slot]
            if lock.slot and not any(lock.room in (None, lesson.room) for lesson in there):
                yield self.broken(1, there or lessons[lock.course], course=lock.course)
        for course, room, quota in self.room_quotas():
            if (missing := quota - sum(lesson.room == room for lesson in lessons[course])) > 0:
                yield self.broken(missing, lessons[course], course=course)
        for course, teacher in self.teachers():
            if any(lesson.teacher != teacher for lesson in lessons[course]):
                yield self.broken(1, lessons[course], course=course)

    def post(self, model: Model) -> Terms:
        for lock in self.problem.locks:
            if lock.slot and lock.room and model.housed:
                rooms = model.housed[lock.course].get(lock.slot, {})
                yield lock.course, 1 - rooms.get(lock.room, model.never)
            elif lock.slot:
                yield lock.course, 1 - model.busy["course"][lock.course].get(lock.slot, model.never)
        for course, room, quota in self.room_quotas() if model.housed else ():
            yield course, model.excess(quota - model.lessons_in[course].get(room, 0), quota)
        for course, teacher in self.teachers():
            yield course, 1 - model.taken[teacher].get(course, model.never)

    def tabulate(self, tables: Tables, weight: int) -> bool:
        tables.lock_weight = weight if self.problem.locks else 0
        for lock in self.problem.locks:
            if lock.slot:
                tables.charge("course_slot", lock.course, lock.slot, -weight)
            if lock.slot and lock.room:
                place = tables.index["course"][lock.course], tables.slot_number(lock.slot)
                tables.locked_room[place] = tables.room_number[lock.room]
        for course, room, quota in self.room_quotas():
            tables.room_quota[tables.index["course"][course], tables.room_number[room]] = quota
        for course, teacher in self.teachers():
            tables.charge("course_teacher", course, teacher, -weight)
        return True

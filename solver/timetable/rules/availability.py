"""Periods in which a teacher, a course, a group or a room should have no lesson."""

import re
from abc import abstractmethod
from collections.abc import Collection, Iterator
from typing import ClassVar

from solver.timetable.rules.base import Price, PricedRule, Scope
from solver.timetable.schedule import Holder, Schedule
from solver.timetable.solution import Slot, Violation


class ClosedPeriods(PricedRule):
    """Counts each lesson in a period that is closed to its holder."""

    scope: ClassVar[Scope] = "times"
    holder: ClassVar[Holder]

    @abstractmethod
    def closed(self) -> Iterator[tuple[str, Collection[Slot]]]: ...

    def check(self, schedule: Schedule) -> Iterator[Violation]:
        for name, slots in self.closed():
            for lesson in schedule.of[self.holder][name] if slots else ():
                if lesson.slot in slots:
                    values = {"course": lesson.course, self.holder: name, **self.when(lesson.slot)}
                    yield self.broken(1, [lesson], **values)

    def prices(self) -> Iterator[Price]:
        for name, slots in self.closed():
            owners = [name]
            if self.holder == "group":
                owners = [course.name for course in self.problem.courses_of_group[name]]
            yield from (Price(name, owner, slot) for owner in owners for slot in sorted(slots))

    def outside(self, shifts: Collection[str]) -> set[Slot]:
        week = self.problem.week
        return {slot for slot in week.slots if week.periods[slot[1]].shift not in shifts}


class TeacherUnavailable(ClosedPeriods):
    name = "teacher_unavailable"
    holder, pair = "teacher", "teacher_slot"

    def closed(self) -> Iterator[tuple[str, Collection[Slot]]]:
        return ((teacher.name, teacher.unavailable) for teacher in self.problem.teachers)


class CourseUnavailable(ClosedPeriods):
    name = "course_unavailable"
    holder, pair = "course", "course_slot"

    def closed(self) -> Iterator[tuple[str, Collection[Slot]]]:
        return ((course.name, course.unavailable) for course in self.problem.courses)


class GroupUnavailable(ClosedPeriods):
    name = "group_unavailable"
    holder, pair = "group", "course_slot"

    def closed(self) -> Iterator[tuple[str, Collection[Slot]]]:
        return ((group.name, group.unavailable) for group in self.problem.groups)


class RoomUnavailable(ClosedPeriods):
    name = "room_unavailable"
    scope = "cells"
    holder, pair = "room", "room_slot"

    def closed(self) -> Iterator[tuple[str, Collection[Slot]]]:
        return ((room.name, room.unavailable) for room in self.problem.rooms)


class GroupShift(ClosedPeriods):
    name = "group_shift"
    holder, pair = "group", "course_slot"

    def closed(self) -> Iterator[tuple[str, Collection[Slot]]]:
        for group in self.problem.groups:
            if group.shift is not None:
                yield group.name, self.outside([group.shift])


class OddEvenShifts(ClosedPeriods):
    """A group's number is the last one in its name. A group that states its shift is left to that."""

    name = "odd_even_shifts"
    holder, pair = "group", "course_slot"

    def closed(self) -> Iterator[tuple[str, Collection[Slot]]]:
        first, *later = self.problem.week.shifts
        for group in self.problem.groups:
            digits = re.findall("[0-9]", group.name)
            if later and digits and group.shift is None:
                yield group.name, self.outside([first] if int(digits[-1]) % 2 else later)


class FullTimePreferred(ClosedPeriods):
    name = "full_time_preferred"
    holder, pair = "teacher", "teacher_slot"
    part_time = False

    def closed(self) -> Iterator[tuple[str, Collection[Slot]]]:
        for teacher in self.problem.teachers:
            if teacher.preferred and teacher.part_time == self.part_time:
                yield teacher.name, set(self.problem.week.slots) - teacher.preferred


class PartTimePreferred(FullTimePreferred):
    name = "part_time_preferred"
    part_time = True

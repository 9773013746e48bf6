"""Which rooms suit a course."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, ClassVar

from solver.timetable.problem import Course, CourseKind, Room
from solver.timetable.rules.base import Price, PricedRule, Rule, Terms
from solver.timetable.schedule import Schedule, split
from solver.timetable.solution import Lesson, Violation

if TYPE_CHECKING:
    from solver.timetable.annealing.tables import Tables
    from solver.timetable.model import Model


class RoomFit(PricedRule):
    scope, pair = "rooms", "course_room"

    def housed(self, schedule: Schedule) -> Iterator[tuple[Lesson, Course, Room]]:
        for room in self.problem.rooms:
            for lesson in schedule.of["room"][room.name]:
                yield lesson, self.problem.course[lesson.course], room


class RoomCapacity(RoomFit):
    name = "room_capacity"

    def check(self, schedule: Schedule) -> Iterator[Violation]:
        for lesson, course, room in self.housed(schedule):
            if room.seats is not None and (standing := course.students - room.seats) > 0:
                counts = {"students": course.students, "seats": room.seats, **self.when(lesson.slot)}
                yield self.broken(standing, [lesson], course=course.name, room=room.name, **counts)

    def prices(self) -> Iterator[Price]:
        for course in self.problem.courses:
            for room in self.problem.rooms:
                if room.seats is not None and room.seats < course.students:
                    yield Price(course.name, course.name, room.name, course.students - room.seats)


class CourseRooms(RoomFit):
    name = "course_rooms"

    def check(self, schedule: Schedule) -> Iterator[Violation]:
        for lesson, course, room in self.housed(schedule):
            if course.rooms and room.name not in course.rooms:
                yield self.broken(1, [lesson], course=course.name, room=room.name, **self.when(lesson.slot))

    def prices(self) -> Iterator[Price]:
        for course in self.problem.courses:
            others = (room for room in self.problem.room if course.rooms and room not in course.rooms)
            yield from (Price(course.name, course.name, room) for room in others)


class TheoryInClassrooms(RoomFit):
    name = "theory_in_classrooms"

    def check(self, schedule: Schedule) -> Iterator[Violation]:
        for lesson, course, room in self.housed(schedule):
            if course.kind == "theory" and room.kind != "classroom":
                yield self.broken(1, [lesson], course=course.name, room=room.name, **self.when(lesson.slot))

    def prices(self) -> Iterator[Price]:
        laboratories = [room.name for room in self.problem.rooms if room.kind == "laboratory"]
        for course in self.problem.courses:
            if course.kind == "theory":
                yield from (Price(course.name, course.name, room) for room in laboratories)


class RoomStability(Rule):
    name = "room_stability"
    scope = "rooms"

    def check(self, schedule: Schedule) -> Iterator[Violation]:
        for name, lessons in schedule.of["course"].items():
            rooms = split(lessons, lambda lesson: lesson.room)
            if others := sorted(rooms.values(), key=len, reverse=True)[1:]:
                away = [lesson for room in others for lesson in room]
                yield self.broken(len(others), away, course=name, rooms=list(rooms))

    def post(self, model: Model) -> Terms:
        for course in self.problem.courses:
            used = [model.uses_room(course, room) for room in model.lessons_in[course.name]]
            yield course.name, model.excess(sum(used) - 1, len(used))

    def tabulate(self, tables: Tables, weight: int) -> bool:
        tables.room_change += weight
        return True


class LaboratoryShare(Rule):
    """Counts each course of one kind that has too few or too many lessons in laboratories."""

    scope = "rooms"
    kind: ClassVar[CourseKind]
    wanted: ClassVar[set[str]]

    def courses(self) -> list[Course]:
        return [course for course in self.problem.courses if course.kind == self.kind and self.problem.rooms]

    def share(self, course: Course) -> tuple[int, int]:
        """The fewest and the most lessons in laboratories."""
        return (1, course.lessons - 1) if self.kind == "mixed" else (course.lessons, course.lessons)

    def check(self, schedule: Schedule) -> Iterator[Violation]:
        for course in self.courses():
            lessons = schedule.of["course"][course.name]
            if {self.problem.room[lesson.room].kind for lesson in lessons if lesson.room} != self.wanted:
                yield self.broken(1, lessons, course=course.name)

    def post(self, model: Model) -> Terms:
        for course in self.courses():
            counts = model.lessons_in[course.name]
            inside = sum(counts[room] for room in counts if self.problem.room[room].kind == "laboratory")
            broken, (least, most) = model.flag(), self.share(course)
            model.cp.add(inside >= least).only_enforce_if(~broken)
            model.cp.add(inside <= most).only_enforce_if(~broken)
            yield course.name, broken

    def tabulate(self, tables: Tables, weight: int) -> bool:
        for course in self.courses():
            least, most = self.share(course)
            row = tables.laboratory_lessons[tables.index["course"][course.name]]
            row += [weight * (not least <= inside <= most) for inside in range(len(row))]
        return True


class PracticalInLaboratories(LaboratoryShare):
    name = "practical_in_laboratories"
    kind = "practical"
    wanted: ClassVar[set[str]] = {"laboratory"}


class MixedInBothKinds(LaboratoryShare):
    name = "mixed_in_both_kinds"
    kind = "mixed"
    wanted: ClassVar[set[str]] = {"laboratory", "classroom"}

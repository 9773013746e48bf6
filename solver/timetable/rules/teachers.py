"""Who teaches what, and how much."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from solver.timetable.problem import BEST_LIKING, Teacher
from solver.timetable.rules.base import Price, PricedRule, Rule, Terms
from solver.timetable.schedule import Schedule
from solver.timetable.solution import Violation

if TYPE_CHECKING:
    from solver.timetable.annealing.tables import Tables
    from solver.timetable.model import Model


class Academies(PricedRule):
    name = "academies"
    scope, pair = "teachers", "course_teacher"

    def check(self, schedule: Schedule) -> Iterator[Violation]:
        for name, lessons in schedule.of["course"].items():
            academy = self.problem.course[name].academy
            if academy and lessons and academy not in self.problem.teacher[lessons[0].teacher].academies:
                yield self.broken(1, lessons, course=name, teacher=lessons[0].teacher, academy=academy)

    def prices(self) -> Iterator[Price]:
        for course in self.problem.courses:
            for teacher in self.problem.candidates(course) if course.academy else ():
                if course.academy not in self.problem.teacher[teacher].academies:
                    yield Price(course.name, course.name, teacher)


class TeacherLiking(PricedRule):
    """Counts each point short of the best liking. The lowest mark has a rule of its own."""

    name = "teacher_liking"
    scope, pair = "teachers", "course_teacher"

    def amount(self, liking: int) -> int:
        return BEST_LIKING - liking if liking > 1 else 0

    def check(self, schedule: Schedule) -> Iterator[Violation]:
        for name, lessons in schedule.of["course"].items():
            for teacher, liking in self.problem.course[name].likings if lessons else ():
                if teacher == lessons[0].teacher and (amount := self.amount(liking)):
                    yield self.broken(amount, lessons, course=name, teacher=teacher, liking=liking)

    def prices(self) -> Iterator[Price]:
        for course in self.problem.courses:
            for teacher, liking in course.likings:
                if amount := self.amount(liking):
                    yield Price(course.name, course.name, teacher, amount)


class TeacherDislike(TeacherLiking):
    name = "teacher_dislike"

    def amount(self, liking: int) -> int:
        return int(liking == 1)


class TeacherWeeklyLessons(Rule):
    name = "teacher_weekly_lessons"
    scope = "teachers"
    parameters = ("maximum",)

    def limits(self) -> Iterator[tuple[str, int]]:
        for teacher in self.problem.teachers:
            limit = self.setting.maximum if teacher.max_lessons is None else teacher.max_lessons
            if limit is not None:
                yield teacher.name, limit

    def check(self, schedule: Schedule) -> Iterator[Violation]:
        for name, limit in self.limits():
            lessons = schedule.of["teacher"][name]
            if over := lessons[limit:]:
                yield self.broken(len(over), over, teacher=name, count=len(lessons), limit=limit)

    def post(self, model: Model) -> Terms:
        for name, limit in self.limits():
            yield name, model.excess(model.load(name) - limit, len(self.problem.week.slots))

    def tabulate(self, tables: Tables, weight: int) -> bool:
        for name, limit in self.limits():
            row = tables.lessons_taught[tables.index["teacher"][name]]
            row += [weight * max(0, lessons - limit) for lessons in range(len(row))]
        return True


class TeacherDays(Rule):
    name = "teacher_days"
    scope = "times"
    parameters = ("maximum",)

    def limits(self) -> Iterator[tuple[str, int]]:
        for teacher in self.problem.teachers:
            limit = self.setting.maximum if teacher.max_days is None else teacher.max_days
            if limit is not None:
                yield teacher.name, limit

    def check(self, schedule: Schedule) -> Iterator[Violation]:
        for name, limit in self.limits():
            days = sorted(schedule.days("teacher")[name].values(), key=len, reverse=True)
            if lightest := days[limit:]:
                lessons = [lesson for day in lightest for lesson in day]
                yield self.broken(len(lightest), lessons, teacher=name, count=len(days), limit=limit)

    def post(self, model: Model) -> Terms:
        for name, limit in self.limits():
            worked = [model.any_of(busy) for busy in model.days("teacher", name)]
            yield name, model.excess(sum(worked) - limit, len(worked))

    def tabulate(self, tables: Tables, weight: int) -> bool:
        for name, limit in self.limits():
            row = tables.days_used[tables.index["teacher"][name]]
            row += [weight * max(0, days - limit) for days in range(len(row))]
        return True


class FullTimeCourses(Rule):
    """Counts each teacher whose number of courses is outside the range."""

    name = "full_time_courses"
    scope = "teachers"
    parameters = ("minimum", "maximum")
    part_time = False

    def ranges(self) -> Iterator[tuple[Teacher, int, int]]:
        most = len(self.problem.courses) if self.setting.maximum is None else self.setting.maximum
        for teacher in self.problem.teachers:
            if teacher.part_time == self.part_time:
                yield teacher, self.setting.minimum or 0, most

    def check(self, schedule: Schedule) -> Iterator[Violation]:
        for teacher, least, most in self.ranges():
            lessons = schedule.of["teacher"][teacher.name]
            count = len({lesson.course for lesson in lessons})
            if not least <= count <= most:
                yield self.broken(1, lessons, teacher=teacher.name, count=count, minimum=least, maximum=most)

    def post(self, model: Model) -> Terms:
        for teacher, least, most in self.ranges():
            outside, courses = model.flag(), sum(model.taken[teacher.name].values())
            model.cp.add(courses >= least).only_enforce_if(~outside)
            model.cp.add(courses <= most).only_enforce_if(~outside)
            yield teacher.name, outside

    def tabulate(self, tables: Tables, weight: int) -> bool:
        for teacher, least, most in self.ranges():
            row = tables.courses_taught[tables.index["teacher"][teacher.name]]
            row += [weight * (not least <= courses <= most) for courses in range(len(row))]
        return True


class PartTimeCourses(FullTimeCourses):
    name = "part_time_courses"
    part_time = True

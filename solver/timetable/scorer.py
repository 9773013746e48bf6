"""The cost and the violations of any timetable, in plain Python."""

from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import Any

from solver.notice import notice
from solver.timetable.problem import Problem
from solver.timetable.rules import rules_of
from solver.timetable.schedule import Holder, Schedule
from solver.timetable.solution import Lesson, Score, Violation

_ONE_AT_A_TIME: tuple[Holder, ...] = ("teacher", "group", "room")


def score(problem: Problem, lessons: Iterable[Lesson]) -> Score:
    known, violations = [], []
    for lesson in lessons:
        if belongs(problem, lesson):
            known.append(lesson)
        else:
            violations.append(_broken("unknown_lesson", 1, [lesson], course=lesson.course))
    schedule = Schedule(problem, known)
    violations += _incomplete_courses(problem, schedule)
    violations += _clashes(problem, schedule)
    by_rule = {}
    for rule in rules_of(problem):
        found = list(rule.check(schedule))
        violations += found
        if not rule.setting.hard:
            by_rule[rule.name] = sum(violation.cost for violation in found)
    return Score(sum(by_rule.values()), tuple(violations), by_rule)


def belongs(problem: Problem, lesson: Lesson) -> bool:
    """Whether the problem has the lesson's course, teacher, room and period."""
    return (
        lesson.course in problem.course
        and lesson.teacher in problem.teacher
        and (lesson.room in problem.room if problem.rooms else lesson.room is None)
        and 0 <= lesson.day < len(problem.week.days)
        and 0 <= lesson.period < len(problem.week.periods)
    )


def _incomplete_courses(problem: Problem, schedule: Schedule) -> Iterator[Violation]:
    for course in problem.courses:
        lessons = schedule.of["course"][course.name]
        if missing := abs(course.lessons - len(lessons)):
            counts = {"placed": len(lessons), "needed": course.lessons}
            yield _broken("lesson_count", missing, lessons, course=course.name, **counts)
        teachers = {lesson.teacher for lesson in lessons}
        if len(teachers) > 1 or (course.teachers and not teachers.issubset(course.teachers)):
            yield _broken("one_teacher", 1, lessons, course=course.name)


def _clashes(problem: Problem, schedule: Schedule) -> Iterator[Violation]:
    for holder in _ONE_AT_A_TIME:
        for name, lessons in schedule.of[holder].items():
            if len({(lesson.day, lesson.period) for lesson in lessons}) == len(lessons):
                continue
            for (day, period), run in groupby(lessons, lambda lesson: lesson.slot):
                if len(together := list(run)) > 1:
                    yield _broken(
                        f"{holder}_clash",
                        len(together) - 1,
                        together,
                        courses=[lesson.course for lesson in together],
                        day=problem.week.spoken_day(day),
                        period=problem.week.period_labels[period],
                        **{str(holder): name},
                    )


def _broken(rule: str, amount: int, lessons: Iterable[Lesson], **values: Any) -> Violation:
    subjects = {holder: values.get(holder) for holder in ("teacher", "group", "room")}
    return Violation(rule, True, 0, amount, notice(f"tt_{rule}", **values), tuple(lessons), (), **subjects)

"""The shape of one day of a group, a teacher or a course."""

from __future__ import annotations

from abc import abstractmethod
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING, ClassVar

from solver.timetable.rules.base import Rule, Terms
from solver.timetable.schedule import Holder, Schedule
from solver.timetable.solution import Violation

if TYPE_CHECKING:
    from ortools.sat.python.cp_model import IntVar, LinearExprT

    from solver.timetable.annealing.tables import Tables
    from solver.timetable.model import Model


class DayRule(Rule):
    """Counts the periods at fault in each day of each holder."""

    scope = "times"
    holder: ClassVar[Holder]

    def limit(self, name: str) -> int | None:
        """The holder's own limit, for a rule that has one. None exempts the holder."""
        return 0

    @abstractmethod
    def faults(self, periods: Sequence[int], limit: int) -> Sequence[int]:
        """The periods at fault in a day, given those with a lesson, in order and at least one."""

    @abstractmethod
    def post_day(self, model: Model, busy: Sequence[IntVar], limit: int) -> Iterator[LinearExprT]: ...

    def check(self, schedule: Schedule) -> Iterator[Violation]:
        for name, days in schedule.days(self.holder).items():
            limit = self.limit(name)
            if limit is None:
                continue
            for day, lessons in days.items():
                periods = [lesson.period for lesson in lessons]
                if faults := self.faults(periods, limit):
                    yield self.broken(
                        len(faults),
                        [lesson for lesson in lessons if lesson.period in faults],
                        [(day, period) for period in faults if period not in periods],
                        day=self.problem.week.spoken_day(day),
                        periods=[self.problem.week.period_labels[period] for period in faults],
                        count=len(periods),
                        limit=limit,
                        **{str(self.holder): name},
                    )

    def post(self, model: Model) -> Terms:
        for name in model.busy[self.holder]:
            if (limit := self.limit(name)) is not None:
                for busy in model.days(self.holder, name):
                    yield from ((name, term) for term in self.post_day(model, busy, limit))

    def tabulate(self, tables: Tables, weight: int) -> bool:
        for name in tables.index[self.holder]:
            if (limit := self.limit(name)) is not None:
                faults = partial(self.faults, limit=limit)
                tables.charge_days(self.holder, name, (self.name, limit), faults, weight)
        return True


class GroupGaps(DayRule):
    name = "group_gaps"
    holder: ClassVar[Holder] = "group"

    def faults(self, periods: Sequence[int], limit: int) -> Sequence[int]:
        return [period for period in range(periods[0], periods[-1]) if period not in periods]

    def post_day(self, model: Model, busy: Sequence[IntVar], limit: int) -> Iterator[LinearExprT]:
        begun, unfinished = model.any_so_far(busy), model.any_so_far(busy[::-1])[::-1]
        for period in range(1, len(busy) - 1):
            yield model.excess(begun[period - 1] + unfinished[period + 1] - 1 - busy[period], 1)


class TeacherGaps(GroupGaps):
    name = "teacher_gaps"
    holder = "teacher"


class IsolatedLessons(DayRule):
    name = "isolated_lessons"
    holder = "group"

    def faults(self, periods: Sequence[int], limit: int) -> Sequence[int]:
        return [period for period in periods if period - 1 not in periods and period + 1 not in periods]

    def post_day(self, model: Model, busy: Sequence[IntVar], limit: int) -> Iterator[LinearExprT]:
        for before, now, after in zip([model.never, *busy], busy, [*busy[1:], model.never], strict=False):
            yield model.excess(now - before - after, 1)


class SingleLessonDays(DayRule):
    name = "single_lesson_days"
    holder = "group"

    def faults(self, periods: Sequence[int], limit: int) -> Sequence[int]:
        return periods if len(periods) == 1 else ()

    def post_day(self, model: Model, busy: Sequence[IntVar], limit: int) -> Iterator[LinearExprT]:
        yield model.excess(2 * model.any_of(busy) - sum(busy), 1)


class OneShiftADay(DayRule):
    name = "one_shift_a_day"
    holder = "group"

    def faults(self, periods: Sequence[int], limit: int) -> Sequence[int]:
        shifts = [self.problem.week.periods[period].shift for period in periods]
        fullest = Counter(shifts).most_common(1)[0][0]
        return [period for period, shift in zip(periods, shifts, strict=True) if shift != fullest]

    def post_day(self, model: Model, busy: Sequence[IntVar], limit: int) -> Iterator[LinearExprT]:
        week = self.problem.week
        if len(week.shifts) > 1:
            chosen = {shift: model.flag() for shift in week.shifts}
            model.cp.add_exactly_one(chosen.values())
            for period, lesson in zip(week.periods, busy, strict=True):
                yield model.excess(lesson - chosen[period.shift], 1)


class DailyLessons(DayRule):
    parameters = ("maximum",)

    def faults(self, periods: Sequence[int], limit: int) -> Sequence[int]:
        return periods[limit:]

    def post_day(self, model: Model, busy: Sequence[IntVar], limit: int) -> Iterator[LinearExprT]:
        yield model.excess(sum(busy) - limit, len(busy))


class TeacherDailyLessons(DailyLessons):
    name = "teacher_daily_lessons"
    holder = "teacher"

    def limit(self, name: str) -> int | None:
        own = self.problem.teacher[name].max_daily_lessons
        return self.setting.maximum if own is None else own


class CourseDailyLessons(DailyLessons):
    name = "course_daily_lessons"
    holder = "course"

    def limit(self, name: str) -> int | None:
        if self.problem.blocks(self.problem.course[name]):
            return None
        return 1 if self.setting.maximum is None else self.setting.maximum

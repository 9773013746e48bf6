"""How a course's lessons are spread over the week."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from solver.timetable.rules.base import Rule, Terms
from solver.timetable.schedule import Schedule
from solver.timetable.solution import Lesson, Slot, Violation

if TYPE_CHECKING:
    from ortools.sat.python.cp_model import IntVar

    from solver.timetable.annealing.tables import Tables
    from solver.timetable.model import Model


class MinDays(Rule):
    name = "min_days"
    scope = "times"

    def check(self, schedule: Schedule) -> Iterator[Violation]:
        for name, days in schedule.days("course").items():
            wanted = self.problem.course[name].min_days
            if len(days) < wanted:
                lessons = schedule.of["course"][name]
                yield self.broken(wanted - len(days), lessons, course=name, count=len(days), limit=wanted)

    def post(self, model: Model) -> Terms:
        for course in self.problem.courses:
            if course.min_days > 1:
                days = sum(model.any_of(busy) for busy in model.days("course", course.name))
                yield course.name, model.excess(course.min_days - days, course.min_days)

    def tabulate(self, tables: Tables, weight: int) -> bool:
        for course in self.problem.courses:
            row = tables.days_used[tables.index["course"][course.name]]
            row += [weight * max(0, course.min_days - days) for days in range(len(row))]
        return True


class Blocks(Rule):
    """A block is consecutive lessons in one shift and one room. Each block has a day of its own."""

    name = "blocks"
    scope = "times"
    parameters = ("maximum",)

    def check(self, schedule: Schedule) -> Iterator[Violation]:
        for name, days in schedule.days("course").items():
            blocks = self.problem.blocks(self.problem.course[name])
            if blocks and not (
                sorted(map(len, days.values())) == sorted(blocks) and all(map(self._is_block, days.values()))
            ):
                lessons = schedule.of["course"][name]
                yield self.broken(1, lessons, course=name, blocks=" + ".join(map(str, blocks)))

    def _is_block(self, lessons: Sequence[Lesson]) -> bool:
        periods = [lesson.period for lesson in lessons]
        places = {(lesson.room, self.problem.week.periods[lesson.period].shift) for lesson in lessons}
        return len(places) == 1 and periods == list(range(periods[0], periods[0] + len(periods)))

    def post(self, model: Model) -> Terms:
        for course in self.problem.courses:
            if blocks := self.problem.blocks(course):
                broken = model.flag()
                self._post_runs(model, course.name, blocks, broken)
                self._post_one_room(model, course.name, broken)
                yield course.name, broken

    def _post_runs(self, model: Model, course: str, blocks: tuple[int, ...], broken: IntVar) -> None:
        placed = model.busy["course"][course]
        covering: dict[Slot, list[IntVar]] = defaultdict(list)
        on_day: dict[int, list[IntVar]] = defaultdict(list)
        for length in sorted(set(blocks)):
            starts = []
            for day, first in placed:
                run = [(day, first + step) for step in range(length)]
                if self.problem.week.fits(first, length) and all(slot in placed for slot in run):
                    starts.append(model.flag())
                    on_day[day].append(starts[-1])
                    for slot in run:
                        covering[slot].append(starts[-1])
            model.cp.add(sum(starts) == blocks.count(length)).only_enforce_if(~broken)
        for starts in on_day.values():
            model.cp.add_at_most_one(starts)
        for slot, lesson in placed.items():
            model.cp.add(lesson == sum(covering[slot])).only_enforce_if(~broken)

    def _post_one_room(self, model: Model, course: str, broken: IntVar) -> None:
        housed = model.housed.get(course, {})
        for (day, period), rooms in housed.items():
            if (following := (day, period + 1)) in housed:
                goes_on = model.busy["course"][course][following]
                for room, here in rooms.items():
                    model.cp.add_bool_or(broken, ~here, ~goes_on, housed[following].get(room, model.never))

    def tabulate(self, tables: Tables, weight: int) -> bool:
        # The annealer moves a block as one piece, so it can keep blocks but never break one at a price.
        return self.setting.hard or not any(map(self.problem.blocks, self.problem.courses))

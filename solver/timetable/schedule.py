"""A timetable's lessons, indexed the ways that rules look at them."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import Literal, TypeVar

from solver.timetable.problem import Problem
from solver.timetable.solution import Lesson

Holder = Literal["course", "teacher", "group", "room"]
"""Whatever has a week of its own."""

Key = TypeVar("Key", bound=Hashable)


def split(lessons: Iterable[Lesson], key: Callable[[Lesson], Key]) -> dict[Key, list[Lesson]]:
    parts: dict[Key, list[Lesson]] = defaultdict(list)
    for lesson in lessons:
        parts[key(lesson)].append(lesson)
    return parts


class Schedule:
    """Every list is in the order of the week."""

    def __init__(self, problem: Problem, lessons: Iterable[Lesson]) -> None:
        self.lessons = sorted(lessons, key=lambda lesson: (lesson.day, lesson.period))
        self.of: dict[Holder, dict[str, list[Lesson]]] = {
            "course": {name: [] for name in problem.course},
            "teacher": {name: [] for name in problem.teacher},
            "group": {name: [] for name in problem.group},
            "room": {name: [] for name in problem.room},
        }
        for lesson in self.lessons:
            self.of["course"][lesson.course].append(lesson)
            self.of["teacher"][lesson.teacher].append(lesson)
            for group in problem.course[lesson.course].groups:
                self.of["group"][group].append(lesson)
            if lesson.room is not None:
                self.of["room"][lesson.room].append(lesson)
        self._days: dict[Holder, dict[str, dict[int, list[Lesson]]]] = {}

    def days(self, holder: Holder) -> Mapping[str, Mapping[int, Sequence[Lesson]]]:
        """The lessons of each holder on each day that has any."""
        if holder not in self._days:
            self._days[holder] = {
                name: split(lessons, lambda lesson: lesson.day) for name, lessons in self.of[holder].items()
            }
        return self._days[holder]

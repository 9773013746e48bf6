"""A department's semester: who may teach, what is on offer, and under which rules."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

Assignment = Mapping[str, str]
"""Composition id to teacher id. An unstaffed composition is left out."""

History = tuple[frozenset[str], frozenset[str], frozenset[str]]
"""The composition ids taught in each of the last three semesters, latest first."""

WEIGHTS = (1, 2, 3, 4, 5)


def composition_id(course: str, groups: Iterable[str]) -> str:
    return f"{course}_{''.join(sorted(groups))}"


def periods_in(minutes: int, period: int) -> int:
    """To the nearest whole period; a half counts as one."""
    return (2 * minutes + period) // (2 * period)


@dataclass(frozen=True, order=True, slots=True)
class Meeting:
    """A weekly span of time. Days run from 1 (Monday) to 7; times are minutes since midnight."""

    day: int
    start: int
    end: int


@dataclass(frozen=True)
class Composition:
    """One course taught to a set of groups that meet together."""

    course: str
    groups: tuple[str, ...]
    meetings: tuple[Meeting, ...]
    credits: int | None = None
    """As stated by the input. `Problem.credits` has the figure in force."""

    @cached_property
    def id(self) -> str:
        return composition_id(self.course, self.groups)


@dataclass(frozen=True)
class LastTerm:
    credits: int = 0
    courses: int = 0
    students: int = 0
    reduced: bool | None = None


@dataclass(frozen=True)
class Teacher:
    id: str
    name: str
    reduced: bool = False
    shift: Literal["D", "N"] | None = None
    min_credits: int | None = None
    max_credits: int | None = None
    preferences: Mapping[str, int] = field(default_factory=dict)
    """Composition id to weight, from 1 to 5 (the strongest)."""
    qualified: frozenset[str] | None = None
    """The courses that they may teach; None for all."""
    unavailable: tuple[Meeting, ...] = ()
    last_term: LastTerm = LastTerm()
    history: History = (frozenset(), frozenset(), frozenset())
    on_leave: bool = False


@dataclass(frozen=True)
class Rules:
    min_credits: int = 8
    max_credits: int = 16
    reduced_max_credits: int = 12
    max_courses: int | None = None
    period_minutes: int = 50
    morning_before: int = 12 * 60
    night_from: int = 18 * 60
    late_from: int = 22 * 60 + 40
    early_before: int = 10 * 60
    points: tuple[int, ...] = (30, 50, 200, 500, 1000)
    labour: bool = True
    priorities: bool = True
    shifts: bool = True
    disputes: bool = True


@dataclass(frozen=True)
class Problem:
    teachers: tuple[Teacher, ...]
    compositions: tuple[Composition, ...]
    pins: Assignment = field(default_factory=dict)
    bans: Mapping[str, frozenset[str]] = field(default_factory=dict)
    """Composition id to the teachers who may not have it."""
    rules: Rules = Rules()

    @cached_property
    def teacher(self) -> Mapping[str, Teacher]:
        return {teacher.id: teacher for teacher in self.teachers}

    @cached_property
    def composition(self) -> Mapping[str, Composition]:
        return {composition.id: composition for composition in self.compositions}

    @cached_property
    def credits(self) -> Mapping[str, int]:
        period = self.rules.period_minutes
        return {
            item.id: item.credits
            if item.credits is not None
            else sum(periods_in(meeting.end - meeting.start, period) for meeting in item.meetings)
            for item in self.compositions
        }

    @cached_property
    def wishes(self) -> Mapping[str, Mapping[str, int]]:
        """Each teacher's wishes that count: those on offer, from someone who is not on leave."""
        return {
            teacher.id: {
                wished: weight
                for wished, weight in teacher.preferences.items()
                if wished in self.composition and not teacher.on_leave
            }
            for teacher in self.teachers
        }

    def minimum(self, teacher: Teacher) -> int:
        if teacher.on_leave:
            return 0
        return self.rules.min_credits if teacher.min_credits is None else teacher.min_credits

    def maximum(self, teacher: Teacher) -> int:
        if teacher.on_leave:
            return 0
        if teacher.max_credits is not None:
            return teacher.max_credits
        return self.rules.reduced_max_credits if teacher.reduced else self.rules.max_credits

    def held(self, assignment: Assignment) -> dict[str, list[Composition]]:
        """Every teacher's compositions, in order of id."""
        held: dict[str, list[Composition]] = {teacher.id: [] for teacher in self.teachers}
        for composition, teacher in sorted(assignment.items()):
            held[teacher].append(self.composition[composition])
        return held

    def load(self, compositions: Iterable[Composition]) -> int:
        return sum(self.credits[composition.id] for composition in compositions)

"""What the last three semesters entitle each teacher to: priorities, disputes and releases."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from solver.assignment.problem import WEIGHTS, Assignment, Problem, Teacher

NOT_TAUGHT = 4


class Rank(NamedTuple):
    """Greater wins, field by field."""

    courses: int
    students: int
    semesters_ago: int
    """Since they last taught the course; NOT_TAUGHT if it was not in the last three."""


@dataclass(frozen=True)
class Contender:
    teacher: str
    weight: int
    rank: Rank
    place: int
    """1 for the first-ranked. Equal teachers share a place."""
    entitled: bool
    """Nobody outranks them while wishing at least as strongly."""


@dataclass(frozen=True)
class Standing:
    priorities: Mapping[str, tuple[str, ...]]
    """Composition to its holders: more than one if it was shared last semester."""
    disputes: Mapping[str, tuple[Contender, ...]]
    """Composition to its contenders, first-ranked first."""

    def has_priority(self, teacher: str, composition: str) -> bool:
        return teacher in self.priorities.get(composition, ())

    def contender(self, teacher: str | None, composition: str) -> Contender | None:
        return next((item for item in self.disputes.get(composition, ()) if item.teacher == teacher), None)


def standing(problem: Problem) -> Standing:
    wishers: dict[str, list[Teacher]] = defaultdict(list)
    for teacher in sorted(problem.teachers, key=lambda teacher: teacher.id):
        for composition in problem.wishes[teacher.id]:
            wishers[composition].append(teacher)
    priorities, disputes = {}, {}
    for composition, teachers in sorted(wishers.items()):
        holders = tuple(teacher.id for teacher in teachers if streak(teacher, composition) in (1, 2))
        if holders and problem.rules.priorities:
            priorities[composition] = holders
        elif len(teachers) > 1 and problem.rules.disputes:
            disputes[composition] = _contenders(
                teachers, composition, problem.composition[composition].course
            )
    return Standing(priorities, disputes)


def streak(teacher: Teacher, composition: str) -> int:
    """For how many semesters in a row, up to the last, the teacher has had the composition."""
    return next((index for index, taught in enumerate(teacher.history) if composition not in taught), 3)


def released_now(problem: Problem) -> list[tuple[str, str]]:
    """Compositions on offer that one teacher has had three times running, each with that teacher."""
    return sorted(
        (composition, teacher.id)
        for teacher in problem.teachers
        for composition in teacher.history[0]
        if composition in problem.composition and streak(teacher, composition) == 3
    )


def released_next(problem: Problem, assignment: Assignment) -> list[tuple[str, str]]:
    return sorted(pair for pair in assignment.items() if streak(problem.teacher[pair[1]], pair[0]) >= 2)


def reduction_ranking(problem: Problem) -> list[Teacher]:
    """Who has earned a reduced load, most deserving first."""
    return sorted(
        (teacher for teacher in problem.teachers if not teacher.last_term.reduced),
        key=lambda t: (-t.last_term.credits, -t.last_term.courses, -t.last_term.students, t.name),
    )


def _rank(teacher: Teacher, course: str) -> Rank:
    taught = (
        ago
        for ago, semester in enumerate(teacher.history, 1)
        if any(composition.startswith(course + "_") for composition in semester)
    )
    return Rank(teacher.last_term.courses, teacher.last_term.students, next(taught, NOT_TAUGHT))


def _contenders(teachers: list[Teacher], composition: str, course: str) -> tuple[Contender, ...]:
    entries = [(_rank(teacher, course), teacher.preferences[composition], teacher.id) for teacher in teachers]
    entries.sort(key=lambda entry: entry[:2], reverse=True)
    best_from = {
        least: max((r for r, weight, _ in entries if weight >= least), default=None) for least in WEIGHTS
    }
    places, ahead = {}, 0
    for rank, count in Counter(rank for rank, _, _ in entries).items():
        places[rank] = ahead + 1
        ahead += count
    return tuple(
        Contender(teacher, weight, rank, places[rank], rank == best_from[weight])
        for rank, weight, teacher in entries
    )

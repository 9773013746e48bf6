"""Everything that a page or a file says of one assignment."""

from dataclasses import dataclass
from functools import cached_property

from solver.assignment.checks import oddities
from solver.assignment.problem import Assignment, Composition, Problem, Teacher
from solver.assignment.reasons import Reasons
from solver.assignment.score import Evaluation, Violation, evaluate
from solver.assignment.standing import released_next, released_now
from solver.assignment.statistics import Statistics, statistics
from solver.notice import Notice


@dataclass(frozen=True)
class Line:
    composition: Composition
    teacher: Teacher | None
    credits: int
    weight: int | None
    reason: Notice


@dataclass(frozen=True)
class Wish:
    composition: Composition
    weight: int
    met: bool
    reason: Notice


@dataclass(frozen=True)
class Report:
    problem: Problem
    assignment: Assignment
    reading_warnings: tuple[Notice, ...] = ()

    @cached_property
    def evaluation(self) -> Evaluation:
        return evaluate(self.problem, self.assignment)

    @cached_property
    def reasons(self) -> Reasons:
        return Reasons(self.problem, self.assignment, self.evaluation)

    @cached_property
    def statistics(self) -> Statistics:
        return statistics(self.problem, self.assignment, self.evaluation)

    @cached_property
    def lines(self) -> dict[str, Line]:
        """By composition id, in the offering's order."""
        return {item.id: self._line(item) for item in self.problem.compositions}

    @cached_property
    def given_up(self) -> list[tuple[Violation, Notice | None]]:
        """Each violation, with its cause where one can be named."""
        return [(violation, self.reasons.cause(violation)) for violation in self.evaluation.violations]

    @cached_property
    def warnings(self) -> dict[str, list[Notice]]:
        """Grouped by cause."""
        groups: dict[str, list[Notice]] = {}
        for warning in (*self.reading_warnings, *oddities(self.problem)):
            groups.setdefault(warning.code, []).append(warning)
        return groups

    @property
    def released_now(self) -> list[tuple[str, str]]:
        return released_now(self.problem)

    @property
    def released_next(self) -> list[tuple[str, str]]:
        return released_next(self.problem, self.assignment)

    @property
    def open(self) -> list[str]:
        return sorted(self.problem.composition.keys() - self.evaluation.standing.priorities.keys())

    def held(self, teacher: Teacher) -> list[Line]:
        return [self.lines[item.id] for item in self.reasons.held[teacher.id]]

    def load(self, teacher: Teacher) -> int:
        return self.problem.load(self.reasons.held[teacher.id])

    @property
    def heaviest_load(self) -> int:
        return max(map(self.load, self.problem.teachers), default=0)

    def wishes(self, teacher: Teacher) -> list[Wish]:
        """Strongest first."""
        found = []
        for composition, weight in sorted(
            self.problem.wishes[teacher.id].items(), key=lambda w: (-w[1], w[0])
        ):
            met = self.assignment.get(composition) == teacher.id
            reason = self.reasons.why(composition) if met else self.reasons.why_unmet(teacher, composition)
            found.append(Wish(self.problem.composition[composition], weight, met, reason))
        return found

    def _line(self, item: Composition) -> Line:
        holder = self.assignment.get(item.id)
        teacher = None if holder is None else self.problem.teacher[holder]
        weight = None if holder is None else self.problem.wishes[holder].get(item.id)
        return Line(item, teacher, self.problem.credits[item.id], weight, self.reasons.why(item.id))

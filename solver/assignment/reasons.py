"""Why an assignment is as it is, read off the assignment itself, with no search."""

from dataclasses import dataclass
from functools import cached_property

from solver.assignment import clashes
from solver.assignment.problem import Assignment, Composition, Problem, Teacher
from solver.assignment.score import Evaluation, Violation
from solver.assignment.standing import NOT_TAUGHT, Contender, streak
from solver.notice import Notice, notice

_MOST_CHECKED_PAIRS = 200_000


@dataclass(frozen=True)
class Candidate:
    """Somebody else for a composition, with the rest of the assignment left as it is."""

    teacher: Teacher
    weight: int | None
    credits: int
    obstacles: tuple[Notice, ...]
    """The rules that are never broken and would be."""
    drawbacks: tuple[Notice, ...]
    """The goals that would suffer."""


class Reasons:
    def __init__(self, problem: Problem, assignment: Assignment, evaluation: Evaluation) -> None:
        self.problem, self.assignment, self.evaluation = problem, assignment, evaluation
        self.standing = evaluation.standing
        self.held = problem.held(assignment)

    def why(self, composition: str) -> Notice:
        """Why the composition is with its teacher."""
        if composition not in self.assignment:
            return notice("why_unassigned")
        teacher = self.problem.teacher[self.assignment[composition]]
        weight = self.problem.wishes[teacher.id].get(composition)
        if self.problem.pins.get(composition) == teacher.id:
            return notice("why_pinned")
        if self.standing.has_priority(teacher.id, composition):
            return notice("why_priority", semester=streak(teacher, composition) + 1)
        if winner := self.standing.contender(teacher.id, composition):
            rivals = [rival for rival in self.standing.disputes[composition] if rival is not winner]
            code = "why_dispute" if winner.entitled else "why_wished_outranked"
            return notice(code, weight=weight, rivals=[self._against(winner, rival) for rival in rivals[:10]])
        return notice("why_wished", weight=weight) if weight else notice("why_needed")

    def why_unmet(self, teacher: Teacher, composition: str) -> Notice:
        """What stands in the way of a wish today. `why_not` says what granting it would take."""
        item = self.problem.composition[composition]
        if forbidden := clashes.prohibitions(self.problem, teacher, item):
            return forbidden[0]
        holder = self.assignment.get(composition)
        if holder and self.problem.pins.get(composition) == holder:
            return notice("pinned_to", composition=composition, teacher=self.problem.teacher[holder].name)
        if holder and self.standing.has_priority(holder, composition):
            return notice("priority_of", composition=composition, teacher=self.problem.teacher[holder].name)
        winner, loser = (self.standing.contender(who, composition) for who in (holder, teacher.id))
        if winner and loser and winner.rank > loser.rank:
            name = self.problem.teacher[winner.teacher].name
            return notice("outranked_by", teacher=name, comparison=self._against(winner, loser))
        # A clash with something that they wished for is a truer cause than one with a filler.
        weights = self.problem.wishes[teacher.id]
        for other in sorted(self.held[teacher.id], key=lambda other: -weights.get(other.id, 0)):
            if clash := clashes.conflict(self.problem.rules, item, other):
                return clash
        obstacles, drawbacks = self._in_the_way(teacher, item)
        return next(iter(obstacles + drawbacks), notice("serves_other_goals"))

    def cause(self, violation: Violation) -> Notice | None:
        """Why a goal was given up."""
        if violation.rule in ("priorities_broken", "disputes_lost") and violation.teacher:
            teacher, composition = self.problem.teacher[violation.teacher], violation.compositions[0]
            item = self.problem.composition[composition]
            for other in self.held[teacher.id] if violation.rule == "priorities_broken" else ():
                clash = clashes.conflict(self.problem.rules, item, other)
                if clash and self.standing.has_priority(teacher.id, other.id):
                    return notice("priorities_clash", teacher=teacher.name, cause=clash)
            cause = self.why_unmet(teacher, composition)
            # A clash names two compositions, and not whose they would be.
            return (
                notice("teacher_clash", teacher=teacher.name, cause=cause)
                if "second" in cause.values
                else cause
            )
        if violation.rule == "shift_violations":
            return self.why(violation.compositions[0])
        if violation.rule == "labour_violations" and all(
            c in self.problem.pins for c in violation.compositions
        ):
            return notice("both_pinned")
        if violation.rule == "unassigned" and self._can_afford_census:
            return self._census(violation.compositions[0])
        return None

    def capacity(self) -> list[Notice]:
        """Credits needed against credits available, where that accounts for what was given up."""
        problem, score = self.problem, self.evaluation.score
        offered, found = sum(problem.credits.values()), []
        available, owed = (sum(map(limit, problem.teachers)) for limit in (problem.maximum, problem.minimum))
        if score.unassigned:
            code = "too_few_teachers" if offered > available else "credits_would_suffice"
            found.append(notice(code, needed=offered, available=available))
        if score.credit_shortfall and offered < owed:
            found.append(notice("too_few_classes", offered=offered, needed=owed))
        return found

    def candidates(self, composition: str) -> list[Candidate]:
        """Every other teacher, best first."""
        problem, item = self.problem, self.problem.composition[composition]
        found = []
        for teacher in problem.teachers:
            if teacher.id != self.assignment.get(composition):
                obstacles, drawbacks = self._in_the_way(teacher, item)
                weight, load = (
                    problem.wishes[teacher.id].get(composition),
                    problem.load(self.held[teacher.id]),
                )
                found.append(Candidate(teacher, weight, load, tuple(obstacles), tuple(drawbacks)))

        def merit(candidate: Candidate) -> tuple[int | str, ...]:
            teacher = candidate.teacher
            contender = self.standing.contender(teacher.id, composition)
            wrong_shift = clashes.wrong_shift(problem.rules, teacher, item) is not None
            return (
                len(candidate.obstacles),
                -min(problem.credits[composition], max(0, problem.minimum(teacher) - candidate.credits)),
                len(candidate.drawbacks) - wrong_shift,
                not self.standing.has_priority(teacher.id, composition),
                wrong_shift,
                not (contender and contender.entitled),
                -(candidate.weight or 0),
                candidate.credits,
                teacher.name,
            )

        return sorted(found, key=merit)

    def _in_the_way(self, teacher: Teacher, item: Composition) -> tuple[list[Notice], list[Notice]]:
        problem, held = self.problem, self.held[teacher.id]
        obstacles = clashes.prohibitions(problem, teacher, item)
        obstacles += filter(None, (clashes.overlap(item, other) for other in held))
        obstacles += (
            notice("would_be", cause=cause) for cause in clashes.excesses(problem, teacher, [*held, item])
        )
        drawbacks = [clashes.labour_clash(problem.rules, item, other) for other in held]
        return obstacles, list(filter(None, [*drawbacks, clashes.wrong_shift(problem.rules, teacher, item)]))

    @cached_property
    def _can_afford_census(self) -> bool:
        return self.evaluation.score.unassigned * len(self.problem.teachers) <= _MOST_CHECKED_PAIRS

    def _census(self, composition: str) -> Notice:
        counts = {"barred": 0, "busy": 0, "full": 0, "free": 0}
        for teacher in self.problem.teachers:
            obstacles, _ = self._in_the_way(teacher, self.problem.composition[composition])
            code = obstacles[0].code if obstacles else None
            counts[{None: "free", "overlap": "busy", "would_be": "full"}.get(code, "barred")] += 1
        return notice("nobody_free", **counts)

    def _against(self, winner: Contender, rival: Contender) -> Notice:
        name = self.problem.teacher[rival.teacher].name
        for criterion, own, theirs in zip(winner.rank._fields, winner.rank, rival.rank, strict=True):
            if own != theirs:
                if own < theirs and rival.weight < winner.weight:
                    return notice("against_weight", rival=name, own=winner.weight, theirs=rival.weight)
                code = f"against_{criterion}" if own > theirs else "against_higher_rank"
                spell = _semesters_ago if criterion == "semesters_ago" else int
                return notice(code, rival=name, own=spell(own), theirs=spell(theirs))
        return notice("against_equal", rival=name, own=winner.weight, theirs=rival.weight)


def _semesters_ago(count: int) -> Notice:
    return notice("not_taught") if count == NOT_TAUGHT else notice("semesters_ago", count=count)

"""What is wrong or odd about a problem before any search."""

from collections import Counter
from itertools import combinations

from solver import limits
from solver.assignment import clashes
from solver.assignment.problem import Problem
from solver.assignment.score import hard_violations
from solver.notice import InputError, LimitError, Notice, notice


class PinError(InputError):
    """Pins that contradict a rule that is never broken."""


def check_size(problem: Problem) -> None:
    for code, size, limit in (
        ("too_many_teachers", len(problem.teachers), limits.TEACHERS),
        ("too_many_compositions", len(problem.compositions), limits.COMPOSITIONS),
        ("too_many_wishes", sum(len(teacher.preferences) for teacher in problem.teachers), limits.WISHES),
    ):
        if size > limit:
            raise LimitError(notice(code, limit=limit))


def check(problem: Problem) -> None:
    """Raise InputError unless the problem can be solved."""
    check_size(problem)
    errors = [
        notice(code, id=repeated)
        for code, items in (
            ("teacher_repeated", problem.teachers),
            ("composition_repeated", problem.compositions),
        )
        for repeated, count in Counter(item.id for item in items).items()
        if count > 1
    ]
    for composition, teacher in problem.pins.items():
        if composition not in problem.composition:
            errors.append(notice("unknown_composition", value=composition))
        if teacher not in problem.teacher:
            errors.append(notice("unknown_teacher", value=teacher))
    if errors:
        raise InputError(errors)
    if clashing := pin_clashes(problem):
        raise PinError(clashing)


def pin_clashes(problem: Problem) -> list[Notice]:
    return [
        notice(
            "pins_clash",
            pins=list(found.compositions),
            teacher=problem.teacher[teacher].name,
            cause=found.notice,
        )
        for teacher, held in problem.held(problem.pins).items()
        for found in hard_violations(problem, problem.teacher[teacher], held)
    ]


def oddities(problem: Problem) -> list[Notice]:
    """Warnings about what no assignment can mend."""
    found = []
    for composition in problem.compositions:
        if clash := clashes.labour_clash(problem.rules, composition, composition):
            found.append(notice("breaks_labour_alone", composition=composition.id, cause=clash))
        if any(a.day == b.day and b.start < a.end for a, b in combinations(sorted(composition.meetings), 2)):
            found.append(notice("overlaps_itself", composition=composition.id))
    for teacher in problem.teachers:
        least, most = problem.minimum(teacher), problem.maximum(teacher)
        if least > most:
            found.append(notice("minimum_above_maximum", teacher=teacher.name, minimum=least, maximum=most))
    return found

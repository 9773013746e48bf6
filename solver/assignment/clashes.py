"""The rules on times and permissions, stated plainly. Each check returns the facts of a breach, or None."""

from collections.abc import Iterable

from solver.assignment.problem import Composition, Meeting, Problem, Rules, Teacher
from solver.notice import Notice, notice


def _first_overlap(first: Iterable[Meeting], second: tuple[Meeting, ...]) -> Meeting | None:
    for one in first:
        for other in second:
            if one.day == other.day and one.start < other.end and other.start < one.end:
                return Meeting(one.day, max(one.start, other.start), min(one.end, other.end))
    return None


def overlap(first: Composition, second: Composition) -> Notice | None:
    shared = _first_overlap(first.meetings, second.meetings)
    if shared is None:
        return None
    return notice("overlap", first=first.id, second=second.id, weekday=shared.day, time=shared.start)


def labour_clash(rules: Rules, first: Composition, second: Composition) -> Notice | None:
    if not rules.labour:
        return None
    for one, other in ((first, second), (second, first)):
        for earlier in one.meetings:
            for later in other.meetings:
                if (
                    earlier.day == later.day
                    and earlier.start < rules.morning_before
                    and later.start >= rules.night_from
                ):
                    code, time = "morning_and_night", earlier.start
                elif (
                    later.day == earlier.day % 7 + 1
                    and earlier.end >= rules.late_from
                    and later.start < rules.early_before
                ):
                    code, time = "short_rest", earlier.end
                else:
                    continue
                return notice(
                    code,
                    first=one.id,
                    second=other.id,
                    weekday=earlier.day,
                    time=time,
                    later_time=later.start,
                )
    return None


def conflict(rules: Rules, first: Composition, second: Composition) -> Notice | None:
    """Why one teacher should not have both."""
    return overlap(first, second) or labour_clash(rules, first, second)


def wrong_shift(rules: Rules, teacher: Teacher, composition: Composition) -> Notice | None:
    if not rules.shifts:
        return None
    if teacher.shift == "D" and any(meeting.start >= rules.night_from for meeting in composition.meetings):
        return notice("night_for_day_teacher", teacher=teacher.name, composition=composition.id)
    if teacher.shift == "N" and any(meeting.start < rules.morning_before for meeting in composition.meetings):
        return notice("morning_for_night_teacher", teacher=teacher.name, composition=composition.id)
    return None


def prohibitions(problem: Problem, teacher: Teacher, composition: Composition) -> list[Notice]:
    """What forbids this pair, whatever else the teacher has. Pins and credits are checked apart."""
    subjects = {"teacher": teacher.name, "composition": composition.id}
    found = []
    if teacher.on_leave:
        found.append(notice("on_leave", **subjects))
    if teacher.id in problem.bans.get(composition.id, ()):
        found.append(notice("banned", **subjects))
    if teacher.qualified is not None and composition.course not in teacher.qualified:
        found.append(notice("not_qualified", **subjects))
    if busy := _first_overlap(composition.meetings, teacher.unavailable):
        found.append(notice("unavailable", **subjects, weekday=busy.day, time=busy.start))
    return found


def excesses(problem: Problem, teacher: Teacher, held: list[Composition]) -> list[Notice]:
    """The ceilings that these compositions, together, would pass."""
    found = []
    load, courses = problem.load(held), len({composition.course for composition in held})
    if load > problem.maximum(teacher) and not teacher.on_leave:
        found.append(
            notice("max_credits", teacher=teacher.name, credits=load, limit=problem.maximum(teacher))
        )
    if problem.rules.max_courses is not None and courses > problem.rules.max_courses:
        found.append(
            notice("max_courses", teacher=teacher.name, courses=courses, limit=problem.rules.max_courses)
        )
    return found

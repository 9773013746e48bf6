"""Quick proofs that no timetable exists: more lessons than places for them."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

from solver.notice import Notice, notice
from solver.timetable.domains import Domains
from solver.timetable.problem import Course, Problem
from solver.timetable.solution import Slot

_MOST_TOLD = 20


def shortages(problem: Problem, domains: Domains) -> list[Notice]:
    """Each notice is, by itself, a reason why there is no timetable."""
    unserved = list(_unserved_courses(problem, domains))
    found = unserved or [
        *(list(_overloaded_teachers(problem, domains)) or _cramped_courses(problem, domains)),
        *_overloaded_groups(problem, domains),
        *_overloaded_rooms(problem, domains),
    ]
    return found[:_MOST_TOLD]


def _demand(courses: Iterable[Course], domains: Domains) -> tuple[int, set[Slot]]:
    lessons, slots = 0, set()
    for course in courses:
        lessons += course.lessons
        slots.update(domains.slots[course.name])
    return lessons, slots


def _unserved_courses(problem: Problem, domains: Domains) -> Iterator[Notice]:
    for name in problem.course:
        if not domains.teachers[name]:
            yield notice("tt_no_teacher_fits", course=name)
        if problem.rooms and not domains.rooms[name]:
            yield notice("tt_no_room_fits", course=name)


def _cramped_courses(problem: Problem, domains: Domains) -> Iterator[Notice]:
    for course in problem.courses:
        slots, pieces = domains.slots[course.name], problem.pieces(course)
        days = len({day for day, _ in slots})
        if course.lessons > len(slots):
            yield notice("tt_course_short", course=course.name, lessons=course.lessons, periods=len(slots))
        elif max(pieces) > 1 and len(pieces) > days:
            yield notice("tt_blocks_short", course=course.name, blocks=len(pieces), days=days)


def _overloaded_teachers(problem: Problem, domains: Domains) -> Iterator[Notice]:
    bound_to: dict[str, list[Course]] = defaultdict(list)
    for course in problem.courses:
        if len(domains.teachers[course.name]) == 1:
            bound_to[domains.teachers[course.name][0]].append(course)
    for teacher, courses in bound_to.items():
        lessons, slots = _demand(courses, domains)
        # Where the teacher's own week is long enough, a lone course is short for reasons of its own.
        if lessons > len(slots) and (len(courses) > 1 or lessons > len(domains.teacher_slots[teacher])):
            yield notice("tt_teacher_short", teacher=teacher, lessons=lessons, periods=len(slots))


def _overloaded_groups(problem: Problem, domains: Domains) -> Iterator[Notice]:
    for group, courses in problem.courses_of_group.items():
        lessons, slots = _demand(courses, domains)
        if lessons > len(slots) and len(courses) > 1:
            yield notice("tt_group_short", group=group, lessons=lessons, periods=len(slots))


def _overloaded_rooms(problem: Problem, domains: Domains) -> Iterator[Notice]:
    for pool, courses in domains.room_pools():
        lessons, slots = _demand((problem.course[name] for name in courses), domains)
        open_rooms = Counter(slot for room in pool for slot in domains.room_slots[room])
        places = sum(open_rooms[slot] for slot in slots)
        if lessons > places and len(courses) > 1:
            code = "tt_all_rooms_short" if len(pool) == len(problem.rooms) else "tt_rooms_short"
            yield notice(code, rooms=sorted(pool), lessons=lessons, places=places)
            return

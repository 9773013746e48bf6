"""Quick guesses at teachers and rooms. The scorer or CP-SAT has the last word on them."""

from collections import Counter
from collections.abc import Callable, Iterable
from functools import partial

from solver.timetable.domains import Domains
from solver.timetable.pieces import lessons_of, pieces_of
from solver.timetable.problem import Course, Problem
from solver.timetable.solution import Lesson, Slot


def even_teachers(problem: Problem, domains: Domains) -> dict[str, str]:
    """Each course to the candidate with the most free periods left, the least flexible course first."""
    left = Counter({teacher: len(slots) for teacher, slots in domains.teacher_slots.items()})
    chosen = {}
    for course in sorted(problem.courses, key=lambda course: len(domains.teachers[course.name])):
        chosen[course.name] = max(domains.teachers[course.name], key=left.__getitem__)
        left[chosen[course.name]] -= course.lessons
    return chosen


def _misfit(problem: Problem, course: Course, name: str) -> tuple[bool, bool, int]:
    room = problem.room[name]
    spare = 0 if room.seats is None else room.seats - course.students
    return spare < 0, (room.kind == "laboratory") != (course.kind == "practical"), abs(spare)


def best_fit_rooms(
    problem: Problem, domains: Domains, lessons: Iterable[Lesson], tick: Callable[[], None]
) -> list[Lesson]:
    """Each timed lesson in the smallest free room that seats it. One that finds none is left out."""
    locked = {(lock.course, lock.slot): lock.room for lock in problem.locks if lock.room}
    reserved = {(room, slot): course for (course, slot), room in locked.items()}
    taken: set[tuple[str, Slot]] = set()
    housed = []
    courses = zip(problem.courses, pieces_of(problem, lessons), strict=True)
    for course, (teacher, pieces) in sorted(
        courses, key=lambda pair: (len(domains.rooms[pair[0].name]), -pair[0].students)
    ):
        tick()
        rooms = sorted(domains.rooms[course.name], key=partial(_misfit, problem, course))
        for piece in pieces:
            slots = [(piece.day, piece.period + step) for step in range(piece.length)]
            wanted = [locked[course.name, slot] for slot in (*slots, None) if (course.name, slot) in locked]
            for room in (*wanted, *rooms):
                cells = [(room, slot) for slot in slots]
                if (
                    taken.isdisjoint(cells)
                    and domains.room_slots[room].issuperset(slots)
                    and all(reserved.get(cell, course.name) == course.name for cell in cells)
                ):
                    taken.update(cells)
                    housed += lessons_of(course.name, teacher, piece._replace(room=room))
                    break
    return housed

"""Small problems and timetables, made by hand or at random."""

import random

from solver.timetable import RULES, Course, Group, Lesson, Lock, Period, Problem, Room, Setting, Teacher, Week
from solver.timetable.presets import plain_week

TWO_SHIFTS = Week(("Monday", "Tuesday"), (Period(shift="am"),) * 2 + (Period(shift="pm"),) * 2)


def problem_of(*courses, rules=(), week=None, teachers=(), groups=(), rooms=(), locks=()):
    """Teachers and groups that the courses name need not be listed."""
    staff = {name: Teacher(name) for course in courses for name in course.teachers}
    classes = {name: Group(name) for course in courses for name in course.groups}
    return Problem(
        week or plain_week(2, 4),
        courses,
        tuple((staff | {teacher.name: teacher for teacher in teachers}).values()),
        tuple((classes | {group.name: group for group in groups}).values()),
        tuple(rooms),
        tuple(rules),
        tuple(locks),
    )


def random_setting(draw, name, weight):
    parameters = RULES[name].parameters
    return Setting(
        name,
        weight,
        draw.choice([None, 0, 1]) if "minimum" in parameters else None,
        draw.choice([None, 1, 2]) if "maximum" in parameters else None,
    )


def random_problem(draw: random.Random, rules=()):
    """A problem that gives every rule something to judge, with room for a timetable with no clash."""
    periods, noon = draw.randint(4, 5), draw.randint(2, 5)
    week = Week(
        plain_week(3, 1).days, tuple(Period(shift="am" if each < noon else "pm") for each in range(periods))
    )

    def some(things, most):
        return tuple(draw.sample(list(things), draw.randint(0, min(most, len(things)))))

    def slots(most=3):
        return frozenset(some(week.slots, most))

    def limit():
        return draw.choice([None, 1, 2, 3])

    teachers = [
        Teacher(name, slots(), slots(9), draw.random() < 0.5, some("xy", 2), limit(), limit(), limit())
        for name in ("Ana", "Bia", "Caio")
    ]
    names = [teacher.name for teacher in teachers]
    groups = [Group(name, slots(), draw.choice([None, None, *week.shifts])) for name in ("G1", "G2")]
    rooms = [
        Room(name, draw.choice([None, 10, 12]), draw.choice(["classroom", "laboratory"]), slots())
        for name in ("R1", "R2", "R3")[: draw.choice([0, 2, 3, 3])]
    ]
    courses, locks = [], []
    for name in ("A", "B", "C", "D")[: draw.randint(2, 4)]:
        blocks = draw.choice([(1,), (2,), (1, 1), (2, 1), (3,)])
        course = Course(
            name,
            sum(blocks),
            some(names, 2),
            some(["G1", "G2"], 2),
            draw.randint(9, 13),
            draw.randint(0, 3),
            draw.choice([(), blocks]),
            draw.choice([None, "theory", "practical", "mixed"]),
            draw.choice([None, "x", "y"]),
            some([room.name for room in rooms], 2),
            tuple((teacher, draw.randint(1, 5)) for teacher in some(names, 3)),
            slots(),
        )
        courses.append(course)
        room = draw.choice([None, *(room.name for room in rooms)])
        if draw.random() < 0.3:
            locks.append(Lock(name, draw.choice(week.slots), room, draw.choice([None, *course.teachers])))
        if room and draw.random() < 0.3:
            locks.append(Lock(name, room=room))
    return Problem(week, *map(tuple, (courses, teachers, groups, rooms, rules, locks)))


def random_timetable(draw, problem):
    """Every lesson placed with no clash and no heed to the rules, often next to the one before."""
    lessons, busy = [], set()
    for course in problem.courses:
        teacher, slot, room = draw.choice(problem.candidates(course)), (0, 0), None
        holders = (teacher, *course.groups)
        for _ in range(course.lessons):
            free = [
                (each, place)
                for each in problem.week.slots
                for place in problem.room or [None]
                if busy.isdisjoint((holder, each) for holder in (*holders, place) if holder)
            ]
            following = ((slot[0], slot[1] + 1), room)
            slot, room = following if following in free and draw.random() < 0.6 else draw.choice(free)
            busy.update((holder, slot) for holder in (*holders, room) if holder)
            lessons.append(Lesson(course.name, teacher, room, *slot))
    return lessons

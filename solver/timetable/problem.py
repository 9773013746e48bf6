"""What is to be timetabled. Days and periods are counted from 0; everything else goes by name."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from typing import Literal

from solver.notice import Notice, notice
from solver.timetable.solution import Lesson, Slot
from solver.wording import WEEKDAYS

RoomKind = Literal["classroom", "laboratory"]
CourseKind = Literal["theory", "practical", "mixed"]
BEST_LIKING = 5


@dataclass(frozen=True)
class Period:
    """`start` and `end` are clock times such as "08:00". No block runs from one shift into another."""

    start: str | None = None
    end: str | None = None
    shift: str = ""


@dataclass(frozen=True)
class Week:
    """Days named in English are shown in the reader's language, and any other name as it is."""

    days: tuple[str, ...]
    periods: tuple[Period, ...]

    @cached_property
    def slots(self) -> tuple[Slot, ...]:
        return tuple(product(range(len(self.days)), range(len(self.periods))))

    @cached_property
    def shifts(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(period.shift for period in self.periods))

    @cached_property
    def period_labels(self) -> tuple[str, ...]:
        """Each period's clock times or, where it has none, its number from 1."""
        return tuple(
            f"{period.start}–{period.end}" if period.start else str(number)
            for number, period in enumerate(self.periods, 1)
        )

    def day_labels(self, translate: Callable[[str], str] = str) -> tuple[str, ...]:
        return tuple(translate(day) if day in WEEKDAYS else day for day in self.days)

    def spoken_day(self, day: int) -> Notice | str:
        """A day as a value of a notice."""
        name = self.days[day]
        return notice("tt_weekday", weekday=WEEKDAYS.index(name) + 1) if name in WEEKDAYS else name

    def fits(self, first: int, length: int) -> bool:
        """Whether a block can start at this period."""
        run = self.periods[first : first + length]
        return len(run) == length and all(period.shift == run[0].shift for period in run)


@dataclass(frozen=True)
class Teacher:
    """A teacher with no `preferred` periods has stated no preference."""

    name: str
    unavailable: frozenset[Slot] = frozenset()
    preferred: frozenset[Slot] = frozenset()
    part_time: bool = False
    academies: tuple[str, ...] = ()
    max_lessons: int | None = None
    max_daily_lessons: int | None = None
    max_days: int | None = None


@dataclass(frozen=True)
class Group:
    """Students who take the same courses: a class, a year or a curriculum."""

    name: str
    unavailable: frozenset[Slot] = frozenset()
    shift: str | None = None


@dataclass(frozen=True)
class Room:
    name: str
    seats: int | None = None
    kind: RoomKind = "classroom"
    unavailable: frozenset[Slot] = frozenset()


@dataclass(frozen=True)
class Course:
    """`teachers` are the candidates and `rooms` the rooms it may use; none means any.

    `likings` pairs a teacher with a mark from 1 to 5. A teacher who gave none counts as 5.
    """

    name: str
    lessons: int
    teachers: tuple[str, ...] = ()
    groups: tuple[str, ...] = ()
    students: int = 0
    min_days: int = 0
    blocks: tuple[int, ...] = ()
    kind: CourseKind | None = None
    academy: str | None = None
    rooms: tuple[str, ...] = ()
    likings: tuple[tuple[str, int], ...] = ()
    unavailable: frozenset[Slot] = frozenset()


@dataclass(frozen=True)
class Lock:
    """One lesson of a course, held to any of a period, a room and a teacher."""

    course: str
    slot: Slot | None = None
    room: str | None = None
    teacher: str | None = None


@dataclass(frozen=True)
class Setting:
    """A rule in force: hard where `weight` is None. Only some rules take a minimum or a maximum."""

    rule: str
    weight: int | None = None
    minimum: int | None = None
    maximum: int | None = None

    @property
    def hard(self) -> bool:
        return self.weight is None


@dataclass(frozen=True)
class Problem:
    """`rules` alone decide the cost. `preset` chooses the genetic parameters and the fitness scale."""

    week: Week
    courses: tuple[Course, ...]
    teachers: tuple[Teacher, ...]
    groups: tuple[Group, ...] = ()
    rooms: tuple[Room, ...] = ()
    rules: tuple[Setting, ...] = ()
    locks: tuple[Lock, ...] = ()
    preset: str = "school"
    name: str = ""

    @cached_property
    def course(self) -> Mapping[str, Course]:
        return {course.name: course for course in self.courses}

    @cached_property
    def teacher(self) -> Mapping[str, Teacher]:
        return {teacher.name: teacher for teacher in self.teachers}

    @cached_property
    def group(self) -> Mapping[str, Group]:
        return {group.name: group for group in self.groups}

    @cached_property
    def room(self) -> Mapping[str, Room]:
        return {room.name: room for room in self.rooms}

    @cached_property
    def courses_of_group(self) -> Mapping[str, list[Course]]:
        courses: dict[str, list[Course]] = {group.name: [] for group in self.groups}
        for course in self.courses:
            for group in course.groups:
                courses[group].append(course)
        return courses

    def candidates(self, course: Course) -> tuple[str, ...]:
        return course.teachers or tuple(self.teacher)

    def setting(self, rule: str) -> Setting | None:
        return next((setting for setting in self.rules if setting.rule == rule), None)

    def blocks(self, course: Course) -> tuple[int, ...]:
        """The blocks in force for a course: its own, or else as long as the rule's maximum allows."""
        setting = self.setting("blocks")
        if setting is None:
            return ()
        if course.blocks or not setting.maximum:
            return course.blocks
        whole, rest = divmod(course.lessons, setting.maximum)
        return (setting.maximum,) * whole + ((rest,) if rest else ())

    def pieces(self, course: Course) -> tuple[int, ...]:
        """The lengths of the runs of lessons that can never be taken apart."""
        setting = self.setting("blocks")
        return (self.blocks(course) if setting and setting.hard else ()) or (1,) * course.lessons


def with_locks(problem: Problem, lessons: Iterable[Lesson], *, replace_all: bool = False) -> Problem:
    """The problem with these lessons held to their period, room and teacher.

    Its other locks stay, unless `replace_all` is set.
    """
    added = {
        (lesson.course, lesson.slot): Lock(lesson.course, lesson.slot, lesson.room, lesson.teacher)
        for lesson in lessons
    }
    kept = [] if replace_all else [lock for lock in problem.locks if (lock.course, lock.slot) not in added]
    # A lesson now locked in a room is the one that a lock on that room alone asked for.
    for lock in added.values():
        if lock not in problem.locks and Lock(lock.course, room=lock.room) in kept:
            kept.remove(Lock(lock.course, room=lock.room))
    rules = problem.rules if problem.setting("locks") else (*problem.rules, Setting("locks"))
    return replace(problem, locks=(*kept, *added.values()), rules=rules)

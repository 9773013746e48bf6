"""The project's own JSON: its shape, and the way from it to a problem and back."""

from dataclasses import asdict
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    StringConstraints,
    model_validator,
)

from solver import limits
from solver.assignment.problem import Composition, LastTerm, Meeting, Problem, Rules, Teacher
from solver.formats.text import tidy
from solver.formats.values import clock, parse_time
from solver.notice import InputError, notice

_CLOCK_RULES = ("morning_before", "night_from", "late_from", "early_before")
_DEFAULT = Rules()


def minutes(text: str) -> int:
    value = parse_time(text)
    if value is None:
        raise InputError(notice("clock_unreadable", value=text))
    return value


def check_order(start: str, end: str) -> None:
    if minutes(end) <= minutes(start):
        raise InputError(notice("end_before_start", value=f"{start} - {end}"))


Text = Annotated[
    str,
    StringConstraints(strip_whitespace=True, min_length=1, max_length=limits.CELL_CHARACTERS),
    AfterValidator(tidy),
]
Clock = Annotated[str, Field(examples=["08:00"]), AfterValidator(lambda text: clock(minutes(text)))]
Credits = Annotated[int, Field(strict=True, ge=0, le=100_000)]
Count = Annotated[int, Field(strict=True, ge=0, le=10**9)]
Day = Annotated[int, Field(strict=True, ge=1, le=7, description="1 is Monday")]
Shift = Annotated[Literal["D", "N"] | None, BeforeValidator(lambda value: None if value == "" else value)]
Seconds = Annotated[float, Field(strict=True, gt=0, le=limits.SOLVE_SECONDS, allow_inf_nan=False)]


class Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", coerce_numbers_to_str=True)


class MeetingJson(Strict):
    day: Day
    start: Clock
    end: Clock

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        check_order(self.start, self.end)
        return self

    def build(self) -> Meeting:
        return Meeting(self.day, minutes(self.start), minutes(self.end))


class LastTermJson(Strict):
    credits: Count = 0
    courses: Count = 0
    students: Count = 0
    reduced: bool | None = None


class TeacherJson(Strict):
    id: Text
    name: Text
    reduced: bool = False
    on_leave: bool = False
    shift: Shift = None
    min_credits: Credits | None = None
    max_credits: Credits | None = None
    preferences: dict[Text, Annotated[int, Field(strict=True, ge=1, le=5)]] = {}
    qualified: list[Text] | None = None
    unavailable: list[MeetingJson] = Field(default=[], max_length=1_000)
    last_term: LastTermJson = LastTermJson()
    history: list[list[Text]] = Field(default=[], max_length=3, description="Last semester first")

    def build(self) -> Teacher:
        last, second, third = (*map(frozenset, self.history), *[frozenset[str]()] * 3)[:3]
        return Teacher(
            self.id,
            self.name,
            self.reduced,
            self.shift,
            self.min_credits,
            self.max_credits,
            self.preferences,
            None if self.qualified is None else frozenset(self.qualified),
            tuple(span.build() for span in self.unavailable),
            LastTerm(**self.last_term.model_dump()),
            (last, second, third),
            self.on_leave,
        )


class CompositionJson(Strict):
    course: Text
    groups: list[Text] = Field(min_length=1)
    meetings: list[MeetingJson] = Field(max_length=limits.MEETINGS_PER_COMPOSITION)
    credits: Credits | None = None

    @model_validator(mode="after")
    def _has_weight(self) -> Self:
        if not self.meetings and self.credits is None:
            raise InputError(notice("time_missing", course=self.course))
        return self

    def build(self) -> Composition:
        meetings = tuple(sorted({meeting.build() for meeting in self.meetings}))
        return Composition(self.course, tuple(sorted(set(self.groups))), meetings, self.credits)


class RulesJson(Strict):
    min_credits: Credits = _DEFAULT.min_credits
    max_credits: Credits = _DEFAULT.max_credits
    reduced_max_credits: Credits = _DEFAULT.reduced_max_credits
    max_courses: Annotated[int, Field(strict=True, ge=1, le=1_000)] | None = _DEFAULT.max_courses
    period_minutes: Annotated[int, Field(strict=True, ge=5, le=24 * 60)] = _DEFAULT.period_minutes
    morning_before: Clock = clock(_DEFAULT.morning_before)
    night_from: Clock = clock(_DEFAULT.night_from)
    late_from: Clock = clock(_DEFAULT.late_from)
    early_before: Clock = clock(_DEFAULT.early_before)
    points: list[Annotated[int, Field(strict=True, ge=0, le=1_000_000)]] = Field(
        default=list(_DEFAULT.points), min_length=5, max_length=5, description="For weights 1 to 5"
    )
    labour: bool = _DEFAULT.labour
    priorities: bool = _DEFAULT.priorities
    shifts: bool = _DEFAULT.shifts
    disputes: bool = _DEFAULT.disputes

    def build(self) -> Rules:
        values: dict[str, Any] = self.model_dump() | {
            name: minutes(getattr(self, name)) for name in _CLOCK_RULES
        }
        values["points"] = tuple(self.points)
        return Rules(**values)


class Settings(Strict):
    """What may stand beside any input, in a JSON body or as form fields."""

    pins: dict[Text, Text] = Field(default={}, description="Composition to teacher")
    bans: dict[Text, list[Text]] = Field(default={}, description="Composition to teachers")
    rules: RulesJson = RulesJson()
    time_limit: Seconds | None = None


class DepartmentJson(Settings):
    teachers: list[TeacherJson]
    compositions: list[CompositionJson]

    def build(self) -> Problem:
        """The problem exactly as written. `read_department` also matches ids that were typed loosely."""
        return Problem(
            tuple(teacher.build() for teacher in self.teachers),
            tuple(composition.build() for composition in self.compositions),
            self.pins,
            {composition: frozenset(teachers) for composition, teachers in self.bans.items()},
            self.rules.build(),
        )


def meeting_json(meeting: Meeting) -> dict[str, Any]:
    return {"day": meeting.day, "start": clock(meeting.start), "end": clock(meeting.end)}


def rules_json(rules: Rules) -> dict[str, Any]:
    clocks = {name: clock(getattr(rules, name)) for name in _CLOCK_RULES}
    return asdict(rules) | clocks | {"points": list(rules.points)}


def teacher_json(teacher: Teacher) -> dict[str, Any]:
    return vars(teacher) | {
        "preferences": dict(teacher.preferences),
        "qualified": None if teacher.qualified is None else sorted(teacher.qualified),
        "unavailable": [meeting_json(span) for span in teacher.unavailable],
        "last_term": dict(vars(teacher.last_term)),
        "history": [sorted(semester) for semester in teacher.history],
    }


def problem_json(problem: Problem) -> dict[str, Any]:
    return {
        "teachers": [teacher_json(teacher) for teacher in problem.teachers],
        "compositions": [
            {
                "course": item.course,
                "groups": list(item.groups),
                "meetings": [meeting_json(meeting) for meeting in item.meetings],
                "credits": item.credits,
            }
            for item in problem.compositions
        ],
        "pins": dict(problem.pins),
        "bans": {composition: sorted(teachers) for composition, teachers in problem.bans.items()},
        "rules": rules_json(problem.rules),
    }

"""What a rule is: a way to check a timetable and, written apart from it, a way to search by it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any, ClassVar, Literal, NamedTuple

from solver.notice import Notice
from solver.timetable.problem import Problem, Setting
from solver.timetable.schedule import Holder, Schedule
from solver.timetable.solution import Lesson, Slot, Violation
from solver.wording.timetable import SENTENCES

if TYPE_CHECKING:
    from ortools.sat.python.cp_model import LinearExprT

    from solver.timetable.annealing.tables import Tables
    from solver.timetable.model import Model

Scope = Literal["teachers", "times", "rooms", "cells"]
"""The decisions a rule looks at: who teaches, when, in which rooms, or which room at which time."""

Pair = Literal["course_slot", "teacher_slot", "room_slot", "course_room", "course_teacher"]
HOLDER_OF: dict[Pair, Holder] = {"course_slot": "course", "teacher_slot": "teacher", "room_slot": "room"}

Terms = Iterator[tuple[str, "LinearExprT"]]
"""Subjects, each with an expression that is never negative and whose least value is the amount broken."""

RULES: dict[str, type[Rule]] = {}


def rule_title(name: str) -> str:
    """The English title of a rule, ready to be translated."""
    return SENTENCES[f"tt_rule_{name}"]


class Rule(ABC):
    name: ClassVar[str]
    scope: ClassVar[Scope]
    parameters: ClassVar[tuple[str, ...]] = ()

    def __init_subclass__(cls) -> None:
        if "name" in vars(cls):
            RULES[cls.name] = cls

    def __init__(self, problem: Problem, setting: Setting) -> None:
        self.problem = problem
        self.setting = setting

    @abstractmethod
    def check(self, schedule: Schedule) -> Iterator[Violation]:
        """For the scorer: where a timetable breaks the rule."""

    @abstractmethod
    def post(self, model: Model) -> Terms:
        """For CP-SAT. What this adds to the model must rule out nothing by itself."""

    def tabulate(self, tables: Tables, weight: int) -> bool:
        """For the annealer: add the rule to its cost tables, or return False to leave it to CP-SAT."""
        return False

    def broken(
        self, amount: int, lessons: Iterable[Lesson], cells: Iterable[Slot] = (), **values: Any
    ) -> Violation:
        return Violation(
            self.name,
            self.setting.hard,
            amount * (self.setting.weight or 0),
            amount,
            Notice(f"tt_{self.name}", values),
            tuple(lessons),
            tuple(cells),
            values.get("teacher"),
            values.get("group"),
            values.get("room"),
        )

    def when(self, slot: Slot) -> dict[str, Any]:
        week = self.problem.week
        return {"day": week.spoken_day(slot[0]), "period": week.period_labels[slot[1]]}


class Price(NamedTuple):
    """The amount broken by each lesson that joins `owner` and `choice`; for a teacher, by the course."""

    subject: str
    owner: str
    choice: Any
    amount: int = 1


class PricedRule(Rule):
    """A rule that judges each choice alone. Where it is hard, the search never offers that choice."""

    pair: ClassVar[Pair]

    @abstractmethod
    def prices(self) -> Iterator[Price]: ...

    def post(self, model: Model) -> Terms:
        for price in self.prices():
            count = model.count(self.pair, price.owner, price.choice)
            if count is not None:
                yield price.subject, price.amount * count

    def tabulate(self, tables: Tables, weight: int) -> bool:
        for price in self.prices():
            amount = 1 if self.setting.hard else price.amount
            tables.charge(self.pair, price.owner, price.choice, amount * weight)
        return True

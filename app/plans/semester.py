"""Start next semester from a published version."""

import json
from collections.abc import Mapping
from dataclasses import replace

from app.plans.inputs import first_version
from app.plans.rounds import span_key
from app.plans.sources import Sources
from app.plans.state import Inputs
from app.plans.workspace import Workspace
from app.storage.encoding import dump_notice
from app.storage.plans import Change
from app.storage.tables import Participant
from solver.assignment import LastTerm, Problem, Teacher
from solver.formats.assignment import Kind, Upload
from solver.formats.assignment.schema import problem_json
from solver.notice import notice

CARRIED_FILE = "departamento.json"


def next_semester(
    published: Workspace,
    participants: Mapping[str, Participant],
    students: Mapping[str, int],
    files: list[Upload],
) -> Change:
    """`files` hold the new offering, and perhaps a table of student counts."""
    problem = published.problem
    held = problem.held(published.state.assignment)

    def a_semester_on(teacher: Teacher) -> Teacher:
        own = held[teacher.id]
        asked = participants[teacher.id].decisions if teacher.id in participants else {}
        return replace(
            teacher,
            history=(frozenset(item.id for item in own), *teacher.history[:2]),
            last_term=LastTerm(
                problem.load(own),
                len({item.course for item in own}),
                students.get(teacher.id, 0),
                teacher.reduced,
            ),
            # Wishes, and the times asked for in a round, were for that semester alone.
            preferences={},
            unavailable=tuple(span for span in teacher.unavailable if not asked.get(span_key(span))),
        )

    carried = problem_json(Problem(tuple(map(a_semester_on, problem.teachers)), (), rules=problem.rules))
    upload = Upload(CARRIED_FILE, json.dumps(carried, ensure_ascii=False, indent=1).encode(), Kind.DEPARTMENT)
    before = published.state.inputs
    first = first_version(
        Sources([upload, *files]), Inputs(slots=before.slots, names=before.names), published.state.rules
    )
    has_counts = any(students.values()) or any(file.kind is Kind.COUNTS for file in files)
    notes = [] if has_counts else [dump_notice(notice("students_not_given"))]
    return replace(
        first,
        state=first.state | {"notes": notes},
        action=notice("did_start_semester", name=published.plan.name),
    )

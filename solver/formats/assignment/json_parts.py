"""What a JSON part holds, in the project's own format or the reference's."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from solver import limits
from solver.assignment.problem import Composition, Teacher
from solver.formats.assignment import reference, schema
from solver.formats.assignment.findings import Findings, Place
from solver.formats.assignment.kinds import Kind
from solver.formats.assignment.parts import Part
from solver.formats.json_input import JsonLines, validate
from solver.notice import LimitError, notice

_LIST_LIMITS = (
    (("teachers", "docentes"), "too_many_teachers", limits.TEACHERS),
    (("compositions", "disciplinas"), "too_many_compositions", limits.COMPOSITIONS),
)


@dataclass
class JsonContent:
    teachers: list[Teacher] = field(default_factory=list)
    compositions: list[Composition] = field(default_factory=list)
    settings: schema.Settings = field(default_factory=schema.Settings)
    places: dict[str, Place] = field(default_factory=dict)
    """Where each teacher stands, by id."""


def read_json_part(part: Part, other_keys: frozenset[str], findings: Findings) -> JsonContent:
    lists = part.json if isinstance(part.json, dict) else {part.layout: part.json}
    for keys, code, limit in _LIST_LIMITS:
        if any(isinstance(lists.get(key), list) and len(lists[key]) > limit for key in keys):
            raise LimitError(notice(code, part.label, limit=limit))
    own = {key: lists[key] for key in lists if key not in other_keys} if lists is part.json else part.json
    source = (own, part.label, part.json_data)
    paths: tuple[tuple[str, ...], tuple[str, ...]] = ((), ())
    if part.layout is Kind.TEACHERS:
        content = JsonContent([item.build() for item in validate(reference.ReferenceTeachers, *source).root])
    elif part.layout is Kind.OFFERING:
        content = JsonContent(
            [], [item.build() for item in validate(reference.ReferenceCompositions, *source).root]
        )
    elif lists.keys() & {"docentes", "disciplinas"}:
        theirs = validate(reference.ReferenceDepartment, *source)
        content = JsonContent(
            [t.build() for t in theirs.docentes], [c.build() for c in theirs.disciplinas], theirs
        )
        paths = (("docentes",), ("disciplinas",))
    else:
        ours = validate(schema.DepartmentJson, *source)
        content = JsonContent(
            [t.build() for t in ours.teachers], [c.build() for c in ours.compositions], ours
        )
        paths = (("teachers",), ("compositions",))
    lines = JsonLines(part.label, part.json_data)
    for code, path, items in (
        ("teacher_repeated", paths[0], content.teachers),
        ("composition_repeated", paths[1], content.compositions),
    ):
        for index, repeated in _repeats(item.id for item in items):
            findings.error(code, (part.label, lines.of((*path, index))), id=repeated)
    content.places = {
        teacher.id: (part.label, lines.of((*paths[0], index)))
        for index, teacher in enumerate(content.teachers)
    }
    return content


def _repeats(ids: Iterable[str]) -> list[tuple[int, str]]:
    first: dict[str, int] = {}
    return [(index, value) for index, value in enumerate(ids) if first.setdefault(value, index) != index]

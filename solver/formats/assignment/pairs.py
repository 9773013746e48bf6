"""Compositions paired with teachers: pins, bans, and distributions made by hand."""

from collections.abc import Mapping
from dataclasses import dataclass

from solver.assignment.problem import Problem
from solver.formats.assignment.catalogue import Catalogue
from solver.formats.assignment.classes import read_classes
from solver.formats.assignment.directory import Directory
from solver.formats.assignment.findings import Findings
from solver.formats.assignment.kinds import Kind, sheet_of
from solver.formats.assignment.parts import Upload, by_kind, find_parts
from solver.formats.columns import Sheet
from solver.notice import InputError, Notice, notice


def find_composition(typed: str, source: str, catalogue: Catalogue, findings: Findings) -> str | None:
    found = catalogue.find(typed)
    if found is None:
        suggestion = findings.suggest(typed, catalogue.ids.keys())
        findings.error("unknown_composition", (source, None), value=typed, suggestion=suggestion)
    return found


def find_teacher(typed: str, source: str, directory: Directory, findings: Findings) -> str | None:
    found = [typed] if typed in directory.teachers else directory.exactly(typed)
    if len(found) != 1 or not found[0]:
        findings.error("unknown_teacher", (source, None), value=typed)
        return None
    return found[0]


def read_pairs(
    typed: Mapping[str, str], source: str, catalogue: Catalogue, directory: Directory, findings: Findings
) -> dict[str, str]:
    pairs: dict[str, str] = {}
    for typed_composition, typed_teacher in typed.items():
        composition = find_composition(typed_composition, source, catalogue, findings)
        teacher = find_teacher(typed_teacher, source, directory, findings)
        if composition and teacher and pairs.setdefault(composition, teacher) != teacher:
            findings.error(
                "two_teachers",
                (source, None),
                composition=composition,
                teachers=[pairs[composition], teacher],
            )
    return pairs


def read_bans(
    typed: Mapping[str, list[str]], catalogue: Catalogue, directory: Directory, findings: Findings
) -> dict[str, frozenset[str]]:
    bans: dict[str, frozenset[str]] = {}
    for typed_composition, names in typed.items():
        composition = find_composition(typed_composition, "bans", catalogue, findings)
        teachers = [find_teacher(name, "bans", directory, findings) for name in names]
        if composition:
            bans[composition] = bans.get(composition, frozenset()).union(filter(None, teachers))
    return bans


@dataclass(frozen=True)
class Distribution:
    assignment: dict[str, str]
    warnings: tuple[Notice, ...] = ()
    shared: tuple[Notice, ...] = ()
    """Compositions given to several teachers, which breaks a rule. The first of them is scored."""


def read_distribution(
    upload: Upload, problem: Problem, names: Mapping[str, str] | None = None
) -> Distribution:
    """An offering with its teacher column filled in."""
    findings = Findings()
    parts = find_parts([Upload(upload.name, upload.data, Kind.OFFERING)], {}, findings)
    part = by_kind(parts, findings).get(Kind.OFFERING)
    findings.raise_errors()
    sheet = sheet_of(part.table, Kind.OFFERING) if part and part.table else None
    if sheet is None:
        raise InputError(notice("distribution_missing", upload.name, 1))
    return distribution_in(sheet, problem, names)


def distribution_in(sheet: Sheet, problem: Problem, names: Mapping[str, str] | None = None) -> Distribution:
    findings = Findings()
    catalogue, directory = Catalogue(problem.compositions), Directory(problem.teachers, names)
    classes = read_classes(sheet, findings)
    if not any(item.teacher_cells() for item in classes):
        findings.error("distribution_missing", (sheet.label, sheet.header.line))
    assignment, shared = {}, []
    for item in classes:
        composition, where = catalogue.id_of(item.course, item.groups), (sheet.label, item.line)
        teachers = {
            teacher: problem.teacher[teacher].name
            for cell, line in item.teacher_cells().items()
            for teacher in directory.everyone(cell, (sheet.label, line), findings)
        }
        if composition not in catalogue.ids:
            suggestion = findings.suggest(composition, catalogue.ids.keys())
            findings.warn("unknown_composition", where, value=composition, suggestion=suggestion)
        elif teachers:
            assignment[composition] = next(iter(teachers))
            if len(teachers) > 1:
                shared.append(
                    notice("two_teachers", *where, composition=composition, teachers=list(teachers.values()))
                )
    findings.raise_errors()
    return Distribution(assignment, tuple(findings.warnings), tuple(shared))

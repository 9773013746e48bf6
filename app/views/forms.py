"""Form fields to the JSON that the schemas check."""

from itertools import zip_longest
from typing import Any

from flask import request

from solver.formats.assignment.schema import RulesJson, Settings, check_order
from solver.formats.assignment.sigaa import slot_table
from solver.formats.json_input import validate
from solver.formats.values import parse_count
from solver.notice import InputError, notice


def text(name: str) -> str:
    return request.form.get(name, "").replace("\x00", "").strip()


def as_number(typed: str) -> int | str | None:
    """Text that is not a number is passed on, so that the schema's error can quote it."""
    count = parse_count(typed.strip())
    return (typed.strip() or None) if count is None else count


def number(name: str) -> int | str | None:
    return as_number(text(name))


def time_limit() -> float | None:
    return validate(Settings, {"time_limit": number("time_limit")}, "").time_limit


def rules() -> RulesJson:
    """Only what differs from the defaults counts as set, so a JSON file's own rules hold otherwise."""
    defaults, typed = RulesJson().model_dump(), dict[str, Any]()
    for name, default in defaults.items() if "min_credits" in request.form else ():
        if isinstance(default, bool):
            typed[name] = name in request.form
        elif isinstance(default, list):
            typed[name] = [number(f"{name}-{weight}") for weight in range(1, len(default) + 1)]
        else:
            typed[name] = text(name) if isinstance(default, str) else number(name)
    chosen = validate(
        RulesJson, {name: value for name, value in typed.items() if value != defaults[name]}, ""
    )
    if chosen.min_credits > chosen.max_credits:
        raise InputError(notice("minimum_too_high"))
    return chosen


def slots() -> dict[str, str] | None:
    choice = text("slots")
    if choice != "custom":
        return slot_table(choice).as_json() if choice else None
    lines = (line.strip().partition(" ") for line in text("slot_times").splitlines() if line.strip())
    return slot_table({slot: times for slot, _, times in lines}).as_json()


def rows(*names: str) -> list[tuple[str, ...]]:
    """The rows of repeated fields that have anything in them."""
    columns = ([value.strip() for value in request.form.getlist(name)] for name in names)
    return [row for row in zip_longest(*columns, fillvalue="") if any(row)]


def spans() -> list[dict[str, Any]]:
    """Unavailable times. A day without times is the whole day."""
    found = []
    for day, start, end in dict.fromkeys(rows("span_day", "span_start", "span_end")):
        if not day:
            raise InputError(notice("span_without_day"))
        check_order(start or "00:00", end or "24:00")
        found.append({"day": as_number(day), "start": start or "00:00", "end": end or "24:00"})
    return found

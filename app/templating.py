"""What every template may use."""

from collections.abc import Callable, Iterable
from datetime import UTC, datetime
from typing import Any
from urllib.parse import urlencode

from flask import Flask, request
from flask_babel import format_datetime, get_locale
from jinja2 import pass_context

from app.access import is_signed_in
from app.i18n import translator
from solver import limits, wording
from solver.assignment import Meeting
from solver.formats.assignment import Kind
from solver.formats.assignment.sigaa import SLOT_TABLES
from solver.formats.values import clock
from solver.notice import Notice
from solver.timetable import rule_title


def weekday(day: int) -> str:
    return translator()(wording.WEEKDAYS[day - 1])


def times(meetings: Iterable[Meeting]) -> str:
    return ", ".join(f"{weekday(m.day)[:3].capitalize()} {clock(m.start)}–{clock(m.end)}" for m in meetings)


def _moment(seconds: float) -> str:
    """In the server's time zone, until a script puts it in the reader's."""
    return str(format_datetime(datetime.fromtimestamp(seconds, UTC).astimezone(), "short", rebase=False))


def _language_url(language: str) -> str:
    """This page in another language or, since a form's answer has no address, the home page."""
    if request.method != "GET" and request.blueprint not in ("link", "login"):
        return f"{request.script_root}/?lang={language}"
    return "?" + urlencode({**request.args, "lang": language})


def _for_each_request(function: Callable[[Any], str]) -> Callable[..., str]:
    """Jinja would otherwise filter a constant once, in the language of the first visitor."""
    return pass_context(lambda _context, value: function(value))


def install(app: Flask) -> None:
    app.jinja_env.trim_blocks = app.jinja_env.lstrip_blocks = True
    filters: dict[str, Callable[[Any], str]] = {
        "say": lambda item: wording.say(item, translator()),
        "where": lambda item: wording.where(item, translator()),
        "heading": lambda code: wording.heading(code, translator()),
        "term": lambda code: wording.say(Notice(code), translator()),
        "weekday": weekday,
        "times": times,
        "clock": clock,
        "moment": _moment,
        "rule_title": lambda name: translator()(rule_title(name)),
    }
    app.jinja_env.filters.update({name: _for_each_request(function) for name, function in filters.items()})
    app.jinja_env.globals.update(
        language=lambda: str(get_locale()).replace("_", "-"),
        language_url=_language_url,
        is_signed_in=is_signed_in,
        limits=limits,
        all_kinds=list(Kind),
        slot_tables=SLOT_TABLES,
        zip=zip,
    )

"""The dates and time zone that a plan's calendars need."""

from collections.abc import Mapping
from datetime import date
from functools import cache
from zoneinfo import available_timezones

from solver.formats.assignment.ical_out import Term
from solver.notice import InputError, notice

_LONGEST_DAYS = 366


@cache
def time_zones() -> list[str]:
    return sorted(available_timezones() - {"localtime", "Factory"})


def read_term(fields: Mapping[str, str]) -> Term:
    try:
        first, last = (date.fromisoformat(fields.get(name, "")) for name in ("first_day", "last_day"))
    except ValueError:
        raise InputError(notice("term_dates")) from None
    if not (0 <= (last - first).days <= _LONGEST_DAYS and 1970 < first.year < 2200):
        raise InputError(notice("term_dates"))
    zone = fields.get("time_zone", "")
    if zone not in time_zones():
        raise InputError(notice("time_zone_unknown", value=zone))
    return Term(first, last, zone)

"""A teacher's term as an iCalendar file."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from uuid import NAMESPACE_OID, uuid5
from zoneinfo import ZoneInfo

from solver.assignment.problem import Composition, Teacher


@dataclass(frozen=True)
class Term:
    first_day: date
    last_day: date
    time_zone: str


def teacher_calendar(teacher: Teacher, compositions: Iterable[Composition], term: Term) -> bytes:
    """One weekly event for each meeting. Its id is stable, so importing again updates it."""
    from icalendar import Calendar, Event

    zone = ZoneInfo(term.time_zone)
    calendar = Calendar()
    calendar.add("prodid", "-//Catedra//Catedra//EN")
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", teacher.name)
    # RFC 5545 wants UNTIL in UTC when the start has a time zone.
    until = datetime.combine(term.last_day, time(23, 59, 59), zone).astimezone(UTC)
    for item in compositions:
        for meeting in item.meetings:
            first = term.first_day + timedelta(days=(meeting.day - term.first_day.isoweekday()) % 7)
            if first > term.last_day:
                continue
            midnight = datetime.combine(first, time(), zone)
            identity = (teacher.id, item.id, meeting.day, meeting.start, term.first_day.isoformat())
            event = Event()
            event.add("uid", str(uuid5(NAMESPACE_OID, repr(identity))))
            event.add("dtstamp", datetime.now(UTC))
            event.add("summary", f"{item.course} ({', '.join(item.groups)})")
            event.add("dtstart", midnight + timedelta(minutes=meeting.start))
            event.add("dtend", midnight + timedelta(minutes=meeting.end))
            event.add("rrule", {"freq": "weekly", "until": until})
            calendar.add_component(event)
    calendar.add_missing_timezones(term.first_day - timedelta(days=366), term.last_day + timedelta(days=366))
    return bytes(calendar.to_ical())

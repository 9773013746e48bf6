"""A timetable problem that is valid at once and is never proven, so a search runs until it is stopped."""

from random import Random

_random = Random(0)
_GROUPS = [f"G{number}" for number in range(40)]

ENDLESS = {
    "preset": "itc2007",
    "rooms": [{"name": f"R{number}", "seats": 30 + 10 * number} for number in range(8)],
    "courses": [
        {
            "name": f"C{number}",
            "lessons": 3,
            "min_days": 3,
            "students": _random.randint(20, 90),
            "teachers": [f"T{number % 30}"],
            "groups": _random.sample(_GROUPS, 3),
        }
        for number in range(40)
    ],
}

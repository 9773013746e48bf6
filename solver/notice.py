"""Facts for the user to read. `solver.wording` turns them into sentences."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Notice:
    """An error, a warning or a finding: what it is, its subjects, and where it was found."""

    code: str
    values: Mapping[str, Any] = field(default_factory=dict)
    file: str | None = None
    line: int | None = None


def notice(code: str, file: str | None = None, line: int | None = None, /, **values: Any) -> Notice:
    return Notice(code, values, file, line)


class InputError(ValueError):
    """Input that cannot be used, with every problem that was found in it."""

    def __init__(self, notices: Notice | Iterable[Notice]) -> None:
        self.notices = (notices,) if isinstance(notices, Notice) else tuple(notices)
        super().__init__(self.notices)

    def __str__(self) -> str:
        from solver.wording import say_where

        return "\n".join(say_where(item) for item in self.notices)


class LimitError(InputError):
    """Input that is refused for its size alone."""

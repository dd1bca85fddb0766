"""What the studio has to tell its desks. Each notice stands until its cause has gone."""

import time
from typing import TypedDict


class Notice(TypedDict):
    number: int
    text: str


class Notices:
    """Holds at most one notice for each subject. Any thread may call it."""

    def __init__(self) -> None:
        self._standing: dict[str, Notice] = {}

    def __contains__(self, subject: str) -> bool:
        return subject in self._standing

    def tell(self, subject: str, text: str) -> None:
        """An empty text withdraws the subject's notice."""
        standing = self._standing.get(subject)
        if not text:
            self.withdraw(subject)
        elif not standing or standing["text"] != text:
            self._standing[subject] = {"number": time.time_ns() // 1000, "text": text}

    def withdraw(self, *subjects: str) -> None:
        for subject in subjects:
            self._standing.pop(subject, None)

    def status(self) -> dict[str, object]:
        standing = dict(self._standing)
        none: Notice = {"number": 0, "text": ""}
        return {"notices": standing, "notice": max(standing.values(), key=lambda it: it["number"], default=none)}

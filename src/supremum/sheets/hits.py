"""The words in which a sheet says that a barrier has been hit."""

import re

from supremum.files.table import words
from supremum.sheets.vocabulary import HIT_WORDS, key

_OF_BARRIERS = set("barrier barriers knock knocked ko ki".split())
_EVENTS = set("hit knocked breach breached triggered touched crossed activated".split())
_STATUSES = {"status", "state"}
_OTHERS = set(
    "in out lower upper touch trigger event date flag code is has been was already trade deal y n "
    "yes no".split()
)
_PHRASE = re.compile(
    r"(?<!not )\b(knocked|barrier (was )?(hit|breached|touched|triggered))\b", re.I
)


def _words(title: str) -> set[str]:
    """Return a title's words, as of "IsKnockedOut"; or none, if some are about something else."""
    found = set(words(re.sub("(?<=[a-z])(?=[A-Z])", " ", title[:80])))
    return found if found <= _OF_BARRIERS | _EVENTS | _STATUSES | _OTHERS else set()


def is_of_a_hit(title: str) -> bool:
    """Return whether a title is such as "Barrier hit?" or "KO date"."""
    found = _words(title)
    is_dated = found & {"date", "event"} and found & {"knock", "ko", "ki", "touch", "trigger"}
    return bool(found & _EVENTS or is_dated or found == {"barrier", "event"})


def is_of_a_barriers_hit(title: str) -> bool:
    """Return whether such a title can mean nothing else, as "Hit" could."""
    return is_of_a_hit(title) and bool(_words(title) & _OF_BARRIERS)


def is_of_a_knock(title: str) -> bool:
    """Return whether a title is such as "KO flag", which may give the state or only the type."""
    return bool(_words(title) & {"knock", "ko", "ki"})


def is_of_a_status(title: str) -> bool:
    """Return whether a title is of a status, which is seldom about a barrier."""
    return bool(_words(title) & _STATUSES)


def tells_of_a_hit(cell: str) -> bool:
    """Return whether a cell says so in words, perhaps among others."""
    return key(cell) in HIT_WORDS or bool(_PHRASE.search(cell[:200]))

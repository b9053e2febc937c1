"""Whether a table with no highs and lows is really a series of closes."""

from collections.abc import Collection, Sequence

from supremum.files.bars.columns import find_other, is_known, is_vague, role_of
from supremum.files.bars.date_columns import Column, holds_dates
from supremum.files.bars.messages import warn
from supremum.files.table import listed, words

_SAMPLE = 100
_COMPANIONS = set(
    "date index unnamed level 0 volume vol change chg return returns log pct % currency "
    "dividend dividends stock splits".split()
)
_NAMED = ("time", "ticker", "year", "month", "day", "hour", "minute")


def require_closes_alone(
    header: Sequence[str], column: Column, close: int, given: Collection[int]
) -> None:
    """Refuse a table with columns that do not belong beside closes; warn if the user chose them.

    Those may be highs and lows under unknown titles, or show that this is no series of prices.
    """
    vague = is_vague(header[close]) and close not in given
    known = {close, *given, *(find_other(role, header) for role in _NAMED)}

    def belongs(place: int) -> bool:
        title, parts = header[place], set(words(header[place]))
        if role := role_of(title):
            return role in ("open", "close") and not is_vague(title)
        return (
            is_known(title)
            or (parts <= _COMPANIONS and (bool(parts) or place == 0))
            or not any(column(place, _SAMPLE))
            or ((not vague or "date" in parts) and holds_dates(header, column, place, False))
        )

    others = [title for k, title in enumerate(header) if k not in known and not belongs(k)]
    title = header[close].strip()[:40]
    if close in given:
        if others:
            warn(
                f"only the closes are read; if {listed(others, 10)} hold highs and lows, name "
                "them (--columns high=NAME,low=NAME)"
            )
    elif others or (vague and len(words(title)) > 1):  # as "Strike Price" has
        raise ValueError(
            f"there is no column for high, low; the columns are {listed(header)}. Give their "
            f"names, as in --columns high=NAME,low=NAME; or if {title!r} is a series of closes, "
            f"read it alone with --columns close={close + 1}"
        )

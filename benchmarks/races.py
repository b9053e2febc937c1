"""A job timed on both sides, and the three tables that such timings make."""

from typing import NamedTuple

from timing import Row, duration, rounded, target


class Race(NamedTuple):
    group: str  # its row in the summary
    job: str
    rival: str
    ours: float
    theirs: float
    limit: float | None = None  # the target for the ratio
    errors: tuple[str, str] | None = None  # the rival's and ours, where they differ
    shortfall: str = ""  # in our accuracy, which misses the target at any speed

    @property
    def ratio(self) -> float:
        return self.ours / self.theirs


def _verdict(ratio: float) -> str:
    times = rounded(max(ratio, 1 / ratio))
    if times == "1.0":
        return "level"
    return f"{times}x faster" if ratio < 1 else f"**{times}x slower**"


def in_full(races: list[Race]) -> list[Row]:
    return [
        {
            "job": race.job,
            "rival": race.rival,
            "its time": duration(race.theirs),
            "ours": duration(race.ours),
            "we are": _verdict(race.ratio),
        }
        | dict(zip(("its error", "our error"), race.errors or (), strict=False))
        for race in races
    ]


def targets(races: list[Race]) -> list[Row]:
    return [
        target(
            x.job,
            x.rival,
            f"{x.ratio:.2f}x{x.shortfall}",
            f"at most {x.limit:.2g}x",
            x.ratio <= x.limit and not x.shortfall,
        )
        for x in races
        if x.limit
    ]


def summary(races: list[Race]) -> list[Row]:
    """Give each group's worst and best job, against the strongest rival for that job."""
    rows = []
    for group in dict.fromkeys(race.group for race in races):
        rising = sorted((race for race in races if race.group == group), key=lambda x: x.ratio)
        hardest = {race.job: race for race in rising}.values()
        ratios = [race.ratio for race in hardest]
        verdicts = dict.fromkeys(map(_verdict, (max(ratios), min(ratios))))
        rivals = "; ".join(sorted({race.rival for race in hardest}))
        rows.append({"job": group, "rival": rivals, "supremum is": " to ".join(verdicts)})
    return rows

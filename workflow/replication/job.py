"""A script's view of its Snakemake job: settings, seeds, inputs and whole-or-nothing outputs."""

import os
import sys
import zlib
from pathlib import Path
from typing import Any

import pandas as pd

from supremum.files.writing import replacing


class Job:
    """The job's settings are its attributes. Whatever it prints goes to its log."""

    def __init__(self, snakemake: Any) -> None:
        self._snakemake = snakemake
        self.settings = dict(snakemake.params[0]) if len(snakemake.params) else {}
        self.input, self.output = snakemake.input, snakemake.output
        log = os.open(snakemake.log[0], os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o644)
        for stream in sys.stdout, sys.stderr:
            os.dup2(log, stream.fileno())
        print(f"{snakemake.rule}: {self.settings}", flush=True)

    def __getattr__(self, name: str) -> Any:
        try:
            return self.settings[name]
        except KeyError:
            raise AttributeError(f"{self._snakemake.rule} has no setting {name!r}") from None

    def seeds(self, *label: Any) -> list[int]:
        """Return a seed for one named run, so that no run depends on which others there are."""
        return [self.seed, *(zlib.crc32(str(part).encode()) for part in label)]

    def run(self, *label: Any) -> dict[str, Any]:
        """Return the `rng` and `workers` arguments for one named run."""
        return {"rng": self.seeds(*label), "workers": self._snakemake.threads}

    def read(self, name: str, **options: Any) -> pd.DataFrame:
        """Read the input whose path ends in `name`.csv."""
        (path,) = (p for p in self.input if f"/{Path(p).as_posix()}".endswith(f"/{name}.csv"))
        return pd.read_csv(path, **options)

    def result(self, name: str) -> pd.DataFrame:
        """Read a table under results/, keeping each printed number's digits."""
        return self.read(f"results/{name}", dtype={"published": str})

    def read_all(self) -> pd.DataFrame:
        """Read and stack all the CSV inputs."""
        paths = [path for path in self.input if path.endswith(".csv")]
        return pd.concat(
            [pd.read_csv(p, float_precision="round_trip") for p in paths], ignore_index=True
        )

    def write(self, rows: Any, index: int = 0, digits: int = 9, columns: Any = None) -> None:
        """Write an output as CSV. Nine digits hide the rounding that differs between CPUs."""
        text = pd.DataFrame(rows, columns=columns).to_csv(
            index=False, float_format=f"%.{digits}g", lineterminator="\n"
        )
        self.write_text(text, self.output[index])

    def write_text(self, text: str, path: str | Path | None = None) -> None:
        with replacing(path or self.output[0]) as partial:
            partial.write_text(text, encoding="utf-8")

"""Which commit of this project a folder holds."""

import subprocess
from pathlib import Path
from typing import Any

_SOURCES = ["src", "workflow", "Snakefile", "constraints.txt"]


def commit_of(folder: Path) -> dict[str, Any]:
    """Return the commit and whether the sources differ from it, or say that it is unknown."""

    def git(*arguments: str) -> str:
        command = ["git", "-C", str(folder), *arguments]
        return subprocess.run(command, capture_output=True, check=True, text=True).stdout.strip()

    try:
        # An archive has no history of its own, but it may be unpacked inside another's.
        git("cat-file", "-e", "HEAD:./src/supremum/__init__.py")
        if not git("rev-parse", "--show-prefix"):
            changed = bool(git("status", "--porcelain", *_SOURCES))
            return {"commit": git("rev-parse", "HEAD"), "uncommitted_changes": changed}
    except (OSError, subprocess.CalledProcessError):
        pass
    return {"commit": "unknown", "uncommitted_changes": None}

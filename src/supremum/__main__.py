"""``python -m supremum`` is the `supremum` command."""

from supremum.cli import script

if __name__ == "__main__":
    raise SystemExit(script())

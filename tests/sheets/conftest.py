import pytest


@pytest.fixture
def priced(command, saved):
    """Return a function that runs the command on one row, and gives its price and messages."""

    def run(row, *flags):
        text = "\n".join(",".join(f'"{cell}"' for cell in line) for line in (row, row.values()))
        status, rows, messages = command("price", saved(text), "--reference", *flags)
        return (float(rows[0]["price"]) if status == 0 else None), messages

    return run

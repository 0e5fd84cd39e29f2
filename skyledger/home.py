"""The folder that holds an installation's state."""

import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path


def home_folder() -> Path:
    return Path(os.environ.get("SKYLEDGER_HOME") or "~/.skyledger").expanduser().absolute()


def secret_key(home: Path) -> str:
    """This installation's secret, generated on first use and readable by its owner alone."""
    path = home / "secret_key"
    if not path.exists():
        with tempfile.NamedTemporaryFile("w", dir=home) as draft:
            draft.write(secrets.token_urlsafe(50))
            draft.flush()
            with suppress(FileExistsError):  # another process was first, and already uses its key
                path.hardlink_to(draft.name)
    return path.read_text()

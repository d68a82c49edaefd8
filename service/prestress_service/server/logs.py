"""Logs: one JSON object a line, on standard error."""

import contextlib
import logging
import os
import select
import traceback
from collections.abc import Iterable
from datetime import UTC, datetime
from logging import ERROR, INFO, WARNING

import orjson

__all__ = ["ERROR", "INFO", "WARNING", "announce", "configure", "emit", "enabled", "line", "trace", "write"]

# Workers are started afresh, and never forked.
_PID = os.getpid()
_root = logging.getLogger()
_FORMAT = orjson.OPT_APPEND_NEWLINE | orjson.OPT_UTC_Z
# The most that one write puts into a pipe whole, so that the workers' lines stay apart.
_WHOLE_BYTES = getattr(select, "PIPE_BUF", 512)
_NAMES = {INFO: "info", WARNING: "warning"}


def enabled(level: int) -> bool:
    return level >= _root.level


def write(level: int, message: str, **fields: object) -> None:
    if enabled(level):
        emit([line(datetime.now(UTC), level, message, fields)])


def announce(message: str, **fields: object) -> None:
    """Logs an event whatever the level."""
    emit([line(datetime.now(UTC), INFO, message, fields)])


def line(when: datetime, level: int, message: str, fields: dict[str, object]) -> bytes:
    """A line for each call goes this way, at a fraction of the cost of a LogRecord."""
    head = {"time": when, "level": _NAMES.get(level, "error"), "message": message, "pid": _PID}
    return orjson.dumps(head | fields, option=_FORMAT)


def emit(lines: Iterable[bytes]) -> None:
    pieces = [b""]
    for text in lines:
        if len(pieces[-1]) + len(text) > _WHOLE_BYTES:
            pieces.append(b"")
        pieces[-1] += text
    for piece in filter(None, pieces):
        # A lost log must not fail the call.
        with contextlib.suppress(OSError):
            os.write(2, piece)


def trace(error: BaseException) -> str:
    return _encodable("".join(traceback.format_exception(error)))


def _encodable(text: str) -> str:
    return text.encode(errors="backslashreplace").decode()


class _Libraries(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        error = record.exc_info[1] if record.exc_info else None
        fields = {"traceback": trace(error)} if error else {}
        write(record.levelno, _encodable(record.getMessage().strip()), logger=record.name, **fields)


def configure(level: str) -> None:
    """Sets the level, and turns the libraries' warnings and errors into JSON too."""
    logging.basicConfig(level=level.upper(), handlers=[_Libraries(WARNING)], force=True)
    logging.captureWarnings(True)

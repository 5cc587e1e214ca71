"""Log lines with named facts, such as the run's id: as JSON for a collector, or as text for a terminal."""

import json
import logging
from datetime import UTC, datetime
from typing import Any

from analysis.runs.context import current_run

# These say all in one line: a service is down, or a worker was killed.
_SELF_EXPLANATORY = {
    ("redis.exceptions", "ConnectionError"),
    ("redis.exceptions", "TimeoutError"),
    ("kombu.exceptions", "OperationalError"),
    ("billiard.exceptions", "WorkerLostError"),
}


class _Lines(logging.Formatter):
    def facts(self, record: logging.LogRecord) -> dict[str, Any]:
        facts = {"run": current_run.get(), **getattr(record, "facts", {})}
        if record.exc_info and (kind := record.exc_info[0]):
            if (kind.__module__, kind.__name__) in _SELF_EXPLANATORY:
                facts["cause"] = str(record.exc_info[1]).strip('"\n').rpartition("\n")[2]
            else:
                facts["traceback"] = self.formatException(record.exc_info)
        return {name: value for name, value in facts.items() if value is not None}


class JsonLines(_Lines):
    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname,
            "logger": record.name,
            "process": record.process,
            "message": record.getMessage(),
        }
        return json.dumps(line | self.facts(record), default=str)


class TextLines(_Lines):
    def format(self, record: logging.LogRecord) -> str:
        facts = self.facts(record)
        traceback = facts.pop("traceback", "")
        pairs = "".join(f" {name}={json.dumps(value, default=str)}" for name, value in facts.items())
        line = f"{self.formatTime(record)} {record.levelname} {record.name}: {record.getMessage()}{pairs}"
        return f"{line}\n{traceback}" if traceback else line

"""The refusal of a request, in the one form that every port reports."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from google.protobuf.message import Message
from google.protobuf.unknown_fields import UnknownFieldSet
from google.rpc import code_pb2, error_details_pb2, status_pb2

_MOST_UNKNOWN = 20


class Violation(NamedTuple):
    """One fault: the path of its field, and what is wrong with it."""

    field: str
    description: str


class RequestError(Exception):
    """Bad input: INVALID_ARGUMENT, or HTTP 400."""

    def __init__(self, violations: Iterable[Violation]) -> None:
        self.violations = tuple(violations)
        super().__init__(self.violations)

    def __str__(self) -> str:
        first, more = self.violations[0], len(self.violations) - 1
        text = f"{first.field}: {first.description}" if first.field else first.description
        return f"{text} (and {more} more)" if more else text

    def status(self) -> status_pb2.Status:
        detail = error_details_pb2.BadRequest()
        for violation in self.violations:
            detail.field_violations.add(field=violation.field, description=violation.description)
        status = status_pb2.Status(code=code_pb2.INVALID_ARGUMENT, message=str(self))
        status.details.add().Pack(detail)
        return status


def unknown_field(path: str, number: int) -> Violation:
    return Violation(path, f"field number {number} is unknown here: is the caller's contract newer?")


def unknown_fields(message: Message, path: str) -> list[Violation]:
    """The first few of the message's own."""
    strays: Any = UnknownFieldSet(message)
    numbers = dict.fromkeys(strays[k].field_number for k in range(min(len(strays), _MOST_UNKNOWN)))
    return [unknown_field(path, number) for number in numbers]

"""Protobuf's wire format, where the parser alone would not do."""

from collections import Counter
from collections.abc import Iterator
from functools import cache
from typing import Any, TypeVar

from google.protobuf.descriptor import Descriptor
from google.protobuf.message import DecodeError, Message

from prestress.v1 import annotations_pb2
from prestress_service.errors import RequestError, Violation

M = TypeVar("M", bound=Message)

# Two bytes on the wire can become a hundred when parsed, so anything larger is measured first.
_SURVEYED_BYTES = 64 * 1024
_MOST_FIELDS = 1_000_000
_VARINT, _DELIMITED = 0, 2
_FIXED_SIZES = {1: 8, 5: 4}


def parse(data: bytes, message_type: type[M]) -> M:
    """Raises RequestError for bytes that are not such a message. The handlers refuse a request's unknown fields."""
    try:
        if len(data) > _SURVEYED_BYTES:
            descriptor: Any = message_type.DESCRIPTOR
            _survey(data, 0, len(data), descriptor, "", _MOST_FIELDS)
        return message_type.FromString(data)
    except DecodeError:
        raise malformed(message_type) from None


def malformed(message_type: type[Message]) -> RequestError:
    return RequestError([Violation("", f"the bytes are not a valid {message_type.DESCRIPTOR.name}")])


def too_many(path: str, most: int) -> RequestError:
    return RequestError([Violation(path, f"has more than the limit of {most} items")])


def fields(data: bytes, start: int, end: int) -> Iterator[tuple[int, bool, int, int]]:
    """Each field's number, whether it is length-delimited, and where its value lies. Raises DecodeError."""
    while start < end:
        tag, start = _varint(data, start, end)
        kind = tag & 7
        if kind == _DELIMITED:
            size, start = _varint(data, start, end)
            stop = start + size
        elif kind == _VARINT:
            stop = _varint(data, start, end)[1]
        elif kind in _FIXED_SIZES:
            stop = start + _FIXED_SIZES[kind]
        else:
            raise DecodeError
        if stop > end:
            raise DecodeError
        yield tag >> 3, kind == _DELIMITED, start, stop
        start = stop


def _varint(data: bytes, start: int, end: int) -> tuple[int, int]:
    if start < end and data[start] < 0x80:
        return data[start], start + 1
    value = 0
    for place, byte in enumerate(data[start : min(start + 10, end)]):
        value |= (byte & 0x7F) << 7 * place
        if byte < 0x80:
            return value, start + place + 1
    raise DecodeError


@cache
def _parts(descriptor: Descriptor) -> dict[int, tuple[str, int, Descriptor]]:
    """The name, the most items and the type of each field that holds messages."""
    parts = {}
    for field in descriptor.fields:
        if field.message_type:
            options: Any = field.GetOptions()
            most = options.Extensions[annotations_pb2.max_items]
            parts[field.number] = field.name, most, field.message_type
    return parts


def _survey(data: bytes, start: int, end: int, descriptor: Descriptor, path: str, allowance: int) -> int:
    """Refuses a list that is too long before it is built. Returns what is left of the allowance of fields."""
    parts = _parts(descriptor)
    counts: Counter[int] = Counter()
    for number, delimited, first, last in fields(data, start, end):
        allowance -= 1
        if allowance < 0:
            raise RequestError(
                [Violation("", f"the request has more than the limit of {_MOST_FIELDS} fields")]
            )
        if delimited and number in parts:
            name, most, part = parts[number]
            if most:
                if counts[number] == most:
                    raise too_many(path + name, most)
                name = f"{name}[{counts[number]}]"
                counts[number] += 1
            if _parts(part):
                # A batch's paths start within each item's request.
                inner = "" if descriptor.name == "BatchItem" else f"{path}{name}."
                allowance = _survey(data, first, last, part, inner, allowance)
    return allowance

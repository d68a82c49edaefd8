"""From a request message to the core's model: every field checked against its annotation, and converted.

Reading the fields one by one would cost a fifth of a section check. So a compiled loop goes through the message's
wire format, and lays out the fields of every record of the model in one list of slots. It only finds that
something is wrong; `faults_in` says what.
"""

from functools import cache
from typing import Any, NamedTuple

import numpy as np
from google.protobuf.descriptor import Descriptor
from google.protobuf.message import Message
from numpy.typing import NDArray

from prestress_core.mechanics.compiled import kernel, one_pass
from prestress_core.model.quantities import Array, Indices
from prestress_service.errors import RequestError
from prestress_service.translation.faults import faults_in
from prestress_service.translation.plans import COUNT, ENUM, FLAG, MESSAGE, NUMBER, TEXT, Plan, plan_of
from prestress_service.translation.units import SI, US

_VARINT, _FIXED_64, _DELIMITED = 0, 1, 2
# Columns of a field's row. The target is a message's model, or the constant for the value 0 of an enum or a flag.
# The choices have a bit for each of its values.
_KIND, _PLACE, _NEED, _SIZE, _LEAST, _MOST, _TARGET, _CHOICES, _MOST_ITEMS = range(9)
_UNKNOWN = -1
# A part is (model, start, stop, slot): a record of those slots, for that slot. Models 0 and 1 are a list and the
# request. Text has the start and stop of its bytes, and a whole number is its start.
_WORDS, _WHOLE, _LIST, _REQUEST = -2, -1, 0, 1


class _Tables(NamedTuple):
    names: tuple[str, ...]
    models: list[Any]
    constants: NDArray[np.object_]
    """Defaults, and the members of enums."""
    messages: Indices
    """By model: its first row of `fields`, its last field number, its first default, its length, its needs."""
    fields: Array


@cache
def _tables(descriptor: Descriptor, system: int) -> _Tables:
    plans: list[Plan] = [plan_of(descriptor, system, True)]
    constants: list[Any] = [False, True]
    messages, fields = [(0, 0, 0, 0, 0)], list[tuple[float, ...]]()
    for plan in plans:
        first, last = len(fields), max((field.number for field in plan.fields), default=0)
        messages.append(
            (first, last, len(constants), len(plan.defaults), len(plan.required) + len(plan.choices))
        )
        constants += plan.defaults
        fields += [(_UNKNOWN,) * 9] * (last + 1)
        for described, field in plan.fields.items():
            most, target, choices = field.most, 0, 0
            if field.kind == MESSAGE:
                plans += [] if field.target in plans else [field.target]
                target = _REQUEST + plans.index(field.target)
            elif field.kind == ENUM:
                most, target, choices = (
                    max(field.target),
                    len(constants),
                    sum(1 << value for value in field.target),
                )
                constants += map(field.target.get, range(int(most) + 1))
            elif field.kind == FLAG:
                most, choices = 1, 0b11
            row = field.kind, field.place, field.need, field.size, field.least, most
            fields[first + described.number] = *row, target, choices, field.most_items or 0
    names, models = tuple(field.name for field in descriptor.fields), [tuple, *(plan.model for plan in plans)]
    return _Tables(
        names, models, np.fromiter(constants, object), np.array(messages), np.array(fields, dtype=np.float64)
    )


def decode(request: Message) -> tuple[int, dict[str, Any]]:
    """The unit system, and the request's other fields in the core's types and units."""
    system, data = request.units, request.SerializeToString()  # type: ignore[attr-defined]
    names, models, constants, messages, fields = _tables(request.DESCRIPTOR, US if system == US else SI)
    # A number takes eight bytes.
    numbers = np.empty(len(data) // 8)
    found, count, size = _scan(np.frombuffer(data, np.uint8), messages, fields, numbers)
    if count < 0:
        raise RequestError(faults_in(request))
    filled = constants.take(found[:size])
    filled.put(found[size : size + count], numbers)
    slots, columns = filled.tolist(), iter(found[size + count :].tolist())
    for model, start, stop, slot in zip(columns, columns, columns, columns):  # noqa: B905
        if model > _REQUEST:
            slots[slot] = models[model](*slots[start:stop])
        elif model >= _LIST:
            slots[slot] = tuple(slots[start:stop])
        else:
            slots[slot] = start if model == _WHOLE else data[start:stop].decode()
    given = dict(zip(names, slots[0]))  # noqa: B905
    del given["units"]
    return system, given


_BYTES = "Array(u1, 1, 'C', readonly=True)"


@one_pass(f"UniTuple(i8, 2)({_BYTES}, i8)")
def _varint(data: Any, at: int) -> tuple[int, int]:
    value = shift = 0
    while True:
        value |= int(np.int64(data[at] & 0x7F)) << shift
        at, shift = at + 1, shift + 7
        if data[at - 1] < 0x80:
            return value, at


@one_pass(f"Tuple((f8, i8))({_BYTES}, i8, i8, i8)")
def _measure(data: Any, kind: int, at: int, stop: int) -> tuple[float, int]:
    """What a field's range applies to, and where its value ends."""
    if kind == NUMBER:
        bits = np.int64(0)
        for k in range(8):
            bits |= np.int64(data[at + k]) << 8 * k
        return np.int64(bits).view(np.float64), at + 8
    if kind in (TEXT, MESSAGE):
        characters = 0
        for k in range(at, stop if kind == TEXT else at):
            characters += data[k] & 0xC0 != 0x80
        return characters, stop
    value, at = _varint(data, at)
    return value, at


@kernel(f"Tuple((i8[::1], i8, i8))({_BYTES}, i8[:, ::1], f8[:, ::1], f8[::1])")
def _scan(data: Any, messages: Indices, fields: Array, numbers: Array) -> tuple[Indices, int, int]:
    """Fills in the numbers. Gives, end to end: each slot's place among the constants, each number's slot, and the
    parts from the innermost; then the count of numbers, and of slots. The count of numbers is negative if a field
    is missing, out of range, or from a later contract. Protobuf itself wrote the bytes."""
    places, count = np.empty(len(numbers), np.int64), 0
    picks, parts, k = [0], [(_REQUEST, 0, len(data), 0)], -1
    while (k := k + 1) < len(parts):
        # Until its turn, a message's part holds the start and stop of its bytes.
        model, at, end, slot = parts[k]
        if model < _REQUEST:
            continue
        first_row, last_number, first_default, length, needs = messages[model]
        first_slot, previous, listed = len(picks), 0, 0
        for place in range(length):
            picks.append(first_default + place)
        # The model fills in the defaults that come after the last field given.
        parts[k] = model, first_slot, len(picks) if model == _REQUEST else first_slot, slot
        while at < end:
            tag, at = _varint(data, at)
            number, stop = tag >> 3, at + 1
            if number > last_number or fields[first_row + number, _KIND] == _UNKNOWN:
                return places, -1, 0
            field = fields[first_row + number]
            kind, target, slot = int(field[_KIND]), int(field[_TARGET]), first_slot + int(field[_PLACE])
            delimited = kind in (MESSAGE, TEXT) or field[_MOST_ITEMS] > 0
            if tag & 7 != (_DELIMITED if delimited else _FIXED_64 if kind == NUMBER else _VARINT):
                return places, -1, 0
            if delimited:
                size, at = _varint(data, at)
                stop = at + size
            if number != previous:
                parts[k] = model, first_slot, max(parts[k][2], slot + 1), parts[k][3]
                needs, previous, listed = needs - int(field[_NEED]), number, len(parts)
                if field[_MOST_ITEMS]:
                    parts.append((_LIST, len(picks), len(picks), slot))
            # Once, or for each number of a packed list.
            while True:
                if field[_MOST_ITEMS]:
                    slot = len(picks)
                    picks.append(0)
                    parts[listed] = _LIST, parts[listed][1], len(picks), parts[listed][3]
                    if len(picks) - parts[listed][1] > field[_MOST_ITEMS]:
                        return places, -1, 0
                start = at
                value, at = _measure(data, kind, at, stop)
                if not field[_LEAST] <= value * field[_SIZE] <= field[_MOST]:
                    return places, -1, 0
                if kind == NUMBER:
                    numbers[count], places[count], count = value * field[_SIZE], slot, count + 1
                elif kind in (MESSAGE, TEXT):
                    parts.append((target if kind == MESSAGE else _WORDS, start, stop, slot))
                elif kind == COUNT:
                    parts.append((_WHOLE, int(value), 0, slot))
                elif int(field[_CHOICES]) >> int(value) & 1:
                    picks[slot] = target + int(value)
                else:
                    return places, -1, 0
                if at >= stop:
                    break
        if needs:
            return places, -1, 0
    size = len(picks)
    found = np.empty(size + count + 4 * len(parts), np.int64)
    for k in range(size):
        found[k] = picks[k]
    for k in range(count):
        found[size + k] = places[k]
    at = size + count
    for part in parts[::-1]:
        found[at], found[at + 1], found[at + 2], found[at + 3] = part
        at += 4
    return found, count, size

"""The life of a call on either port: its id, its key, its place among the others, and its record."""

import hashlib
import hmac
import random
import re
from collections.abc import Mapping
from time import monotonic

from google.rpc import code_pb2

from prestress_service.errors import RequestError
from prestress_service.server import failures, logs
from prestress_service.server.failures import CallError, Status
from prestress_service.server.records import Records
from prestress_service.server.settings import Settings

# The bytes of requests and of unsent replies that one worker holds.
HELD_BYTES = 64 * 1024 * 1024
# Large calls never crowd out one this small.
_ALWAYS_ROOM = 64 * 1024

_REQUEST_ID = re.compile(r"[A-Za-z0-9_.:/+=@-]{1,128}")
_TRACEPARENT = re.compile(r"(?!ff)[0-9a-f]{2}-(?!0{32})([0-9a-f]{32})-[0-9a-f]{16}-[0-9a-f]{2}(-.*)?")


class Call:
    __slots__ = ("admitted", "deadline", "held", "id", "items", "method", "started", "transport", "verdict")

    def __init__(self, transport: str, method: str, headers: Mapping[str, str], timeout: float) -> None:
        self.transport = transport
        self.method = method
        self.id = _request_id(headers)
        self.started = monotonic()
        self.deadline = self.started + timeout
        self.admitted = False
        self.held = 0
        self.items = 0
        self.verdict = 0

    def status_of(self, error: Exception) -> Status:
        """What the caller is told. A fault of ours is logged in full, and not shown."""
        if isinstance(error, RequestError):
            return error.status()
        if isinstance(error, CallError):
            return error.status
        logs.write(
            logs.ERROR, "internal error", request_id=self.id, method=self.method, traceback=logs.trace(error)
        )
        return Status(code=code_pb2.INTERNAL, message=f"internal error: the log has it as request {self.id}")


class Admission:
    """Admits a worker's calls, up to a count and a size. Only the event loop's thread uses it."""

    def __init__(self, settings: Settings, records: Records) -> None:
        self.records = records
        self.timeout = settings.timeout
        self.idle_timeout = settings.idle_timeout
        self._max_pending = settings.max_pending
        self._keys = [_digest(key) for key in settings.accepted_keys()]
        self._pending = 0
        self._held = 0

    def admit(self, call: Call, headers: Mapping[str, str]) -> None:
        if self._keys and not self._has_key(headers):
            raise failures.refusal(
                code_pb2.UNAUTHENTICATED,
                'a valid API key is needed, as "authorization: Bearer KEY" or "x-api-key: KEY"',
            )
        if self._pending >= self._max_pending:
            raise failures.overloaded()
        self._pending += 1
        call.admitted = True
        self.records.change_in_flight(call.transport, 1)

    def hold(self, call: Call, size: int) -> bool:
        """Counts bytes, or frees them, until the call ends. False if the worker now holds too many."""
        call.held += size
        self._held += size
        return self.has_room(call)

    def has_room(self, call: Call) -> bool:
        return self._held <= HELD_BYTES or call.held <= _ALWAYS_ROOM

    def finish(self, call: Call, code: int) -> None:
        self._held -= call.held
        if call.admitted:
            self._pending -= 1
            self.records.change_in_flight(call.transport, -1)
        seconds = monotonic() - call.started
        self.records.add(call.id, call.transport, call.method, code, call.verdict, seconds, call.items)

    def _has_key(self, headers: Mapping[str, str]) -> bool:
        scheme, _, token = headers.get("authorization", "").partition(" ")
        offered = (token.strip() if scheme.lower() == "bearer" else "", headers.get("x-api-key", ""))
        # Digests are all of one length, and every pair is compared, so the time tells nothing of a key.
        return sum(hmac.compare_digest(one, key) for one in map(_digest, offered) for key in self._keys) > 0


def _digest(key: str) -> bytes:
    return hashlib.sha256(key.encode(errors="replace")).digest()


def _request_id(headers: Mapping[str, str]) -> str:
    if (given := headers.get("x-request-id")) and _REQUEST_ID.fullmatch(given):
        return given
    if (parent := headers.get("traceparent")) and (match := _TRACEPARENT.fullmatch(parent)):
        return match[1]
    return f"{random.getrandbits(128):032x}"

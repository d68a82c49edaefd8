"""Receiving gRPC requests a few at a time, since the size of one is not known until it is in memory."""

import asyncio
from time import monotonic
from typing import Any

import grpc
from google.rpc import code_pb2

from prestress_service.server import failures

_AT_ONCE = 8
_SLOW_SECONDS = 2.0
# One look at all the senders costs far less than a timer for each.
_LOOK_SECONDS = 0.05


class Intake:
    """A slow sender goes on without its place, so that it keeps nobody waiting, until its time is up."""

    def __init__(self, timeout: float) -> None:
        self._timeout = timeout
        self._places = asyncio.Semaphore(_AT_ONCE)
        # When each began to be read.
        self._placed: dict[asyncio.Task[Any], float] = {}
        self._slow: dict[asyncio.Task[Any], float] = {}
        self._watching = False

    async def receive(self, context: Any) -> bytes:
        await self._places.acquire()
        task = asyncio.current_task()
        assert task
        self._placed[task] = monotonic()
        if not self._watching:
            self._watch()
        try:
            data = await context.read()
        except asyncio.CancelledError:
            if task not in self._placed and task not in self._slow and not task.uncancel():
                raise failures.stalled(self._timeout) from None
            raise
        finally:
            if self._placed.pop(task, None) is None:
                self._slow.pop(task, None)
            else:
                self._places.release()
        if data is grpc.aio.EOF:
            # gRPC has already told the caller why, if it is still there.
            raise failures.refusal(code_pb2.CANCELLED, "no request arrived")
        return data

    def _watch(self) -> None:
        now = monotonic()
        for task, since in list(self._placed.items()):
            if now - since >= min(_SLOW_SECONDS, self._timeout):
                self._slow[task] = self._placed.pop(task)
                self._places.release()
        for task, since in list(self._slow.items()):
            if now - since >= self._timeout:
                del self._slow[task]
                task.cancel()
        self._watching = bool(self._placed or self._slow)
        if self._watching:
            asyncio.get_running_loop().call_later(_LOOK_SECONDS, self._watch)

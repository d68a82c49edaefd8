"""The backend that does the work in this process."""

import asyncio
from collections.abc import Sequence
from functools import cache, partial
from time import monotonic
from typing import Any

from prestress.v1.design_pb2 import DesignPrestressRequest
from prestress.v1.options_pb2 import LOSS_METHOD_TIME_STEP
from prestress.v1.report_pb2 import RenderReportRequest
from prestress_service import batch
from prestress_service.capabilities import capabilities
from prestress_service.operations import Operation
from prestress_service.server import failures
from prestress_service.server.backend import record, unanswered
from prestress_service.server.calls import Call
from prestress_service.server.formats import Format
from prestress_service.server.scheduler import Checkpoint, NotBrief, Scheduler

# A batch gives up its thread this often, so that other calls get their turn.
_SPELL_SECONDS = 0.05
# Work grows with products of the lists' lengths. With these, and few bytes, no stage of it is long.
_BRIEF_SPANS = 3
_BRIEF_STATIONS = 101
_MANY_CHECKS = RenderReportRequest, DesignPrestressRequest

_capabilities = cache(capabilities)


class Local:
    def __init__(self, scheduler: Scheduler) -> None:
        self._scheduler = scheduler

    async def answer(self, operation: Operation, call: Call, data: bytes, form: Format) -> bytes:
        def work(checkpoint: Checkpoint, on_loop: bool = True) -> bytes:
            if not on_loop:
                checkpoint()
            request = form.decode(data, operation.request)
            if on_loop:
                _require_brief(request)
            response = operation.handle(request, checkpoint)
            if not on_loop:
                checkpoint()
            call.verdict = getattr(response, "verdict", 0)
            return form.encode(response)

        if len(data) <= form.brief_bytes:
            try:
                return await self._scheduler.on_loop(call, work)
            except NotBrief:
                pass
        try:
            async with asyncio.timeout(call.deadline - monotonic()):
                return await self._scheduler.on_thread(call, partial(work, on_loop=False))
        except TimeoutError:
            raise failures.timed_out() from None

    async def answer_some(self, call: Call, items: Sequence[bytes], form: Format) -> list[bytes]:
        def answer(data: bytes, checkpoint: Checkpoint, on_loop: bool) -> bytes:
            try:
                checkpoint()
                item = form.decode_item(data)
                operation, request = batch.unpack(item)
                if on_loop:
                    _require_brief(request)
                return record(batch.success(item.id, operation, operation.handle(request, checkpoint)), form)
            except Exception as error:
                return record(unanswered(data, call.status_of(error), form), form)

        def spell(checkpoint: Checkpoint) -> list[bytes]:
            until = min(monotonic() + _SPELL_SECONDS, call.deadline)
            results = []
            for data in items:
                results.append(answer(data, checkpoint, on_loop=False))
                if monotonic() > until:
                    break
            return results

        if len(items) == 1 and len(items[0]) <= form.brief_bytes:
            try:
                return [await self._scheduler.on_loop(call, partial(answer, items[0], on_loop=True))]
            except (NotBrief, failures.CallError):
                pass
        return await self._scheduler.on_thread(call, spell)

    async def capabilities(self, call: Call, form: Format) -> bytes:
        return form.encode(_capabilities())

    async def is_ready(self) -> bool:
        return True


def _require_brief(request: Any) -> None:
    member = getattr(request, "member", None)
    if member is not None and (
        len(member.spans) > _BRIEF_SPANS
        or len(getattr(request, "stations", ())) + len(getattr(request, "actions", ())) > _BRIEF_STATIONS
        or (request.HasField("options") and request.options.losses.method == LOSS_METHOD_TIME_STEP)
        or isinstance(request, _MANY_CHECKS)
    ):
        raise NotBrief

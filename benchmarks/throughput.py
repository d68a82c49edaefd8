"""How many calls a second a server answers over gRPC."""

import asyncio
import contextlib
import os
import subprocess
import sys
from pathlib import Path
from time import perf_counter
from typing import NamedTuple

import grpc
import psutil
import uvloop

from benchmarks import members
from benchmarks.timing import in_turn, ratio, seeds
from prestress.v1.batch_pb2 import BatchItem, CheckBatchRequest
from prestress_service.server.supervisor import WORKER_DEFAULTS
from tests.serving import serve

_IN_FLIGHT = 32


class Rate(NamedTuple):
    """Calls a second: by the clock, and of the processor time that the server took."""

    clock: float
    processor: float


def send(target, calls, connections=1):
    """Sends each (RPC's name, request's bytes), many at once, and gives the seconds. A failed call raises."""

    async def caller(channel, waiting):
        methods = {}
        for rpc, request in waiting:
            if rpc not in methods:
                methods[rpc] = channel.unary_unary(f"/prestress.v1.PrestressService/{rpc}")
            await methods[rpc](request)

    async def run():
        async with asyncio.timeout(600), contextlib.AsyncExitStack() as stack:
            own = [("grpc.use_local_subchannel_pool", 1)]
            channels = [grpc.aio.insecure_channel(target, own) for _ in range(connections)]
            for channel in channels:
                await (await stack.enter_async_context(channel)).channel_ready()
            waiting, start = iter(calls), perf_counter()
            await asyncio.gather(*(caller(channels[k % connections], waiting) for k in range(_IN_FLIGHT)))
            return perf_counter() - start

    return uvloop.run(run())


def _rate(target, processes, calls, connections=1):
    def used():
        return sum(sum(process.cpu_times()[:2]) for process in processes)

    before, seconds = used(), send(target, calls, connections)
    # Processor time is counted in hundredths of a second.
    return Rate(len(calls) / seconds, len(calls) / max(used() - before, 0.01))


def _per_second(rate):
    return f"{rate:,.0f}/s"


@contextlib.contextmanager
def _empty_server():
    command = [sys.executable, Path(__file__).with_name("empty_server.py")]
    environment = WORKER_DEFAULTS | dict(os.environ)
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment) as process:
        yield f"127.0.0.1:{int(process.stdout.readline())}", [psutil.Process(process.pid)]


def sections(effort):
    """Section checks on one worker, against a handler that does nothing."""

    def calls():
        messages = map(members.midspan_message, seeds(effort.of(1500)))
        return [("CheckFlexure", message.SerializeToString()) for message in messages]

    def batches():
        items = [BatchItem(flexure=members.midspan_message(seed)) for seed in seeds(100 * effort.of(15))]
        lots = [CheckBatchRequest(items=items[k : k + 100]) for k in range(0, len(items), 100)]
        return [("CheckBatch", lot.SerializeToString()) for lot in lots]

    with serve() as server, _empty_server() as empty:
        ours, nothing, batched = in_turn(
            effort,
            lambda: _rate(server.target, server.workers(), calls()),
            lambda: _rate(*empty, 3 * calls()),
            lambda: 100 * _rate(server.target, server.workers(), batches()).clock,
        )
    (ours_clock, ours_used), (clock, used) = zip(*ours, strict=True), zip(*nothing, strict=True)
    yield ratio(
        "Section checks over gRPC, against an empty handler", ours_clock, clock, _per_second, least=1 / 3
    )
    yield ratio("The same, by the servers' processor time", ours_used, used, _per_second)
    yield ratio("The same by the clock, with sections in batches of 100", batched, clock, _per_second)


def workers(effort):
    """Whole girders on two workers, against one."""

    def rate(server):
        messages = map(members.girder_message, seeds(effort.of(400)))
        calls = [("CheckMember", message.SerializeToString()) for message in messages]
        # The kernel shares out connections, not calls, so there must be enough for both workers to get some.
        return _rate(server.target, server.workers(), calls, connections=16).clock

    with serve("--workers", "2") as two, serve() as one:
        rates = in_turn(effort, lambda: rate(two), lambda: rate(one))
    yield ratio("Girders a second, two workers over one", *rates, _per_second, least=1.6)

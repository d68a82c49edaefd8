"""A worker process: warms the kernels, serves both ports on one event loop, and drains."""

import asyncio
import contextlib
import gc
import json
import os
import shutil
import signal
import sys
import threading
from collections.abc import Callable

from prestress_service.server import gateway, grpc_port, logs, metrics, ports
from prestress_service.server.backend import Backend
from prestress_service.server.calls import Admission
from prestress_service.server.health import Health
from prestress_service.server.http_port import HttpServer
from prestress_service.server.local import Local
from prestress_service.server.records import Records
from prestress_service.server.scheduler import Scheduler
from prestress_service.server.service import Service
from prestress_service.server.settings import Settings
from prestress_service.server.upstream import Upstream
from prestress_service.warmup import warm_up

# How long the loop waits for the interpreter, at each of its steps, while a thread works.
_SWITCH_SECONDS = 0.001
# For the calls that the end of the drain cancels to say so.
_FAREWELL_SECONDS = 0.2
_GOAWAY_SECONDS = 0.05


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    orders = json.loads(sys.stdin.readline())
    settings = Settings(**orders["settings"])
    logs.configure(settings.log_level)
    threading.Thread(target=_follow_supervisor, daemon=True).start()
    metrics.RESTARTS.inc(orders["replacement"])
    status, records = 0, Records()
    try:
        if not settings.upstream:
            warm_up()
        sys.setswitchinterval(_SWITCH_SECONDS)
        asyncio.Runner(loop_factory=_loop_factory()).run(_serve(settings, records))
    except Exception as error:
        logs.write(logs.ERROR, "worker failed", traceback=logs.trace(error))
        status = 1
    records.write()
    # An ordinary exit would wait for threads whose work nobody wants, and close the loop under them.
    os._exit(status)


def _loop_factory() -> Callable[[], asyncio.AbstractEventLoop] | None:
    if sys.platform == "win32":
        return None
    import uvloop

    return uvloop.new_event_loop


def _follow_supervisor() -> None:
    """A supervisor that is killed takes its workers with it, so that none is left holding the ports."""
    while os.read(0, 1):
        pass
    shutil.rmtree(os.environ["PROMETHEUS_MULTIPROC_DIR"], ignore_errors=True)
    os._exit(1)


async def _serve(settings: Settings, records: Records) -> None:
    scheduler, health = Scheduler(), Health()
    backend: Backend = Upstream(settings, scheduler) if settings.upstream else Local(scheduler)
    service = Service(Admission(settings, records), scheduler, backend)
    http = HttpServer(settings, gateway.build(settings, service, health))
    rpc = None if settings.upstream else grpc_port.build(settings, service, health)
    # What is loaded by now lasts for ever, and need not be searched for garbage again and again.
    gc.collect()
    gc.freeze()

    with contextlib.suppress(NotImplementedError):
        asyncio.get_running_loop().add_signal_handler(signal.SIGTERM, health.draining.set)
    if rpc:
        await rpc.start()
    serving = asyncio.create_task(http.serve([ports.share(settings.host, settings.http_port)]))
    serving.add_done_callback(lambda _: health.draining.set())
    while not http.started and not serving.done():
        await asyncio.sleep(0.005)
    if http.started:
        metrics.WORKERS.set(1)
        print("ready", flush=True)

    await health.draining.wait()
    http.retire_connections()
    await asyncio.sleep(settings.drain_delay)
    http.should_exit = True
    if rpc:
        # gRPC cancels a call that crosses its GOAWAY, so that is sent while the callers are waiting.
        async with scheduler.lull():
            stopping = asyncio.create_task(rpc.stop(settings.drain_timeout))
            await asyncio.sleep(_GOAWAY_SECONDS)
        await stopping
    await serving
    if http.server_state.tasks:
        await asyncio.sleep(_FAREWELL_SECONDS)


if __name__ == "__main__":
    main()

"""Runs tasks on a Dask cluster whose workers see the same folders as this machine."""

from __future__ import annotations

from collections.abc import Generator, Iterable
from typing import Any

from spa01.batch.task import Finished, Task, UnexpectedFailure, WorkerDied, process_file
from spa01.errors import DataError, MissingExtra

_CONNECT_SECONDS = 10
_HEARTBEAT_SECONDS = 0.2
_MOST_AT_ONCE = 2000
"""Enough to feed a large cluster, without holding a whole archive's tasks on its scheduler."""


class SchedulerUnreachable(DataError):
    template = "no Dask scheduler answers at {address}"
    address: str


def run_on_cluster(tasks: Iterable[Task], address: str) -> Generator[tuple[Task, Finished] | None]:
    """Yields as ``run_locally`` does."""
    try:
        from distributed import Client, wait
    except ImportError:
        raise MissingExtra(package="Dask", extra="dask") from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise SchedulerUnreachable(address=address) from error
    waiting = iter(tasks)
    running: dict[Any, Task] = {}
    with client, client.as_current():
        while True:
            if client.status != "running":
                raise SchedulerUnreachable(address=address)
            while len(running) < _MOST_AT_ONCE and (task := next(waiting, None)) is not None:
                running[client.submit(process_file, task, pure=False)] = task
            if not running:
                return
            try:
                ended = wait(list(running), _HEARTBEAT_SECONDS, "FIRST_COMPLETED").done
            except TimeoutError:
                ended = ()
            except Exception as error:
                raise SchedulerUnreachable(address=address) from error
            for future in ended:
                task = running.pop(future)
                yield task, _outcome(task, future)
            yield None


def _outcome(task: Task, future: Any) -> Finished:
    from distributed import KilledWorker

    try:
        finished: Finished = future.result()
    except KilledWorker:
        return task.failed(WorkerDied())
    except Exception as error:
        return task.failed(UnexpectedFailure(detail=f"{type(error).__name__}: {error}"))
    return finished

"""Hands work to a Dask cluster, whose workers must have the same pzlc installed."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from typing import Any

from pzlc.dsl.diagnostics import InputError
from pzlc.parallel.jobs import Item, Outcome

_MOST_AHEAD = 256
_SECONDS_TO_CONNECT = 5


def run_on_cluster(
    work: Callable[[Item], Outcome],
    items: Iterable[Item],
    address: str,
    on_death: Callable[[Item, str], Outcome],
) -> Iterator[Outcome]:
    """Dask runs a lost item again elsewhere; only one that keeps killing workers is given up."""
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        hint = 'install it with `pip install ".[dask]"` in the project\'s folder'
        raise InputError("--scheduler needs Dask", hint=hint) from None

    def collect(item: Item, future: Any) -> Any:
        try:
            return future.result()
        except KilledWorker:
            return on_death(item, "it killed every worker that tried it")
        except CancelledError:
            raise InputError(f"the scheduler at {address} went away") from None

    try:
        client = Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a scheduler at {address}: {error}") from None
    with client:
        ahead: deque[tuple[Item, Any]] = deque()
        for item in items:
            # In a closure, the item is not searched for task keys.
            ahead.append((item, client.submit(lambda item=item: work(item), pure=False)))
            while ahead and (len(ahead) >= _MOST_AHEAD or ahead[0][1].done()):
                yield collect(*ahead.popleft())
        while ahead:
            yield collect(*ahead.popleft())

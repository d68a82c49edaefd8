"""Timing several kinds of work side by side, and the figures that come of it."""

import itertools
import statistics
from collections.abc import Callable
from time import perf_counter
from typing import NamedTuple

_seeds = itertools.count()


class Effort(NamedTuple):
    """How long to measure for. The least of it proves only that the benchmarks run."""

    rounds: int = 21
    share: float = 1.0

    def of(self, count):
        return max(round(count * self.share), 1)


class Work(NamedTuple):
    """`prepare(seed)` makes an input, and is not timed. `run(input)` is timed, `calls` times a round."""

    prepare: Callable
    run: Callable
    calls: int


class Figure(NamedTuple):
    """A measurement. One with neither bound is given for information."""

    what: str
    value: float
    unit: str = "x"
    least: float | None = None
    most: float | None = None
    basis: str = ""

    @property
    def missed(self):
        low = self.least is not None and not self.value >= self.least
        return low or (self.most is not None and not self.value <= self.most)


def seeds(count):
    """Seeds that no earlier call has had."""
    return list(itertools.islice(_seeds, count))


def in_turn(effort, *measures):
    """The results of each measure, by round. All take turns, so that a noisy spell falls on them alike."""
    rounds = [[measure() for measure in measures] for _ in range(effort.rounds + 1)]
    # The first round only warms up.
    return list(zip(*rounds[1:], strict=True))


def seconds_each(effort, *works):
    """The mean seconds a call of each work, by round."""

    def timed(work):
        inputs = [work.prepare(seed) for seed in seeds(effort.of(work.calls))]
        start = perf_counter()
        for item in inputs:
            work.run(item)
        return (perf_counter() - start) / len(inputs)

    return in_turn(effort, *(lambda work=work: timed(work) for work in works))


def ratio(what, above, below, show=None, **bounds):
    """The median of the rounds' ratios, with their middle half and the median of each side."""
    show = show or milliseconds
    ratios = sorted(a / b for a, b in zip(above, below, strict=True))
    quarter = len(ratios) // 4
    sides = f"{show(statistics.median(above))} / {show(statistics.median(below))}"
    basis = f"{sides}; quartiles {ratios[quarter]:.3g} to {ratios[-1 - quarter]:.3g}"
    return Figure(what, statistics.median(ratios), basis=basis, **bounds)


def withheld(before, after):
    """Of the processor time wanted between two `psutil.cpu_times()`, the share that the host gave to others."""
    spent = {name: getattr(after, name) - seconds for name, seconds in before._asdict().items()}
    wanted = sum(spent.values()) - spent["idle"] - spent.get("iowait", 0)
    share = 100 * spent.get("steal", 0) / wanted if wanted > 0 else 0
    return Figure("  Processor time withheld by a virtual machine's host", share, "%")


def milliseconds(seconds):
    return f"{seconds * 1000:.3g} ms" if seconds < 1 else f"{seconds:.3g} s"

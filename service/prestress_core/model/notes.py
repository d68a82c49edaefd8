"""Words for the caller: refusals, warnings and assumptions. Numbers in them keep their dimension."""

from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import NamedTuple

from prestress_core.model._record import Record
from prestress_core.model.quantities import Dim, Quantity

_CORE_UNITS = {
    Dim.SIZE: " mm",
    Dim.DISTANCE: " mm",
    Dim.AREA: " mm2",
    Dim.STRESS: " MPa",
    Dim.FORCE: " N",
    Dim.MOMENT: " N mm",
    Dim.DAYS: " days",
    Dim.PERCENT: "%",
}


class Text(Record, frozen=True, gc=False):
    """A sentence with a {} for each value, so that the caller can print quantities in its own units."""

    template: str
    values: tuple[Quantity | str, ...] = ()

    def render(self, show: Callable[[Quantity], str]) -> str:
        if not self.values:
            return self.template
        shown = []
        for value in self.values:
            shown.append(show(value) if type(value) is Quantity else value)
        return self.template.format(*shown)

    def __str__(self) -> str:
        return self.render(lambda q: f"{q.value:.4g}{_CORE_UNITS.get(q.dim, '')}")


class Note(Record, frozen=True, gc=False, cache_hash=True):
    id: str
    text: Text


class Violation(NamedTuple):
    """A fault in the input, at a path such as member.tendons[1].profile."""

    path: str
    text: Text


def violation(path: str, template: str, *values: Quantity | str) -> Violation:
    return Violation(path, Text(template, values))


class InputError(ValueError):
    """The input is refused: it is wrong, or outside the range of the method that it asks for."""

    def __init__(self, violations: Iterable[Violation]) -> None:
        self.violations = tuple(violations)
        super().__init__(self.violations)

    def __str__(self) -> str:
        return "; ".join(f"{v.path}: {v.text}" for v in self.violations)


def refusal(path: str, template: str, *values: Quantity | str) -> InputError:
    return InputError([violation(path, template, *values)])


class UnavailableError(Exception):
    """The input is valid, but a check cannot be made from it. The check becomes INCOMPLETE."""

    def __init__(self, template: str, *values: Quantity | str) -> None:
        self.text = Text(template, values)
        super().__init__(self.text)


# Most requests take the same few defaults, and building their notes afresh would cost a tenth of a section check.
@lru_cache(maxsize=512)
def _note(name: str, template: str, values: tuple[Quantity | str, ...]) -> Note:
    return Note(name, Text(template, values))


@lru_cache(maxsize=512)
def _default(name: str, what: str, value: float, dim: Dim) -> Note:
    return Note(name, Text(what + ": {}.", (Quantity(value, dim),)))


class Notes:
    """Collects the warnings and assumptions of one request, each once."""

    def __init__(self) -> None:
        self.warnings: dict[Note, None] = {}
        self.assumptions: dict[Note, None] = {}

    def warn(self, name: str, template: str, *values: Quantity | str) -> None:
        self.warnings[Note(name, Text(template, values))] = None

    def assume(self, name: str, template: str, *values: Quantity | str) -> None:
        self.assumptions[_note(name, template, values)] = None

    def default(self, given: float | None, value: float, name: str, what: str, dim: Dim = Dim.RATIO) -> float:
        """The given value; or else the default, which is recorded as an assumption."""
        if given is not None:
            return given
        self.assumptions[_default(name, what, value, dim)] = None
        return value

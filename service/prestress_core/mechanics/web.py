"""The web: its width beside ducts, and the shear at which its principal tension cracks it."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from prestress_core.mechanics.compiled import kernel, one_pass
from prestress_core.mechanics.elastic import Plane
from prestress_core.mechanics.outline import cut_fibres
from prestress_core.mechanics.shape import zone
from prestress_core.mechanics.steel import TensionSteel, column
from prestress_core.model._record import Record
from prestress_core.model.quantities import Array, Dim, Indices, Mask, Values

if TYPE_CHECKING:
    from prestress_core.mechanics.analysis import Analysis

_FIBRES = np.linspace(0, 1, 65)


class WebShear(Record, frozen=True):
    """At the fibre that cracks first, by (case, row).

    shear = before + (sqrt(fct2 + compression fct) - early_stress) inertia width / first_moment
    """

    shear: Array
    y: Array
    width: Array
    first_moment: Array
    compression: Array
    early_stress: Array
    """Shear stress from what the member carried before its topping."""
    inertia: float


def web_shear(
    analysis: Analysis, stress: Plane, tensile: float, search: Mask, lost: Values = 0.0, before: Values = 0.0
) -> WebShear:
    """Searches the member's depth where `search`, (case, row); elsewhere takes the centroid.

    `stress` is the longitudinal stress, `lost` the width taken by ducts, and `before` the part of the shear, in
    its direction, that acts on the member without its topping. A fibre that bending has cracked is passed over.
    """
    shape, whole = analysis.shape, analysis.whole
    centre = min(whole.centroid, shape.height)
    levels = np.concatenate((shape.bands[:, 0], _FIBRES * shape.height, (centre,)))
    levels = np.array(sorted(set(levels.tolist())))
    fibres = _fibres(
        levels, cut_fibres(shape.bands, levels), shape.gross.centroid, shape.gross.inertia, whole.centroid
    )
    inputs = np.empty((4, *search.shape))
    inputs[0], inputs[1], inputs[2], inputs[3] = *stress, lost, before
    found = _search(fibres, int(levels.searchsorted(centre)), whole.inertia, tensile, inputs, search)
    return WebShear(found[0], found[1], found[2], found[3], found[4], found[5], whole.inertia)


@kernel("f8[:, ::1](f8[::1], f8[:, ::1], f8, f8, f8)")
def _fibres(levels: Array, cut: Array, own_centroid: float, own_inertia: float, centroid: float) -> Array:
    """Height, width, first moment about the whole's centroid, and shear flow per shear on the member alone."""
    out = np.empty((4, len(levels)))
    for f in range(len(levels)):
        width, area, moment = cut[0, f], cut[1, f], cut[2, f]
        out[0, f], out[1, f], out[2, f] = levels[f], width, area * centroid - moment
        out[3, f] = (area * own_centroid - moment) / own_inertia
    return out


@kernel("f8[:, :, ::1](f8[:, ::1], i8, f8, f8, f8[:, :, ::1], b1[:, :])")
def _search(fibres: Array, centre: int, inertia: float, tensile: float, inputs: Array, search: Mask) -> Array:
    out = np.empty((6, search.shape[0], search.shape[1]))
    for k in range(search.shape[0]):
        for i in range(search.shape[1]):
            base, slope, lost, before = inputs[0, k, i], inputs[1, k, i], inputs[2, k, i], inputs[3, k, i]
            least, worst = np.inf, centre
            for f in range(fibres.shape[1] if search[k, i] else 0):
                room = tensile * (tensile - base - slope * fibres[0, f])
                if fibres[2, f] > 1e-6 * fibres[2, centre] and (room > 0 or f == centre):
                    flow = max(room, 0.0) ** 0.5 * max(fibres[1, f] - lost, 0.0) - before * fibres[3, f]
                    if flow < least * fibres[2, f]:
                        least, worst = flow / fibres[2, f], f
            width, compression = max(fibres[1, worst] - lost, 0.0), -base - slope * fibres[0, worst]
            early = before * fibres[3, worst] / width if width > 0 else 0.0
            room = max(tensile * (tensile + compression), 0.0) ** 0.5 - early
            out[0, k, i] = max(before + room * width * inertia / fibres[2, worst], 0.0)
            out[1, k, i], out[2, k, i], out[3, k, i] = fibres[0, worst], width, fibres[2, worst]
            out[4, k, i], out[5, k, i] = compression, early
    return out


def width_beside_ducts(analysis: Analysis, factors: Values) -> Array:
    """The least width at the level of any duct, less its `factors`, (tendon, row), times the ducts beside it.

    It is infinite where there are no ducts.
    """
    tendons = analysis.tendons
    diameter = column([tendon.duct_diameter or 0.0 for tendon in tendons.items])
    taken = (
        factors * diameter * column([tendon.duct_count or 1 for tendon in tendons.items]) * tendons.present
    )
    width = zone(analysis.bands, tendons.y - diameter / 2, tendons.y + diameter / 2).least_width
    return _narrowest(tendons.y, diameter[:, 0], taken, width)


@kernel("f8[::1](f8[:, :], f8[:], f8[:, :], f8[:, :])")
def _narrowest(y: Array, diameter: Array, taken: Array, width: Array) -> Array:
    out = np.full(y.shape[1], np.inf)
    for i in range(y.shape[1]):
        for j in range(len(y)):
            if taken[j, i] > 0:
                left = width[j, i]
                for other in range(len(y)):
                    if abs(y[j, i] - y[other, i]) < (diameter[j] + diameter[other]) / 2 * (1 - 1e-9):
                        left -= taken[other, i]
                out[i] = min(out[i], max(left, 0.0))
    return out


def bending_side(analysis: Analysis, moment: Array) -> tuple[Mask, TensionSteel]:
    """Whether each moment sags, and the steel that it stretches.

    Where there is no moment, as at a pin, it is the side that the moment takes just inside the member.
    """
    below, above = analysis.tension_steel
    shear, grid = analysis.ultimate.shear, analysis.grid
    nearby = shear * (grid.probe - grid.x)
    sagging = np.where(moment == 0, nearby >= 0, moment > 0)
    if not all(analysis.spans.held):
        overhangs = np.array([analysis.spans.is_cantilever(k) for k in range(len(analysis.member.spans))])
        sagging &= (moment != 0) | (nearby > 0) | ~overhangs[grid.span]
    if not analysis.member.spans:
        sagging &= (moment != 0) | (below.depth >= above.depth * (1 - 1e-9))
    return sagging, TensionSteel(*(np.where(sagging, a, b) for a, b in zip(below, above, strict=True)))


def interface_width(analysis: Analysis) -> float:
    """The width of the joint under a topping."""
    topping = analysis.member.topping
    assert topping is not None
    if topping.interface_width is not None:
        return topping.interface_width
    contact = min(float(analysis.shape.bands[-1, 3]), topping.width)
    return analysis.notes.default(None, contact, "topping.interface_width", "Width of the joint", Dim.SIZE)


def web_count(analysis: Analysis) -> int:
    """The most webs that a level cuts, in the middle half of the member's depth."""
    shape = analysis.shape
    return _most_crossings(shape.coordinates[1::2], shape.starts, shape.height) // 2


@one_pass("i8(f8[:], i8[::1], f8)")
def _most_crossings(y: Array, starts: Indices, height: float) -> int:
    most = 0
    for share in (0.251, 0.501, 0.749):
        crossings = 0
        for ring in range(len(starts) - 1):
            for a in range(starts[ring], starts[ring + 1]):
                b = a + 1 if a + 1 < starts[ring + 1] else starts[ring]
                crossings += (y[a] > share * height) != (y[b] > share * height)
        most = max(most, crossings)
    return most

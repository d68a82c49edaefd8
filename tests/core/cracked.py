"""A cracked rectangle, solved with no code of the service."""

from scipy.optimize import brentq


def cracked_rectangle(b, h, modulus, moment, layers):
    """Depth of compression and curvature. A layer is (depth, EA, force when the concrete has no strain)."""

    def parts(x):
        stiffness = sum(ea * (d - x) for d, ea, _ in layers) - modulus * b * x * x / 2
        bending = sum(ea * (d - x) * d for d, ea, _ in layers) - modulus * b * x**3 / 6
        return stiffness, bending

    force, lever = sum(f for *_, f in layers), sum(f * d for d, _, f in layers)
    x = brentq(lambda x: parts(x)[0] * (moment - lever) + force * parts(x)[1], 1e-3, h)
    return x, (moment - lever) / parts(x)[1]

"""The demand laws in arithmetic of 60 digits or more, from their definitions."""

import mpmath
from mpmath import mpf

_DIGITS = 60


def exact(mean, stock, vmr):
    """Every figure of `models.demand` at one point, by name."""
    with mpmath.workdps(_DIGITS):
        m, v = mpf(mean), mpf(vmr)
        mass = _mass(m, stock, v)
        if vmr > 100 and mean < 300 * vmr:
            below, above, ebo, squared = _by_beta_functions(m, stock, v)
        elif stock <= mean:
            below, shelf, shelf_squared = _moments(m, stock, v, mass, -1)
            above, ebo = 1 - below - mass, m - stock + shelf
            squared = m * v + (m - stock) ** 2 - shelf_squared
        else:
            above, ebo, squared = _moments(m, stock, v, mass, 1)
            below = 1 - above - mass
        return {
            "probability": mass,
            "protection": below + mass,
            "fill_rate": below,
            "shortage": above,
            "backorders": ebo,
            "backorder_variance": squared - ebo**2,
        }


def _mass(m, count, v):
    if v == 1:
        return mpmath.exp(count * mpmath.log(m) - m - mpmath.loggamma(count + 1))
    size = m / (v - 1)
    ways = mpmath.loggamma(size + count) - mpmath.loggamma(size) - mpmath.loggamma(count + 1)
    return mpmath.exp(ways - size * mpmath.log(v) + count * mpmath.log((v - 1) / v))


def _moments(m, stock, v, mass, direction):
    """Σ |x − stock|^k · P(X = x) on one side of the stock, for k = 0, 1, 2.

    The terms are whole numbers scaled by 2^200, since mpmath's own are too slow for a million.
    """
    one = 1 << 200
    mean, spread, vmr = int(m * one), int((v - 1) * one), int(v * one)
    term, sums, distance = one, [0, 0, 0], 0
    while term and stock + direction * (distance + 1) >= 0:
        distance += 1
        lower = stock + distance - 1 if direction > 0 else stock - distance
        rise, fall = mean + spread * lower, vmr * (lower + 1)
        term = term * rise // fall if direction > 0 else term * fall // rise
        sums[0] += term
        sums[1] += term * distance
        sums[2] += term * distance * distance
        if direction > 0 and term < sums[0] >> 70:
            break
    return [mass * total / one for total in sums]


def _by_beta_functions(m, stock, v):
    """For tails too long to sum. Weighting by X adds 1 to the law's size; by X(X − 1), 2."""
    with mpmath.workdps(400):
        size = m / (v - 1)

        def under(level, raised):
            if level <= 0:
                return mpf(0)
            return mpmath.betainc(size + raised, level, 0, 1 / v, regularized=True)

        above = 1 - under(stock + 1, 0)
        first = m * (1 - under(stock, 1))
        second = m * (m + v - 1) * (1 - under(stock - 1, 2)) + first
        squared = second - 2 * stock * first + stock**2 * above
        return under(stock, 0), above, first - stock * above, squared

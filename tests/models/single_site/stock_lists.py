"""Parts lists for the optimizer's tests, and an exhaustive search that shares no code with it."""

import dataclasses
import functools

import numpy as np
from scipy import stats

from xlsparing.models.single_site.optimizer import Parts

DEPTH = 22  # the exhaustive search tries up to so many more units of a part without a maximum


def parts_of(pipeline, price, stock=0, vmr=1, minimum=0, maximum=np.inf, qpa=1):
    columns = np.broadcast_arrays(pipeline, price, stock, vmr, minimum, maximum, qpa)
    return Parts(*(np.array(column, dtype=float, ndmin=1) for column in columns))


TANG = parts_of([2, 0.5, 3], [4, 2, 6])

_MTBD = np.array([325, 300, 100, 1250, 230])
_NRTS = np.array([0.86, 0.04, 0.24, 0.53, 0.73])
AYED = parts_of(
    30 / _MTBD * ((1 - _NRTS) * 15 + _NRTS * 180),
    [10_000, 2_000, 6_000, 5_000, 7_000],
    stock=[18, 7, 7, 9, 9],
)


def small_list(seed):
    """Two to six constructed parts with every feature, the fleet size, and the generator."""
    random = np.random.default_rng(seed)
    size = random.integers(2, 7)

    def sometimes(chance, values, otherwise):
        return np.where(random.random(size) < chance, values, otherwise)

    pipeline = sometimes(0.92, random.lognormal(0.3, 0.9, size), 0)
    price = random.lognormal(2, random.choice([0.3, 1.2]), size)
    price = [price, np.ceil(price), price.round(2) + 0.01, np.ceil(price / 8) / 3][seed % 4]
    if seed % 7 == 0:
        pipeline[1], price[1] = pipeline[0], price[0]
    minimum = sometimes(0.2, random.integers(0, 3, size), 0)
    maximum = (minimum + random.integers(0, 7, size)).astype(float)
    maximum[: {2: 2, 3: 3, 4: 2, 5: 1, 6: 0}[size]] = np.inf
    parts = parts_of(
        pipeline,
        sometimes(0.93, price, random.choice([0, np.nan])),
        stock=sometimes(0.4, random.integers(0, 4, size), 0),
        vmr=sometimes(0.35, random.uniform(1, 4, size), 1),
        minimum=minimum,
        maximum=maximum,
        qpa=random.integers(1, 4, size),
    )
    return parts, int(random.choice([1, 2, 5, 30])), random


def reach(parts):
    """The spend above the minimums within which `every_plan` misses no plan."""
    unlimited = parts.price[(parts.maximum == np.inf) & (parts.price > 0)]
    return DEPTH * unlimited.min() if unlimited.size else 5 * np.nansum(parts.price)


def summed_backorders(mean, stock, vmr):
    count = np.arange(1500)
    if vmr > 1 and mean > 0:
        chance = stats.nbinom.pmf(count, mean / (vmr - 1), 1 / vmr)
    else:
        chance = stats.poisson.pmf(count, mean)
    return np.maximum(count - np.asarray(stock)[..., None], 0) @ chance


def with_packs(parts, random):
    """The list with some order multiples, and some units owed."""
    size = parts.price.size
    owed = np.where(random.random(size) < 0.15, random.integers(1, 3, size), 0)
    multiple = random.choice([1.0, 1, 2, 3, 5], size)
    return dataclasses.replace(parts, stock=parts.stock - owed, multiple=multiple)


def every_level(parts):
    """Each part's row of figures, and the stock levels that it may have."""
    multiple = np.ones(parts.price.size) if parts.multiple is None else parts.multiple
    columns = list(vars(parts).values())[:7]
    for *row, pack in zip(*columns, multiple, strict=True):
        _, price, stock, _, minimum, maximum, _ = row
        levels = np.arange(stock, max(stock, minimum) + DEPTH + pack, pack)
        levels = levels[levels >= minimum] if price > 0 else levels[:1]
        yield row, levels[levels <= max(maximum, levels[0])]


def every_plan(parts, aircraft):
    """The cost, backorders and availability of each possible plan."""
    costs, ebos, shares = [], [], []
    for (mean, price, stock, vmr, _, _, qpa), levels in every_level(parts):
        ebo = np.where(levels == 0, mean, summed_backorders(mean, levels, vmr))
        costs.append((levels - stock) * np.nan_to_num(price))
        ebos.append(ebo)
        shares.append(np.maximum(1 - ebo / (aircraft * qpa), 0) ** qpa)
    combined = ((np.add, costs), (np.add, ebos), (np.multiply, shares))
    return [functools.reduce(how.outer, each).ravel() for how, each in combined]

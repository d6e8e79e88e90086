"""The stock of the parts that ground no aircraft, which a search for availability would not buy."""

import numpy as np

from xlsparing.models.arrays import Bools, Ints
from xlsparing.models.demand import distribution
from xlsparing.models.network.metric import Model, evaluate
from xlsparing.models.network.structure import Network


def go_stock(network: Network, model: Model, go: Bools, target: float) -> Ints:
    """By part and site: the stock that gives the units marked `go` a fill rate at every base.

    At a base it is the least s with P(X < s) ≥ `target`, within any maximum, where X is the
    pipeline that `model` gives with the `network`'s stock on hand. The depot and the unit's
    sub-assemblies keep that stock, and other families get 0. With a main base, its shelf is stocked
    so instead, and the other bases keep what they have.

    >>> from xlsparing.models.network.structure import single_site
    >>> network = single_site(np.full(2, 2.0), np.zeros(2, np.int64), np.ones(2), np.ones(2))
    >>> go_stock(network, "metric", np.array([True, False]), 0.9).tolist()
    [[0, 5], [0, 0]]
    """
    now = evaluate(network, network.on_hand, model)
    stock = np.where(go[network.units][network.family, None], network.on_hand, 0)
    sites = slice(1) if network.shares_shelf.any() else slice(1, None)
    wanted = distribution.spares_for(now.mean[go, sites], target, now.vmr[go, sites], True)
    stock[go, sites] = np.minimum(wanted, network.max_stock[go, sites])
    added = np.maximum(stock - network.owned, 0)
    stock -= np.clip(added.cumsum(axis=1) - network.room[:, None], 0, added).astype(np.int64)
    np.maximum.at(stock, network.first_row, stock.copy())
    return stock[network.first_row]

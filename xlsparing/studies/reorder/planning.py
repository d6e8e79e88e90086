"""From a store and the settings to its policy. Today's plan and the replayed one both come so."""

from dataclasses import replace

import numpy as np

from xlsparing.models.arrays import Bools, Floats, Ints
from xlsparing.models.single_site.reorder.optimizer import Goal, Policy, optimize
from xlsparing.models.single_site.reorder.purchases import purchases
from xlsparing.models.single_site.reorder.store import Levels, Store
from xlsparing.studies.framework.settings import Settings
from xlsparing.studies.reorder.fields import CASH_LIMIT, GOALS


def plan_store(store: Store, settings: Settings, idle: Bools) -> Policy:
    """The best policy. An `idle` part's Max is not raised even to its supplier's smallest order."""
    policy = optimize(store, Goal(*(settings.optional(n) for n in (*GOALS, CASH_LIMIT.name))))
    assert store.ceiling
    kept = store.present.kept if store.present else np.zeros_like(idle)
    highest = np.where(idle & ~kept, store.ceiling.high, policy.high)
    return replace(policy, high=np.minimum(policy.high, highest))


def spending(store: Store, levels: Levels) -> Floats:
    """The mean value of the orders placed now, and then in each of the next 12 months."""
    reviews: Ints = np.arange(13) * store.reviews_a_year // 12
    bought = purchases(*store.coming_year, levels.low, levels.high, reviews)[0] @ store.price
    return np.asarray(np.diff(bought, prepend=0))

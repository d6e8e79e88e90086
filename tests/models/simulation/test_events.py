import heapq
import itertools
from collections import defaultdict, deque

import numpy as np
import pytest

from tests.models.network.networks import random_network
from xlsparing.models.simulation import events
from xlsparing.models.simulation.repair_times import LAWS, RepairTimes


def with_an_event_queue(network, stock, indentures):
    """When each removal from an aircraft is made good, by a clock that steps through events."""
    clock, ticket, filled = [], itertools.count(), {}
    shelves, waiting = stock.copy(), defaultdict(deque)

    def at(time, action):
        heapq.heappush(clock, (time, next(ticket), action))

    def ask(shelf, now, then):
        if shelves[shelf]:
            shelves[shelf] -= 1
            then(now)
        else:
            waiting[shelf].append(then)

    def deliver(shelf, now):
        if waiting[shelf]:
            waiting[shelf].popleft()(now)
        else:
            shelves[shelf] += 1

    def fail(depth, n, now, then):
        failed = indentures[depth]
        where = part, base = failed.part[n], failed.base[n]
        depot, local, sent = (part, 0), (part, base + 1), failed.repaired_at_depot[n]
        ask(depot if failed.found_at_depot[n] else local, now, then)
        if sent and not failed.found_at_depot[n]:
            ship = network.ship_time[where]
            ask(depot, now, lambda t: at(t + ship, lambda t: deliver(local, t)))
        length = failed.slowness[n] * (network.depot_time if sent else network.base_time)[where]

        def repair(start):
            at(start + length, lambda t: deliver(depot if sent else local, t))

        inside = indentures[depth + 1].inside if depth + 1 < len(indentures) else np.empty(0)
        if len(needed := np.flatnonzero(inside == n)):
            fail(depth + 1, needed[0], now, repair)
        else:
            repair(now)

    for n, time in enumerate(indentures[0].time):
        at(time, lambda now, n=n: fail(0, n, now, lambda t: filled.update({n: t})))
    while clock:
        time, _, action = heapq.heappop(clock)
        action(time)
    return [filled[n] for n in range(len(filled))]


@pytest.mark.parametrize("law", LAWS)
def test_sorting_gives_the_same_history_as_an_event_queue(law):
    network = random_network(5, [[0, 0, 1], [], [0]], 3, removals=25, spread=0.3, on_hand=1)
    repairs, start = RepairTimes(law), np.zeros(len(network))
    random = np.random.default_rng(1)
    removals = events.remove_from_aircraft(network, start, 8, repairs, random)
    indentures, random = [removals], np.random.default_rng(2)
    for children in network.indentures[1:]:
        indentures.append(events._open_up(network, indentures[-1], children, repairs, random))
    shelved = events.resupply(network, network.on_hand, removals, repairs, np.random.default_rng(2))
    assert len(indentures[-1].time) > 50 and 0.1 < np.mean(shelved > removals.time) < 0.9
    expected = with_an_event_queue(network, network.on_hand, indentures)
    assert np.maximum(shelved, removals.time) == pytest.approx(expected, abs=1e-12)


@pytest.mark.parametrize(
    "repairs, spread",
    [(RepairTimes("fixed"), 0), (RepairTimes(), 1), (RepairTimes("lognormal", 0.8), 0.8)],
)
def test_repair_times_have_their_mean_their_spread_and_a_long_enough_warm_up(repairs, spread):
    times = repairs.draw(np.random.default_rng(1), 2_000_000)
    assert (times.mean(), times.std()) == pytest.approx((1, spread), abs=0.005)
    assert np.maximum(times - repairs.memory, 0).mean() < 2e-4

"""The facts about a support network. Both the analytic model and the simulation start here."""

from dataclasses import dataclass, field, fields, replace
from functools import cached_property

import numpy as np

from xlsparing.models.arrays import Bools, Floats, Ints, concatenate_ranges

NO_PARENT = -1
_NUMBERS_A_PASS = 5_000  # with fewer, a pass of `reduce_runs` is mostly overhead


@dataclass(frozen=True, eq=False)
class Network:
    """A depot, its bases and their parts. Arrays are by part and base, with all times in one unit.

    A family is a line-replaceable unit followed directly by all that is inside it. Stock, here and
    in every plan, has one more column than there are bases: the depot comes first. A field with a
    default may be one number for all.

    No plan holds less than `on_hand`. A search raises that to the minimum stock, or lowers it for
    units that may move, and then `opening` keeps the stock that is really owned.

    A common sub-assembly has a row under each parent, which `pooling.pool_common_parts` ties
    together. A base that `shares_shelf` with the depot is a main base: it holds no stock of its
    own, and its aircraft draw straight from the depot's.
    """

    parent: Ints  # the row of the part that this one is inside, or NO_PARENT
    price: Floats
    per_aircraft: Floats
    removals: Floats  # from aircraft, per unit of time; 0 for a sub-assembly
    share: Floats  # of the parent's repairs that this part causes
    nrts: Floats  # the share of failures that a base sends to the depot
    base_time: Floats
    ship_time: Floats
    depot_time: Floats
    on_hand: Ints
    minimum: Ints = field(default_factory=lambda: np.array(0))
    maximum: Floats = field(default_factory=lambda: np.array(np.inf))
    vmr: Floats = field(default_factory=lambda: np.array(1.0))  # of `removals`
    weight: Floats = field(default_factory=lambda: np.array(1.0))  # of a backorder at each base
    multiple: Ints = field(default_factory=lambda: np.array(1))  # of a part's whole purchase
    move_cost: Floats = field(default_factory=lambda: np.array(0.0))  # of one unit
    opening: Ints | None = None
    pool: Ints | None = None  # for each row, the first row of the same part
    other_demand: Floats = field(default_factory=lambda: np.array(0.0))  # from other parents
    other_depot_demand: Floats = field(default_factory=lambda: np.array(0.0))
    shares_shelf: Bools = field(default_factory=lambda: np.array(False))
    max_total: Floats = field(default_factory=lambda: np.array(np.inf))  # at all sites together
    early: Floats = field(default_factory=lambda: np.array(0.0))  # by site: see `beyond_grace`

    def __post_init__(self) -> None:
        for names, shape in (
            ("minimum maximum early", self.on_hand.shape),
            ("vmr weight other_demand other_depot_demand shares_shelf", self.removals.shape),
            ("multiple move_cost max_total", self.parent.shape),
        ):
            for name in names.split():
                object.__setattr__(self, name, np.broadcast_to(getattr(self, name), shape))

    def __len__(self) -> int:
        return len(self.parent)

    @property
    def bases(self) -> int:
        """How many bases there are."""
        return int(self.removals.shape[1])

    @cached_property
    def indentures(self) -> list[Ints]:
        """The line-replaceable units, then their sub-assemblies, then theirs, and so on."""
        found = [np.flatnonzero(self.parent == NO_PARENT)]
        while len(below := np.flatnonzero(np.isin(self.parent, found[-1]))):
            found.append(below)
        return found

    @property
    def units(self) -> Ints:
        """The line-replaceable units: the first part of each family."""
        return self.indentures[0]

    @cached_property
    def family(self) -> Ints:
        """The number of each part's family."""
        return np.asarray(np.cumsum(self.parent == NO_PARENT) - 1)

    @cached_property
    def family_sizes(self) -> Ints:
        """How many parts each family has."""
        return np.bincount(self.family)

    @cached_property
    def is_assembly(self) -> Bools:
        """Which parts have others inside them."""
        return np.isin(np.arange(len(self)), self.parent)

    @property
    def owned(self) -> Ints:
        """The stock before anything is bought or moved."""
        return self.on_hand if self.opening is None else self.opening

    @property
    def first_row(self) -> Ints:
        """For each row, the first row of the same part."""
        return np.arange(len(self)) if self.pool is None else self.pool

    @cached_property
    def is_first_row(self) -> Bools:
        """Which rows are the first of their part, so that a common part is counted once."""
        return np.asarray(self.first_row == np.arange(len(self)))

    @cached_property
    def max_stock(self) -> Floats:
        """The most that a plan may hold: the maximum, or the stock owned if that is more."""
        most = np.floor(self.maximum)
        most[:, 1:][self.shares_shelf] = 0
        return np.asarray(np.maximum(most, self.owned))

    @cached_property
    def is_priced_by_unit(self) -> Bools:
        """The parts of which each further unit, anywhere, costs just its price."""
        free = (self.multiple == 1) & np.isinf(self.max_total)
        return np.asarray(free & (self.owned <= self.on_hand).all(axis=1))

    @cached_property
    def room(self) -> Floats:
        """The most that may be bought of each part. A total gives way to the minimum stocks."""
        needed = np.maximum(self.minimum - self.owned, 0).sum(axis=1)
        in_all = np.maximum(np.floor(self.max_total) - self.owned.sum(axis=1), needed)
        return np.asarray(np.minimum((self.max_stock - self.owned).sum(axis=1), in_all))

    def with_minimums(self, redistribute: bool = False) -> "Network":
        """This network with `on_hand` as the least that each site may end with.

        That is the minimum stock, or the stock owned if more. With `redistribute`, owned units need
        not stay if they cost less to move than to buy.
        """
        if (self.minimum > self.max_stock).any():
            raise ValueError("A minimum stock is above its maximum.")
        stays = np.where((self.move_cost < self.price)[:, None] & redistribute, 0, self.on_hand)
        return replace(self, on_hand=np.maximum(stays, self.minimum), opening=self.owned)

    def members(self, families: Ints) -> Ints:
        """The parts of `families`, one family after another."""
        return concatenate_ranges(self.units[families], self.family_sizes[families])

    def take(self, families: Ints) -> "Network":
        """A network of these `families` alone. One that is named twice is there twice."""
        parts = self.members(families)
        given = {each.name: getattr(self, each.name) for each in fields(self)} | {"pool": None}
        columns = {name: value[parts] for name, value in given.items() if value is not None}
        moved = columns["parent"] + np.arange(len(parts)) - parts
        columns["parent"] = np.where(columns["parent"] == NO_PARENT, NO_PARENT, moved)
        return Network(**columns)

    def add_purchases(self, bought: Ints) -> Ints:
        """The stock on hand and as much of `bought` as the maximums allow."""
        return np.asarray(np.minimum(self.on_hand + bought, self.max_stock), np.int64)

    def purchases(self, stock: Ints) -> tuple[Ints, Ints]:
        """How many of each part must be bought, and how many moved, to hold at least `stock`."""
        change = stock - self.owned
        arrivals, departures = (np.maximum(each, 0).sum(axis=-1) for each in (change, -change))
        bought, moved = buy_and_move(arrivals, departures, self.multiple)
        return bought * self.is_first_row, moved * self.is_first_row

    def spend(self, stock: Ints) -> Floats:
        """For each part, the cost of the purchases and moves that `stock` needs."""
        bought, moved = self.purchases(stock)
        return np.asarray(self.price * bought + self.move_cost * moved)

    def has_room(self, stock: Ints) -> Bools:
        """For each part, whether the maximum stocks leave room for the whole order for `stock`."""
        return np.asarray(self.purchases(stock)[0] <= self.room)

    def place_surplus(self, stock: Ints) -> Ints:
        """`stock`, with a place for the units that it leaves over.

        Those that are owned stay where they are. The rest of an order multiple goes to the depot,
        or to the first bases that have room.
        """
        if self.is_priced_by_unit.all():
            return stock
        total = self.owned.sum(axis=1) + self.purchases(stock)[0][..., self.first_row]
        for most in (self.owned, self.max_stock):
            spare = (total - stock.sum(axis=-1))[..., None]
            room = np.clip(most - stock, 0, spare).astype(np.int64)
            stock = stock + np.clip(spare - (room.cumsum(axis=-1) - room), 0, room)
        return stock


def roams(aircraft: Floats) -> bool:
    """Whether the bases have fractions of `aircraft`, so that the whole fleet flies through each.

    >>> roams(np.array([20.0, 5])), roams(np.array([23.4, 0.6]))
    (False, True)
    """
    return bool((aircraft % 1).any())


def buy_and_move(arrivals: Ints, departures: Ints, multiple: Ints) -> tuple[Ints, Ints]:
    """The units bought and moved, if some sites gain `arrivals` and others can spare `departures`.

    A purchase is rounded up to a whole `multiple`.

    >>> buy_and_move(np.array([5, 5, 1]), np.array([2, 2, 4]), np.array([1, 4, 1]))
    (array([3, 4, 0]), array([2, 1, 1]))
    """
    bought = -(-np.maximum(arrivals - departures, 0) // multiple) * multiple
    return bought, np.maximum(arrivals - bought, 0)


def reduce_runs(extreme: np.ufunc, values: Floats, starts: Ints, axis: int = 0) -> Floats:
    """The minimum or maximum (`extreme`) of each run of `values` along `axis`, from these `starts`.

    It gives what `extreme.reduceat` does, and is quicker for many short runs of rows.
    """
    lengths = np.diff(starts, append=values.shape[axis])
    if values.size < _NUMBERS_A_PASS * (longest := int(lengths.max(initial=1))):
        return np.asarray(extreme.reduceat(values, starts, axis=axis))
    found = values.take(starts, axis)
    for step in range(1, longest):
        longer = np.flatnonzero(lengths > step)
        following = values.take(starts[longer] + step, axis)
        if len(longer) == len(starts):
            extreme(found, following, out=found)
        else:
            extreme(found.take(longer, axis), following, out=following)
            found.swapaxes(0, axis)[longer] = following.swapaxes(0, axis)
    return found


def single_site(
    pipeline: Floats, stock: Ints, per_aircraft: Floats, vmr: Floats | float = 1.0
) -> Network:
    """One base that repairs everything itself, as a network.

    Each part has this mean `pipeline`, `stock`, quantity `per_aircraft` and `vmr`. Its repair time
    is its unit of time.
    """
    none = np.zeros((len(pipeline), 1))
    return Network(
        parent=np.full(len(pipeline), NO_PARENT),
        price=np.ones(len(pipeline)),
        per_aircraft=per_aircraft,
        removals=pipeline[:, None],
        share=none,
        nrts=none,
        base_time=none + 1,
        ship_time=none,
        depot_time=none,
        on_hand=np.column_stack([np.zeros_like(stock), stock]),
        vmr=np.reshape(vmr, (-1, 1)),
    )

"""A solved store, and the summary and tables that are public of it."""

from dataclasses import asdict, dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from xlsparing.models.arrays import Floats, Ints
from xlsparing.models.single_site.reorder.optimizer import Policy
from xlsparing.models.single_site.reorder.policy import (
    LINES_SHORT,
    ON_HAND,
    ORDERS,
    UNITS_SHORT,
    order_quantity,
    performance,
)
from xlsparing.models.single_site.reorder.totals import MEASURES, highest_position, store_totals
from xlsparing.studies.reorder.ceilings import until_phase_out
from xlsparing.studies.reorder.decisions import decisions
from xlsparing.studies.reorder.planning import spending
from xlsparing.studies.reorder.read import ReorderProblem
from xlsparing.studies.reorder.reasons import order_reasons
from xlsparing.studies.reorder.replay import COLUMNS, PRESENT, PROPOSED, Replay
from xlsparing.studies.stock.parts.essentiality import read_classes
from xlsparing.studies.stock.parts.owned import owned_columns
from xlsparing.studies.stock.plan.columns import stock_columns
from xlsparing.tables.table import DAYS_IN

_OF_A_CHANGE = (
    *("part", "description", "present_min", "present_max", "min", "max"),
    *("stock_value_change", "lines_met_change", "saving"),
)


@dataclass(frozen=True, eq=False)
class Outcome:
    """The policy, with all that went into it."""

    problem: ReorderProblem
    policy: Policy
    replay: Replay | None

    @cached_property
    def measures(self) -> Floats:
        """What the model expects of each planned part under the new policy."""
        return performance(self.problem.store.items, self.policy.low, self.policy.high)

    @cached_property
    def measures_now(self) -> Floats | None:
        """The same under the present policy."""
        store = self.problem.store
        return (
            performance(store.items, store.present.low, store.present.high)
            if store.present
            else None
        )

    def expected(self, measures: Floats) -> dict[str, float]:
        """The store's figures in the long run, with orders for a year."""
        store = self.problem.store
        lines, units = store.items.lines.sum(), store.items.mean.sum()
        return store_totals(measures, store.price, lines, units, store.periods_a_year)

    @cached_property
    def plan(self) -> pd.DataFrame:
        """Every part. One with no price, or that is not planned, keeps any present policy."""
        problem, store, present = self.problem, self.problem.store, self.problem.present
        table, items, position = problem.table, problem.items, problem.position
        low, high = self._by_row(self.policy.low), self._by_row(self.policy.high)
        if present:
            low, high = np.where(np.isnan(low), [present.low, present.high], [low, high])
        unplanned = problem.unplanned
        low, high = np.where(np.isnan(low) & unplanned.huge, 0, [low, high])
        ordered = np.nan_to_num(order_quantity(position, low, high, items)) * ~unplanned.huge
        needed = highest_position(low, high, items.minimum_order, items.multiple)
        to_the_end = until_phase_out(items, problem.days_left / problem.rule.days)
        above = position - np.where(problem.ceilings.ending, np.fmax(needed, to_the_end), needed)
        undecided = np.isnan(high) | unplanned.huge | unplanned.doubted
        surplus = np.where(undecided, 0, np.clip(above, 0, table.numbers("stock")))
        price, measures, usage = table.numbers("price"), self.measures, problem.usage
        idle, unused = usage.idle | (items.mean == 0), usage.idle & usage.recorded_lately
        dead = (unused | (items.mean == 0)) & (table.numbers("stock") > 0) & ~unplanned.set_aside
        monthly = np.where(usage.periods > 0, usage.monthly, items.mean * store.periods_a_year / 12)
        whole = np.float64 if np.isnan(low).any() else np.int64
        with np.errstate(invalid="ignore", divide="ignore"):
            plan = pd.DataFrame(
                {
                    "part": table.texts("part"),
                    "min": low.astype(whole),
                    "max": high.astype(whole),
                    "order_now": ordered.astype(np.int64),
                    "surplus": surplus.astype(np.int64),
                    **(
                        {"present_min": present.low, "present_max": present.high} if present else {}
                    ),
                    "price": price,
                    "cost": ordered * price,
                    "surplus_value": surplus * price,
                    # Stock that the plan adds to cannot also be offered for disposal.
                    "dead": dead & (ordered == 0),
                    "idle": idle,
                    "annual_demand": items.mean * store.periods_a_year,
                    "vmr": items.vmr,
                    "lead_periods": items.lead,
                    "lines_met": self._by_row(1 - measures[LINES_SHORT] / store.items.lines).clip(
                        0
                    ),
                    "units_met": self._by_row(1 - measures[UNITS_SHORT] / store.items.mean).clip(0),
                    "stock_value": self._by_row(measures[ON_HAND] * store.price),
                    "orders": self._by_row(measures[ORDERS] * store.periods_a_year),
                    "stock": table.numbers("stock").astype(np.int64),
                    **owned_columns(table),
                    **stock_columns(position, position + ordered),
                    "used_last_year": usage.used(DAYS_IN["year"]),
                    "largest_demand": np.where(usage.periods > 0, usage.outliers.largest, np.nan),
                    "months_of_cover": np.where(
                        monthly > 0, (position + ordered) / monthly, np.nan
                    ),
                    "set_aside": unplanned.set_aside,
                }
            )
        plan["why"] = order_reasons(problem, plan)
        if store.present and (now := self.measures_now) is not None:
            # The same policy, computed beside other parts' new ones, differs in its last digits.
            same = (self.policy.low == store.present.low) & (self.policy.high == store.present.high)
            now = np.where(same, measures, now)
            plan["stock_value_change"] = self._by_row((measures - now)[ON_HAND] * store.price)
            more_met = (now - measures)[LINES_SHORT] * store.periods_a_year
            plan["lines_met_change"] = self._by_row(more_met)
            plan["saving"] = self._by_row(self.policy.saving)
        if "description" in table:
            plan["description"] = table.texts("description")
        if "essentiality" in table:
            plan["essentiality"] = read_classes(table)
        return plan

    @cached_property
    def changes(self) -> pd.DataFrame:
        """The parts whose Min or Max changes, with those that move most money first."""
        plan = self.plan
        if not self.problem.present:
            return plan[:0]
        changed = plan[(plan["min"] != plan["present_min"]) | (plan["max"] != plan["present_max"])]
        ranked = changed.sort_values(
            "stock_value_change", key=np.abs, ascending=False, kind="stable"
        )
        return ranked.filter(_OF_A_CHANGE).reset_index(drop=True)

    @cached_property
    def decisions(self) -> pd.DataFrame:
        """The lines that are set aside for the planner."""
        value = self.expected(self.measures)["stock_value"]
        return decisions(self.problem, self.policy, self.plan, value)

    @cached_property
    def spending(self) -> pd.DataFrame:
        """The orders that each policy is expected to place now, which is month 0, and by month."""
        store = self.problem.store
        policies = {PRESENT: store.present, PROPOSED: self.policy}
        by_month = {name: spending(store, each) for name, each in policies.items() if each}
        return pd.DataFrame({"month": np.arange(13), **by_month})

    @cached_property
    def cash(self) -> dict[str, float]:
        """The next 12 months' purchases and use. What is used and not bought is stock run down."""
        store, totals = self.problem.store, self.spending.sum()
        items, _ = store.coming_year
        use = float(items.mean @ store.price) * store.reviews_a_year * items.review
        before = {"purchases_before": float(totals[PRESENT])} if store.present else {}
        bought = float(totals[PROPOSED])
        return {"purchases": bought, **before, "annual_use": use, "run_down": use - bought}

    @property
    def idle_orders(self) -> pd.DataFrame:
        """The parts that are to be ordered though no demand for them has been seen."""
        return self.plan[self.plan["idle"] & (self.plan["order_now"] > 0)]

    def summary(self) -> dict[str, object]:
        """The headline figures. Those that do not apply are left out."""
        plan, now = self.plan, self.measures_now
        before = {} if now is None else {f"{k}_before": v for k, v in self.expected(now).items()}
        figures = {
            **self.expected(self.measures),
            **before,
            **asdict(self.policy.goal),
            **self.cash,
            "decisions": len(self.decisions),
            "measure": self.problem.store.measure,
            "parts": len(plan),
            "parts_changed": len(self.changes) if self.problem.present else None,
            "parts_to_order": int((plan["order_now"] > 0).sum()),
            "cost": float(plan["cost"].sum()),
            "surplus_value": float(plan["surplus_value"].sum()),
            "dead_stock_value": float((plan["stock"] * plan["price"])[plan["dead"]].sum()),
            "replay_won": min(margins.values()) >= 0 < max(margins.values())
            if self.replay and (margins := self.replay.margins)
            else None,
        }
        return {name: value for name, value in figures.items() if value is not None}

    def tables(self) -> dict[str, pd.DataFrame]:
        """The plan, the replay, the curve, the spending, the decisions and the changes."""
        curve = pd.DataFrame(self.policy.curve, columns=MEASURES).drop_duplicates(ignore_index=True)
        curve["orders"] *= self.problem.store.periods_a_year
        replay = self.replay.table if self.replay else pd.DataFrame(columns=list(COLUMNS))
        tables = {"plan": self.plan, "replay": replay, "curve": curve}
        tables |= {"spending": self.spending, "decisions": self.decisions}
        return tables | ({"policy_changes": self.changes} if self.problem.present else {})

    def _by_row(self, values: Floats | Ints) -> Floats:
        found = np.full(len(self.problem.table), np.nan)
        found[self.problem.planned] = values
        return found

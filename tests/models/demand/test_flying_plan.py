import numpy as np
import pytest

from xlsparing.models.demand.flying_plan import peak_exposure

STEPS = 20  # of the fine grid, in each step of a plan


@pytest.mark.parametrize("seed", range(30))
def test_the_peak_is_that_found_by_adding_up_the_hours_at_every_moment(seed):
    random = np.random.default_rng(seed)
    hours, lost = random.uniform(0, 9, 5), random.choice([0, 0.2, 1])
    period, repair = random.integers(1, 7 * STEPS), random.integers(0, 2 * STEPS)
    fine = np.pad(np.repeat(hours / STEPS, STEPS), (2 * STEPS, 4 * STEPS), "edge")
    gone = random.integers(STEPS) * (seed % 2)
    start = 2 * STEPS + gone
    out = [
        fine[now - repair : now].sum() + lost * fine[start:now].sum()
        for now in range(start, start + period + 1)
    ]
    found = peak_exposure(
        hours, *np.array([[period / STEPS], [repair / STEPS], [lost]]), gone / STEPS
    )
    assert found == pytest.approx([max(out)])

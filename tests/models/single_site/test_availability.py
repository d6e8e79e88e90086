import pytest

from tests.models.single_site.stock_lists import AYED
from xlsparing.models.demand.distribution import backorders
from xlsparing.models.single_site.availability import fleet_availability


@pytest.mark.parametrize(
    ("stock", "availability"), [([18, 7, 7, 9, 9], 0.593257), ([24, 7, 29, 9, 23], 0.993527)]
)
def test_ayed_stock_lists(stock, availability):
    found = fleet_availability(backorders(AYED.pipeline, stock), 40)
    assert found == pytest.approx(availability, abs=5e-7)


def test_each_installed_position_counts():
    assert fleet_availability([4, 1], 10, [2, 1]) == pytest.approx(0.8**2 * 0.9)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("ebo", [20, 60])
def test_backorders_at_or_above_the_installed_quantity_ground_the_fleet(ebo):
    assert fleet_availability([ebo, 1], 10, [2, 1]) == 0

"""Every worksheet function, by name."""

from xlsparing.functions import alerts, forecast, protection, repair, stock

FUNCTIONS = {
    function.name: function
    for family in (stock, protection, forecast, alerts, repair)
    for function in family.DECLARED
}

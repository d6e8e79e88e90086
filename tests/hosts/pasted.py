"""What planners paste over the example, for the tests of every host. All of it is constructed."""

import numpy as np

HEADINGS = ["P/N", "Description", "QOH", "Demand per year", "TAT (days)", "Unit cost"]
HEADINGS += ["ATA", "Supplier"]
BY_FLYING = [
    ["P/N", "Description", "QOH", "MTBUR", "TAT (days)", "Unit cost", "ATA", "Supplier"],
    *([f"P{n}", "Unit", 1.0, 100.0 * n, 28.0, 900.0 * n, 21.0, "Acme"] for n in range(1, 7)),
]


def own_list(count):
    """Rows under `HEADINGS`, which cover the availability example's columns exactly."""
    rng = np.random.default_rng(15)
    prices = 100.0 * (1 + rng.permutation(count))
    return [
        [
            f"P{n:03}",
            f"Unit {n}",
            float(n % 3),
            2.0 + n % 7,
            20.0 + 10 * (n % 5),
            price,
            21.0,
            "Acme",
        ]
        for n, price in enumerate(prices.tolist())
    ]


def pipelines(rows):
    return [row[3] * row[4] / 365.25 for row in rows]

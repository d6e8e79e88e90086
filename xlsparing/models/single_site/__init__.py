"""Stock at one site: what each unit gains, and which units to buy."""

"""A depot and its bases, assemblies and their sub-assemblies: the models and their optimizer.

Start at `structure` (the input), `metric` (what a stock gives) and `optimizer` (the best stock).
These words are used throughout:

    unit      a line-replaceable unit: a part that comes off the aircraft
    family    a unit and all the parts inside it
    sub-plan  a stock of a family's sub-assemblies at every site
    option    a stock of a whole family, with its cost and backorders
    rate      the Lagrange multiplier: the money that one backorder is worth ("the going rate")
    total     spend + rate × backorders
    excess    a count's variance less its mean, which is 0 for Poisson

docs/methods/network-bound.md proves the bound that comes with a plan.
"""

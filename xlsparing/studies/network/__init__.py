"""Stock for a depot and its bases, assemblies and sub-assemblies (METRIC and VARI-METRIC)."""

from dataclasses import replace

from xlsparing.studies.framework.settings import CAPTION
from xlsparing.studies.framework.study import Study
from xlsparing.studies.network import fields, formulas, paper
from xlsparing.studies.network.demand import find_assumed_units
from xlsparing.studies.network.example import example
from xlsparing.studies.network.solve import solve
from xlsparing.studies.network.stations import columns_to_fill_in
from xlsparing.studies.stock import simulation
from xlsparing.studies.stock.scenarios import stock_comparison
from xlsparing.studies.stock.templates import PARTS_LIST, SHARED_TABLES

STUDY = Study(
    name="network",
    title="Spares for a depot and its bases",
    question="Which assemblies and sub-assemblies should be stocked, and at which sites?",
    steps=(
        "On the Parts and Bases sheets, replace the example with your own.",
        "Below, enter a budget or a target.",
        "Press Optimize for the stock at every site. Press Simulate to check the prediction too.",
    ),
    button="Optimize",
    settings=(*fields.SETTINGS, *CAPTION),
    tables=(fields.PARTS, fields.BASES, *SHARED_TABLES),
    example=example,
    solve=solve,
    paper=paper.reports,
    comparison=replace(
        stock_comparison(keys=("part", "site")),
        overridden=("settings.overridden", "network.fleet_size_not_used"),
    ),
    headlines=formulas.HEADLINES,
    alternatives=tuple(fields.GOALS),
    assumed_units=find_assumed_units,
    parts_list=replace(PARTS_LIST, to_fill_in=columns_to_fill_in),
    simulation=simulation.SETTINGS,
)

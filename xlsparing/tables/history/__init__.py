"""Demand by period, from columns or from dated rows."""

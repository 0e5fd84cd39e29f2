"""An airport's whole inventory, as reports."""

from reports.airport import sources
from reports.official import Report

REPORTS = {
    "sources": Report("Airport inventories: every source", sources.table, sources.NOTE),
    "species": Report("Airport inventories: single hydrocarbons", sources.species, sources.SPECIES_NOTE),
}

from inventory.models.reporting import ApuFigures, FuelSale, NotationKey, ReportingFactors, Uncertainty
from inventory.models.runs import Doubt, Publication, PublishedReport, Result, Run, RunRecord
from inventory.models.settings import CruiseTable, MethodSettings
from inventory.models.studies import FuelBurn, Scenario

__all__ = [
    "ApuFigures",
    "CruiseTable",
    "Doubt",
    "FuelBurn",
    "FuelSale",
    "MethodSettings",
    "NotationKey",
    "Publication",
    "PublishedReport",
    "ReportingFactors",
    "Result",
    "Run",
    "RunRecord",
    "Scenario",
    "Uncertainty",
]

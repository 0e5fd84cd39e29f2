from inventory.models.reporting import ApuFigures, FuelSale, NotationKey, ReportingFactors, Uncertainty
from inventory.models.runs import Doubt, Publication, PublishedReport, Result, Run, RunRecord
from inventory.models.settings import CruiseTable, MethodSettings

__all__ = [
    "ApuFigures",
    "CruiseTable",
    "Doubt",
    "FuelSale",
    "MethodSettings",
    "NotationKey",
    "Publication",
    "PublishedReport",
    "ReportingFactors",
    "Result",
    "Run",
    "RunRecord",
    "Uncertainty",
]

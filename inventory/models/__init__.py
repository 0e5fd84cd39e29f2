from inventory.models.apron import AirportFigures, ApuGroup, ApuRate, FiguresProposal, GroundEquipment
from inventory.models.guesses import Guess
from inventory.models.reporting import (
    AnnexFactor,
    ApuFigures,
    FuelSale,
    NotationKey,
    ReportingFactors,
    Uncertainty,
)
from inventory.models.runs import HandOver, Proposal, Publication, PublishedReport, Result, Run, RunRecord
from inventory.models.settings import CruiseTable, MethodSettings
from inventory.models.studies import FuelBurn, Scenario
from inventory.models.submission import EnteredRow, MadeReport, Outline, Submission

__all__ = [
    "AirportFigures",
    "AnnexFactor",
    "ApuFigures",
    "ApuGroup",
    "ApuRate",
    "CruiseTable",
    "EnteredRow",
    "FiguresProposal",
    "FuelBurn",
    "FuelSale",
    "GroundEquipment",
    "Guess",
    "HandOver",
    "MadeReport",
    "MethodSettings",
    "NotationKey",
    "Outline",
    "Proposal",
    "Publication",
    "PublishedReport",
    "ReportingFactors",
    "Result",
    "Run",
    "RunRecord",
    "Scenario",
    "Submission",
    "Uncertainty",
]

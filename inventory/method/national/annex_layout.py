"""The rows and columns that aviation has in Annex I to the CLRTAP reporting guidelines (NFR 2019-1)."""

from typing import NamedTuple

from flights.terms import DOMESTIC, INTERNATIONAL
from inventory.method.record.vocabulary import CRUISE, LTO

NOT_ESTIMATED, NOT_APPLICABLE, NOT_OCCURRING = "NE", "NA", "NO"
KG_IN = {"kt": 10**6, "t": 1000, "kg": 1, "g I-TEQ": 0.001}


class Row(NamedTuple):
    number: int
    gnfr: str
    code: str
    name: str
    scope: str
    phase: str


class Column(NamedTuple):
    name: str
    letters: str
    label: str
    unit: str
    mass: str = ""  # empty for what is not estimated


ROWS = (
    Row(25, "H_Aviation", "1A3ai(i)", "International aviation LTO (civil)", INTERNATIONAL, LTO),
    Row(26, "H_Aviation", "1A3aii(i)", "Domestic aviation LTO (civil)", DOMESTIC, LTO),
    Row(157, "O_AviCruise", "1A3ai(ii)", "International aviation cruise (civil)", INTERNATIONAL, CRUISE),
    Row(158, "O_AviCruise", "1A3aii(ii)", "Domestic aviation cruise (civil)", DOMESTIC, CRUISE),
)
SUBSTANCES = (
    Column("nox_kt", "E", "NOx (as NO2)", "kt", "nox_kg"),
    Column("nmvoc_kt", "F", "NMVOC", "kt", "nmvoc_kg"),
    Column("sox_kt", "G", "SOx (as SO2)", "kt", "so2_kg"),
    Column("nh3_kt", "H", "NH3", "kt"),
    Column("pm2_5_kt", "I", "PM2.5", "kt", "pm_kg"),
    Column("pm10_kt", "J", "PM10", "kt", "pm_kg"),
    Column("tsp_kt", "K", "TSP", "kt", "pm_kg"),
    Column("bc_kt", "L", "BC", "kt", "soot_kg"),
    Column("co_kt", "M", "CO", "kt", "co_kg"),
    Column("pb_t", "N", "Pb", "t", "lead_kg"),
    *(
        Column(f"{metal.lower()}_t", letter, metal, "t")
        for letter, metal in zip("OPQRSTUV", ["Cd", "Hg", "As", "Cr", "Cu", "Ni", "Se", "Zn"], strict=True)
    ),
    Column("pcdd_pcdf_g_iteq", "W", "PCDD/PCDF", "g I-TEQ"),
    Column("benzo_a_pyrene_t", "X", "benzo(a)pyrene", "t"),
    Column("benzo_b_fluoranthene_t", "Y", "benzo(b)fluoranthene", "t"),
    Column("benzo_k_fluoranthene_t", "Z", "benzo(k)fluoranthene", "t"),
    Column("indeno_123cd_pyrene_t", "AA", "Indeno(1,2,3-cd)pyrene", "t"),
    Column("pahs_total_t", "AB", "Total 1-4", "t"),
    Column("hcb_kg", "AC", "HCB", "kg"),
    Column("pcbs_kg", "AD", "PCBs", "kg"),
)
COLUMNS = (
    *SUBSTANCES,
    Column("liquid_fuels_tj", "AF", "Liquid Fuels", "TJ NCV"),
    Column("biomass_tj", "AI", "Biomass", "TJ NCV"),
)

import pandas as pd

from flights import terms
from inventory.method.national.uncertainty import Propagation
from inventory.method.record.vocabulary import LTO, SCOPES
from reports.sums import YearSums

COLUMNS = ["total", "substance", "mass_kg", "uncertainty_percent", "lower_kg", "upper_kg", "assumed"]


def table(sums: YearSums) -> pd.DataFrame:
    """CLRTAP's national total is `civil_lto`, and the UNFCCC's is `domestic`."""
    propagation = Propagation(sums.as_reported(sums.stages_by("engine")), sums.record.reporting)
    rows, factors = propagation.rows, sums.record.reporting.derivation
    civil = rows["scope"] != terms.MILITARY
    totals = {"civil": civil, "civil_lto": civil & (rows["phase"] == LTO) & (rows["annex_scope"] != "")}
    totals |= {scope: rows["scope"] == scope for scope in SCOPES}
    substances = {name.removesuffix("_kg"): {name: 1.0} for name in propagation.masses}
    substances["co2e"] = {"co2_kg": 1, "ch4_kg": factors.gwp_ch4, "n2o_kg": factors.gwp_n2o}
    lines = []
    for total, where in totals.items():
        for substance, weights in substances.items():
            found = propagation.interval(where, weights)
            if kg := found.value_kg:
                half, assumed = found.half_width_kg, "uncertainty" * found.rests_on_assumed
                lines.append([total, substance, kg, 100 * half / kg, max(kg - half, 0.0), kg + half, assumed])
    return pd.DataFrame(lines, columns=COLUMNS)

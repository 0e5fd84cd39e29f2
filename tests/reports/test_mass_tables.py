import pandas as pd

from inventory.method.columns import QUANTITIES
from reports.pages.masses import mass_table
from reports.units import NOT_ESTIMATED_NOTE


def test_a_mass_that_only_one_row_lacks_is_explained():
    """As in an annual report whose previous year is of an earlier edition."""
    sums = pd.DataFrame(2.0, index=[0, 1], columns=list(QUANTITIES))
    assert not mass_table("Totals", sums, [], lambda row: []).notes

    sums.loc[1, "lead_kg"] = None
    assert mass_table("Totals", sums, [], lambda row: []).notes == [NOT_ESTIMATED_NOTE]

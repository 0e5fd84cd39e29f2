"""Whether a leg is domestic, international or military."""

import numpy as np
import pandas as pd

from flights import terms
from inventory.method.movements.routes import Routes
from inventory.method.record.vocabulary import SCOPES


def scope_of(legs: pd.DataFrame, routes: Routes) -> pd.Categorical:
    """A stage is domestic if it starts and ends at home (IPCC 2006, volume 2, section 3.6).

    Where one end is not known, the log's own word decides, and then the region of the unknown code.
    Without either, the stage is assumed to be domestic.
    """
    airports = routes.airports
    is_located = airports.is_home | ~np.isnan(airports.latitude)
    has_both_ends = is_located[routes.origin] & is_located[routes.destination]
    crosses_border = ~(routes.starts_at_home & routes.ends_at_home)
    is_logged_international = (legs["scope"] == terms.INTERNATIONAL).to_numpy()
    is_logged_domestic = (legs["scope"] == terms.DOMESTIC).to_numpy()
    has_foreign_code = (
        airports.has_foreign_code[routes.origin] | airports.has_foreign_code[routes.destination]
    )
    seems_international = is_logged_international | (has_foreign_code & ~is_logged_domestic)
    is_international = np.where(has_both_ends, crosses_border, seems_international)
    is_military = (legs["service"] == terms.MILITARY).to_numpy()
    codes = np.select(
        [is_military, is_international],
        [SCOPES.index(terms.MILITARY), SCOPES.index(terms.INTERNATIONAL)],
        SCOPES.index(terms.DOMESTIC),
    )
    return pd.Categorical.from_codes(codes, SCOPES)

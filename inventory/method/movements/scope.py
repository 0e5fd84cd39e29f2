"""Whether a leg is domestic, international or military."""

import numpy as np
import pandas as pd

from flights import terms
from inventory.method.arrays import Flags
from inventory.method.movements.routes import Routes
from inventory.method.record.vocabulary import SCOPES


def scope_of(legs: pd.DataFrame, routes: Routes) -> pd.Categorical:
    """A stage is domestic if it starts and ends at home (IPCC 2006, volume 2, section 3.6).

    Where one end is not known, the log's own word decides, and then the region of the unknown code.
    Without either, the stage is assumed to be domestic.
    """
    crosses_border = ~(routes.starts_at_home & routes.ends_at_home)
    is_logged_international = (legs["scope"] == terms.INTERNATIONAL).to_numpy()
    seems_international = is_logged_international | is_abroad_by_code_alone(legs, routes)
    is_international = np.where(_has_both_ends(routes), crosses_border, seems_international)
    is_military = (legs["service"] == terms.MILITARY).to_numpy()
    codes = np.select(
        [is_military, is_international],
        [SCOPES.index(terms.MILITARY), SCOPES.index(terms.INTERNATIONAL)],
        SCOPES.index(terms.DOMESTIC),
    )
    return pd.Categorical.from_codes(codes, SCOPES)


def is_abroad_by_code_alone(legs: pd.DataFrame, routes: Routes) -> Flags:
    has_foreign_code = routes.airports.has_foreign_code
    either_has = has_foreign_code[routes.origin] | has_foreign_code[routes.destination]
    return either_has & (legs["scope"] == "").to_numpy() & ~_has_both_ends(routes)


def _has_both_ends(routes: Routes) -> Flags:
    is_located = routes.airports.is_home | ~np.isnan(routes.airports.latitude)
    return is_located[routes.origin] & is_located[routes.destination]

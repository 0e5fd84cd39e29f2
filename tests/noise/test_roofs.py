"""Roofs, against Maack's tables and hand calculations."""

import pytest
from pytest import approx

from noise.acoustics import roofs
from noise.models import RoomPart

pytestmark = pytest.mark.once


@pytest.mark.parametrize(
    ("construction", "by_boards_db", "terms_db", "on_bars_db", "under_clay_db"),
    [("membrane", [49, 53, 56], (-4, -12), 50, 47), ("panels", [48, 52, 55], (-5, -13), 51, 48)],
)
def test_rafter_roofs(construction, by_boards_db, terms_db, on_bars_db, under_clay_db):
    assert [roofs.rafter_roof(construction, n) for n in (1, 2, 3)] == [(db, *terms_db) for db in by_boards_db]
    assert roofs.rafter_roof(construction, resilient_bars=True).rw_db == on_bars_db
    assert roofs.rafter_roof(construction, clay_tiles=True).rw_db == under_clay_db


def test_another_lining_counts_by_its_mass():
    """13.3 log 2 is 4.00."""
    assert roofs.rafter_roof("membrane", None, 8.6).rw_db == 49
    assert roofs.rafter_roof("panels", None, 17.2).rw_db == approx(52.00, abs=0.005)


def test_solid_roofs():
    assert RoomPart(construction="brick").insulation() == (63, -2, -7)
    assert RoomPart(construction="aerated_concrete").insulation() == (54, -2, -8)


def test_parts_combine_by_what_they_let_through():
    """9 m² at 50 dB and 1 m² at 30 dB let through (0.09 + 1) / 10,000."""
    assert roofs.combined_db([9, 1], [50, 30]) == approx(39.63, abs=0.005)
    assert roofs.shares_pct([9, 1], [50, 30]) == approx([8.26, 91.74], abs=0.005)

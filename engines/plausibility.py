"""Figures that are within their limits, yet look like a slip of the decimal point or the unit."""

from collections.abc import Iterator

from engines.sheets import MODES, Figures

FLOW_ABOVE_TAKEOFF = 1.5
FLOW_BELOW_TAKEOFF = {"climbout": 3, "approach": 10, "taxi": 50, "cruise_lean": 5, "cruise_rich": 5}
NOX_FROM_NEIGHBOURS = 50


def implausible_figures(modes: dict[str, Figures]) -> Iterator[tuple[str, str, str]]:
    """A mode, a figure's name, and why it is implausible.

    HC and CO are left alone: in real engines they span four orders of magnitude from idle to take-off.
    """
    if "takeoff" in modes:
        yield from _fuel_flows({mode: figures.fuel_flow_kg_s for mode, figures in modes.items()})
    for mode, figures in modes.items():
        others = [other.nox_g_kg for name, other in modes.items() if name != mode and other.nox_g_kg]
        if not figures.nox_g_kg or len(others) < 2:  # rich pistons are printed with 0
            continue
        if (ratio := min(others) / figures.nox_g_kg) >= NOX_FROM_NEIGHBOURS:
            yield mode, "nox_g_kg", f"NOx is at least {ratio:,.0f} times as high in the other modes"
        elif (ratio := figures.nox_g_kg / max(others)) >= NOX_FROM_NEIGHBOURS:
            yield mode, "nox_g_kg", f"NOx is {ratio:,.0f} times that of any other mode"


def _fuel_flows(flows: dict[str, float]) -> Iterator[tuple[str, str, str]]:
    shares = {mode: flow / flows["takeoff"] for mode, flow in flows.items() if mode != "takeoff"}
    high = [mode for mode, share in shares.items() if share > FLOW_ABOVE_TAKEOFF]
    low = [mode for mode, share in shares.items() if share * FLOW_BELOW_TAKEOFF[mode] < 1]
    if len(high) > 1 or len(low) > 1:  # the odd one out is take-off itself
        yield (
            "takeoff",
            "fuel_flow_kg_s",
            f"fuel flow is far too {'low' if high else 'high'} for the other modes",
        )
        return
    for mode in high + low:
        yield (
            mode,
            "fuel_flow_kg_s",
            f"{MODES[mode].lower()} fuel flow is {shares[mode]:.3g} times the take-off fuel flow",
        )


def implausible_in_words(uid: str, line_name: str, column: str, value: float, reason: str) -> str:
    return f"Check {line_name}, column {column}, value {value:g}: for {uid}, {reason}."

"""The gap between the modelled fuel and the fuel sold."""

from collections.abc import Iterator

from django.urls import reverse

from inventory.method.national.reconciliation import Balance
from reports.checks.checked_run import CheckedRun
from reports.checks.finding import NOTE, SERIOUS, Finding


def findings(checked: CheckedRun) -> Iterator[Finding]:
    for balance in checked.sums.balances:
        fuel_kg = balance.modelled_kg if balance.sold_kg is None else abs(balance.gap_kg)
        if fuel_kg:
            severity, message = _judged(balance)
            yield Finding(
                "fuel_sold",
                severity,
                message,
                fuel_kg=fuel_kg,
                link=reverse("admin:inventory_fuelsale_changelist"),
                link_text="Fuel sales",
            )


def _judged(balance: Balance) -> tuple[str, str]:
    if balance.sold_kg is None:
        return NOTE, (
            f"The run has no sales of {balance.fuel}, so its figures for that fuel are modelled and not "
            "reconciled. Enter the sales, and start a new run."
        )
    if balance.fault:
        return SERIOUS, balance.fault
    figures = (
        f"Of {balance.fuel}, {balance.modelled_kg:,.0f} kg are modelled and {balance.sold_kg:,.0f} kg sold."
    )
    limit = f"{balance.warn_above_percent:g}% of the sales"
    if 100 * abs(balance.gap_kg) > balance.warn_above_percent * balance.sold_kg:
        return SERIOUS, f"{figures} The gap is over {limit}. Check the sales, and look for missing logs."
    return NOTE, f"{figures} The gap is within {limit}."

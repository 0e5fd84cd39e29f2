"""What stored logs really cover, and which of their rows lie outside that."""

from flights.columns import DTYPES
from flights.coverage import KINDS, CoveragePeriod, is_in_force
from flights.logs.daily_counts import daily_counts, is_held_by
from flights.models import Log, Movement
from flights.models.logs import StoredCoverage, clock_time
from flights.moments import DAY_MIN
from tasks.bulk import read_frame


def periods_of(log: Log) -> list[CoveragePeriod]:
    """As they were stored, whatever has replaced them since."""
    return StoredCoverage.of(log.coverage.all()).periods


def in_words(period: CoveragePeriod) -> str:
    kinds = (
        "flights" if period.whole_flights else ", ".join(f"{kind}s" for kind in KINDS if kind in period.kinds)
    )
    start = f" {clock_time(period.start_minute)}" if period.start_minute else ""
    end = f" {clock_time(period.end_minute)}" if period.end_minute != DAY_MIN else ""
    declared = " (declared)" if period.is_declared else ""
    first, last = f"{period.first_day}{start}", f"{period.last_day}{end}"
    days = first if first == last else f"{first} to {last}"
    return f"{days}: {kinds}{declared}"


def stray_movements(log: Log) -> list[Movement]:
    """Those whose day the log does not cover in any direction."""
    periods = periods_of(log)
    days = {period.first_day for period in periods if not period.is_claim}
    claims = [period.cut(period.start, period.end, set(KINDS)) for period in periods if period.is_claim]
    rows = read_frame(log.movements.filter(date__in=days), {"id": "int64"} | DTYPES)
    if rows.empty:
        return []
    stray = Movement.objects.in_bulk(rows["id"][~is_in_force(rows, claims)].tolist())
    return [stray[number] for number in sorted(stray)]


def years_of(periods: list[CoveragePeriod]) -> set[int]:
    """Those in which their logs have rows, or which a log without rows declares empty."""
    logs = Log.objects.only("first_day", "last_day", "rows_by_month").in_bulk(
        {each.log_id for each in periods}
    )
    return {
        year
        for period in periods
        for year in logs[period.log_id].years
        if period.first_day.year <= year <= period.last_day.year
    }


def has_movements(year: int, periods: list[CoveragePeriod]) -> bool:
    """False if the periods are only declared empty, or all their rows are of other years."""
    if not periods:
        return False
    monthly = {period.log_id for period in periods if period.is_monthly}
    counts = daily_counts(year, {period.log_id for period in periods}, monthly)
    if is_held_by(counts, periods).any():
        return True
    # A period in UTC may hold rows of its first or last day without holding that day's noon.
    edges = {day for each in periods for day in (each.first_day, each.last_day) if day.year == year}
    on_edges = Movement.objects.filter(log_id__in={period.log_id for period in periods}, date__in=edges)
    return bool(is_in_force(read_frame(on_edges, DTYPES), periods).any())

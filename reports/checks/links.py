"""Addresses that several checks lead to."""

from django.urls import reverse
from django.utils.http import urlencode


def logs_at(airport: str, year: int) -> str:
    return f"{reverse('admin:flights_log_changelist')}?{urlencode({'at': airport, 'year': str(year)})}"

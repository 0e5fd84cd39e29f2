"""The worked example of FOCA, Aircraft Piston Engine Emissions (2007), appendix 3: an IO-540-T4A5D."""

import io

import pandas as pd

from engines.campaigns.models import Campaign
from engines.campaigns.readings import import_readings
from engines.models import DataSheet
from tabular.files import File

# Figure 21.
READINGS = """\
mode,fuel_flow_l_h,co_pct,co2_pct,hc_ndir_ppm,hc_fid_ppmc,o2_pct,no_ppm,lambda,air_temp_c
TO,84,9.027,8.68,170,2300,0.16,198,0.749,3
TO,83,8.954,8.79,136,2000,0.09,165,0.749,3
TO,83,8.994,8.79,136,2200,0.09,127,0.749,3
CL,74,8.528,8.85,164,2200,0.17,226,0.76,3
CL,74,8.522,8.92,145,2100,0.11,180,0.759,3
CL,74,8.571,8.85,137,2100,0.1,137,0.757,3
CR R,61,7.877,8.97,149,2400,0.15,251,0.773,3
CR R,61,7.877,8.97,149,2100,0.15,251,0.773,3
CR R,61,7.96,9.07,135,2100,0.1,216,0.771,3
CR L,49,2.058,12.63,64,1400,0.25,2191,0.947,3
CR L,49,1.945,12.64,57,1400,0.24,2296,0.95,3
CR L,49,2.116,12.61,62,1300,0.2,2066,0.943,3
AP,37,6.782,9.49,155,2500,0.35,364,0.809,3
AP,37,6.664,9.61,136,2200,0.3,389,0.811,3
AP,37,6.649,9.59,130,2300,0.31,389,0.812,3
TA,12,8.173,7.89,744,6400,1.77,42,0.8,3
TA,12,8.389,7.8,655,6600,1.7,39,0.794,3
TA,13,8.547,7.86,538,7000,1.34,40,0.781,3
"""


def example():
    return pd.read_csv(io.StringIO(READINGS), dtype=str)


def changed(**cells):
    """The readings as text, with cells changed: `co_pct={4: 90}` is reading 4's CO."""
    table = example()
    for column, values in cells.items():
        for number, value in values.items():
            table.loc[number - 1, column] = str(value)
    return table.to_csv(index=False)


def campaign_of(readings=READINGS, uid="PF12", **facts):
    facts = {"date": "2006-12-13", "registration": "HB-NCO", "max_fuel_flow": 85} | facts
    sheet = DataSheet.objects.get(uid=uid)
    campaign = Campaign.objects.create(sheet=sheet, fuel=sheet.fuel, **facts)
    if readings:
        import_readings(campaign, File("readings.csv", readings.encode()))
    return Campaign.objects.get(pk=campaign.pk)


def recording(*samples, header="time_s,altitude_ft,fuel_flow_l_h"):
    """Samples of a time, an altitude and a fuel flow, all with the exhaust of reading 1."""
    rows = [",".join(map(str, [*sample, 9.027, 8.68, 2300, 198])) for sample in samples]
    return "\n".join([f"{header},co_pct,co2_pct,hc_fid_ppmc,no_ppm", *rows, ""])

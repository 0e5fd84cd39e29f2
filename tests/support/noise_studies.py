"""Small noise studies for tests. All aircraft and places are invented."""

from noise.models import Certificate, FlightTest, NoiseSettings, Receiver, Room, Site, Source

CALM = {"background_db": 45, "temperature_c": 15, "humidity_pct": 60, "wind_km_h": 10, "crosswind_km_h": 2}
CALM |= {"off_vertical_deg": 3}
# The reference height is 347.0 m, so a run at 120 m gets -9.22 dB. These six then give 59.78 ± 0.74 dB.
ULTRALIGHT = {"rule": "B", "limit_db": 60, "d15_m": 200, "climb_rate_m_s": 4, "vy_m_s": 28}
CLIMBS = [CALM | {"lamax_db": db, "height_m": 120, "airspeed_km_h": 100} for db in (68, 69, 70) * 2]
AIRCRAFT = {"aircraft": "Trial UL 1", "serial_number": "0042", "mtom_kg": 472.5, "date": "2024-05-02"}

# 100 dB(A) at 200 m over flat ground: 100 + 3.01 - 57.02 - 0.38 - 4.25 = 41.36 dB(A).
STAND = {"name": "Stand", "x_m": 0, "y_m": 0, "z_m": 403, "height_m": 3, "lwa_db": 100}
HOUSE = {"name": "House", "x_m": 200, "y_m": 0, "z_m": 403, "height_m": 3, "area": "mixed"}

ROOF = {"name": "Roof", "area_m2": 18, "construction": "membrane", "boards": 2}
WINDOW = {"name": "Window", "area_m2": 2, "construction": "other", "rw_db": 35, "ctr_db": -5}


def csv_of(*rows):
    columns = list({name: None for row in rows for name in row})
    lines = [columns, *([str(row.get(name, "")) for name in columns] for row in rows)]
    return "".join(f"{','.join(line)}\n" for line in lines)


def authority(**changes):
    texts = {"state": "Schweiz", "authority": "Luftamt", "national_de": "Nach Landesrecht."}
    NoiseSettings.objects.update_or_create(
        pk=1, defaults=texts | {"national_en": "By national law."} | changes
    )


def passed_test(marks):
    test = FlightTest.objects.create(marks=marks, **ULTRALIGHT, **AIRCRAFT)
    for climb in CLIMBS:
        test.overflights.create(**climb)
    return test


def one_of_each(marks):
    """Their numbers, by the name that their addresses have."""
    authority()
    site, room = Site.objects.create(name="Field"), Room.objects.create(name="Attic", requirement_db=45)
    Source.objects.create(study=site, **STAND)
    Receiver.objects.create(study=site, **HOUSE)
    room.parts.create(**ROOF)
    studies = {"sites": site, "rooms": room, "tests": passed_test(marks)}
    studies["certificates"] = Certificate.objects.create(marks=marks)
    return {f"noise-{name}": study.pk for name, study in studies.items()}

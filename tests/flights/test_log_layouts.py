"""Logs as their publishers write them: the published samples, and small invented files in each layout."""

import gzip

import pytest
from django.core.management.base import CommandError
from django.db.models import Sum

from flights.bundled import set_home_country
from flights.models import Log, LogFile, Movement

pytestmark = pytest.mark.once


@pytest.fixture
def stored(skyledger, write):
    """These fields of the movements that a log's text becomes."""

    def stored(log, fields, *flags):
        skyledger("import_movements", write(log), *flags)
        rows = Movement.objects.order_by("pk")
        return [tuple(_plain(getattr(row, name)) for name in fields.split()) for row in rows]

    return stored


def _plain(value):
    return str(value) if hasattr(value, "year") else value


def counts(*keys, **where):
    rows = Movement.objects.filter(**where).order_by().values_list(*keys).annotate(Sum("count"))
    return {" ".join(key): count for *key, count in rows}


@pytest.mark.parametrize(
    ("name", "flags", "expected"),
    [
        ("ARP_LSZT_062023.csv", [], {"LSZT departure": 3, "LSZT arrival": 3, "LSZT circuit": 7}),
        ("anac_rima_2022-06_SBAR.csv", [], {"SBAR departure": 8, "SBAR arrival": 2}),
        ("nycflights13_2013-12-31.csv", [], {"KJFK flight": 280, "KEWR flight": 260, "KLGA flight": 220}),
        ("open_alaqs_movements.csv", ["--airport", "LFMN"], {"LFMN departure": 16, "LFMN arrival": 18}),
        ("sfo_landings_2019.csv", ["--airport", "SFO"], {"KSFO lto": 212_198}),
    ],
)
def test_a_sample_gives_its_published_counts(skyledger, samples, name, flags, expected):
    skyledger("import_movements", samples / "logs" / name, *flags)
    assert counts("airport", "movement") == expected


def test_the_sample_of_new_years_eve_stays_in_2013(skyledger, samples):
    skyledger("import_movements", samples / "logs/nycflights13_2013-12-31.csv")
    assert Log.objects.values_list("cancelled", "last_day__year").get() == (16, 2013)


def test_the_brazilian_sample_counts_what_leaves_brazil(skyledger, samples, computed):
    set_home_country("BR")
    skyledger("import_movements", samples / "logs/anac_vra_2012-06_excerpt.csv")
    assert Log.objects.values_list("rows", "cancelled").get() == (5, 1)
    assert computed("flights", 2012)["scope"].value_counts().to_dict() == {"domestic": 2, "international": 1}


def test_the_on_time_sample_counts_the_flight_that_came_back(skyledger, samples):
    skyledger("import_movements", samples / "logs/bts_ontime_2019-01.csv")
    assert Log.objects.values_list("rows", "cancelled").get() == (620 - 8, 8)
    assert counts("other_airport", airport="KLGA")["KLGA"] == 1
    assert counts("airport")["KLGA"] == 145 + 1


def test_the_t100_sample_counts_strips_with_no_icao_code(skyledger, samples, computed):
    set_home_country("US")
    skyledger("import_movements", samples / "logs/bts_t100_segment_2013.csv")
    flights = computed("flights", 2013)
    assert (flights["count"].sum(), flights["count"][flights["origin"] == "PAFA"].sum()) == (1152, 328)
    assert not flights["aircraft_type"].str.startswith("BTS").any()


SWISS = "ARP,TYPMO,ACREG,TYPTR,NUMMO,ORIDE,PAX,DATMO,TIMMO,PIMO,TYPPI,DIRDE,CID,CDT,CDM"


def swiss(*rows, day="20230601", exported="20230701,0900", more=("", "")):
    lines = [f"LSZT,{row},0,{day},0805,24,,,LSZT,{exported}{more[1]}" for row in rows]
    return "\n".join([SWISS + more[0], *lines]) + "\n"


def test_swiss_numbers_count_movements(stored):
    log = swiss("V,HBAAA,42,10,LSZT", "D,HBAAA,57,1,LSZZ", "A,HBAAA,99,1,LSZB").replace(",", ";")
    assert stored(log, "movement count other_airport service time") == [
        ("circuit", 5, "", "", "08:05"),
        ("departure", 1, "", "military", "08:05"),
        ("arrival", 1, "LSZB", "", "08:05"),
    ]


def test_a_swiss_arrival_once_included_its_circuits(stored):
    log = swiss("A,HBAAA,42,5,LSZB", day="20190831")
    assert stored(log, "movement count") == [("arrival", 1), ("circuit", 2)]


def test_swiss_traffic_codes_give_the_class(estimate):
    rows = estimate(swiss("D,HBXAA,61,1,LSZB", "D,HB1234,72,1,LSZT", "D,HB2345,75,1,LSZT"))
    assert list(rows["fuel"]) == ["jet", "none", "mogas"] and list(rows["basis"]) == [
        "class",
        "unpowered",
        "class",
    ]


def test_another_export_of_the_same_swiss_data_changes_nothing_and_pilots_are_not_kept(skyledger, write):
    pilots = (",PILOT,EMAIL", ",A pilot,pilot@example.org")
    skyledger("import_movements", write(swiss("D,HBAAA,42,1,LSZB", more=pilots)))
    again = skyledger("import_movements", write(swiss("D,HBAAA,42,1,LSZB", exported="20230915,1200")))
    kept = gzip.decompress(LogFile.objects.get().gzipped)
    assert "already stored" in again.out and b"HBAAA" in kept and b"pilot" not in kept.lower()


def test_anac_movements_give_taxi_times(stored):
    log = """\ufeffAtualizado em: 2022-07-01
        NR_MOVIMENTO_TIPO;NR_AEROPORTO_REFERENCIA;NR_AERONAVE_MARCAS;NR_AERONAVE_TIPO;DT_CALCO;HH_CALCO;DT_TOQUE;HH_TOQUE
        D;SBAR;PRAAA;A320;2022-06-01;23:55;2022-06-02;00:07
        P;SBAR;PRAAA;A320;2022-06-02;10:04;2022-06-02;10:00
        """
    assert stored(log, "movement date taxi_out_min taxi_in_min") == [
        ("departure", "2022-06-02", 12, None),
        ("arrival", "2022-06-02", None, 4),
    ]


def test_an_old_vra_file_in_latin_1(stored):
    log = (
        "ICAO Empresa Aérea;Descrição;ICAO Aeródromo Origem;ICAO Aeródromo Destino;"
        "Partida Prevista;Partida Real;Situação Voo\n"
        "AAA;Recife, PE;SBRF;SBSV;03/06/2012 23:50;04/06/2012 00:10;REALIZADO\n"
        "AAA;Recife, PE;SBRF;SBSV;05/06/2012 08:00;;REALIZADO\n"
        "AAA;Recife, PE;SBRF;SBSV;06/06/2012 08:00;;CANCELADO\n"
    )
    assert stored(log.encode("latin-1"), "date time") == [("2012-06-04", "00:10"), ("2012-06-05", "08:00")]


@pytest.mark.parametrize(
    "header",
    [
        "FL_DATE,TAIL_NUM,ORIGIN,DEST,DEP_TIME,TAXI_OUT,WHEELS_OFF,TAXI_IN,CANCELLED,DIVERTED,AIR_TIME,DIV1_AIRPORT,",
        "FlightDate,Tail_Number,Origin,Dest,DepTime,TaxiOut,WheelsOff,TaxiIn,Cancelled,Diverted,AirTime,Div1Airport,",
    ],
)
def test_bts_on_time(stored, header):
    log = f"""
        {header}
        2019-12-31,N1AA,LGA,ORD,2400,15.00,0015,6.00,0.00,0.00,110.00,,
        2019-12-31,N2AA,LGA,ORD,805,20.00,0825,,0.00,1.00,,DTW,
        2019-12-31,N3AA,LGA,ORD,,,,,1.00,0.00,,,
        """
    assert stored(log, "date time other_airport taxi_out_min taxi_in_min airborne_min") == [
        ("2019-12-31", "24:00", "KORD", 15, 6, 110),
        ("2019-12-31", "08:05", "KDTW", 20, None, None),
    ]


def test_t100_times_are_totals_and_its_codes_are_not_iatas(stored, computed):
    set_home_country("US")
    log = """
        DEPARTURES_PERFORMED,RAMP_TO_RAMP,AIR_TIME,ORIGIN,DEST,AIRCRAFT_TYPE,YEAR,MONTH,
        10.00,600.00,450.00,FAI,ANC,614,2013,2,
        0.00,0.00,0.00,FAI,ANC,614,2013,2,
        """
    assert stored(log, "count airborne_min taxi_cycle_min") == [(10, 45, 15)]
    assert str(Log.objects.get().last_day) == "2013-02-28"
    assert list(computed("types", 2013)["aircraft_type"]) == ["B738"]


def test_counted_landings_mix_their_type_codes(estimate):
    rows = "".join(f"202406,International,{name},3\n" for name in ("737", "B738", "739", "DC-10"))
    flights = estimate(
        f"Activity Period,GEO Summary,Aircraft Model,Landing Count\n{rows}", "--airport", "ZRH"
    )
    assert list(flights["aircraft_type"])[1:] == ["B738", "B739", "DC10"]
    assert flights["aircraft_type"][0].startswith("B73")
    assert set(zip(flights["scope"], flights["count"], strict=True)) == {("international", 3)}


def test_open_alaqs_names_the_engine_and_not_the_airport(estimate):
    log = """
        runway_time;block_time;aircraft;departure_arrival;engine_name
        2024-06-01 08:10:00;2024-06-01 08:00:00;A320;D;3CM026
        """
    with pytest.raises(CommandError, match="--airport"):
        estimate(log)
    assert estimate(log, "--airport", "LSZH")[["engine", "basis"]].values.tolist() == [["3CM026", "logged"]]


def test_eurocontrol_times_are_utc_so_half_past_midnight_is_the_new_year(stored):
    log = """
        ECTRL ID,ADEP,ADES,FILED OFF BLOCK TIME,ACTUAL OFF BLOCK TIME,AC Type,AC Registration
        1,LSZH,EGLL,31-12-2023 22:00:00,31-12-2023 23:30:00,A320,HBAAA
        """
    assert stored(log, "date time aircraft_type registration") == [("2024-01-01", "00:30", "A320", "HBAAA")]


def test_any_cell_of_an_opensky_list_may_be_empty(stored):
    log = """
        callsign,registration,typecode,origin,destination,firstseen,lastseen
        A,HB-AAA,C172,LSZB,LSGG,2024-06-01 08:00:00+00:00,2024-06-01 08:45:00+00:00
        B,,,LSZB,,2024-06-01 09:00:00+00:00,
        C,,A320,,LSZH,,2024-06-01 12:00:00+00:00
        """
    assert stored(log, "time airport other_airport airborne_min") == [
        ("10:00", "LSZB", "LSGG", 45),
        ("11:00", "LSZB", "", None),
        ("14:00", "", "LSZH", None),
    ]


CLUB = "Datum;Lfz.;Pilot;Start;Landung;Startort;Landeort;Landungen;Startart;Schleppflugzeug\n"


def test_n_landings_are_one_flight_and_the_rest_circuits(stored):
    log = CLUB + "01.06.2024;HB-AAA;A pilot;10:00;10:40;Birrfeld;Birrfeld LSZF;4;E;\n"
    assert stored(log, "movement airport count airborne_min") == [
        ("flight", "LSZF", 1, 40),
        ("circuit", "LSZF", 3, None),
    ]
    assert b"pilot" not in gzip.decompress(LogFile.objects.get().gzipped).lower()


@pytest.mark.parametrize("tugs_own_row", ["", "01.06.2024;HB-TUG;;10:01;10:09;LSZF;LSZF;1;E;\n"])
def test_a_launched_glider_runs_no_engine_and_its_tug_counts_once(skyledger, write, estimate, tugs_own_row):
    skyledger(
        "import_register", write("registration,aircraft_type,engine\nHB-2000,GLID,PF01\nHB-TUG,PA18,\n")
    )
    launches = "01.06.2024;HB-2000;;10:00;12:00;LSZF;LSZF;1;F;HB-TUG\n"
    launches += "01.06.2024;HB-2000;;14:00;15:00;LSZF;LSZF;1;W;\n"
    flights = estimate(CLUB + launches + tugs_own_row).groupby("registration")
    assert flights["count"].sum().to_dict() == {"HB2000": 2, "HBTUG": 1}
    assert flights["fuel_kg"].sum().gt(0).to_dict() == {"HB2000": False, "HBTUG": True}


@pytest.mark.parametrize(
    ("header", "departure", "arrival"),
    [
        ("Date,Scheduled time,Actual time,ARR/DEP,From/To,Tail Number,ICAO Type", "DEP", "ARR"),
        ("DATUM,PLANZEIT,ISTZEIT,Bewegung,von/nach,Kennzeichen,Flugzeugtyp", "Start", "Landung"),
        ("Datum,Soll,Ist,S/L,von/nach,Lfz.,Muster", "s", "l"),
        (
            "Date,Heure prévue,Heure réelle,Sens,Provenance/Destination,Immatriculation,Type d'avion",
            "Départ",
            "Arrivée",
        ),
        ("Data,Ora prevista,Ora effettiva,Movimento,Da/Per,Marche,Tipo aeromobile", "Partenza", "Arrivo"),
        ("Date,STA/STD,ATA/ATD,Type,Orig/Dest,Reg,Aircraft", "D", "A"),
    ],
)
def test_usual_headers_and_directions_need_no_mapping(stored, header, departure, arrival):
    log = f"{header}\n30.06.2024,08:00,08:20,{departure},GVA,HB-AAA,C172\n"
    log += f"30.06.2024,12:00,,{arrival},GVA,HB-AAA,C172\n"
    assert stored(log, "time movement other_airport registration aircraft_type", "--airport", "BRN") == [
        ("08:20", "departure", "LSGG", "HBAAA", "C172"),
        ("12:00", "arrival", "LSGG", "HBAAA", "C172"),
    ]


def test_a_letter_that_depends_on_the_language_is_not_guessed(stored):
    log = "date,movement,aircraft_type\n2024-06-01,D,C172\n2024-06-01,P,C172\n"
    with pytest.raises(CommandError, match="line 3, column movement, value 'P'"):
        stored(log, "movement", "--airport", "BRN")
    assert stored(log, "movement", "--airport", "BRN", "--word", "P=arrival") == [
        ("departure",),
        ("arrival",),
    ]

"""Small national registers for tests, laid out as FOCA and the FAA publish them. All owners are invented."""

import csv
import io
import zipfile

OWNER, STREET = "Quirina Zumbrunnen", "Eibenhalde 77"
FOCA_ROW = {
    "Registration": "HB-KOF",
    "Status": "Registered",
    "Date of Registration": "04.03.2010",
    "Date of Deregistration": "",
    "Manufacturer": "CESSNA AIRCRAFT COMPANY",
    "Aicraft Model": "172N",
    "ICAO Aircraft Type": "C172",
    "Aircraft Type": "Aeroplane",
    "MTOM": "1043",
    "Engine manufacturer": "AVCO LYCOMING",
    "Engine": "O-320-H2AD",
    "Engine Category": "Piston",
    "Noise Standard": "Chapter 10",
    "Noise Level": "73.8",
    "Noise Class": "C",
    "Main Owner": OWNER,
    "Main Owner Address": f"{STREET}; 8000 Zürich",
}
_SHORT = ("mark", "status", "since", "until", "maker", "model", "designator", "category", "mtom")
_NOISE = ("standard", "level", "noise_class")
_FOCA_COLUMNS = dict(zip((*_SHORT, "engine_maker", "engine", "kind", *_NOISE), FOCA_ROW, strict=False))

MASTER = "N-NUMBER,MFR MDL CODE,ENG MFR MDL,NAME,STREET,CERT ISSUE DATE,STATUS CODE,KIT MFR, KIT MODEL"
ACFTREF = """\
CODE,MFR,MODEL,TYPE-ACFT,TYPE-ENG,AC-CAT,BUILD-CERT-IND,NO-ENG,NO-SEATS,AC-WEIGHT,SPEED
2072434,CESSNA,172N,4,1,1,0,01,004,CLASS 1,0105
2073450,CESSNA,414,5,1,1,0,02,008,CLASS 1,0150
13844CB,BOEING,737-7H4,5,5,1,0,02,149,CLASS 3,0000
05600AB,ZUMBRUNNEN QUIRINA,RV-7,4,1,1,1,01,002,CLASS 1,0000
3850110,SCHLEICHER,ASK-21,1,0,1,0,00,002,CLASS 1,0000"""
ENGINE = """\
CODE,MFR,MODEL,TYPE,HORSEPOWER,THRUST
00000,NONE,NONE,0,00000,000000
41508,LYCOMING,0-320 SERIES,1,00160,000000
17040,CONT MOTOR,TSIO-520-NB,2,00310,000000
13802,CFM INTL,CFM56-7B24,5,00000,024200
30030,GE,CFM56 SERIES,5,00000,009800
99001,ACME,TWIN 40,7,00040,000000"""


def foca(*aircraft):
    """Each aircraft is a dict of what differs from FOCA_ROW, under the short names above."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter=";")
    writer.writerow(f" {name}" for name in FOCA_ROW)
    for cells in aircraft or [{}]:
        writer.writerow((FOCA_ROW | {_FOCA_COLUMNS[name]: cell for name, cell in cells.items()}).values())
    return text.getvalue().encode("utf-16")


def master_row(number, airframe="2072434", engine="41508", since="20100304", kit=","):
    """The FAA quotes nothing, so the quotation mark is part of the name."""
    return f'{number},{airframe},{engine},"{OWNER.upper()},{STREET.upper()},{since},V,{kit}'


def faa_files(*master_rows):
    """By name. Cells are padded, and every line ends in a comma."""
    files = {}
    for name, text in {
        "MASTER": "\n".join([MASTER, *master_rows]),
        "ACFTREF": ACFTREF,
        "ENGINE": ENGINE,
    }.items():
        header, *rows = text.split("\n")
        lines = [header, *(",".join(cell.ljust(10) for cell in row.split(",")) for row in rows)]
        files[f"{name}.txt"] = "".join(f"{line},\r\n" for line in lines).encode("utf-8-sig")
    return files


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()

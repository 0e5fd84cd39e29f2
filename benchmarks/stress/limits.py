"""Files just beyond each stated limit, at its real size, given to processes with little memory."""

import gzip
import io
from collections.abc import Iterator

import xlsxwriter

from benchmarks.stress.bench import MB, MEMORY_CAP_MB, Bench, cap_memory, made_up_log, server_of, stored
from tabular import limits
from tests.support.services import Api

UPLOAD_MB = 300
HEADER = b"date,airport,movement,aircraft_type,remark\n"
SHORT_ROW = b"2024-06-01,LSZB,lto,C172,\n"


def gzipped(rows: int, row_bytes: int) -> bytes:
    """Of joined parts, so that it is made in no time."""
    row = SHORT_ROW[:-1].ljust(row_bytes - 1, b"x") + b"\n"
    blocks, rest = divmod(rows, 10_000)
    return gzip.compress(HEADER + row * rest) + gzip.compress(row * 10_000) * blocks


def with_a_stray_cell() -> bytes:
    with xlsxwriter.Workbook(content := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, HEADER.decode().strip().split(","))
        sheet.write(limits.SHEET_CELLS // 50, 49, "x")
    return content.getvalue()


def cases() -> Iterator[tuple[str, bytes, str, str]]:
    """What it is, the file, and the refusal's code and words."""
    rows, unpacked = f"more than {limits.ROWS:,} rows", f"more than {limits.UNPACKED_BYTES // MB:,} MB"
    largest = (HEADER + SHORT_ROW * (UPLOAD_MB * MB // len(SHORT_ROW)))[: UPLOAD_MB * MB]
    yield f"too many rows in exactly {UPLOAD_MB} MB", largest, "too_large", rows
    yield "a row too many, gzipped", gzipped(limits.ROWS + 1, 100), "too_large", rows
    yield "too much to unpack", gzipped(limits.UNPACKED_BYTES // 1000, 1000), "too_large", unpacked
    yield "a stray cell far away, which takes no memory", with_a_stray_cell(), "refused", "no rows"
    yield "within the limits, beyond the cap", gzipped(limits.ROWS, 100), "out_of_memory", "not enough memory"


def run(bench: Bench) -> None:
    installation, token = bench.on_sqlite(bench.folder / "limits")
    cap_memory(installation)
    bench.figure(f"each process may have {MEMORY_CAP_MB:,} MB")
    path = installation.home / "log"
    with server_of(installation) as (address, _):
        api = Api(address, token)
        too_much = bytes((UPLOAD_MB + 1) * MB)
        bench.refused_upload(api, too_much, (413, "too_large"), f"{UPLOAD_MB} MB", "too large an upload")
        for what, content, code, words in cases():
            bench.refused_upload(api, content, (202, code), words, what)
        path.write_bytes(content)  # a command reads as a job does, but tells a lack of memory in its own way
        bench.refused_command(installation.run("import_movements", path, check=False), words, what)
        rows = stored(installation)
        bench.check(not any(rows.values()), "nothing is stored", rows)
        job = api.ended(api.upload(made_up_log("LSZB", "2024", 1000)))
        bench.check(job["status"] == "done", "the same server then takes a good log", job)

"""Ten years' worth of movements in one year on PostgreSQL, against the first tenth alone."""

from benchmarks.speed.bench import POSTGRESQL, Bench, peak_megabytes, show, timed_command
from benchmarks.speed.workers import run_by_workers, workers_of
from tests.support.live import Installation

LOGS = 10
PAGES = """
    import statistics, time
    from django.db import connection
    from django.test import Client
    from django.test.utils import CaptureQueriesContext

    connection.cursor().execute("VACUUM ANALYZE")  # or autovacuum would do it in the midst of the timing
    staff = User.objects.filter(username="staff").first() or User.objects.create_superuser("staff")
    browser = Client(SERVER_NAME="localhost")
    browser.force_login(staff, "django.contrib.auth.backends.ModelBackend")
    token = Token(name=f"reader {time.time()}", role="reader").issue()
    reader = Client(SERVER_NAME="localhost", HTTP_AUTHORIZATION=f"Bearer {token}")
    feeds = (f"/api/v1/feeds/2024/{name}.json" for name in ("national", "airports", "nfr"))
    found = {}
    for address in ("/admin/", "/admin/flights/movement/", *feeds):
        seconds = []
        for _ in range(25):
            with CaptureQueriesContext(connection) as queries:
                start = time.perf_counter()
                assert (reader if "feeds" in address else browser).get(address).status_code == 200
                seconds.append(time.perf_counter() - start)
        found[address] = [statistics.median(seconds), len(queries)]
    print(json.dumps(found))
    """


def continent(bench: Bench) -> None:
    print(f"{LOGS * bench.rows:,} movements on PostgreSQL, against {bench.rows:,}")
    if POSTGRESQL not in bench.databases:
        print("  Left out: it needs DATABASE_URL, and redis-server on the PATH.")
        return
    with bench.installation(POSTGRESQL, "CH", bench.register) as installation:
        imports, computes, pages = [], [], []
        for seed in range(LOGS):
            imports.append(timed_command(installation, "import_movements", bench.log(seed), "--add"))
            if seed in (0, LOGS - 1):
                computes.append(timed_command(installation, "compute", "--year", 2024))
                installation.run("publish", "--year", 2024, "--note", "A benchmark")
                pages.append(installation.python(PAGES))
        whole = sum(each.seconds for each in imports)
        megabytes = max(each.megabytes for each in imports)
        show(
            f"import_movements, {LOGS} logs",
            f"{whole:.0f} s, {whole / imports[0].seconds:.1f} x; {megabytes:,.0f} MB",
        )
        small, large = computes
        show(
            "compute",
            f"{large.seconds:.1f} s, {large.seconds / small.seconds:.1f} x; {large.megabytes:,.0f} MB",
        )
        for address, (seconds, queries) in pages[1].items():
            before, fewer = pages[0][address]
            show(
                address,
                f"{1000 * seconds:.0f} ms, {seconds / before:.2f} x; {queries} queries against {fewer}",
            )
        sizes = (
            "SELECT pg_total_relation_size('flights_movement'), sum(length(content)) FROM inventory_result"
        )
        movements, results = installation.python(f"""
            from django.db import connection

            cursor = connection.cursor()
            cursor.execute({sizes + " WHERE run_id = (SELECT max(id) FROM inventory_run)"!r})
            print(json.dumps(cursor.fetchone()))
            """)
        show("stored", f"{movements / 2**20:,.0f} MB of movements, {results / 2**20:,.0f} MB a run")
        one, two = (_with_workers(installation, count) for count in (1, 2))
        show("two workers against one", f"{one / two:.2f} x as fast")


def _with_workers(installation: Installation, count: int) -> float:
    with workers_of(installation, count) as workers:
        seconds, _ = run_by_workers(installation)
        megabytes = max(peak_megabytes(worker.pid) for worker in workers)
    show(f"a run by {count} worker{'s' * (count > 1)}", f"{seconds:.1f} s; {megabytes:,.0f} MB")
    return seconds

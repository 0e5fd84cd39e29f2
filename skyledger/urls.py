"""Every route lies in a namespace, which decides who may reach it. See `access.guard`."""

from django.contrib import admin
from django.contrib.auth.views import LogoutView
from django.urls import include, path, re_path

from engines import api as engines_api
from engines.campaigns import api as campaigns_api
from engines.campaigns import pages as campaign_pages
from flights.api import logs as logs_api
from flights.api import movements as movements_api
from flights.api import reference as reference_api
from flights.api import register as register_api
from flights.pages import completeness as completeness_page
from flights.pages import register_uploading as register_pages
from flights.pages import uploading as log_pages
from inventory.pages import start_run as run_pages
from inventory.pages.work_queue import work_queue
from noise import api as noise_api
from noise import urls as noise_urls
from reports import api as reports_api
from reports import feeds, fuel_sales_api
from reports.pages import (
    annual,
    breakdown,
    calibration,
    checks,
    comparison,
    dashboard,
    data_sheet,
    engine_comparison,
    ledger,
    official,
    published,
    run_files,
    scenario,
)
from skyledger import api_pages, errors, health, sign_in
from tasks import api as tasks_api
from tasks import pages as job_pages

admin.autodiscover()

public = [
    path("", sign_in.start, name="start"),
    path("sign-in/", sign_in.SignIn.as_view(), name="sign_in"),
    path("sign-out/", LogoutView.as_view(), name="sign_out"),
    path("health/", health.health, name="health"),
]
account = [
    path("password/", sign_in.ChangePassword.as_view(), name="password"),
    path("api-browser/", api_pages.browser, name="api_browser"),
]
staff = [
    path("", dashboard.dashboard, name="dashboard"),
    path("logs/received/", completeness_page.grid, name="completeness"),
    path("logs/new/", log_pages.send, name="send_log"),
    path("work-queue/", work_queue, name="work_queue"),
    path("runs/new/", run_pages.start_run, name="start_run"),
    path("runs/<int:number>/breakdown/", breakdown.breakdown, name="breakdown"),
    path("runs/<int:number>/checks/", checks.show, name="checks"),
    path("runs/<int:number>/official/", official.review, name="review"),
    path("runs/<int:number>/official/annex/", official.fill_annex, name="fill_annex"),
    path("runs/<int:number>/publish/", official.publish_run, name="publish"),
    path("runs/<int:number>/verify/", official.verify_run, name="verify"),
    path("runs/<int:number>/airports/", annual.airports, name="annual_reports"),
    path("published/", published.years, name="published"),
    path("comparisons/", comparison.choose, name="compare"),
    path("comparisons/<int:number>/", comparison.show, name="comparison"),
    path("comparisons/<int:number>/table.csv", comparison.as_csv, name="comparison_csv"),
    path("calibration/", calibration.show, name="calibration"),
    *annual.urlpatterns,
    *ledger.urlpatterns,
    *scenario.urlpatterns,
    path("runs/<int:number>/record/", run_files.record, name="record"),
    path("runs/<int:number>/<slug:name>.<slug:ending>", run_files.report, name="report"),
    path("sheets/compare/", engine_comparison.compare, name="compare_engines"),
    path("sheets/<int:number>/", data_sheet.data_sheet, name="sheet"),
    *campaign_pages.urlpatterns,
    *noise_urls.urlpatterns,
    *register_pages.urlpatterns,
    *log_pages.urlpatterns,
    *job_pages.urlpatterns,
]

router = api_pages.Router()
router.register("engines", engines_api.Engines, "engine")
router.register("campaigns", campaigns_api.Campaigns, "campaign")
router.register("aircraft", register_api.Aircraft, "aircraft")
router.register("register-imports", register_api.RegisterImports, "register-import")
router.register("aircraft-types", reference_api.Types, "aircraft-type")
router.register("airports", reference_api.Airports, "airport")
router.register("logs", logs_api.Logs, "log")
router.register("movements", movements_api.Movements, "movement")
router.register("fuel-sales", fuel_sales_api.FuelSales, "fuel-sale")
router.register("jobs", tasks_api.Jobs, "job")
router.register("runs", reports_api.Runs, "run")
router.register("feeds", feeds.Publications, "publication")
for prefix, view, name in noise_api.ROUTES:
    router.register(prefix, view, name)
api = [
    path("feeds/<int:year>/<slug:name>.<slug:ending>", feeds.Feed.as_view(), name="feed"),
    *router.urls,
    path("estimate/", reports_api.Estimate.as_view(), name="estimate"),
    path("schema/", api_pages.Description.as_view(), name="schema"),
    re_path("", api_pages.missing, name="missing"),
]

urlpatterns = [
    path("", include((public, "public"))),
    path("", include((account, "account"))),
    path("api/v1/", include((api, "api"))),
    path("portal/", include("portal.urls")),
    path("admin/", include((staff, "staff"))),
    path("admin/", admin.site.urls),
]
handler400, handler403 = errors.bad_request, errors.forbidden
handler404, handler500 = errors.not_found, errors.server_error

"""Every route lies in a namespace, which decides who may reach it. See `access.guard`."""

from django.contrib import admin
from django.contrib.auth.views import LogoutView
from django.urls import include, path, re_path
from django.views.generic import RedirectView

from accounts.pages import accepting, inviting, own_account, passwords, sign_in
from collecting.pages import comments, completeness, deadlines
from engines import api as engines_api
from engines.campaigns import api as campaigns_api
from engines.campaigns import pages as campaign_pages
from flights.api import logs as logs_api
from flights.api import movements as movements_api
from flights.api import reference as reference_api
from flights.api import register as register_api
from flights.pages import register_uploading as register_pages
from flights.pages import uploading as log_pages
from inventory.pages import start_run as run_pages
from inventory.pages import work_queue
from noise import api as noise_api
from noise import urls as noise_urls
from overview import checklist, history, manual, search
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
    for_readers,
    ledger,
    official,
    places,
    published,
    publishing,
    run_files,
    scenario,
    series,
)
from reports.series import api as series_api
from skyledger import api_pages, errors, health, metrics
from tasks import api as tasks_api
from tasks import pages as job_pages
from web import languages, logo

admin.autodiscover()

public = [
    path("", sign_in.start, name="start"),
    path("sign-in/", sign_in.SignIn.as_view(), name="sign_in"),
    path("sign-out/", LogoutView.as_view(), name="sign_out"),
    path("invitations/<secret>/", accepting.invitation, name="invitation"),
    path("password/forgotten/", passwords.forgotten, name="forgotten_password"),
    path("password/new/<uidb64>/<token>/", passwords.NewPassword.as_view(), name="new_password"),
    path("language/", languages.choose, name="language"),
    path("logo/", logo.logo, name="logo"),
    # The admin's own form would ask for no second factor.
    path("admin/login/", RedirectView.as_view(url="/sign-in/", query_string=True), name="admin_sign_in"),
    path("health/", health.health, name="health"),
    path("metrics/", metrics.metrics, name="metrics"),
]
account = [
    path("password/", passwords.ChangePassword.as_view(), name="password"),
    path("api-browser/", api_pages.browser, name="api_browser"),
    path("manual/<name>", manual.show, name="manual"),
    *own_account.urlpatterns,
]
staff = [
    path("", checklist.first_page, name="checklist"),
    path("dashboard/", dashboard.dashboard, name="dashboard"),
    path("find/", search.search, name="search"),
    *history.urlpatterns,
    *inviting.urlpatterns,
    *deadlines.urlpatterns,
    *comments.urlpatterns,
    path("logs/received/", completeness.grid, name="completeness"),
    path("logs/new/", log_pages.send, name="send_log"),
    *work_queue.urlpatterns,
    path("runs/new/", run_pages.start_run, name="start_run"),
    path("runs/<int:number>/breakdown/", breakdown.breakdown, name="breakdown"),
    path("runs/<int:number>/checks/", checks.show, name="checks"),
    path("runs/<int:number>/official/", official.review, name="review"),
    path("runs/<int:number>/official/annex/", official.fill_annex, name="fill_annex"),
    *publishing.urlpatterns,
    path("runs/<int:number>/verify/", official.verify_run, name="verify"),
    path("runs/<int:number>/airports/", annual.airports, name="annual_reports"),
    path("published/", published.years, name="published"),
    path("comparisons/", comparison.choose, name="compare"),
    path("comparisons/<int:number>/", comparison.show, name="comparison"),
    path("comparisons/<int:number>/table.csv", comparison.as_csv, name="comparison_csv"),
    path("calibration/", calibration.show, name="calibration"),
    path("runs/<int:number>/places/<slug:name>/", places.show, name="places"),
    *series.urlpatterns,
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
router.register("entered-rows", series_api.EnteredRows, "entered-row")
router.register("outlines", series_api.Outlines, "outline")
router.register("submissions", series_api.Submissions, "submission")
for prefix, view, name in noise_api.ROUTES:
    router.register(prefix, view, name)
api = [
    path("feeds/<int:year>/<slug:name>.<slug:ending>", feeds.Feed.as_view(), name="feed"),
    path("series/<int:year>/<slug:name>.<slug:ending>", series_api.SeriesFile.as_view(), name="series_file"),
    path(
        "submissions/<int:number>/<slug:name>.<slug:ending>",
        series_api.SubmissionFile.as_view(),
        name="submission_file",
    ),
    *router.urls,
    path("estimate/", reports_api.Estimate.as_view(), name="estimate"),
    path("schema/", api_pages.Description.as_view(), name="schema"),
    re_path("", api_pages.missing, name="missing"),
]

urlpatterns = [
    path("", include((public, "public"))),
    path("", include((account, "account"))),
    path("", include("accounts.urls")),
    path("published/", include((for_readers.urlpatterns, "readers"))),
    path("api/v1/", include((api, "api"))),
    path("portal/", include("portal.urls")),
    path("admin/", include((staff, "staff"))),
    path("admin/", admin.site.urls),
]
handler400, handler403 = errors.bad_request, errors.forbidden
handler404, handler500 = errors.not_found, errors.server_error

from django.urls import path

from collecting.pages import comments
from flights.pages import uploading as log_pages
from portal import own_figures, pages
from reports.pages import annual, ledger, movement_fate, run_files
from tasks import pages as job_pages

app_name = "portal"
urlpatterns = [
    path("", pages.home, name="home"),
    path("", pages.home, name="send_log"),
    path("inventory/", pages.inventory, name="inventory"),
    path("figures/", own_figures.propose, name="own_figures"),
    path("logs/<int:number>/withdraw/", pages.withdraw_log, name="withdraw_log"),
    path("runs/<int:number>/<slug:name>.<slug:ending>", run_files.report, name="report"),
    path("runs/<int:number>/movements/<int:movement>/", movement_fate.in_portal, name="movement"),
    *annual.urlpatterns,
    *comments.urlpatterns,
    *ledger.urlpatterns,
    *log_pages.urlpatterns,
    *job_pages.urlpatterns,
]

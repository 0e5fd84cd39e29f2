"""The noise pages. The site puts them among those for staff."""

from django.urls import path

from noise.models import Overflight, Receiver, Source
from noise.pages import certificate, flight_test, room, site
from noise.pages.importing import import_file

urlpatterns = [
    path("noise-certificates/<int:number>/", certificate.show, name="noise_certificate"),
    path("noise-tests/<int:number>/", flight_test.show, name="noise_test"),
    path("noise-tests/<int:number>/import/", import_file, {"kind": Overflight}, name="noise_overflights"),
    path("noise-sites/<int:number>/", site.show, name="noise_site"),
    path("noise-sites/<int:number>/sources/", import_file, {"kind": Source}, name="noise_sources"),
    path("noise-sites/<int:number>/receivers/", import_file, {"kind": Receiver}, name="noise_receivers"),
    path("noise-rooms/<int:number>/", room.show, name="noise_room"),
]

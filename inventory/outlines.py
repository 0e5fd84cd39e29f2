"""The outline of the total by territory: the land border, or one that staff have uploaded as GeoJSON."""

import json
from typing import Any

import numpy as np
import shapely
from django.db.models import Q

from engines.origins import Changes
from flights.models import Airport, HomeCountry
from flights.names.borders import land_of
from inventory.models import Outline
from tabular.errors import Refusal
from tabular.files import File
from tabular.table import Conventions
from web.models import Edit

MOST_POINTS = 500_000


def outline_for(country: str) -> tuple[shapely.Geometry, str]:
    """With its name. `country` is the run's, and may no longer be the installation's."""
    codes = list(HomeCountry.objects.values_list("code", flat=True))
    if country in codes and (own := Outline.objects.first()):
        return shapely.from_wkb(bytes(own.wkb)), f"the outline {own}"
    codes = codes if country in codes else [country]
    if (land := land_of(codes)).is_empty:
        raise Refusal(f"Natural Earth has no border for {country}. Upload an outline under Outlines.")
    return land, f"the land border of {', '.join(codes)} in Natural Earth"


def import_outline(file: File, conventions: Conventions, by: str) -> Changes:
    stored = Outline.objects.create(name=file.name[:255], wkb=read_outline(file).wkb, uploaded_by=by[:200])
    changes = Changes("outline", added=[file.name], edits=[(stored, Edit.ADDED, {})])
    changes.record(by)
    return changes


def read_outline(file: File) -> shapely.Geometry:
    try:
        areas = _areas_in(json.loads(file.content))
        if not areas:
            raise Refusal("it has no polygon")
        for area in areas:
            _check(area)
        outline = shapely.union_all(areas)
        _check_place(outline)
    except json.JSONDecodeError as error:
        raise Refusal(
            f"{file.name} is not GeoJSON: line {error.lineno}, column {error.colno}: {error.msg}."
        ) from None
    except (ValueError, TypeError, LookupError, AttributeError, RecursionError, shapely.errors.ShapelyError):
        raise Refusal(f"{file.name} is not GeoJSON with polygons. Export it as GeoJSON in WGS 84.") from None
    except Refusal as refusal:
        raise Refusal(f"{file.name} cannot be used as an outline: {refusal}.") from None
    return outline


def _areas_in(content: Any) -> list[shapely.Geometry]:
    if content["type"] in ("Polygon", "MultiPolygon"):
        return [area for area in [shapely.force_2d(shapely.geometry.shape(content))] if not area.is_empty]
    if content["type"] not in ("Feature", "FeatureCollection", "GeometryCollection"):
        raise Refusal(f"it has a {content['type']}, and an outline needs polygons")
    parts = content.get("features") or content.get("geometries") or [content.get("geometry")]
    return [area for part in filter(None, parts) for area in _areas_in(part)]


def _check(area: shapely.Geometry) -> None:
    points = shapely.get_coordinates(area)
    if len(points) > MOST_POINTS:
        raise Refusal(f"it has over {MOST_POINTS:,} points; simplify it")
    if not (abs(points) <= (180, 90)).all():
        raise Refusal("its points are not longitudes and latitudes; export it in WGS 84")
    for ring in shapely.get_rings(shapely.get_parts(area)):
        widths = abs(np.diff(shapely.get_coordinates(ring)[:, 0]))
        if ((widths > 180) & (widths < 360)).any():
            raise Refusal("it crosses the date line; cut it there into two polygons")
    if not area.is_valid:
        raise Refusal(f"a polygon is not valid ({shapely.is_valid_reason(area)})")


def _check_place(outline: shapely.Geometry) -> None:
    at_home = Airport.objects.with_home().filter(Q(is_home=True)).values_list("longitude", "latitude")
    if not shapely.contains_xy(outline, np.array(list(at_home))).any():
        raise Refusal(
            "no home airport lies inside it; GeoJSON has the longitude first, and then the latitude"
        )

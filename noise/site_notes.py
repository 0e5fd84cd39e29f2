"""What a reader of a site forecast must know beside its figures."""

from collections.abc import Iterator, Sequence

from noise.acoustics.propagation import INTERIM, INTERIM_ABOVE_M
from noise.models import Receiver, Source
from noise.models.sites import SIGMAS
from tabular.errors import some_of

LOWEST_GROUND_M = -10
LEFT_OUT = [
    "Terrain and buildings are not modelled: no obstacle screens the sound, and only the ground reflects it.",
    "Sources radiate equally in all directions, and run steadily through the whole day or night.",
    "Short peaks, low frequencies, traffic and aircraft in flight are not assessed.",
    "TA Lärm's other grounds for a permit, such as an added load 6 dB under the limit, are not applied.",
]


def _of(rows: Sequence[Source | Receiver], text: str) -> list[str]:
    return [f"{text}: {some_of(map(str, rows))}."] if rows else []


def assumptions(sources: Sequence[Source]) -> Iterator[str]:
    yield from _of(
        [row for row in sources if row.emitter.method == INTERIM and not row.octaves_db],
        "The reference spectrum of wind turbines is assumed for",
    )
    yield from _of(
        [row for row in sources if row.work_out_surcharge and None in (getattr(row, n) for n in SIGMAS)],
        "Usual sigmas (0.5, 1.2 and 1.0 dB) are assumed where none is given, for",
    )


def cautions(sources: Sequence[Source], receivers: Sequence[Receiver]) -> Iterator[str]:
    rows: list[Source | Receiver] = [*sources, *receivers]
    yield from _of(
        [row for row in sources if (row.emitter.method == INTERIM) != (row.height_m > INTERIM_ABOVE_M)],
        f"The interim method is meant for sources above {INTERIM_ABOVE_M} m, and the alternative one for "
        "lower ones. Check",
    )
    yield from _of(
        [row for row in rows if row.z_m - row.height_m < LOWEST_GROUND_M],
        "z minus the height gives a ground level below sea level. z must include the height above ground. "
        "Check",
    )
    east, north = ([v for row in rows if (v := getattr(row, axis)) is not None] for axis in ("x_m", "y_m"))
    if sources and receivers and all(max(axis) - min(axis) < 1 for axis in (east, north)) and len(east) > 1:
        yield "All places lie within a metre of each other. Coordinates must be in metres, not in degrees."

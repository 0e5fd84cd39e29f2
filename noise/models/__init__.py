from noise.models.certificates import Certificate, NoiseSettings
from noise.models.flight_tests import FlightTest, Overflight
from noise.models.register import PublishedClasses, RegisterNoise
from noise.models.rooms import Room, RoomPart
from noise.models.sites import Receiver, Site, Source

__all__ = [
    "Certificate",
    "FlightTest",
    "NoiseSettings",
    "Overflight",
    "PublishedClasses",
    "Receiver",
    "RegisterNoise",
    "Room",
    "RoomPart",
    "Site",
    "Source",
]

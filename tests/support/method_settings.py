"""Changes the method's settings, as staff would."""

from inventory.models import MethodSettings


def still_air():
    set_method(jet_stream_m_s=0, wind_scatter_m_s=0)


def set_method(**values):
    settings = MethodSettings.objects.get()
    for name, value in values.items():
        setattr(settings, name, value)
    settings.save()

"""Forms also take dates as most of Europe writes them. The first format is the one that they show."""

from django.conf.locale.en_GB import formats

DATE_INPUT_FORMATS = [*formats.DATE_INPUT_FORMATS, "%d.%m.%Y", "%d.%m.%y", "%d. %m. %Y", "%d-%m-%Y"]
DATETIME_INPUT_FORMATS = [*formats.DATETIME_INPUT_FORMATS, "%d.%m.%Y %H:%M:%S", "%d.%m.%Y %H:%M"]

"""From a browser's or a program's file to a job's."""

import zlib
from typing import Any

from django import forms
from django.conf import settings
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction

from access.roles import Caller
from tabular.errors import Refusal
from tabular.files import CODE_PAGES, File
from tabular.table import Conventions
from tasks.commands import conventions_from
from tasks.models import Job, Upload
from tasks.queueing import enqueue

DATE_ORDERS = {"dmy": "Day first", "mdy": "Month first"}
DECIMAL_MARKS = {"point": "A point", "comma": "A comma"}
_AS_SHOWN = {"": "Detect from the file"}


def largest_bytes() -> int:
    return settings.LARGEST_UPLOAD_MB * 10**6


def size_limit() -> str:
    return f"{settings.LARGEST_UPLOAD_MB:,} MB"


def too_large() -> str:
    return f"An upload may have {size_limit()} at most. Zip the file, or send it in parts."


class ConventionsForm(forms.Form):
    date_order = forms.ChoiceField(
        help_text="How to read a date such as 03/04/2023.", choices=_AS_SHOWN | DATE_ORDERS, required=False
    )
    decimal_mark = forms.ChoiceField(
        help_text="How to read a number such as 1,250.", choices=_AS_SHOWN | DECIMAL_MARKS, required=False
    )
    encoding = forms.ChoiceField(
        help_text="The character set of a text file that is not Unicode.",
        choices=_AS_SHOWN | CODE_PAGES,
        required=False,
    )
    sheet = forms.CharField(
        help_text="To read only one sheet of a workbook, or one file of a ZIP file, give its name.",
        max_length=255,
        required=False,
    )


class FileForm(ConventionsForm):
    file = forms.FileField(label="Drop a file here, or choose one")
    field_order = ["file"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields[
            "file"
        ].help_text = (
            f"A CSV or Parquet file, or a workbook, which may be zipped. The limit is {size_limit()}."
        )
        self.fields["file"].widget.attrs |= {"data-largest": largest_bytes(), "data-too-large": too_large()}


def queue_file(kind: str, verb: str, caller: Caller, file: UploadedFile, **arguments: Any) -> Job:
    name = "".join(letter for letter in file.name or "" if letter.isprintable()) or "file"
    upload = Upload(name=name[:255], compressed=zlib.compress(file.read(), 1))
    with transaction.atomic():
        upload.save()
        return enqueue(
            kind, f"{verb} {name}", caller.name, caller.airport, upload=upload, arguments=arguments
        )


def file_of(job: Job) -> File:
    name, compressed = Upload.objects.values_list("name", "compressed").get(jobs=job)
    if compressed is None:
        raise Refusal(f"{name} is no longer stored. Upload it again.")
    return File(name, zlib.decompress(compressed))


def conventions_of(job: Job) -> Conventions:
    return conventions_from({"date_order": "", "decimal_mark": ""} | job.arguments)

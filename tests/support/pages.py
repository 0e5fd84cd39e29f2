"""Reading pages in tests."""

import re
from html import unescape

from django.core.files.uploadedfile import SimpleUploadedFile

from tasks.embedded import run_queued


def text_of(response):
    """What a reader sees, with single spaces."""
    assert response.status_code == 200
    html = re.sub(r"<(script|style)\b.*?</\1>", " ", response.content.decode(), flags=re.DOTALL)
    return " ".join(unescape(re.sub(r"<[^>]*>", " ", html)).split())


def link_to(response, text):
    return unescape(
        re.search(rf'<a [^>]*href="([^"]*)"[^>]*>{re.escape(text)}</a>', response.content.decode())[1]
    )


def after_jobs(client, response):
    """The page that a form led to, once its jobs have run."""
    assert response.status_code == 302, text_of(response)
    run_queued()
    return client.get(response.url)


def send_file(client, url, content, name="file.csv", **fields):
    return after_jobs(
        client, client.post(url, {"file": SimpleUploadedFile(name, content.encode()), **fields})
    )


def choose(client, upload_page, choice):
    return after_jobs(client, client.post(upload_page.request["PATH_INFO"], {"choice": choice}))


def acknowledging(publish_form, note="Known"):
    """The fields that acknowledge every serious finding which this page shows."""
    groups = list(publish_form.context["form"].groups())
    notes = {field.name: note for _, field, _ in groups}
    return notes | {"shown": re.findall(r'name="shown" value="(\w+)"', publish_form.content.decode())}

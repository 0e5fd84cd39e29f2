"""The comments of staff and of the airport on a log. The other side is told by mail."""

from django import forms
from django.db import transaction
from django.db.models import Max
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import path, reverse
from django.utils import translation
from django.utils.text import Truncator
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_http_methods

from access.callers import ACTING_FOR
from access.guard import signed_in
from access.models import Authority
from access.roles import STAFF
from collecting.models import LONGEST_COMMENT, Comment, Contact
from flights.models import Log
from outbox.sending import has_mail_server, post
from tabular.errors import without_flags
from web.languages import ENGLISH
from web.pages import absolute_url, page, posted
from web.parts import Cell, Table


class CommentForm(forms.Form):
    text = forms.CharField(
        label=gettext_lazy("Your comment"), max_length=LONGEST_COMMENT, widget=forms.Textarea({"rows": 4})
    )


@require_http_methods(["GET", "POST"])
def comments(request: HttpRequest, number: int) -> HttpResponse:
    caller = signed_in(request)
    log = get_object_or_404(Log.objects.seen_by(caller), pk=number)
    form = CommentForm(posted(request))
    if form.is_valid():
        text = form.cleaned_data["text"]
        comment = Comment(log=log, text=text, written_by=caller.name, is_from_staff=caller.role == STAFF)
        _add(comment, request)
        return redirect(request.path)
    title = _("Comments on log {number} ({file})").format(number=log.pk, file=log.file_name)
    warnings = list(map(without_flags, log.warnings))
    return page(request, "collecting/comments.html", title, log=log, form=form, warnings=warnings)


@transaction.atomic
def _add(comment: Comment, request: HttpRequest) -> None:
    log = comment.log
    newest = log.comments.last()
    if newest and (newest.text, newest.written_by) == (comment.text, comment.written_by):
        return  # the button was clicked twice
    comment.save()
    if not has_mail_server():
        return
    if comment.is_from_staff:
        link = f"{reverse('portal:log_comments', args=[log.pk])}?{ACTING_FOR}={log.airport}"
        readers = list(Contact.objects.filter(duty__airport=log.airport).values_list("email", "language"))
    else:
        link = reverse("staff:log_comments", args=[log.pk])
        address = Authority.current().email
        readers = [(address, ENGLISH)] if address else []
    for address, language in readers:
        with translation.override(language):
            subject = _("A comment on the log {file}").format(file=log.file_name)
            paragraphs = [
                _("{name} has written:").format(name=comment.written_by),
                "\n".join(f"> {line}" for line in comment.text.splitlines()),
                _("You can answer here:"),
                absolute_url(link, request),
            ]
            post(address, subject, paragraphs, comment.written_by)


def unanswered() -> Table:
    """The logs whose last comment is the airport's."""
    newest = Comment.objects.order_by().values("log").annotate(newest=Max("pk")).values("newest")
    rows = [
        [
            Cell(comment.log, reverse("staff:log_comments", args=[comment.log_id]), comment.log.airport),
            Cell(f"{comment.written_at:%Y-%m-%d}", note=comment.written_by),
            Truncator(comment.text).chars(200),
        ]
        for comment in Comment.objects.filter(pk__in=newest, is_from_staff=False).select_related("log")
    ]
    return Table("Comments of airports that have no answer", ["Log", "Written", "Comment"], rows, labels=3)


urlpatterns = [path("logs/<int:number>/comments/", comments, name="log_comments")]

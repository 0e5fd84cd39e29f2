from typing import Any
from urllib.parse import quote, urlencode

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.html import format_html

from access.guard import signed_in
from outbox import sending
from outbox.models import Mail
from tabular.errors import plural
from web.admin_bases import ReadOnlyAdmin


@admin.register(Mail)
class MailAdmin(ReadOnlyAdmin):
    list_display = ["to", "subject", "state", "failure", "written_by", "written_at", "sent_at"]
    list_display_links = ["to", "subject"]
    list_filter = ["state"]
    search_fields = ["to", "subject"]
    fields = ["to", "subject", "body", "state", "failure", "by_hand", "written_by", "written_at", "sent_at"]
    actions = ["send_again", "settle"]
    when_empty = (
        "Invitations, reminders and other mail are listed here, with any reason why they were not sent."
    )

    def has_send_permission(self, request: HttpRequest) -> bool:
        return not signed_in(request).is_viewer

    @admin.display(description="send it by hand")
    def by_hand(self, mail: Any) -> str:
        if mail.state not in Mail.OPEN:
            return "There is no need."
        if mail.secret_link:
            return "Its personal link is not shown. Make a new link, and copy that."
        query = urlencode({"subject": mail.subject, "body": mail.body}, quote_via=quote)
        link = f"mailto:{quote(mail.to, safe='@')}?{query}"
        return format_html('<a class="text-primary-600" href="{}">Open it in your mail program</a>', link)

    @admin.action(description="Send the selected messages again", permissions=["send"])
    def send_again(self, request: HttpRequest, mails: QuerySet[Mail]) -> None:
        if not sending.has_mail_server():
            self.message_user(request, "No mail server is set up, so nothing was sent.", "warning")
            return
        count = sending.send_again(mails, signed_in(request).name)
        self.message_user(
            request, f"Queued: {plural(count, 'message')}. What was sent before is not sent again."
        )

    @admin.action(description="Mark the selected messages as dealt with by hand", permissions=["send"])
    def settle(self, request: HttpRequest, mails: QuerySet[Mail]) -> None:
        unsent = list(mails.filter(state__in=Mail.OPEN))
        mails.filter(state__in=Mail.OPEN).update(state=Mail.State.SETTLED, secret_link="")
        for mail in unsent:
            self.log_change(request, mail, "Dealt with by hand.")
        self.message_user(request, f"Marked: {plural(len(unsent), 'message')}.")

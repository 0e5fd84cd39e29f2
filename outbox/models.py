from django.db import models

LINK = "[the personal link]"  # stands in a stored text for a link that opens an account


class Mail(models.Model):
    class State(models.TextChoices):
        WAITING = "waiting"
        SENDING = "sending"
        SENT = "sent"
        FAILED = "failed"
        BY_HAND = "by_hand", "To send by hand"
        SETTLED = "settled", "Dealt with by hand"

    OPEN = (State.FAILED, State.BY_HAND)  # these wait for a person

    to = models.EmailField()
    subject = models.CharField(max_length=300)
    body = models.TextField("text")
    secret_link = models.TextField(blank=True)  # never shown, and erased once the message is sent
    state = models.CharField(max_length=10, choices=State, default=State.WAITING, db_index=True)
    failure = models.TextField("why it was not sent", blank=True)
    written_by = models.CharField(max_length=200)
    written_at = models.DateTimeField(auto_now_add=True)
    sent_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-id"]
        verbose_name = "message"

    def __str__(self) -> str:
        return f"message to {self.to}"

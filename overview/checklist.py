"""The first page of staff: the steps of a year, and of setting up a new installation."""

from dataclasses import dataclass

from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.views.decorators.http import require_safe

from access.models import Authority
from accounts.models import Invitation
from collecting.models import Duty, last_year
from collecting.pages.comments import unanswered
from collecting.periods import LATE, RECEIVED, periods_of
from flights.models import RegisterEntry
from flights.models.logs import logged_years
from inventory.models import FuelSale, Guess, Proposal, Publication, Run, Submission
from inventory.runs.staleness import changes_since
from inventory.work_queue.items import items_of, question_of
from outbox.models import Mail
from reports.pages.dashboard import dashboard
from tabular.errors import plural, some_of
from web.pages import chosen, page


@dataclass(frozen=True)
class Step:
    title: str
    state: str
    is_done: bool
    link: str = ""  # empty while it cannot be taken


@require_safe
def first_page(request: HttpRequest) -> HttpResponse:
    if {"run", "quantity"} & request.GET.keys():  # a bookmark of the dashboard
        return dashboard(request)
    logged = logged_years()
    years = sorted({*logged, last_year(), *Run.objects.values_list("year", flat=True)}, reverse=True)
    year = chosen(request, "year", years, _usual_year(logged))
    run = Run.objects.filter(year=year).first()
    set_up = [] if Run.objects.exists() else _set_up(request)
    steps = [_logs(year, year in logged), _sales(year), *_from_run(year, run, year in logged)]
    context = {
        "years": years,
        "year": year,
        "run": run,
        "lists": {"Set up Skyledger": set_up, f"The inventory of {year}": steps},
        "next": _next_of(steps, run) if logged else next(filter(_can_take, [*set_up, *steps]), None),
        "unsent": Mail.objects.filter(state__in=Mail.OPEN).count(),
        "comments": unanswered(),
    }
    return page(request, "overview/checklist.html", f"Checklist for {year}", **context)


def _usual_year(logged: list[int]) -> int:
    """Airports send this year's months while staff still work on last year."""
    return max((year for year in logged if year <= last_year()), default=max(logged, default=last_year()))


def _can_take(step: Step) -> bool:
    return bool(step.link) and not step.is_done


def _next_of(steps: list[Step], run: Run | None) -> Step | None:
    """Once a run is proposed, staff have chosen to go on without the steps that they left open."""
    is_settled = run and (hasattr(run, "publication") or Proposal.waiting().filter(run=run).exists())
    if steps[-1].is_done:
        return None
    return next(filter(_can_take, steps[-3:] if is_settled else steps), None)


def _set_up(request: HttpRequest) -> list[Step]:
    def for_administrators(address: str) -> str:
        return address if request.user.is_superuser else ""

    name, aircraft, airports = Authority.current().name, RegisterEntry.objects.count(), Duty.objects.count()
    has_team = (
        User.objects.filter(is_staff=True).count() > 1 or Invitation.objects.filter(airports=[]).exists()
    )
    return [
        Step(
            "Name your authority",
            name or "An administrator gives its name and logo, for mail and for the airports' reports.",
            bool(name),
            for_administrators(reverse("admin:access_authority_changelist")),
        ),
        Step(
            "Import the aircraft register",
            f"It has {plural(aircraft, 'entry', 'entries')}."
            if aircraft
            else "It gives flights their real engines.",
            bool(aircraft),
            reverse("admin:flights_registerentry_import_file"),
        ),
        Step(
            "Invite the airports",
            f"{plural(airports, 'airport')} must report." if airports else "They then upload their own logs.",
            bool(airports),
            reverse("staff:invite"),
        ),
        Step(
            "Invite your colleagues",
            "An administrator invites viewers, compilers, approvers and feed readers.",
            has_team,
            for_administrators(f"{reverse('staff:invite')}?role=compiler"),
        ),
    ]


def _logs(year: int, has_logs: bool) -> Step:
    title = "Collect the logs"
    if not (periods := periods_of(Duty.objects.all(), year)):
        state = "Logs have arrived. No airport has a deadline." if has_logs else "No log has arrived."
        link = f"{reverse('staff:completeness')}?year={year}" if has_logs else reverse("staff:send_log")
        return Step(title, state, has_logs, link)
    airports = {period.airport for period in periods}
    waited_for = {period.airport for period in periods if period.state != RECEIVED}
    state = f"{len(airports - waited_for):,} of {plural(len(airports), 'airport')} complete."
    if late := sorted({period.airport for period in periods if period.state == LATE}):
        state += f" Late: {some_of(late)}."
    return Step(title, state, not waited_for, f"{reverse('staff:deadlines')}?year={year}")


def _sales(year: int) -> Step:
    fuels = list(FuelSale.objects.filter(year=year).values_list("fuel", flat=True))
    state = (
        f"Entered for {', '.join(fuels)}."
        if fuels
        else "Without them, the official tables are only modelled."
    )
    return Step("Enter the fuel sales", state, bool(fuels), reverse("admin:inventory_fuelsale_changelist"))


def _from_run(year: int, run: Run | None, has_logs: bool) -> list[Step]:
    start = f"{reverse('staff:start_run')}?year={year}" if has_logs else ""
    titles = [
        "Clear the work queue",
        "Review the checks and the reports",
        "Publish",
        "Publish the whole submission",
        "Hand over",
    ]
    if not run:
        later = [Step(title, "", False) for title in titles]
        return [Step("Start a run", "It computes the year from the logs.", False, start), *later]
    since = changes_since([run])[run.pk]
    publication = Publication.objects.filter(run=run).first()
    proposal = run.proposals.first()
    waits = Proposal.waiting().filter(run=run).exists()
    decided = {guess.question for guess in Guess.objects.all()}
    still_open = sum(
        question_of(each.kind, each.name, each.cause, year) not in decided for each in items_of(run)
    )
    hand_overs = list(publication.hand_overs.all()) if publication else []
    review = reverse("staff:review", args=[run.pk])
    queue_title, review_title, publish_title, submission_title, hand_over_title = titles
    return [
        Step(
            "Start a run",
            f"Run {run.pk} is stale: {since}." if since else f"Run {run.pk} is up to date.",
            not since,
            start,
        ),
        Step(
            queue_title,
            f"Still open: {plural(still_open, 'item')}." if still_open else "Nothing is open.",
            not still_open,
            f"{reverse('staff:work_queue')}?year={year}",
        ),
        Step(
            review_title,
            _review_in_words(proposal),
            bool(publication or waits),
            reverse("staff:checks", args=[run.pk]),
        ),
        Step(
            publish_title,
            f"Published on {publication.published_at:%Y-%m-%d} by {publication.published_by}."
            if publication
            else "The proposal waits for an approver." * waits,
            bool(publication),
            review,
        ),
        Step(
            submission_title,
            "It holds every year since 1990, the grid and the territory.",
            any(run.pk in runs.values() for runs in Submission.published().values_list("runs", flat=True)),
            f"{reverse('staff:series')}?year={year}" if publication else "",
        ),
        Step(
            hand_over_title,
            " ".join(f"Handed over {each}." for each in hand_overs)
            or "Send the official reports, and note it.",
            bool(hand_overs),
            reverse("staff:hand_over", args=[run.pk]) if publication else "",
        ),
    ]


def _review_in_words(proposal: Proposal | None) -> str:
    if not proposal:
        return "Read the findings and the official tables. Then propose or publish the run."
    if proposal.outcome == Proposal.Outcome.SENT_BACK:
        return f"{proposal.decided_by} sent the run back: {proposal.reason}"
    return f"Proposed by {proposal.proposed_by} on {proposal.proposed_at:%Y-%m-%d}."

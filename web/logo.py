from django.http import Http404, HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from access.models import Authority


@require_safe
def logo(request: HttpRequest) -> HttpResponse:
    authority = Authority.current()
    if not authority.logo:
        raise Http404
    return HttpResponse(bytes(authority.logo), content_type=authority.logo_type)

import os

from django.conf import settings
from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "skyledger.settings")
application = get_wsgi_application()

if not settings.REDIS_URL:
    from tasks.embedded import start_runner

    start_runner()

"""The product's settings, with a home folder that is thrown away. DATABASE_URL chooses PostgreSQL."""

import atexit
import os
import shutil
import tempfile

os.environ["SKYLEDGER_HOME"] = tempfile.mkdtemp(prefix="skyledger-tests-")
atexit.register(shutil.rmtree, os.environ["SKYLEDGER_HOME"], ignore_errors=True)
if "REDIS_URL" in os.environ:  # tests that want a broker give one to their own processes
    os.environ["SKYLEDGER_TEST_REDIS_URL"] = os.environ.pop("REDIS_URL")

from skyledger.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True  # or each test client would list all static files anew

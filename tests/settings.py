"""The product's settings, with a data folder and a database of this test run's own."""

import atexit
import os
import shutil
import tempfile
from pathlib import Path

from tests.support.startup import sitecustomize

# Processes that the tests start run this checkout's code, and collect garbage as rarely as the tests do.
_paths = (Path(sitecustomize.__file__).parent, Path(__file__).parents[1], os.environ.get("PYTHONPATH"))
os.environ["PYTHONPATH"] = os.pathsep.join(str(path) for path in _paths if path)
# The matrices are small, so further threads would only spin.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

_folder = tempfile.mkdtemp(prefix="taratura-test-")
atexit.register(shutil.rmtree, _folder, ignore_errors=True)

# A developer's own settings must not reach the tests, nor the commands that they start.
for _name in [name for name in os.environ if name.startswith("TARATURA_")]:
    if not _name.startswith("TARATURA_TEST_"):
        del os.environ[_name]
os.environ["TARATURA_DATA_DIR"] = _folder

from config.environment import database  # noqa: E402
from config.settings import *  # noqa: E402, F403
from config.settings import DATABASES  # noqa: E402

if _url := os.environ.get("TARATURA_TEST_DATABASE_URL"):
    DATABASES["default"] = database(_url) | {"TEST": {"NAME": f"taratura_test_{os.getpid()}"}}
else:
    # A file, since threads that share a database in memory fail where they should wait.
    DATABASES["default"]["TEST"] = {"NAME": f"{_folder}/test.sqlite3"}
    # Tests repeat far more statements than the 128 that Python keeps prepared.
    DATABASES["default"]["OPTIONS"] |= {"cached_statements": 4000, "init_command": "PRAGMA temp_store=MEMORY"}

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True

"""What the dashboard adds to Streamlit's server: a host guard, its scripts, and the solver's warm-up."""

import sys
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path

from starlette.middleware import Middleware
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route
from starlette.staticfiles import StaticFiles

from mcdpp.solver import warm_up
from mcdpp.ui.shell.assets import FILES, URL_FOLDER
from mcdpp.ui.shell.host_guard import HostGuard

MAIN_SCRIPT = Path(__file__).parents[1] / "main.py"
MIDDLEWARE = [Middleware(HostGuard)]


async def _serve_asset(request: Request) -> Response:
    path = FILES.get(request.path_params["name"])
    if path is None:
        return Response(status_code=404)
    response = StaticFiles().file_response(path, path.stat(), request.scope)
    response.headers["Cache-Control"] = "no-cache"
    if path.suffix == ".js":
        # Some Windows systems register another type, which browsers refuse for modules.
        response.headers["Content-Type"] = "text/javascript; charset=utf-8"
    return response


# Pages ask relative to their own address, which may lie below any base path.
ROUTES = [Route(f"/{{base:path}}{URL_FOLDER}/{{name:path}}", _serve_asset)]


@asynccontextmanager
async def lifespan(_: object) -> AsyncIterator[None]:
    # A page waits this long for a solver's thread each time it has read a file or sent a message.
    sys.setswitchinterval(0.001)
    warm_up.start()
    yield

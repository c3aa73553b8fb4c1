"""The routes that the live page and the replay share, and how a route refuses."""

import json
import mimetypes
import re
from collections.abc import Awaitable, Callable, Mapping, Sequence
from contextlib import suppress
from math import isfinite
from pathlib import Path
from typing import Any, Protocol, TypeVar

import trio
from attrs import Factory, frozen
from starlette.applications import Starlette
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import JSONResponse, Response
from starlette.routing import BaseRoute, Mount, Route, WebSocketRoute
from starlette.staticfiles import StaticFiles
from starlette.types import ASGIApp
from starlette.websockets import WebSocket

from coach.dashboard.access import Authorisation
from coach.dashboard.drill import drill_text
from coach.dashboard.heat import heat_maps
from coach.dashboard.moment import Moment
from coach.dashboard.same_site import SameSiteOnly
from coach.dashboard.state import FORMAT
from coach.dashboard.weights import WeightBook
from coach.plain import Exact, encode
from roles.fields import MU_FIELDS
from teamrt.config.structure import structure
from teamrt.errors import InputError
from teamrt.limits import REQUEST

T = TypeVar("T")


class StateSource(Protocol):
    """What is on show: the running coach, or a recording."""

    @property
    def weights(self) -> WeightBook: ...

    def describe(self) -> Mapping[str, Any]:
        """What the page is told once."""

    async def moment(self, time: float) -> Moment:
        """The running coach has only its newest."""

    def routes(self) -> Sequence[BaseRoute]:
        """Those that only this kind of source has."""


@frozen
class _Preview:
    field: str
    robot: int
    weights: Mapping[str, float] = Factory(dict)
    time: float = 0.0


def make_app(source: StateSource, host: str, access: Authorisation) -> ASGIApp:
    one_at_a_time = trio.CapacityLimiter(1)

    async def session(request: Request) -> Response:
        may_control = access.allows(request.headers.get("authorization"))
        common = {"format": FORMAT, "may_control": may_control, "mu_fields": list(MU_FIELDS)}
        return json_response(encode({**common, **source.describe()}))

    async def mu(request: Request) -> Response:
        asked = await read_body(request, _Preview)
        moment = await source.moment(asked.time)
        arguments = moment, source.weights, asked.field, asked.robot, asked.weights
        maps = await trio.to_thread.run_sync(heat_maps, *arguments, limiter=one_at_a_time)
        return json_response(encode(maps | {"time": Exact(moment.time)}, digits=6))

    async def drill(request: Request) -> Response:
        moment = await source.moment(number_in(request, "time"))
        name = source.describe()["name"]
        text = drill_text(moment, source.weights.settings, f"{name} at {moment.time:.2f} s")
        file = re.sub(r"[^A-Za-z0-9]+", "-", f"{Path(name).stem} {moment.time:.2f}").strip("-")
        headers = {"content-disposition": f'attachment; filename="{file}.toml"'}
        return Response(text.encode(errors="replace"), 200, headers, "application/toml")

    # Some Windows registries call .js plain text, and browsers then refuse the modules.
    mimetypes.add_type("text/javascript", ".js")
    routes = [
        Route("/api/session", session),
        Route("/api/mu", mu, methods=["POST"]),
        Route("/api/drill", drill),
        *source.routes(),
        WebSocketRoute("/{other:path}", WebSocket.close),
        Mount("/", StaticFiles(directory=Path(__file__).with_name("static"), html=True)),
    ]
    refusals: dict[Any, Callable[[Request, Exception], Awaitable[Response]]]
    refusals = dict.fromkeys((InputError, HTTPException, ClientDisconnect), _refusal)
    return SameSiteOnly(Starlette(routes=routes, exception_handlers=refusals), host)


def json_response(text: str) -> Response:
    return Response(text, media_type="application/json")


def number_in(request: Request, name: str) -> float:
    """From the query; 0 if it is not given."""
    with suppress(ValueError):
        if isfinite(number := float(request.query_params.get(name, "0"))):
            return number
    raise InputError(f"{name}: give a number")


async def read_body(request: Request, kind: type[T]) -> T:
    """A JSON object, checked as strictly as a settings file. No body counts as an empty one."""
    body = b""
    async for piece in request.stream():
        body += piece
        if len(body) > REQUEST:
            raise HTTPException(413, f"A request has at most {REQUEST} bytes.")
    return structure(json_object(body or b"{}"), kind, "")


def json_object(text: str | bytes) -> dict[str, Any]:
    try:
        data = json.loads(text)
    except (ValueError, RecursionError):
        data = None
    if not isinstance(data, dict):
        raise InputError("The request must be a JSON object.")
    return data


async def _refusal(_: Request, error: Exception) -> Response:
    if isinstance(error, HTTPException):
        return JSONResponse({"error": error.detail}, error.status_code)
    return Response(encode({"error": str(error)}), 400, media_type="application/json")

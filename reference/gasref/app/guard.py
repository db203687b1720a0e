"""Refuses each request that does not come from the page itself."""

from collections.abc import Iterable
from dataclasses import dataclass
from secrets import compare_digest
from typing import Any
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from gasref.messages import Message

_HEADERS = [
    (
        "Content-Security-Policy",
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src data:; "
        "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    ),
    ("X-Content-Type-Options", "nosniff"),
    ("Referrer-Policy", "same-origin"),
    ("Cross-Origin-Resource-Policy", "same-origin"),
    ("Cache-Control", "no-store"),
]


@dataclass(frozen=True)
class Guard:
    """The token starts every path. A cookie would also go to the other ports of this computer."""

    page: WSGIApplication
    host: str
    token: str
    language: str

    def __call__(self, request: WSGIEnvironment, start: StartResponse) -> Iterable[bytes]:
        def answer(status: str, headers: list[tuple[str, str]], *details: Any) -> Any:
            own = [each for each in headers if each[0] != "Cache-Control"]
            return start(status, own + _HEADERS, *details)

        token, slash, path = request.get("PATH_INFO", "").removeprefix("/").partition("/")
        origin = f"http://{self.host}"
        if (
            request.get("HTTP_HOST") == self.host
            and request.get("HTTP_ORIGIN", origin) == origin
            and compare_digest(token.encode(), self.token.encode())
        ):
            inner = {**request, "SCRIPT_NAME": f"/{token}", "PATH_INFO": slash + path}
            return self.page(inner, answer)
        answer("403 Forbidden", [("Content-Type", "text/plain; charset=utf-8")])
        return [Message("app.refused").text(self.language).encode()]

"""HTTP for downloads: one connection to a host, and patience with a busy one."""

import logging
from contextlib import suppress
from functools import cache
from http import HTTPStatus
from urllib.parse import unquote, urlsplit
from urllib.request import getproxies, proxy_bypass

import urllib3
from urllib3.exceptions import (
    HTTPError,
    InvalidHeader,
    MaxRetryError,
    ProtocolError,
    ReadTimeoutError,
)

_TIMEOUT_SECONDS = 20
_LONGEST_WAIT_SECONDS = 120
_MAX_BYTES = 4 * 2**20  # the largest original has 0.4 MB
_TEMPORARY_STATUSES = 408, 429, 500, 502, 503, 504


class UnreachableError(Exception):
    """The server gave no answer, as when this machine is offline."""


class BusyError(Exception):
    """The server failed in a way that may pass, so a later try is worthwhile."""


class RefusedError(Exception):
    """The server's answer is of no use, and another try would get the same."""


class _Retry(urllib3.Retry):
    """Retries that announce a pause which the server asks for, and refuse a long one."""

    def parse_retry_after(self, retry_after: str) -> float:
        seconds = 0.0  # the usual back-off, for a header that cannot be read
        with suppress(InvalidHeader):
            seconds = super().parse_retry_after(retry_after)
        if seconds > _LONGEST_WAIT_SECONDS:
            raise BusyError(f"the server asks for a pause of {seconds / 60:.0f} minutes or more")
        if seconds >= 2:
            logging.getLogger("flowshop").warning(f"The server asks to wait {seconds:.0f} s.")
        return seconds


# Pauses of 0, 1, 2, 4 and 8 s. A host that cannot be reached gets one more try.
_RETRY = _Retry(
    total=12,
    connect=1,
    read=3,
    status=5,
    other=0,
    redirect=5,
    status_forcelist=_TEMPORARY_STATUSES,
    backoff_factor=0.5,
    raise_on_status=False,
    raise_on_redirect=False,
)


def fetch(url: str) -> bytes:
    """Returns the content at an address, or raises one of the three errors above."""
    retry: urllib3.Retry = _RETRY
    try:
        pool = _pool(_proxy_for(url))
        while True:
            response = pool.request(
                "GET", url, retries=retry, timeout=_TIMEOUT_SECONDS, preload_content=False
            )
            try:
                return _content(response)
            except HTTPError as error:  # cut off, after urllib3's own retries have ended
                retry = retry.increment("GET", url, error=error)
                retry.sleep()
    except (HTTPError, OSError, ValueError) as error:
        cause = error.reason if isinstance(error, MaxRetryError) and error.reason else error
        if isinstance(cause, ProtocolError | ReadTimeoutError):
            raise BusyError("the server broke off its answer") from None
        root = cause.__cause__ or cause
        raise UnreachableError(getattr(root, "strerror", None) or str(root)) from None


def _content(response: urllib3.BaseHTTPResponse) -> bytes:
    data = bytearray()
    for chunk in response.stream():
        data += chunk
        if len(data) > _MAX_BYTES:
            response.close()
            raise RefusedError("it is far too large")
    response.release_conn()
    if response.status != HTTPStatus.OK:
        problem = BusyError if response.status in _TEMPORARY_STATUSES else RefusedError
        raise problem(f"HTTP {response.status} {response.reason or ''}".strip())
    return bytes(data)


def _proxy_for(url: str) -> str | None:
    """Returns the system's proxy for an address, which urllib3 does not look up by itself."""
    parts = urlsplit(url)
    proxy = getproxies().get(parts.scheme)
    if not proxy or proxy_bypass(parts.netloc):
        return None
    return proxy if "://" in proxy else f"http://{proxy}"


@cache
def _pool(proxy: str | None) -> urllib3.PoolManager:
    if proxy is None:
        return urllib3.PoolManager()
    login = urllib3.util.parse_url(proxy).auth
    for_proxy = urllib3.make_headers(proxy_basic_auth=login and unquote(login))
    return urllib3.ProxyManager(proxy, proxy_headers=for_proxy)

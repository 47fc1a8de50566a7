"""Google's error bodies."""

from ..web import Response

STATUSES = {
    400: "INVALID_ARGUMENT",
    401: "UNAUTHENTICATED",
    403: "PERMISSION_DENIED",
    404: "NOT_FOUND",
    409: "ABORTED",
    429: "RESOURCE_EXHAUSTED",
    500: "INTERNAL",
}


class GoogleError(Exception):
    def __init__(self, message, code=400, status=None, reason=None):
        super().__init__(message)
        self.code, self.status, self.reason = code, status or STATUSES[code], reason

    def response(self):
        error = {"code": self.code, "message": str(self), "status": self.status}
        if self.reason:
            info = "type.googleapis.com/google.rpc.ErrorInfo"
            error["details"] = [{"@type": info, "reason": self.reason, "domain": "googleapis.com"}]
        return Response({"error": error}, self.code)


class MalformedError(GoogleError):
    """A request that is wrong whatever the spreadsheet holds."""


def over_quota(kind):
    metric = f"{kind.title()} requests"
    return GoogleError(
        f"Quota exceeded for quota metric '{metric}' and limit '{metric} per minute per user' of service "
        "'sheets.googleapis.com' for consumer 'project_number:1234'.",
        429,
        reason="RATE_LIMIT_EXCEEDED",
    )


def not_enabled():
    return GoogleError(
        "Google Sheets API has not been used in project 1234 before or it is disabled. Enable it by visiting "
        "https://console.developers.google.com/apis/api/sheets.googleapis.com/overview?project=1234 then retry.",
        403,
        reason="SERVICE_DISABLED",
    )


def protected():
    return GoogleError(
        "You are trying to edit a protected cell or object. "
        "Please contact the spreadsheet owner to remove protection if you need to edit."
    )

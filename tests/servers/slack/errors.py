"""How Slack says no."""


class SlackError(Exception):
    def __init__(self, code, **extra):
        super().__init__(code)
        self.code, self.extra = code, extra


class MalformedError(SlackError):
    """A call that is wrong whatever the workspace holds."""

    def __init__(self, code, detail):
        super().__init__(code, response_metadata={"messages": [f"[ERROR] {detail}"]})
        self.args = (f"{code}: {detail}",)

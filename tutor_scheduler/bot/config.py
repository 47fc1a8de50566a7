"""The environment variables, which may also be in a `.env` file."""

import re
from urllib.parse import urlsplit

from pydantic import Field, SecretStr, ValidationError, field_validator
from pydantic_settings import BaseSettings, SettingsConfigDict

from ..errors import UserError
from ..sheets.stores.opener import Opener

SAME_CHANNEL = "MANAGERS_CHANNEL is the tutors' channel, where they would see costs. Set it to a private channel."
# What stands before a channel's ID in each kind of link, and in a mention.
CHANNEL_LINK = re.compile(r"(?:/archives/|/client/\w+/|[?&](?:channel|id)=|<#)(\w+)")
CHANNEL_ID = re.compile(r"[CGDUW][A-Z0-9]+")
# A scheme, a host, and perhaps a port and a path: no password, query or fragment.
BASE_URL = re.compile(r"https?://(?:[\w-]+(?:\.[\w-]+)*|\[[\da-f:]+\])(?::\d{1,5})?(?:/[\w.~%-]+)*", re.IGNORECASE)
THIS_MACHINE = ("localhost", "127.0.0.1", "::1")


class Config(BaseSettings):
    model_config = SettingsConfigDict(
        env_file=".env", env_file_encoding="utf-8-sig", env_ignore_empty=True, extra="ignore"
    )

    slack_bot_token: SecretStr = SecretStr("")
    slack_app_token: SecretStr = SecretStr("")
    slack_signing_secret: SecretStr = SecretStr("")
    slack_command: str = "/schedule"
    slack_api_url: str = "https://slack.com/api/"
    host: str = "0.0.0.0"
    port: int = Field(default=3000, ge=0, le=65535)
    public_url: str = ""
    planning_sheet: str = ""
    schedule_sheet: str = ""
    schedule_channel: str = ""
    managers_channel: str = ""
    google_credentials: SecretStr = SecretStr("")
    google_sheets_api_url: str = ""
    solver_workers: int | None = Field(default=None, ge=1, le=64)

    @field_validator("schedule_channel", "managers_channel")
    @classmethod
    def _id_or_name(cls, channel: str) -> str:
        """Gives an ID, which is in capitals, or a name, which is not."""
        if link := CHANNEL_LINK.search(channel):
            return link[1]
        channel = channel.strip()
        return channel if CHANNEL_ID.fullmatch(channel) else channel.lower()

    @field_validator("public_url")
    @classmethod
    def _without_last_slash(cls, url: str) -> str:
        return url.strip().rstrip("/")

    def opener(self) -> Opener:
        return Opener(self.google_credentials.get_secret_value() or None, self.google_sheets_api_url or None)

    def missing_settings(self) -> list[str]:
        """Lists what keeps the bot from starting, each with its fix."""
        bot, app = self.slack_bot_token.get_secret_value(), self.slack_app_token.get_secret_value()
        same_channel = self.managers_channel.lstrip("#").lower() == self.schedule_channel.lstrip("#").lower()
        checks = (
            (
                bot.startswith("xoxb-"),
                "Set SLACK_BOT_TOKEN to the Bot User OAuth Token, under Install App in the Slack app's settings. "
                "It starts with xoxb-.",
            ),
            (
                app.startswith("xapp-") or (not app and self.slack_signing_secret),
                "Set SLACK_APP_TOKEN to an app-level token with the scope connections:write, under Basic Information. "
                "It starts with xapp-. To receive HTTP instead, leave it empty and set SLACK_SIGNING_SECRET.",
            ),
            (self.planning_sheet, "Set PLANNING_SHEET to the link of the planning spreadsheet."),
            (
                self.schedule_channel,
                "Set SCHEDULE_CHANNEL to the ID of the tutors' channel, which is at the foot of its About tab.",
            ),
            (not (self.managers_channel and same_channel), SAME_CHANNEL),
        )
        fixes = [fix for holds, fix in checks if not holds]
        return [*fixes, fault] if (fault := self.public_url_fault()) else fixes

    def public_url_fault(self) -> str:
        """Says what is wrong with the form of PUBLIC_URL, if anything. It does not quote it: it may hold a password."""
        url = self.public_url
        if url and not BASE_URL.fullmatch(url):
            return (
                "Set PUBLIC_URL to the address at which the internet reaches the bot, such as "
                "https://scheduler.example.org, with no password, ? or # in it. Or leave it empty."
            )
        if url.lower().startswith("http:") and not self.is_public_url_local:
            return "PUBLIC_URL must start with https://, since each tutor's calendar address is a secret."
        if url.endswith(("/slack/events", "/healthz")):
            return "Take /slack/events or /healthz off the end of PUBLIC_URL. It is the bot's address alone."
        return ""

    @property
    def is_public_url_local(self) -> bool:
        """Says whether PUBLIC_URL names the machine that opens it, which suits only a trial."""
        try:
            return urlsplit(self.public_url).hostname in THIS_MACHINE
        except ValueError:
            return False


def load_config() -> Config:
    try:
        return Config()
    except ValidationError as error:
        faults = (f"{str(fault['loc'][0]).upper()}: {fault['msg']}." for fault in error.errors())
        raise UserError(f"{' '.join(faults)} Correct it in the environment or in .env.") from None
    except (OSError, UnicodeError):
        raise UserError("The .env file cannot be read. Save it as UTF-8, and check its permissions.") from None

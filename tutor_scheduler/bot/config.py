"""The environment variables, which may also be in a `.env` file."""

import re

from pydantic import Field, SecretStr, ValidationError, field_validator
from pydantic_settings import BaseSettings, SettingsConfigDict

from ..errors import UserError
from ..sheets.stores.opener import Opener

SAME_CHANNEL = "MANAGERS_CHANNEL is the tutors' channel, where they would see costs. Set it to a private channel."
# What stands before a channel's ID in each kind of link, and in a mention.
CHANNEL_LINK = re.compile(r"(?:/archives/|/client/\w+/|[?&](?:channel|id)=|<#)(\w+)")
CHANNEL_ID = re.compile(r"[CGDUW][A-Z0-9]+")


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
        return [fix for holds, fix in checks if not holds]


def load_config() -> Config:
    try:
        return Config()
    except ValidationError as error:
        faults = (f"{str(fault['loc'][0]).upper()}: {fault['msg']}." for fault in error.errors())
        raise UserError(f"{' '.join(faults)} Correct it in the environment or in .env.") from None
    except (OSError, UnicodeError):
        raise UserError("The .env file cannot be read. Save it as UTF-8, and check its permissions.") from None

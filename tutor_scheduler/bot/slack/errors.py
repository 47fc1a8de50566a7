"""What Slack's error names mean, and what a person can do about each. The list is open: any name may come."""

from ...errors import ServiceError

UNREACHABLE = "unreachable"  # not Slack's: there was no usable answer
# These are over in seconds, so the call is tried again at once.
BRIEF = ("internal_error", "fatal_error", "service_unavailable", "request_timeout", "ratelimited", "rate_limited")
# These hold up the whole workspace for longer, and then pass.
WORKSPACE_WIDE = ("message_limit_exceeded", "team_added_to_org", "org_login_required")
TOKEN_REFUSED = (
    "invalid_auth",
    "not_authed",
    "token_revoked",
    "token_expired",
    "account_inactive",
    "not_allowed_token_type",
)
# Any other name is taken to pass, and the message is tried again.
ABOUT_ONE_PERSON = ("channel_not_found", "user_not_found", "user_disabled", "user_not_visible", "cannot_dm_bot")
POSTING_RESTRICTED = (
    "restricted_action",
    "restricted_action_read_only_channel",
    "restricted_action_thread_only_channel",
    "posting_to_channel_denied",
)
THREADS_RESTRICTED = ("restricted_action_non_threadable_channel", "restricted_action_thread_locked")

ASK_AN_ADMIN = "Ask a Slack admin to allow them."
UNKNOWN = "Slack refused a request: {code}. If that goes on, run tutor-scheduler doctor."
NO_SUCH_PERSON = "Slack will not take messages for that person ({code}). Check that their account is active."
REMEDIES = {
    UNREACHABLE: "Slack could not be reached. Check the network.",
    "not_in_channel": "The bot is not in {channel}. Open that channel and type /invite followed by the bot's name.",
    "channel_not_found": "The bot cannot see the channel {channel}. Check its ID, and /invite the bot there.",
    "is_archived": "The channel {channel} is archived. Unarchive it, or choose another.",
    "missing_scope": "The Slack app lacks a scope. Run tutor-scheduler doctor to see which.",
    "messages_tab_disabled": "The bot's Messages tab is off. Turn it on under App Home in the Slack app's settings.",
    "file_uploads_disabled": f"File uploads are switched off in this Slack workspace. {ASK_AN_ADMIN}",
    "file_uploads_except_images_disabled": f"This Slack workspace allows no uploads but images. {ASK_AN_ADMIN}",
    "file_type_not_allowed": f"This Slack workspace does not allow files of that type. {ASK_AN_ADMIN}",
    "file_upload_size_restricted": f"This Slack workspace does not allow files of that size. {ASK_AN_ADMIN}",
    "storage_limit_reached": "This Slack workspace has no room for more files. Ask a Slack admin to delete old ones.",
    **dict.fromkeys(
        POSTING_RESTRICTED,
        "Only some people may post in {channel}. Add the bot under Posting permissions in that channel's settings.",
    ),
    **dict.fromkeys(
        THREADS_RESTRICTED,
        "Details and files go in a thread, which {channel} does not allow. Allow threads in its Posting permissions.",
    ),
    **dict.fromkeys(
        (*BRIEF, *WORKSPACE_WIDE), "Slack is not taking requests just now ({code}). That should pass by itself."
    ),
    **dict.fromkeys(TOKEN_REFUSED, "Slack refused {token}. Copy it again from the Slack app's settings."),
}


class SlackError(ServiceError):
    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code

    @property
    def is_about_one_person(self) -> bool:
        """Says whether a direct message failed because of who it was for, so that trying again cannot help."""
        return self.code in ABOUT_ONE_PERSON


def slack_error(code: str, channel: str = "", token: str = "SLACK_BOT_TOKEN") -> SlackError:
    """Words an error for a person. `channel` is where the call was aimed, which may be a user or their messages."""
    is_direct = channel.isupper() and channel.startswith(("U", "W", "D"))
    if is_direct and code in (*ABOUT_ONE_PERSON, "is_archived"):
        remedy = NO_SUCH_PERSON
    elif is_direct and code in POSTING_RESTRICTED:
        remedy = "A workspace setting keeps the bot from writing to that person ({code}). Ask a Slack admin about it."
    else:
        remedy = REMEDIES.get(code, UNKNOWN)
    return SlackError(code, remedy.format(channel=channel, token=token, code=code))

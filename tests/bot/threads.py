"""Reads what is under a message."""


def replies(service, message):
    return [each for each in service.slack.workspace.messages if each.thread_ts == message.ts and each.blocks]


def thread(service, message=None):
    """Gives the text of a message's replies, by default those of the managers' latest report."""
    return "\n".join(reply.shown for reply in replies(service, message or service.report()))

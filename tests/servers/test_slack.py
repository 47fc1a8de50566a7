import threading
from wsgiref.simple_server import make_server

import pytest
from slack_bolt import App
from slack_bolt.adapter.socket_mode import SocketModeHandler
from slack_bolt.adapter.wsgi import SlackRequestHandler
from slack_sdk import WebClient, WebhookClient
from slack_sdk.errors import SlackApiError
from slack_sdk.http_retry import ConnectionErrorRetryHandler
from slack_sdk.http_retry.builtin_interval_calculators import FixedValueRetryIntervalCalculator

from . import SlackServer


def plain(text):
    return {"type": "plain_text", "text": text}


def section(text):
    return {"type": "section", "text": {"type": "mrkdwn", "text": text}}


def button(label="Publish"):
    return {"type": "actions", "elements": [{"type": "button", "action_id": "go", "text": plain(label), "value": "7"}]}


MODAL = {"type": "modal", "callback_id": "form", "title": plain("Time off"), "blocks": [section("When?")]}


@pytest.fixture
def slack():
    with SlackServer() as server:
        server.add_user("UADA", "ada@example.com")
        server.add_channel("CTUTORS", "tutors")
        server.add_channel("COTHER", "other", member=False)
        yield server


@pytest.fixture
def client(slack):
    return WebClient(slack.bot_token, base_url=slack.url, retry_handlers=[])


@pytest.fixture(params=["socket", "http"])
def app(request, slack, client):
    app = App(client=client, signing_secret=slack.signing_secret)
    if request.param == "socket":
        handler = SocketModeHandler(app, slack.app_token)
        handler.connect()
        yield app
        threading.Thread(target=handler.close, daemon=True).start()  # it waits a second for an empty queue
        slack.wait_for(lambda: not slack.connected)
    else:
        with make_server("127.0.0.1", 0, SlackRequestHandler(app)) as server:
            threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
            slack.request_url = f"http://127.0.0.1:{server.server_port}/slack/events"
            yield app
            server.shutdown()


def refusal(call, **args):
    with pytest.raises(SlackApiError) as caught:
        call(**args)
    return caught.value.response["error"]


def test_a_person_can_type_click_submit_and_open_home(slack, app):
    @app.command("/schedule")
    def command(ack, say):
        ack("On it")
        say("A draft", blocks=[button()])

    @app.action("go")
    def click(ack, action, body, client, respond):
        ack()
        respond(f"Published {action['value']}")
        client.views_open(trigger_id=body["trigger_id"], view=MODAL)

    @app.event("app_home_opened")
    def home(event, client):
        client.views_publish(user_id=event["user"], view={"type": "home", "blocks": [section("Your week")]})

    app.view("form")(lambda ack: ack())

    assert slack.command("UADA", "generate", "#tutors").payload == {"text": "On it"}
    assert [message.text for message in slack.ephemerals("UADA")] == ["On it"]
    [draft] = slack.wait_for(lambda: slack.messages("CTUTORS"))
    slack.click("UADA", draft, "go")
    slack.submit("UADA", slack.wait_for(lambda: slack.modal("UADA")))
    slack.event("app_home_opened", user="UADA", tab="home")
    assert slack.wait_for(lambda: slack.home("UADA")).shown == "Your week"
    assert (draft.shown, slack.modal("UADA"), slack.refusals) == ("Published 7", None, [])


def test_triggers_and_response_urls_wear_out(slack, client, app):
    commands = []

    @app.command("/schedule")
    def command(ack, command):
        commands.append(command)
        ack()

    slack.command("UADA")
    slack.command("UADA")
    first, second = commands
    client.views_open(trigger_id=first["trigger_id"], view=MODAL)
    assert refusal(client.views_open, trigger_id=first["trigger_id"], view=MODAL) == "exchanged_trigger_id"
    assert [WebhookClient(first["response_url"]).send(text="Hi").status_code for _ in range(6)] == [200] * 5 + [404]
    slack.clock.advance(1801)
    assert refusal(client.views_open, trigger_id=second["trigger_id"], view=MODAL) == "expired_trigger_id"
    assert WebhookClient(second["response_url"]).send(text="Hi").status_code == 404


def test_a_late_ack_is_an_error(slack, app, monkeypatch):
    slack.wait_for(lambda: slack.connected or slack.request_url)
    monkeypatch.setattr("tests.servers.slack.delivery.ACK_SECONDS", 0.1)
    given_up = threading.Event()
    app.command("/schedule")(lambda ack: given_up.wait(5) and ack())
    with pytest.raises(TimeoutError, match="did not ack"):
        slack.command("UADA")
    given_up.set()


@pytest.mark.parametrize(
    ("blocks", "error"),
    [
        ([section("x")] * 51, "invalid_blocks"),
        ([section("x" * 3001)], "invalid_blocks"),
        ([section("")], "invalid_blocks"),
        ([section("x") | {"colour": "red"}], "invalid_blocks"),
        ([{"type": "paragraph"}], "invalid_blocks"),
        ([button("x" * 76)], "invalid_blocks"),
        ([section("x" * 3000)] * 4, "msg_blocks_too_long"),
    ],
)
def test_misshapen_blocks_are_refused_and_listed(slack, client, blocks, error):
    assert refusal(client.chat_postMessage, channel="CTUTORS", text="Hi", blocks=blocks) == error
    assert (len(slack.refusals), slack.messages("CTUTORS")) == (1, [])


def test_posting_needs_a_channel_membership_and_the_scope(slack, client):
    assert refusal(client.chat_postMessage, channel="#other", text="Hi") == "not_in_channel"
    assert refusal(client.chat_postMessage, channel="#missing", text="Hi") == "channel_not_found"
    slack.scopes.remove("chat:write")
    assert refusal(client.chat_postMessage, channel="#tutors", text="Hi") == "missing_scope"
    assert slack.refusals == []


def test_only_a_lasting_message_can_be_updated_and_only_by_channel_id(slack, client):
    post = client.chat_postMessage(channel="UADA", text="Reading")
    client.chat_update(channel=post["channel"], ts=post["ts"], text="Solving")
    assert [(it.text, it.edits) for it in slack.messages("UADA")] == [("Solving", [("Reading", [])])]
    assert refusal(client.chat_update, channel="UADA", ts=post["ts"], text="x") == "channel_not_found"
    ts = client.chat_postEphemeral(channel="CTUTORS", user="UADA", text="Psst")["message_ts"]
    assert refusal(client.chat_update, channel="CTUTORS", ts=ts, text="x") == "message_not_found"


def test_a_file_lands_in_its_thread(slack, client):
    ts = client.chat_postMessage(channel="#tutors", text="The week")["ts"]
    client.files_upload_v2(channel="CTUTORS", thread_ts=ts, filename="week.png", content=b"\x89PNG")
    upload = slack.messages("#tutors")[-1]
    assert (upload.thread_ts, upload.files[0].name, upload.files[0].content) == (ts, "week.png", b"\x89PNG")
    assert refusal(client.files_upload_v2, channel="UADA", filename="a", content=b"a") == "invalid_arguments"


def test_people_and_channels_can_be_found(slack, client):
    slack.add_user("UBO", "bo@example.com")
    slack.add_channel("CSECRET", "secret", member=False, private=True)
    slack.workspace.page_size = 1
    assert [[user["id"] for user in page["members"]] for page in client.users_list()] == [["UADA"], ["UBO"]]
    assert len(list(client.conversations_list(types="public_channel,private_channel"))) == 2
    assert client.users_lookupByEmail(email="Bo@example.com")["user"] == client.users_info(user="UBO")["user"]
    assert client.conversations_open(users=["UBO"])["channel"]["id"] == "DBO"
    assert not client.conversations_info(channel="COTHER")["channel"]["is_member"]


def test_a_long_burst_is_told_when_to_retry(slack, client):
    for _ in range(10):
        client.chat_postMessage(channel="CTUTORS", text="Hi")
    with pytest.raises(SlackApiError, match="ratelimited") as caught:
        client.chat_postMessage(channel="#tutors", text="Hi")
    client.chat_postMessage(channel="UADA", text="Hi")
    slack.clock.advance(int(caught.value.response.headers["Retry-After"]))
    client.chat_postMessage(channel="CTUTORS", text="Hi")


def test_the_connection_retry_posts_twice_when_an_answer_is_lost(slack, client):
    slack.faults.add("drop_after", matching="chat.postMessage")
    client.retry_handlers = [ConnectionErrorRetryHandler(interval_calculator=FixedValueRetryIntervalCalculator(0))]
    client.chat_postMessage(channel="CTUTORS", text="Hi")
    assert len(slack.messages("CTUTORS")) == 2


def test_someone_from_another_workspace_is_found_only_by_id_and_has_no_commands(slack, client):
    slack.add_user("UFAR", "far@example.com", team_id="TELSEWHERE")
    assert [user["id"] for user in client.users_list()["members"]] == ["UADA"]
    assert refusal(client.users_lookupByEmail, email="far@example.com") == "users_not_found"
    assert "email" not in client.users_info(user="UFAR")["user"]["profile"]
    with pytest.raises(LookupError, match="another workspace"):
        slack.command("UFAR")


def test_a_workspace_can_restrict_posts_and_uploads(slack, client):
    slack.add_channel("CNEWS", "news", properties={"posting_restricted_to": {"type": ["admin"]}})
    assert refusal(client.chat_postMessage, channel="CNEWS", text="Hi") == "restricted_action"
    slack.workspace.upload_refusal = "file_uploads_except_images_disabled"
    client.files_upload_v2(channel="CTUTORS", filename="a.png", content=b"a")
    assert refusal(client.files_upload_v2, channel="CTUTORS", filename="a.ics", content=b"a").startswith("file_uploads")


def test_marks_format_only_at_the_edges_of_words(slack, client):
    client.chat_postMessage(channel="CTUTORS", text="Hi", blocks=[section("*a _b_* snake_case_name `~c~` <x/_y_|z>")])
    assert slack.messages("CTUTORS")[0].formatted == ["*a _b_*", "_b_", "`~c~`"]

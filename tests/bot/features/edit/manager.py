"""A manager who uses the edit form as a person does: by the words on its controls, one tap at a time."""

import threading

from tutor_scheduler.solver.calendar import DAYS

from ....workbooks import ADA, BEN, CAL
from ...service import MIA
from ...team import MONDAY_SHIFT, TUESDAY_SHIFT, published, team

ALWAYS = [["Tutor", *DAYS], *([who, *["08:00-20:00"] * 7] for who in (ADA, BEN, CAL))]


def at(tutor, day, start, end):
    return tutor, f"2027-01-{day}T{start}:00-05:00", f"2027-01-{day}T{end}:00-05:00"


def controls(surface):
    """Gives each button and menu, with its block."""
    found = [(block, each) for block in surface.blocks for each in (*block.get("elements", ()), block.get("accessory"))]
    return [(block, each) for block, each in found if each and "action_id" in each]


def labels(surface):
    return [each["text"]["text"] for _, each in controls(surface) if each["type"] == "button"]


def options(menu):
    return menu.get("options") or [option for group in menu["option_groups"] for option in group["options"]]


class Manager:
    """`taps` counts one for a button, two for a menu (to open it, and to pick) and one for Save."""

    def __init__(self, service, user=MIA):
        self.service, self.user, self.taps = service, user, 0

    @property
    def form(self):
        return self.service.slack.modal(self.user)

    @property
    def message(self):
        return self.service.last(self.user)

    def type(self, text):
        self.service.command(text, self.user)
        return self

    def press(self, label, surface=None):
        surface = surface or self.form
        found = next(each for _, each in controls(surface) if each.get("text", {}).get("text") == label)
        self.service.click(surface, found["action_id"], self.user, found["value"])
        self.taps += 1
        return self

    def menu(self, action):
        return next(each for _, each in controls(self.form) if each["action_id"] == action)

    def groups(self, action):
        groups = self.menu(action)["option_groups"]
        return {group["label"]["text"]: [each["text"]["text"] for each in group["options"]] for group in groups}

    def pick(self, action, label):
        option = next(each for each in options(self.menu(action)) if each["text"]["text"].startswith(label))
        self.service.click(self.form, action, self.user, selected_option=option)
        self.taps += 2
        return self

    def save(self, view=None):
        """Submits the form with every menu as it stands, as Slack does."""
        view, values = view or self.form, {}
        assert "submit" in view.body, view.shown
        for block, menu in controls(view):
            if menu["type"] == "static_select":
                state = {"type": menu["type"], "selected_option": menu.get("initial_option")}
                values.setdefault(block["block_id"], {})[menu["action_id"]] = state
        self.service.dispatcher.waiting.append(done := threading.Event())
        self.service.slack.submit(self.user, view, values)
        assert done.wait(180)
        self.service.pass_time(minutes=1)
        self.taps += 1
        return self.message


def managing(make_service, content=None, shifts=(MONDAY_SHIFT, TUESDAY_SHIFT)):
    service = published(make_service, content or team(Availability=ALWAYS), shifts).start()
    return service, Manager(service)

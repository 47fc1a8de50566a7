"""The list of features. To add one, make its folder in features/ and name it here."""

from collections.abc import Callable, Sequence
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .config import Config
    from .slack.feature import Feature

# Help lists commands in this order. The Home tab and `me` show what the later ones add first.
FEATURES = (
    "my_shifts",
    "subscriptions",
    "availability",
    "time_off",
    "cover",
    "hours",
    "status",
    "generate",
    "replan",
    "preview",
    "check",
    "budget",
    "students",
    "audit",
    "restore",
    "approval",
    "edit",
    "setup",
)


def load_features(names: Sequence[str] = FEATURES, config: "Config | None" = None) -> list["Feature"]:
    """Gives what each feature adds to the Slack bot: the FEATURE in its handlers.py, or what its make_feature gives."""
    from .config import Config

    config = config or Config.model_construct()  # the defaults, whatever the environment says
    modules = _modules(names, "handlers")
    return [module.make_feature(config) if hasattr(module, "make_feature") else module.FEATURE for module in modules]


def load_cli_commands() -> list[Callable[..., int | None]]:
    """Gives the COMMANDS in each feature's cli.py. Nothing else is loaded, so that `--help` is instant."""
    return [command for module in _modules(FEATURES, "cli") for command in module.COMMANDS]


def _modules(features: Sequence[str], file: str) -> list[ModuleType]:
    paths = [f"tutor_scheduler.bot.features.{feature}.{file}" for feature in features]
    return [import_module(path) for path in paths if find_spec(path)]

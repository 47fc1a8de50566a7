"""Finds a message's buttons, and puts outcomes in their place. A row of buttons is one question."""

from collections.abc import Callable, Sequence

from .blocks import STATE_BLOCK, Block, context, section


def buttons_in(block: Block) -> list[Block]:
    controls = block.get("elements", []) if block.get("type") == "actions" else [block.get("accessory", {})]
    return [control for control in controls if control.get("type") == "button"]


def with_outcomes(blocks: Sequence[Block], outcome_of: Callable[[Block], str | None]) -> list[Block]:
    """Replaces each question for one of whose buttons there is an outcome. An empty outcome just removes it.

    A row takes with it the state block that stands next to it. An outcome that several share is given once.
    """
    outcomes: dict[int, str] = {}
    for at, block in enumerate(blocks):
        if found := [outcome for outcome in map(outcome_of, buttons_in(block)) if outcome is not None]:
            outcomes[at] = found[0]
    beside_rows = {at + step for at in outcomes if blocks[at]["type"] == "actions" for step in (-1, 1)}

    redrawn, said = [], {""}
    for at, block in enumerate(blocks):
        if at not in outcomes:
            if not (at in beside_rows and block.get("block_id") == STATE_BLOCK):
                redrawn.append(block)
            continue
        is_row, outcome = block["type"] == "actions", outcomes[at]
        if not is_row:
            redrawn.append({name: part for name, part in block.items() if name != "accessory"})
        if outcome not in said:
            redrawn.append(section(outcome) if is_row else context(outcome))
            said.add(outcome)
    return redrawn

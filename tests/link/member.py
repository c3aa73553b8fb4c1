"""A member with the real link and order book but no football: `member.py CONFIG NUMBER FOLDER`.

It logs its view every cycle. The coach orders STOP while the file FOLDER/stop exists.
"""

import json
import sys
import time
from pathlib import Path

import trio
from attrs import asdict

from teamrt.agent.orders import OrderBook
from teamrt.config.load import load_settings
from teamrt.game.state import GameState, Phase
from teamrt.link.messages import COACH, CoachOrders, RobotReport
from teamrt.link.transport import open_link


async def main(config, member, folder):
    settings = load_settings(config)
    book, game = OrderBook(settings), GameState()
    async with open_link(settings, member) as link:
        while True:
            now = trio.current_time()
            standing = book.update(now, link.take_heard())
            if member == COACH:
                phase = Phase.STOPPED if (folder / "stop").exists() else Phase.STARTED
                game = GameState(phase, serial=game.serial + (phase != game.phase))
                link.publish(CoachOrders(game), now)
            else:
                link.publish(RobotReport(member, relay=standing.relay), now)
            halt = standing.halt and standing.halt.words
            view = {"time": time.monotonic(), "phase": standing.game.phase, "halt": halt}
            view["zeroconf"] = "zeroconf" in sys.modules
            print(json.dumps(view | asdict(link.status())), flush=True)
            await trio.sleep(0.02)


if __name__ == "__main__":
    trio.run(main, sys.argv[1], int(sys.argv[2]), Path(sys.argv[3]))

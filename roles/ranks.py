"""What each built-in skill ranks, side by side, since only their order matters.

A skill must lead by `tactics.hysteresis`, 0.1, to take over from a running one. The figures were
tuned in matches against the sparring teams, and `tactics.weights` scales them.
"""

# With the ball
SHOOT = 0.12  # a poor shot is worth less than a dribble
SHOOT_CHANCE = 0.88  # more for a sure one, which beats everything
PASS_SAFE = 0.28  # for a free lane: alone, it does not beat a free dribble
PASS_GAIN = 0.45  # more for a better place, or for making a goal count
PASS_PRESSED = 0.12  # more with an opponent close
PASS_WAITED = 0.15  # more after some seconds with the ball: then it beats shielding
DRIBBLE = 0.2  # what the robot with the ball can always do
DRIBBLE_ROOM = 0.15  # more with nobody near
DRIBBLE_LEFT = 0.1  # more while the rules allow some way yet
SHIELD = 0.2  # level with a dribble
SHIELD_NEAR = 0.25  # more as the opponent closes in
HOLD_ON = 0.95  # any other move would leave the ball to them
KNOCK_ON = 0.5  # beats a dribble only when that is nearly used up
KNOCK_ON_ALONE = 0.13  # more with no pass to wait for: beats even a free dribble at its end
PASS_TO_SELF = 0.5  # the same, with less room
CLEAR = 0.8  # beats all but a good shot once patience has run out

# Without it
GET_BALL_HELD = 0.02  # with the ball already: only if nothing else can run
GET_BALL = 0.5  # above all positioning
PRESS = 0.7  # clearly above `get_ball`, which would drive into the holder
PUSH_OFF = 0.85  # clearly above `press`, which only waits
CUT_OFF = 0.8  # above marking, and below a pass of our own
RECEIVE = 0.9  # a passer is waiting, so above all else off the ball
SEARCH = 0.6  # above all positioning, which needs a ball
HOLD_PLACE = 0.01  # when nothing else can run
SUPPORT = 0.3  # the usual work off the ball
BLOCK_THEIR_BALL = 0.2  # the defender's usual work
BLOCK = 0.15  # and with our ball
MARK = 0.45  # clearly above `support`

# Both halves of a push, which start only where it is likelier to score than all else
PUSH = 0.85
PUSH_QUALITY = 0.15  # more for a near, square push with little turning

# At restarts and out of play
TAKE_RESTART = 0.75  # below a push or a play from the restart
TAKE_PENALTY = 0.95  # nothing else may be done with that ball
FACE_RESTART = 0.7  # above `search`, should the taker hide the ball
PARK = 0.99  # the referee's word goes before all play
GO_TO_PLACE = 0.5  # the only skill of its role

# The keeper
KEEP_GOAL = 0.2  # what the keeper can always do
SAVE = 0.8  # above every way of standing
FACE_PENALTY = 0.6  # until the kick makes it a save
RETURN_TO_GOAL = 0.35  # clearly above `keep_goal`, which avoids nobody
WAIT_FOR_BALL = 0.2  # `keep_goal` without a ball
RELOCALISE = 0.45  # a keeper in the wrong place keeps nothing
COLLECT = 0.88  # above `save`: it runs only for a ball that is no shot
PLAY_OUT = 0.95  # with the ball, nothing else makes sense
ARC_AND_LINE = 0.9  # replaces all other keeping when it is switched on

# The tasks of drills
TASK_WAITING = 0.1  # a drill's pusher with nothing to push
TASK_PASS = 0.95  # a drill's passer does nothing else
TASK_GOTO = 0.5  # the only skill of its task
TASK_DRIBBLE = 0.9  # above `get_ball`
TASK_CALIBRATE = 0.5  # the only skill of its task

"""A pass, from end to end.

| Stage | Passer | Receiver |
| --- | --- | --- |
| Announce | Reports the `PassPlan`, gets the ball and aims | Sees `world.offered_pass` |
| Answer | Waits | Its report says `receiving`; it goes to the target |
| Kick | Once the lane is open and the receiver will be in time; the plan says `kicked` | |
| Receive | Is free again | Steps into the ball's way and catches it, or pushes it on |
| Give up | If the receiver is gone, or patience runs out; its skill is set aside | Is free again |

All of it is state in every frame, so a lost frame only costs one round.
"""

"""Where samples come from: armbands, boards, replays and the simulator."""

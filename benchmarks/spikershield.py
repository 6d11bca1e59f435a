"""The cost of a 10 kHz SpikerShield stream, from bytes to events, and whether any of it is lost.

    python benchmarks/spikershield.py [--seconds 600]

Another process plays the shield in real time on a pseudo-terminal. Like the real one it sends
every millisecond and never waits: what the port cannot take is gone. This process reads it as
`control` does, stale signal dropped, and its CPU time is counted over all its threads.
"""

import argparse
import multiprocessing
import os
import tempfile
import time
import tty
from contextlib import suppress

import numpy as np

from emgcontrol import Engine, Recording, train
from emgcontrol.sources.feed import open_feed

RATE = 10_000
TURN_S = 2  # each rest and each squeeze
LOOP_S = 24


def squeezes(seed):
    """One channel of noise that is ten times as strong during a squeeze."""
    squeezing = np.arange(LOOP_S * RATE) // (TURN_S * RATE) % 2 == 1
    noise = np.random.default_rng(seed).standard_normal(len(squeezing))
    samples = np.clip(np.rint(512 + noise * np.where(squeezing, 100, 10)), 0, 1023)
    return Recording(samples, RATE, np.where(squeezing, "fist", "rest"))


def play_shield(terminal, values, longest_stall_s):
    frames = np.column_stack([values // 128 + 0x80, values % 128]).astype(np.uint8)
    started_s, sent = time.monotonic(), 0
    while True:
        time.sleep(0.001)
        due = int((time.monotonic() - started_s) * RATE)
        longest_stall_s.value = max(longest_stall_s.value, (due - sent) / RATE)
        with suppress(BlockingIOError):
            os.write(terminal, frames[np.arange(sent, due) % len(frames)].tobytes())
        sent = due


def listen(port, engine, seconds):
    chunks, count, presses, gaps = [], 0, 0, 0
    with open_feed(f"spikershield:{port}") as feed:
        started_s, started_cpu_s = time.monotonic(), time.process_time()
        while count < seconds * RATE:
            delivery = feed.poll(0.1, engine.samples_to_step)
            presses += sum(event.kind == "start" for event in engine.push(delivery.samples))
            chunks.append(delivery.samples)
            count, gaps = count + len(delivery.samples), gaps + delivery.gap
        share = (time.process_time() - started_cpu_s) / (time.monotonic() - started_s)
    return np.concatenate(chunks).ravel(), presses, gaps, share


def count_exact(heard, values):
    """How many samples, from the first on, are those that were sent, with none between missing."""
    start = values.tobytes().index(heard[:20].tobytes()) // values.itemsize
    wrong = np.flatnonzero(heard != np.resize(np.roll(values, -start), len(heard)))
    return wrong[0] if len(wrong) else len(heard)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--seconds", type=float, default=60)
    seconds = parser.parse_args().seconds

    engine, values = Engine(train([squeezes(seed=0)])), squeezes(seed=1).samples.ravel()
    terminal, port = os.openpty()
    tty.setraw(port)
    os.set_blocking(terminal, False)
    forking = multiprocessing.get_context("fork")
    stall_s = forking.RawValue("d")
    forking.Process(target=play_shield, args=(terminal, values, stall_s), daemon=True).start()
    with tempfile.TemporaryDirectory() as home:
        os.environ["EMGCONTROL_HOME"] = home
        heard, presses, gaps, share = listen(os.ttyname(port), engine, seconds)

    print(f"CPU: {share:.1%} of a core (target: at most 15%)")
    print(f"Exact and in order: {count_exact(heard, values):,} of {len(heard):,} samples")
    print(f"Gaps: {gaps}. Presses: {presses}, for {seconds / TURN_S / 2:.0f} squeezes")
    print(
        f"Longest stall of the sender: {stall_s.value:.2f} s (past 0.3 s, the machine is too busy)"
    )


if __name__ == "__main__":
    main()

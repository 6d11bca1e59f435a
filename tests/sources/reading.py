"""Reading a feed in a test."""

import time

import numpy as np


def deliveries(feed, seconds=30):
    deadline = time.monotonic() + seconds
    while True:
        assert time.monotonic() < deadline, "waited in vain"
        yield feed.poll(0.05)


def collect(feed, count):
    """At least `count` samples, as they come."""
    chunks = []
    for delivery in deliveries(feed):
        chunks.append(delivery.samples)
        if sum(map(len, chunks)) >= count:
            break
    return np.concatenate(chunks)


def wait_for_gap(feed):
    """Until the signal has stopped, and all that came before is read."""
    next(each for each in deliveries(feed) if not len(each.samples) and not feed.connected)


def places(samples, signal):
    """Where in `signal`, which goes round and round, `samples` stand exactly and in order."""
    starts = np.flatnonzero((signal == samples[0]).all(axis=1))
    span = np.arange(len(samples))
    return [s for s in starts if np.array_equal(signal[(s + span) % len(signal)], samples)]

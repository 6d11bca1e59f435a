"""Move labels from when a gesture was asked for to when the muscle made it."""

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import uniform_filter1d

from emgcontrol.core.arrays import Floats, Ints
from emgcontrol.dsp.windows import sample_count
from emgcontrol.recordings.recording import Recording

IGNORED = -1


@dataclass(frozen=True)
class Take:
    """A recording, ready to learn from. Class 0 is rest; IGNORED is unknown."""

    signal: Floats  # (n, channels) filtered, in units of the resting level
    cued: Ints  # (n,) the class that was asked for
    made: Ints  # (n,) the class that the muscles made


def level(signal: Floats, rate_hz: float, span_s: float = 0.1) -> Floats:
    """(n,) root mean square over all channels, centred on each sample."""
    smooth = uniform_filter1d(np.mean(signal**2, axis=1), sample_count(span_s, rate_hz))
    return np.sqrt(np.maximum(smooth, 0))


def align(signal: Floats, cued: Ints, rate_hz: float) -> Take:
    levels, made = level(signal, rate_hz), cued.copy()
    for gesture in np.unique(cued[cued > 0]):
        busy = levels > (1 + np.percentile(levels[cued == gesture], 80)) / 2
        made[(cued == gesture) & ~busy] = IGNORED
        made[(cued == 0) & busy] = IGNORED
    return Take(signal, cued, made)


def shows_activity(take: Recording, rest: Recording) -> bool:
    return bool(take.samples.std(axis=0).max() > 1.5 * rest.samples.std(axis=0).max())

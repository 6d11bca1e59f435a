"""Every part that a recipe can name. A part's keyword-only arguments are its settings."""

from typing import Any

from emgcontrol.dsp import filters, log_features
from emgcontrol.recognition import examples, transforms
from emgcontrol.recognition.classifiers.svm import Svm
from emgcontrol.recognition.votes.evidence import EvidenceVote

PARTS: dict[str, dict[str, Any]] = {
    # (rate_hz) -> Filter
    "filters": {"bandpass": filters.bandpass, "notch": filters.notch},
    # (windows, rate_hz) -> (n, values)
    "features": {
        "log_covariance": log_features.log_covariance,
        "log_level": log_features.log_level,
    },
    # (TrainingSet) -> Examples
    "examples": {"aligned": examples.aligned},
    # Fitted
    "transforms": {"standardise": transforms.Standardise},
    "classifier": {"svm": Svm},
    # (step_s, Traits) -> Vote
    "vote": {"evidence": EvidenceVote},
}

"""The job that computes a recall."""

from core.services.jobs import Claim, job
from decisions.models.recalls import Recall
from decisions.services.recalls.computing import compute_recall
from decisions.services.recalls.opening import COMPUTE


@job(COMPUTE, atomic=False)
def compute(claim: Claim) -> None:
    compute_recall(Recall(pk=claim.payload["recall"]), transaction=claim.transaction, progress=claim.progress)

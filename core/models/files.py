"""Files, kept in the database so that processes need to share nothing else."""

from django.db import models

from core.models.bases import Immutable


class StoredFile(Immutable):
    name = models.CharField(max_length=255)
    media_type = models.CharField(max_length=150, default="application/octet-stream")
    content = models.BinaryField(blank=True)
    size = models.PositiveBigIntegerField(default=0, editable=False)
    sha256 = models.CharField(max_length=64, db_index=True, editable=False)

    def __str__(self) -> str:
        return self.name

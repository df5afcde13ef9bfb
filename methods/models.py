from django.db import models

from core.models import Record


class LabTemplate(Record):
    """A template that the lab imported. It takes the place of a built-in one with the same key."""

    key = models.SlugField(max_length=60, unique=True)
    name = models.CharField(max_length=100)
    version = models.PositiveIntegerField()
    text = models.TextField(help_text="The file, as it was imported.")
    retired = models.BooleanField(default=False, help_text="It is no longer offered.")

    class Meta:
        verbose_name = "imported template"
        ordering = ["name"]

    def __str__(self) -> str:
        return f"{self.name}, version {self.version}"

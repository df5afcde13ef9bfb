from django.apps import AppConfig
from django.db.models.signals import post_migrate


class CalibrationConfig(AppConfig):
    name = "calibration"
    verbose_name = "Register"

    def ready(self) -> None:
        from calibration.services.rules import install_shipped_rules

        post_migrate.connect(install_shipped_rules, sender=self)

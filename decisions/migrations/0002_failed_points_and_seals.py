import django.db.models.deletion
import django.utils.timezone
import simple_history.models
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("calibration", "0004_drop_cause_lists"),
        ("decisions", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AlterField(
            model_name="grant",
            name="holds",
            field=models.JSONField(db_column="holds", default=list),
        ),
        migrations.RenameField(
            model_name="grant",
            old_name="holds",
            new_name="release_blockers",
        ),
        migrations.AddField(
            model_name="decision",
            name="coded_explanation",
            field=models.JSONField(
                help_text="The explanation's code and parameters. Release 0.1.0 kept only the sentence.",
                null=True,
            ),
        ),
        migrations.AddField(
            model_name="decision",
            name="seal_version",
            field=models.PositiveSmallIntegerField(default=1),
        ),
        migrations.AddField(
            model_name="issuedcertificate",
            name="facts_version",
            field=models.PositiveSmallIntegerField(default=1),
        ),
        migrations.AddField(
            model_name="issuedcertificate",
            name="seal",
            field=models.CharField(default="", max_length=64),
        ),
        migrations.AlterField(
            model_name="recheck",
            name="points",
            field=models.JSONField(help_text="What it answered, for the audit trail."),
        ),
        migrations.CreateModel(
            name="HistoricalFailedPoint",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                (
                    "updated_at",
                    models.DateTimeField(db_index=True, default=django.utils.timezone.now, editable=False),
                ),
                ("revision", models.PositiveIntegerField(default=1, editable=False)),
                ("failed_at", models.DateTimeField()),
                (
                    "source",
                    models.CharField(
                        blank=True, help_text="What found it: check:12 or recall:3.", max_length=40
                    ),
                ),
                ("function", models.TextField(blank=True)),
                ("range", models.TextField(blank=True)),
                ("unit", models.TextField(blank=True)),
                ("nominal", models.TextField()),
                ("setting", models.JSONField(blank=True, default=dict)),
                ("direction", models.CharField(blank=True, max_length=10)),
                ("member", models.TextField(blank=True)),
                (
                    "width",
                    models.TextField(help_text="Of its tolerance. A check this near to it checks it again."),
                ),
                ("cleared_at", models.DateTimeField(blank=True, null=True)),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "instrument",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="calibration.instrument",
                    ),
                ),
                (
                    "recheck",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="decisions.recheck",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical failed point",
                "verbose_name_plural": "historical failed points",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="FailedPoint",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                (
                    "updated_at",
                    models.DateTimeField(db_index=True, default=django.utils.timezone.now, editable=False),
                ),
                ("revision", models.PositiveIntegerField(default=1, editable=False)),
                ("failed_at", models.DateTimeField()),
                (
                    "source",
                    models.CharField(
                        blank=True, help_text="What found it: check:12 or recall:3.", max_length=40
                    ),
                ),
                ("function", models.TextField(blank=True)),
                ("range", models.TextField(blank=True)),
                ("unit", models.TextField(blank=True)),
                ("nominal", models.TextField()),
                ("setting", models.JSONField(blank=True, default=dict)),
                ("direction", models.CharField(blank=True, max_length=10)),
                ("member", models.TextField(blank=True)),
                (
                    "width",
                    models.TextField(help_text="Of its tolerance. A check this near to it checks it again."),
                ),
                ("cleared_at", models.DateTimeField(blank=True, null=True)),
                (
                    "instrument",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="failures",
                        to="calibration.instrument",
                    ),
                ),
                (
                    "recheck",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="failures",
                        to="decisions.recheck",
                    ),
                ),
            ],
            options={
                "indexes": [
                    models.Index(
                        condition=models.Q(("cleared_at", None)),
                        fields=["instrument"],
                        name="failed_point_open",
                    )
                ],
            },
        ),
    ]

import django.db.models.deletion
import django.utils.timezone
import simple_history.models
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("calibration", "0005_drop_failed_point_lists"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddField(
            model_name="capability",
            name="kinds",
            field=models.JSONField(
                blank=True,
                default=list,
                help_text="Words that the model's name, description or kind must have one of. Empty means any item.",
                verbose_name="kinds of item",
            ),
        ),
        migrations.AddField(
            model_name="capability",
            name="settings",
            field=models.JSONField(
                blank=True, default=dict, help_text="The range of each setting that it holds for."
            ),
        ),
        migrations.AddField(
            model_name="devicemodel",
            name="limits_on",
            field=models.CharField(
                blank=True,
                choices=[
                    ("marked", "The marked value: a plug gauge, a pin, a weight of a class"),
                    ("assigned", "The assigned value: a standard resistor, used with its value"),
                ],
                help_text="For a material measure. Empty means marked if it has a class, or limits that are values, one-sided or asymmetric.",
                max_length=10,
            ),
        ),
        migrations.AddField(
            model_name="devicemodel",
            name="wringing",
            field=models.CharField(
                blank=True,
                help_text="For gauge blocks: the half-width that each joint adds, such as '0.02 µm'.",
                max_length=200,
            ),
        ),
        migrations.AddField(
            model_name="historicalcapability",
            name="kinds",
            field=models.JSONField(
                blank=True,
                default=list,
                help_text="Words that the model's name, description or kind must have one of. Empty means any item.",
                verbose_name="kinds of item",
            ),
        ),
        migrations.AddField(
            model_name="historicalcapability",
            name="settings",
            field=models.JSONField(
                blank=True, default=dict, help_text="The range of each setting that it holds for."
            ),
        ),
        migrations.AddField(
            model_name="historicaldevicemodel",
            name="limits_on",
            field=models.CharField(
                blank=True,
                choices=[
                    ("marked", "The marked value: a plug gauge, a pin, a weight of a class"),
                    ("assigned", "The assigned value: a standard resistor, used with its value"),
                ],
                help_text="For a material measure. Empty means marked if it has a class, or limits that are values, one-sided or asymmetric.",
                max_length=10,
            ),
        ),
        migrations.AddField(
            model_name="historicaldevicemodel",
            name="wringing",
            field=models.CharField(
                blank=True,
                help_text="For gauge blocks: the half-width that each joint adds, such as '0.02 µm'.",
                max_length=200,
            ),
        ),
        migrations.AddField(
            model_name="procedure",
            name="criteria",
            field=models.JSONField(blank=True, default=list),
        ),
        migrations.AddField(
            model_name="procedure",
            name="inspections",
            field=models.JSONField(blank=True, default=list),
        ),
        migrations.AddField(
            model_name="procedure",
            name="other_models",
            field=models.ManyToManyField(
                blank=True, related_name="shared_procedures", to="calibration.devicemodel"
            ),
        ),
        migrations.AddField(
            model_name="procedure",
            name="required",
            field=models.BooleanField(default=False, help_text="A full check without it goes to review."),
        ),
        migrations.AddField(
            model_name="procedure",
            name="retired",
            field=models.BooleanField(default=False, help_text="No new check follows it."),
        ),
        migrations.AlterField(
            model_name="capability",
            name="function",
            field=models.CharField(
                blank=True,
                help_text="The quantity, such as Length. Points are matched by their unit.",
                max_length=100,
            ),
        ),
        migrations.AlterField(
            model_name="capability",
            name="uncertainty",
            field=models.CharField(
                help_text="At about 95 %, such as '5 ppm + 1 µV' or 'Q[20 nm, 0.5e-6 L]'.", max_length=200
            ),
        ),
        migrations.AlterField(
            model_name="decisionrule",
            name="statement",
            field=models.CharField(
                choices=[
                    ("binary", "Binary: pass or fail"),
                    ("four_state", "Four states: with conditional pass and conditional fail"),
                    ("none", "None: values only, with no statement of conformity"),
                ],
                default="binary",
                max_length=20,
            ),
        ),
        migrations.AlterField(
            model_name="historicalcapability",
            name="function",
            field=models.CharField(
                blank=True,
                help_text="The quantity, such as Length. Points are matched by their unit.",
                max_length=100,
            ),
        ),
        migrations.AlterField(
            model_name="historicalcapability",
            name="uncertainty",
            field=models.CharField(
                help_text="At about 95 %, such as '5 ppm + 1 µV' or 'Q[20 nm, 0.5e-6 L]'.", max_length=200
            ),
        ),
        migrations.AlterField(
            model_name="historicaldecisionrule",
            name="statement",
            field=models.CharField(
                choices=[
                    ("binary", "Binary: pass or fail"),
                    ("four_state", "Four states: with conditional pass and conditional fail"),
                    ("none", "None: values only, with no statement of conformity"),
                ],
                default="binary",
                max_length=20,
            ),
        ),
        migrations.AlterField(
            model_name="procedure",
            name="points",
            field=models.JSONField(blank=True, default=list),
        ),
        migrations.CreateModel(
            name="HistoricalMemberWithdrawal",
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
                ("member", models.TextField(help_text="Its name, else its value.")),
                ("function", models.TextField(blank=True)),
                ("unit", models.TextField()),
                ("nominal", models.TextField()),
                ("since", models.DateTimeField()),
                (
                    "until",
                    models.DateTimeField(blank=True, help_text="When a check passed it again.", null=True),
                ),
                (
                    "ending_source",
                    models.CharField(blank=True, help_text="That check, such as check:12.", max_length=40),
                ),
                ("reason", models.TextField()),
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
                    "created_by",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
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
            ],
            options={
                "verbose_name": "historical member withdrawal",
                "verbose_name_plural": "historical member withdrawals",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="MemberWithdrawal",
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
                ("member", models.TextField(help_text="Its name, else its value.")),
                ("function", models.TextField(blank=True)),
                ("unit", models.TextField()),
                ("nominal", models.TextField()),
                ("since", models.DateTimeField()),
                (
                    "until",
                    models.DateTimeField(blank=True, help_text="When a check passed it again.", null=True),
                ),
                (
                    "ending_source",
                    models.CharField(blank=True, help_text="That check, such as check:12.", max_length=40),
                ),
                ("reason", models.TextField()),
                (
                    "created_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "instrument",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="member_withdrawals",
                        to="calibration.instrument",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
    ]

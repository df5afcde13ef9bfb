from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("decisions", "0003_move_failed_points"),
    ]

    operations = [
        migrations.AddField(
            model_name="check",
            name="criteria",
            field=models.JSONField(blank=True, default=list),
        ),
        migrations.AddField(
            model_name="check",
            name="inspections",
            field=models.JSONField(blank=True, default=list),
        ),
        migrations.AddField(
            model_name="decision",
            name="criteria",
            field=models.JSONField(default=list, help_text="Each with its value, unit and verdict."),
        ),
        migrations.AddField(
            model_name="decision",
            name="deviations",
            field=models.JSONField(default=list, help_text="How the check departs from its procedure."),
        ),
        migrations.AddField(
            model_name="decision",
            name="inspections",
            field=models.JSONField(default=list),
        ),
        migrations.AddField(
            model_name="failedpoint",
            name="kind",
            field=models.CharField(
                choices=[("point", "Point"), ("inspection", "Inspection"), ("criterion", "Criterion")],
                default="point",
                max_length=10,
            ),
        ),
        migrations.AddField(
            model_name="failedpoint",
            name="label",
            field=models.TextField(blank=True, help_text="Of an inspection or a criterion."),
        ),
        migrations.AddField(
            model_name="historicalcheck",
            name="criteria",
            field=models.JSONField(blank=True, default=list),
        ),
        migrations.AddField(
            model_name="historicalcheck",
            name="inspections",
            field=models.JSONField(blank=True, default=list),
        ),
        migrations.AddField(
            model_name="historicalfailedpoint",
            name="kind",
            field=models.CharField(
                choices=[("point", "Point"), ("inspection", "Inspection"), ("criterion", "Criterion")],
                default="point",
                max_length=10,
            ),
        ),
        migrations.AddField(
            model_name="historicalfailedpoint",
            name="label",
            field=models.TextField(blank=True, help_text="Of an inspection or a criterion."),
        ),
        migrations.AlterField(
            model_name="decision",
            name="verdict",
            field=models.CharField(
                choices=[
                    ("pass", "Pass"),
                    ("not_judged", "Not judged"),
                    ("conditional_pass", "Conditional pass"),
                    ("conditional_fail", "Conditional fail"),
                    ("fail", "Fail"),
                    ("invalid", "Invalid"),
                ],
                max_length=20,
            ),
        ),
        migrations.AlterField(
            model_name="failedpoint",
            name="nominal",
            field=models.TextField(blank=True),
        ),
        migrations.AlterField(
            model_name="failedpoint",
            name="width",
            field=models.TextField(
                blank=True, help_text="Of its tolerance. A check this near to it checks it again."
            ),
        ),
        migrations.AlterField(
            model_name="historicalfailedpoint",
            name="nominal",
            field=models.TextField(blank=True),
        ),
        migrations.AlterField(
            model_name="historicalfailedpoint",
            name="width",
            field=models.TextField(
                blank=True, help_text="Of its tolerance. A check this near to it checks it again."
            ),
        ),
        migrations.AlterField(
            model_name="recallitem",
            name="verdict_now",
            field=models.CharField(
                choices=[
                    ("pass", "Pass"),
                    ("not_judged", "Not judged"),
                    ("conditional_pass", "Conditional pass"),
                    ("conditional_fail", "Conditional fail"),
                    ("fail", "Fail"),
                    ("unknown", "Unknown"),
                ],
                default="unknown",
                max_length=20,
            ),
        ),
        migrations.AlterField(
            model_name="recallitem",
            name="verdict_was",
            field=models.CharField(
                blank=True,
                choices=[
                    ("pass", "Pass"),
                    ("not_judged", "Not judged"),
                    ("conditional_pass", "Conditional pass"),
                    ("conditional_fail", "Conditional fail"),
                    ("fail", "Fail"),
                    ("unknown", "Unknown"),
                ],
                max_length=20,
                verbose_name="verdict as issued",
            ),
        ),
        migrations.AlterField(
            model_name="recallitem",
            name="verdict_with_drift",
            field=models.CharField(
                choices=[
                    ("pass", "Pass"),
                    ("not_judged", "Not judged"),
                    ("conditional_pass", "Conditional pass"),
                    ("conditional_fail", "Conditional fail"),
                    ("fail", "Fail"),
                    ("unknown", "Unknown"),
                ],
                default="unknown",
                max_length=20,
            ),
        ),
    ]

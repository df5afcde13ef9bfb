"""Drops the JSON list of causes, whose name the rows take over."""

import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("calibration", "0003_move_order_causes"),
    ]

    operations = [
        migrations.RemoveField(
            model_name="historicalworkorder",
            name="causes",
        ),
        migrations.RemoveField(
            model_name="workorder",
            name="causes",
        ),
        migrations.AlterField(
            model_name="ordercause",
            name="order",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="causes", to="calibration.workorder"
            ),
        ),
    ]

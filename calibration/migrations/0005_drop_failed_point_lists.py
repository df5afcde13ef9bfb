from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [
        ("calibration", "0004_drop_cause_lists"),
    ]

    operations = [
        migrations.RemoveField(
            model_name="historicalinstrument",
            name="failed_points",
        ),
        migrations.RemoveField(
            model_name="instrument",
            name="failed_points",
        ),
    ]

from tests.support.servers import manage


def test_calculating_needs_no_database_and_leaves_no_folder(tmp_path):
    request = '{"value": "1", "from": "V", "to": "mV"}'
    run = manage("calculate", "convert", "-", stdin=request, data_dir=tmp_path / "lab", fresh=True)
    assert (run.returncode, '"1000"' in run.stdout) == (0, True), run.stderr
    assert not (tmp_path / "lab").exists()


def test_an_unusable_data_folder_is_refused_plainly(tmp_path):
    (tmp_path / "file").touch()
    run = manage("schedule", data_dir=tmp_path / "file" / "lab")
    assert run.returncode == 2
    assert run.stderr.startswith("The database cannot be used: cannot make the folder")


def test_help_lists_the_products_commands_with_what_they_do(tmp_path):
    run = manage("--help", data_dir=tmp_path / "lab")
    assert run.returncode == 0
    assert "Decide" in run.stdout and "restore" in run.stdout and "startproject" not in run.stdout


def test_an_unknown_command_is_refused_with_a_suggestion(tmp_path):
    run = manage("evalute", data_dir=tmp_path / "lab")
    assert (run.returncode, "evaluate" in run.stderr) == (2, True)

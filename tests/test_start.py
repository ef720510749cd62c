import pytest

import start


@pytest.mark.parametrize("damage", ["missing", "dangling", "not a program"])
def test_an_environment_whose_python_has_gone_is_rebuilt(tmp_path, monkeypatch, damage):
    environment, commands = tmp_path / ".venv", []
    environment.mkdir()
    python = environment / "python"
    if damage == "dangling":
        python.symlink_to(tmp_path / "gone")
    elif damage == "not a program":
        python.write_text("")
    (environment / "installed").write_bytes(bytes(start.ROOT) + (start.ROOT / "pyproject.toml").read_bytes())

    def run(*command):
        commands.append(command)
        if "--clear" in command:
            (environment / "installed").unlink()

    monkeypatch.setattr(start, "ENVIRONMENT", environment)
    monkeypatch.setattr(start, "PYTHON", str(python))
    monkeypatch.setattr(start, "install_system_packages", lambda: None)
    monkeypatch.setattr(start, "run", run)
    start.install()
    assert "--clear" in commands[0]
    assert any("pip" in command for command in commands)
    monkeypatch.setattr(start, "works", lambda: True)
    commands.clear()
    start.install()
    assert commands == []

import shutil
import subprocess

import pytest


@pytest.fixture(scope="session")
def resave(tmp_path_factory):
    """Opens workbooks in LibreOffice and saves them again; returns the new files."""
    if not shutil.which("soffice"):
        pytest.skip("LibreOffice (soffice) is not installed")
    profile = tmp_path_factory.mktemp("profile").as_uri()

    def convert(*paths):
        folder = tmp_path_factory.mktemp("resaved")
        command = ["soffice", f"-env:UserInstallation={profile}", "--headless", "--convert-to", "xlsx"]
        subprocess.run([*command, "--outdir", folder, *paths], check=True, capture_output=True, timeout=120)
        return [folder / path.name for path in paths]

    return convert

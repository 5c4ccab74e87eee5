import pytest

from dicut_verification.audit.shared import examiner


@pytest.fixture(autouse=True)
def _in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def impatient(monkeypatch):
    """Call it a hang after half a second, however long the time limit is."""
    monkeypatch.setattr(examiner, "LEAST_PATIENCE", 0.5)
    monkeypatch.setattr(examiner, "PATIENCE_SHARE", 0)

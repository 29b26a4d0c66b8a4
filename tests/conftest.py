import pytest
from stand_in import StandIn


@pytest.fixture
def executor(monkeypatch):
    """It serves every command of the test. The made-up fields are not worth a report."""
    monkeypatch.setattr("fepipe.api.reporting.report_on", lambda *_, **__: None)
    with (made := StandIn()).shared():
        yield made

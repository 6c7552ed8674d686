"""The line that the explorer shows is the one that the figure was typed on."""

import pytest

from memorial.render.html.excerpts import excerpts
from tests.support import PROJECTS, design_of


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_however_the_spec_was_saved(tmp_path, encoding, end):
    text = (PROJECTS / "cipoada" / "projeto.yaml").read_text(encoding="utf-8")
    (tmp_path / "projeto.yaml").write_bytes(text.replace("\n", end).encode(encoding))
    design = design_of(tmp_path)
    line = design.trace.values["aab.acrescimo"].where.line
    shown = [text for _, (text, _) in sorted(excerpts(design.project, [line]).items())]
    assert shown == ["adutoras:", "  aab:", "    acrescimo: 5 %"]

"""The examples that docs/revisao.md shows are what the commands print."""

import os
import re
import shutil

from tests.support import PROJECTS, ROOT, copy_project, edit, run


def test_the_guide_shows_real_output(tmp_path, monkeypatch):
    guide = (ROOT / "docs" / "revisao.md").read_text(encoding="utf-8")
    examples = re.findall(r"```console\n\$ memorial (.*?)\n(.*?)```", guide, re.DOTALL)
    assert len(examples) == 4
    monkeypatch.chdir(tmp_path)
    project = copy_project(PROJECTS / "cipoada", tmp_path / "cipoada")
    for command, shown in examples:
        if command.startswith("diff"):
            # The JSON stands in for the PDF, which carries the same trace and is slow to build.
            run("build", project, "--format", "json")
            shutil.copy(project / "saida" / "memorial.json", "entregue.json")
            edit(project / "projeto.yaml", "1708", "2400")
        out = run(*command.replace("entregue.pdf", "entregue.json").split()).out
        printed = " ".join(out.replace(f"cipoada{os.sep}", "cipoada/").split())
        for passage in re.split(r"^…$", shown, flags=re.MULTILINE):
            assert " ".join(passage.split()) in printed

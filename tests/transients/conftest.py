import textwrap

import pytest

from tests.support import write_project
from tests.transients.projects import LOW, PUMPED


@pytest.fixture
def project(tmp_path):
    def write(study, main=PUMPED, axis=LOW, **tables):
        body = f"agua: bruta\nvazao: 6 L/s\n{main}transiente:\n{textwrap.indent(study, '  ')}"
        rows = "".join(f"{x};{z + 1};{z}\n" for x, z in axis.items())
        survey = "distancia;cota_terreno;cota_tubo\n" + rows
        body = "adutoras:\n  aab:\n" + textwrap.indent(body, "    ")
        return write_project(tmp_path, body, perfil_csv=survey, **tables)

    return write

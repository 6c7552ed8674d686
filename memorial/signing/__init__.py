"""Signing a PDF, and telling whether one is intact and recomputes."""

import logging
import warnings

warnings.filterwarnings("ignore", module="pyhanko")  # its imports warn of deprecated algorithms
for _library in ("pyhanko", "pyhanko_certvalidator", "fontTools"):
    logging.getLogger(_library).addHandler(logging.NullHandler())  # they log what we report

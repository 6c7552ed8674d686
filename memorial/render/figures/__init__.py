"""Figures, one module for each subject. A template calls them by name: `population.growth`."""

import logging

logging.getLogger("matplotlib").setLevel(logging.ERROR)  # it announces its font cache on import

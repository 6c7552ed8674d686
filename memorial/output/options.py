"""What a build is asked to make."""

from dataclasses import dataclass
from pathlib import Path

FORMATS = ("pdf", "html", "json", "docx", "xlsx", "inp", "csv")
DEFAULT_FORMATS = ("pdf", "html", "json")


@dataclass(frozen=True)
class Options:
    formats: tuple[str, ...] = DEFAULT_FORMATS
    draft: bool = False
    templates: Path | None = None
    attach_sources: bool = True
    force: bool = False
    processes: int = 1  # the most that may lay out pages at once

    def __post_init__(self) -> None:
        if unknown := [name for name in self.formats if name not in FORMATS]:
            raise ValueError(f"formato desconhecido: «{unknown[0]}». Use {', '.join(FORMATS)}.")
        if not self.formats:
            raise ValueError(f"falta o formato. Use {', '.join(FORMATS)}.")

"""Where the templates and the example stocks are: inside the wheel, or beside the package in a checkout."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
_ROOT = PACKAGE / "_shipped" if (PACKAGE / "_shipped").is_dir() else PACKAGE.parent
TEMPLATES = _ROOT / "templates"
TRANSLATIONS = TEMPLATES / "translations"
EXAMPLES = _ROOT / "stocks"


def example_names() -> list[str]:
    return sorted(path.parent.name for path in EXAMPLES.glob("*/stock.toml"))

"""The templates of an earlier release, kept only to tell whether a paragraph that was replaced under it still holds.

A replacement goes stale when we would word its paragraph differently. That is meant for a change in the results, and
not for a release that rewords the paragraph. So before a replacement is called stale, the earlier templates are run
on today's results. If they give the wording that it replaced, it is as true as when it was written.
"""

import zipfile
from collections.abc import Mapping
from functools import cache

from reportgen.runtime.shipped import TEMPLATES

# Each is made by: git archive --format=zip COMMIT:templates ja en equations documents
ARCHIVES = TEMPLATES / "released"


@cache
def released_templates() -> list[Mapping[str, str]]:
    """Return the templates of each earlier release that let paragraphs be replaced, as their text by their path."""
    releases: list[Mapping[str, str]] = []
    for path in sorted(ARCHIVES.glob("*.zip")):
        with zipfile.ZipFile(path) as archive:
            names = [name for name in archive.namelist() if name.endswith(".md")]
            releases.append({name: archive.read(name).decode() for name in names})
    return releases

"""Prints the messages that have no Japanese, as entries to fill in and add to problems.po, and those no longer used.

Run it from the top of the checkout: python tools/list_missing_messages.py
"""

import sys

from babel.messages.catalog import Catalog
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import write_po

from reportgen.runtime.messages import catalogue
from reportgen.runtime.shipped import PACKAGE


def main() -> None:
    japanese = catalogue("ja")
    used, missing = set(), Catalog()
    for file, line, message_id, *_ in extract_from_dir(PACKAGE, keywords={"Message": None}):
        used.add(message_id)
        entry = japanese.get(message_id)
        if not (entry and entry.string):
            missing.add(message_id, locations=[(file, line)])
    write_po(sys.stdout.buffer, missing, width=0, omit_header=True)
    for entry in japanese:
        if entry.id and entry.id not in used:
            print(f"# Unused, so remove it: {entry.id}")


if __name__ == "__main__":
    main()

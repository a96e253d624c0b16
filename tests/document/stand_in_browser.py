"""A program that misbehaves as browsers do in offices. It takes a behaviour, a log, and the flags of a browser."""

import io
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

behaviour, log, *flags = sys.argv[1:]
with Path(log).open("a") as file:
    print(behaviour, os.getpid(), file=file)


def start(behaviour, flags=(), **options):
    """Starts another stand-in, and waits until that is in the log."""
    subprocess.Popen([sys.executable, __file__, behaviour, log, *flags], **options)
    while f"{behaviour} " not in Path(log).read_text():
        time.sleep(0.01)


def whole_pdf():
    import pikepdf

    pdf = pikepdf.new()
    pdf.add_blank_page()
    pdf.save(buffer := io.BytesIO())
    return buffer.getvalue()


def write(content):
    (flag,) = (flag for flag in flags if flag.startswith("--print-to-pdf="))
    with Path(flag.partition("=")[2]).open("ab") as file:
        file.write(content)


def hang():
    time.sleep(300)


match behaviour:
    case "prints":
        write(whole_pdf())
    case "prints_and_stays":
        start("helper")
        write(whole_pdf())
        hang()
    case "prints_and_fails":
        write(whole_pdf())
        sys.exit(1)
    case "prints_slowly":
        content = whole_pdf()
        for offset in range(0, len(content), 30):
            write(content[offset : offset + 30])
            time.sleep(0.2)
    case "thinks_first":
        while time.process_time() < 4:
            pass
        write(whole_pdf())
    case "hands_over":
        start("prints_and_stays", flags, start_new_session=True)
    case "hangs":
        start("helper")
        hang()
    case "helper":
        signal.signal(signal.SIGTERM, signal.SIG_IGN)
        hang()
    case "spins":
        while time.process_time() < 60:
            pass
    case "writes_nothing":
        start("helper")
    case "writes_half":
        write(b"%PDF-1.7\n1 0 obj\n")
        hang()
    case "writes_rubbish":
        write(b"%PDF-1.7\n1 0 obj\n%%EOF\n")
    case "fails":
        sys.exit(1)

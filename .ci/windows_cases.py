"""Runs each case on Linux and under Wine, and fails if any gives different bytes.

`.ci/windows` runs this in the folder where it has installed the package for both. A case runs in a
new copy of the same input files. Its status, its standard output and standard error, and all the
files that it leaves are compared. The folders of a case that fails are kept under `cases`.
"""

import bz2
import gzip
import json
import lzma
import operator
import os
import re
import shlex
import shutil
import signal
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from fnmatch import fnmatch
from itertools import product, takewhile
from pathlib import Path
from typing import NamedTuple
from urllib.request import ProxyHandler, Request, build_opener

import pyarrow
import pyarrow.parquet

WORK_FOLDER = Path.cwd()
EXAMPLES = WORK_FOLDER / "source/pipelines/examples"
TIMEOUT_SECONDS = 60
JOURNAL_NAME = ".sinhala-g2p-journal"
TIMING = re.compile(rb" in [\d.,]+ s \([\d,]+ words/s\)")
CONSONANTS = {"ක": "k", "ග": "ɡ", "ත": "t", "ද": "d", "න": "n", "ප": "p", "ම": "m", "ල": "l"}

Process = subprocess.Popen[bytes]
Outcome = dict[str, bytes]  # All that is compared, by the name of the stream or the file.


class System(NamedTuple):
    """Says how to start each program on one operating system."""

    name: str
    programs: dict[str, list[str]]


LINUX = System(
    "linux",
    {"python": [sys.executable], "sinhala-g2p": [f"{WORK_FOLDER}/linux/bin/sinhala-g2p"]},
)
WINDOWS = System(
    "windows",
    {
        "python": ["wine", f"{WORK_FOLDER}/windows/python.exe"],
        "sinhala-g2p": ["wine", f"{WORK_FOLDER}/windows/Scripts/sinhala-g2p.exe"],
    },
)


class Case(NamedTuple):
    """A command, and what it must do on both systems."""

    command: str  # It is for `sinhala-g2p`, unless it starts with `python`.
    stdin: str = ""  # The name of the file that is piped in.
    status: int = 0
    talk: Callable[[Process], bytes] | None = None  # Uses the process while it runs.

    @property
    def name(self) -> str:
        redirection = f" < {self.stdin}" if self.stdin else ""
        return self.command + redirection + (f" ({self.talk.__name__})" if self.talk else "")


def type_lines(process: Process) -> bytes:
    """Wait for the answer to each line before sending the next."""
    answers = b""
    for line in "take1.wav|මම ආවා.\r\n", "take2.wav|පොත් 3ක්.\r\n":
        process.stdin.write(line.encode())
        process.stdin.flush()
        answers += process.stdout.readline()
    return answers


def hang_up(process: Process) -> bytes:
    """Read one line and close the pipe, as `head` does."""
    line = process.stdout.readline()
    process.stdout.close()
    return line


def use_page(process: Process) -> bytes:
    """Fetch the page, try a text and save an answer. Then stop the server with Ctrl-C."""
    _, url, *_ = process.stderr.readline().decode().split()
    opener = build_opener(ProxyHandler({}))
    replies = [opener.open(url + name).read() for name in ("", "main.js")]
    for route, body in [
        ("phonemize", {"text": "මම පොත් 3ක් ගත්තා.", "explain": True}),
        ("review", {"action": "correct", "word": "මම", "phonemes": "m a m a"}),
    ]:
        headers = {"Content-Type": "application/json"}
        request = Request(f"{url}api/{route}", json.dumps(body).encode(), headers)
        replies.append(opener.open(request).read())
    process.send_signal(signal.SIGINT)
    return b"\n".join(replies)


CASES = [
    Case("--version"),
    Case("phonemize --help"),
    # Each format, and each way to read text.
    *[Case(f"phonemize si.txt --format {name}") for name in ("text", "jsonl", "tsv", "conllu")],
    Case("phonemize si.txt --format ssml"),
    Case("phonemize metadata.csv --column 2 --format piper --id-map ids.json"),
    Case("phonemize si.txt --english --stress --syllables --phoneset espeak"),
    Case("phonemize si.txt --model wasala2006 --lexicon lexicon.tsv"),
    Case("phonemize si.txt --model rules/නීති.rules"),
    Case("phonemize ta.txt --lang ta --english --format jsonl"),
    Case("normalize si.txt --spelling iso15919"),
    Case("normalize ta.txt --lang ta --words-only"),
    Case("phonemize --sentences", stdin="crlf.txt"),
    Case("normalize si.txt --max-syllables 12 -o phrases.txt"),
    Case("phonemize page.md --markup markdown"),
    Case("phonemize page.html --markup html --format jsonl"),
    Case("normalize page.ssml --markup ssml"),
    Case("phonemize film.srt"),
    Case("convert abhaya.txt --from fm-abhaya"),
    Case("convert bamini.txt --from bamini"),
    Case("convert si.txt --from drawn"),
    Case("convert singlish.txt --from singlish"),
    Case("convert tanglish.txt --from tanglish"),
    # The other commands.
    Case("dictionary si.txt --variants 3"),
    Case("dictionary long.txt --format pls -j 2 -o words.pls"),
    Case("dictionary si.txt --format kaldi -o kaldi"),
    Case("explain පොත 'රු. 8.50'"),
    Case("explain --lang ta பகல்"),
    Case("inventory"),
    Case("inventory --format piper"),
    Case("evaluate words.tsv"),
    Case("evaluate words.tsv --errors --spreadsheet"),
    Case("learn italian.tsv --method default-refine -o italian.txt"),
    Case("learn words.tsv --first 60 -o words.model"),
    Case("complexity words.tsv"),
    Case("select si.txt -n 20"),
    Case("select italian.tsv --strategy random"),
    Case("python -m sinhala_g2p serve --port 0 --words si.txt", status=130, talk=use_page),
    # Encodings, names and compression.
    Case("phonemize crlf.txt utf16.txt"),
    Case("phonemize", stdin="utf16.txt"),
    Case("phonemize", stdin="control.txt"),
    Case("phonemize 'පුවත් [1]/අද.txt' -o 'செய்தி 😀.txt'"),
    Case("phonemize si.txt -o crlf.txt"),
    Case("phonemize si.txt.gz si.txt.bz2 si.txt.xz"),
    Case("phonemize", stdin="si.txt.gz"),
    *[Case(f"phonemize si.txt -o out.txt.{suffix}") for suffix in ("gz", "bz2", "xz", "zst")],
    # Folders and patterns. No shell expands these.
    Case("phonemize in"),
    Case("phonemize in -o out --format tsv -j 2"),
    Case("phonemize in/*.txt"),
    Case("normalize 'පුවත් [1]/*.txt' in/?.txt -o out/"),
    Case("phonemize si.txt --lexicon lex*.tsv"),
    Case("evaluate word*.tsv"),
    # Records. With -j, Piper's format and markup in a table use processes, and the rest threads.
    Case("phonemize long.txt -j 2"),
    Case("phonemize -j 2", stdin="long.txt"),
    Case("phonemize long.csv --column 2 -j 2"),
    Case("phonemize --column auto -j 2", stdin="long.csv"),
    Case("normalize table.csv --column text --into said --spreadsheet -o out.csv"),
    Case("phonemize long.jsonl --field text --into ipa -j 2"),
    Case("phonemize rows.parquet --field text --into ipa -j 2 -o out.parquet"),
    Case("phonemize long.csv --column 2 --format piper -j 2"),
    Case("phonemize --column 2 --format piper -j 2", stdin="long.csv"),
    Case("python -m sinhala_g2p normalize long.csv --column 2 --markup html -j 2"),
    # Pipes and errors.
    Case("phonemize", talk=type_lines),
    Case("phonemize --column 2 --delimiter bar --format piper -j 2", talk=type_lines),
    Case("phonemize long.txt -q", status=141, talk=hang_up),
    Case("phonemize --lexicon නැත.tsv", status=1),
    Case("phonemize in/*.csv", status=1),
    Case("phonemize 'මම ආවාද?'", status=1),
    Case("phonemize si.txt -o ./si.txt", status=1),
    Case("phonemize bad.txt -o crlf.txt", status=1),
    Case("phonemize --format none", status=2),
    # A voice builder's recipes.
    Case("python prepare_aligner.py metadata.csv 'හඬ 1'"),
    Case("python piper_recipe.py"),
    # The scripts below.
    Case("python library.py"),
    Case("python component.py"),
    Case("python many_workers.py"),
    Case("python null_device.py"),
    Case("python redirections.py"),
    Case("python two_writers.py"),
    Case("python hidden_file.py"),
]

SCRIPTS = {
    "library.py": """
import pickle
from sinhala_g2p import Phonemizer
from sinhala_g2p.words.prebuilt import _read_offsets

assert _read_offsets("si") and _read_offsets("ta"), "the prebuilt tables are not in use"
for lang in "si", "ta":
    g2p = pickle.loads(pickle.dumps(Phonemizer(lang, english=True)))
    for line in open(f"{lang}.txt", encoding="utf-8"):
        print(ascii([g2p.phonemize(line), g2p.normalize(line), g2p.analyze(line)]), end=";")
g2p = Phonemizer(lexicon="lexicon.tsv")
print(ascii([g2p.pronounce("කර"), g2p.explain("පොත")]), end="")
""",
    "component.py": """
import tempfile
import spacy
from sinhala_g2p import make_pipeline

if __name__ == "__main__":
    lines = open("si.txt", encoding="utf-8").readlines()
    plain = spacy.blank("si")
    plain.add_pipe("sinhala_g2p")
    with tempfile.TemporaryDirectory() as folder:
        make_pipeline("si").to_disk(folder)
        nlp = spacy.load(folder)
    for doc in [*plain.pipe(lines), *nlp.pipe(lines, n_process=2)]:
        print(ascii([doc._.phonemes, [token._.syllables for token in doc]]), end=";")
""",
    # The recipe prints a command, which it quotes for each system's shell.
    "piper_recipe.py": """
import subprocess
import sys

command = [sys.executable, "prepare_piper.py", "metadata.csv", "හඬ 1"]
messages = subprocess.run(command, stderr=subprocess.PIPE, check=True).stderr.decode()
path = '"හඬ 1\\\\metadata.csv"' if sys.platform == "win32" else "'හඬ 1/metadata.csv'"
assert f"--data.csv_path {path}" in messages, ascii(messages)
""",
    "many_workers.py": """
import os
import sys
from sinhala_g2p.__main__ import run_program

if __name__ == "__main__":
    os.cpu_count = lambda: 64
    sys.argv[1:] = "phonemize metadata.csv --column 2 --format piper -j 64".split()
    run_program()
""",
    "null_device.py": """
import os
import subprocess
import sys

command = [sys.executable, "-m", "sinhala_g2p", "phonemize", "si.txt", "-"]
subprocess.run([*command, "-o", os.devnull], stdin=subprocess.DEVNULL, check=True)
subprocess.run(command, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, check=True)
subprocess.run([*command, "--help"], stdout=subprocess.DEVNULL, check=True)
""",
    # Python under Wine cannot start with Linux's files as its streams, so Python opens these.
    "redirections.py": """
import subprocess
import sys

command = [sys.executable, "-m", "sinhala_g2p"]
for arguments in ["phonemize"], ["explain", "පොත"], ["inventory"]:
    with open("control.txt", "rb") as source, open("out.txt", "ab") as target:
        subprocess.run(command + arguments, stdin=source, stdout=target, check=True)
with open("si.txt", "ab") as target:
    assert subprocess.run([*command, "phonemize", "si.txt"], stdout=target).returncode == 1
""",
    # A second run is refused while the first lives, and takes over its file once it is killed.
    "two_writers.py": """
import glob
import os
import subprocess
import sys
import time

command = [sys.executable, "-m", "sinhala_g2p", "phonemize", "-o", "out.txt"]
with subprocess.Popen(command, stdin=subprocess.PIPE) as first:
    first.stdin.write("මම\\n".encode())
    first.stdin.flush()
    while not any(map(os.path.getsize, glob.glob(".out.txt.*"))):
        time.sleep(0.05)
    assert subprocess.run([*command, "si.txt"]).returncode == 1
    first.kill()
subprocess.run([*command, "si.txt"], check=True)
""",
    "hidden_file.py": """
import ctypes
import os
import subprocess
import sys

name = "in/desktop.ini" if sys.platform == "win32" else "in/.hidden"
with open(name, "w") as file:
    file.write("hidden")
if sys.platform == "win32":
    ctypes.windll.kernel32.SetFileAttributesW(name, 2)
subprocess.run([sys.executable, "-m", "sinhala_g2p", "phonemize", "in", "in/*"], check=True)
os.remove(name)
""",
}


def make_inputs(folder: Path) -> None:
    """Write the files that the cases read."""
    samples = WORK_FOLDER / "source/tests/formats"
    sinhala = (EXAMPLES / "news.txt").read_text() + (samples / "sinhala.txt").read_text()
    lexicon = {
        "{}{}ි{}".format(*letters): "{} a {} i {} ə".format(*map(CONSONANTS.get, letters))
        for letters in product(CONSONANTS, repeat=3)
    }
    # These fill several blocks, so that every worker has some.
    lines = [f"{word} රු. {number}.50ක් ගත්තා." for number, word in enumerate(list(lexicon) * 30)]
    crlf = sinhala.replace("\n", "\r\n")
    files: dict[str, str | bytes] = {
        "si.txt": sinhala,
        "ta.txt": (EXAMPLES / "tamil.txt").read_text() + (samples / "tamil.txt").read_text(),
        "crlf.txt": crlf,
        "utf16.txt": crlf.encode("utf-16"),
        "control.txt": "මම\r\nආවා\x1a පොත\r\n",  # In text mode, Windows stops at Ctrl-Z.
        "bad.txt": sinhala.encode() + b"\xff\n",
        "si.txt.gz": gzip.compress(crlf.encode()),
        "si.txt.bz2": bz2.compress(crlf.encode()),
        "si.txt.xz": lzma.compress(crlf.encode()),
        "පුවත් [1]/අද.txt": sinhala,
        "in/a.txt": "මම\n",
        "in/B.txt": "පොත් 3ක්\r\n",
        "in/ඊයේ/c.txt.gz": gzip.compress(sinhala.encode()),
        "rules/නීති.rules": "include letters.rules\r\ninclude more.rules\r\n",
        "rules/more.rules": "rule Always a\r\n  ə -> a\r\n",
        "words.tsv": "".join(f"{word}\t{said}\r\n" for word, said in lexicon.items()),
        "long.txt": "".join(f"{line}\r\n" for line in lines),
        "long.csv": "".join(f"take{row}.wav|{line}\r\n" for row, line in enumerate(lines)),
        "long.jsonl": "".join(json.dumps({"text": line}) + "\r\n" for line in lines),
        "table.csv": '\ufeffid,text\r\n1,"මම,\r\nපොත් 3ක්"\r\n2,=ආවා\r\n',
        "page.md": "# මිල\r\n\r\n*පොත්* **3**ක්\r\nගත්තා.\r\n",
        "page.html": "<p>ශ්&zwj;රී ලංකාව</p>\r\n<p><b>10</b>ක්<!-- 2024 --></p>",
        "page.ssml": '<speak>මම\r\n<say-as interpret-as="digits">119</say-as></speak>',
        "film.srt": "1\r\n00:00:01,000 --> 00:00:02,000\r\n<i>පොත් 3ක්</i>\r\n",
        "abhaya.txt": "uu Facebook tflka fmd;a 3la .;a;d'\r\n",
        "bamini.txt": "ehd; te;Njd;\r\n",
        "singlish.txt": "mn heta officeta ynwa, meeting eka 10ta\r\nmama potha gaththa\r\n",
        "tanglish.txt": "naan veetukku poren\r\n",
        **SCRIPTS,
    }
    shutil.copytree(EXAMPLES, folder)
    for recipe in EXAMPLES.parent.glob("prepare_*.py"):
        shutil.copy(recipe, folder)
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    pyarrow.parquet.write_table(pyarrow.table({"text": lines}), folder / "rows.parquet")


def restart_wine() -> None:
    """End the processes of WINEPREFIX, and start Wine's server and services to stay.

    Otherwise each case would start them, and they would hold its pipes open for seconds after it.
    """
    for command in "wineserver --kill", "wineserver --wait", "wineserver --persistent", "wineboot":
        subprocess.run(command.split(), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)


def run_case(case: Case, system: System, folder: Path) -> Outcome:
    """Run a case in a folder. If it takes too long, it is killed with all that it has started."""
    arguments = shlex.split(case.command)
    program = arguments.pop(0) if arguments[0] == "python" else "sinhala-g2p"
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    command = [*system.programs[program], *arguments]
    stdin = (folder / case.stdin).read_bytes() if case.stdin else b""
    with subprocess.Popen(
        command, cwd=folder, bufsize=0, start_new_session=True, **pipes
    ) as process:

        def kill(*_: object) -> None:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            if system is WINDOWS:  # Wine's processes leave the group.
                restart_wine()

        signal.signal(signal.SIGALRM, kill)
        signal.alarm(TIMEOUT_SECONDS)
        try:
            talk = case.talk(process) if case.talk else b""
        except (OSError, ValueError) as error:
            talk = f"{system.name}: {error!r}".encode()  # With the name, it is always a difference.
            kill()
        if process.stdout.closed:
            process.stdout = None
        stdout, stderr = process.communicate(stdin)
        has_timed_out = signal.alarm(0) == 0
    status = "timeout" if has_timed_out else str(process.returncode)
    outcome = {
        "status": status.encode(),
        "stdout": talk + (stdout or b""),
        # A summary gives the speed of the run, and Windows has backslashes in its paths.
        "stderr": TIMING.sub(b"", stderr).replace(b"\\", b"/"),
    }
    for path in folder.rglob("*"):
        if path.is_file():
            outcome[str(path.relative_to(folder))] = read_output(path)
    return outcome


def read_output(path: Path) -> bytes:
    """Return the part of a file that must be the same on both systems."""
    data = path.read_bytes()
    if path.name == JOURNAL_NAME:  # Its lines have times and paths, so only their ends are kept.
        return bytes(byte for byte in data if byte in b"\r\n")
    return data


def common_prefix_size(first: bytes, second: bytes) -> int:
    return sum(1 for _ in takewhile(bool, map(operator.eq, first, second)))


def find_faults(case: Case, linux: Outcome, windows: Outcome) -> list[str]:
    """Describe each difference between two outcomes, from a little before it starts."""
    faults = []
    if linux["status"] != str(case.status).encode():
        faults.append(f"on Linux the status is {linux['status']}: {linux['stderr'][-400:]}")
    for name in sorted(linux.keys() | windows.keys()):
        expected, actual = linux.get(name, b"no such file"), windows.get(name, b"no such file")
        if expected != actual:
            start = max(0, common_prefix_size(expected, actual) - 20)
            faults.append(f"{name} differs; from byte {start}:")
            for system, data in (LINUX, expected), (WINDOWS, actual):
                shown = data[-600:] if name == "stderr" else data[start : start + 200]
                faults.append(f"  {system.name:8}{shown.decode(errors='backslashreplace')!r}")
    return faults


def main(patterns: list[str]) -> None:
    cases = [case for case in CASES if any(fnmatch(case.name, each) for each in patterns or "*")]
    if not cases:
        sys.exit("no case has such a name")
    root = WORK_FOLDER / "cases"
    shutil.rmtree(root, ignore_errors=True)
    make_inputs(root / "inputs")
    restart_wine()
    failure_count = 0
    for number, case in enumerate(cases, 1):
        start = time.monotonic()
        outcomes = []
        for system in LINUX, WINDOWS:
            folder = shutil.copytree(root / "inputs", root / str(number) / system.name)
            outcomes.append(run_case(case, system, folder))
        faults = find_faults(case, *outcomes)
        verdict = "FAILED" if faults else "same"
        print(f"{number:3} {verdict:6} {time.monotonic() - start:5.1f} s  {case.name}", flush=True)
        if faults:
            print(*(f"      {fault}" for fault in faults), sep="\n", flush=True)
            failure_count += 1
        else:
            shutil.rmtree(root / str(number))
    print(f"{len(cases) - failure_count} of {len(cases)} cases are the same on both systems")
    sys.exit(1 if failure_count else 0)


if __name__ == "__main__":
    main(sys.argv[1:])

"""Let Snakemake, which goes by dates, follow the contents of a job's sources.

Each source has a stand-in under results/watched.d, which rules take as an input. Its date is when
the source last changed, so the reason for a rerun names the source. Everything else that decides
what reruns is Snakemake's own.
"""

import os
import time
from contextlib import suppress
from pathlib import Path

from workflow.framework import storage
from workflow.planning.plan import Plan
from workflow.planning.settings import RESERVED
from workflow.planning.sources import Digests

COARSEST_DATES = 2  # seconds, on FAT


def _set_date(file: str | Path, nanoseconds: int) -> None:
    with suppress(OSError):  # it may have been deleted since
        os.utime(file, ns=(nanoseconds, nanoseconds))


class Watcher:
    """The stand-ins of one run's folder. Call it with some digests to get their files."""

    def __init__(self, plan: Plan, writes: bool) -> None:
        """A cluster's job reads the Snakefile again, and must not be the one that `writes`."""
        self.plan, self.writes = plan, writes
        self.folder = Path(plan.work, "watched.d")  # with a dot, which no run's name can have
        self.record, self.witness = self.folder / "last_run.json", self.folder / "last_run.date"
        last = storage.read_json(self.record) if self.record.exists() else {}
        # A dry run saves nothing, so undoing an edit after one brings the old date back.
        self.sources: dict[str, tuple[str, int]] = last.get("sources", {})
        self.written: set[str] = set()
        if writes:
            self._mend_dates(last.get("dates", {}))

    def __call__(self, *groups: Digests) -> list[str]:
        digests = {name: digest for group in groups for name, digest in group.items()}
        for name in digests.keys() - self.written if self.writes else ():
            self._write(name, digests[name])
        return [f"{self.folder}/{name}.digest" for name in digests]

    def _write(self, name: str, digest: str) -> None:
        file = self.folder / f"{name}.digest"
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(digest)
        now = file.stat().st_mtime_ns
        last_digest, last_date = self.sources.get(name, ("", now))
        date = min(last_date, now) if last_digest == digest else now
        _set_date(file, date)
        self.sources[name] = digest, date
        self.written.add(name)

    def _results(self) -> dict[str, int]:
        """The date of each of this run's files."""
        work = Path(self.plan.work)
        folders = [Path(self.plan.output), *(work / name for name in RESERVED.split())]
        dates = {}
        for file in (self.witness, *work.glob("*.*"), *(f for d in folders for f in d.rglob("*"))):
            with suppress(OSError):  # such as a running job's scratch file
                dates[str(file)] = file.stat().st_mtime_ns
        return dates

    def _mend_dates(self, saved: dict[str, int]) -> None:
        """Copying or unzipping a folder changes every date, so put back those of the last run.

        No job touches the witness, so its date tells whether that happened.
        """
        dates, witness = self._results(), str(self.witness)
        wanted = dates if dates.get(witness) == saved.get(witness) else dates | saved
        now = time.time_ns()
        for file, date in wanted.items():
            if date > now:  # Snakemake would never rerun it, and would fail what reads it
                _set_date(file, now - COARSEST_DATES * 10**9)
            elif date != dates.get(file):
                _set_date(file, date)

    def save(self) -> None:
        """Note the sources and the dates, as a run starts and as it ends."""
        self.witness.parent.mkdir(parents=True, exist_ok=True)
        self.witness.touch()
        noted = {"version": 1, "sources": self.sources, "dates": self._results()}
        storage.write_json(self.record, noted)

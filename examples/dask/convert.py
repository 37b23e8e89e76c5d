"""Converts one large file to Arrow or Parquet on a Dask cluster, one output file a part.

Each worker needs the numlane command on its PATH, and must see FILE and OUT under the same names.
"""

import argparse
import json
import logging
import subprocess
from contextlib import ExitStack
from pathlib import Path

from distributed import Client, Nanny, Scheduler, SpecCluster, get_worker


def numlane(*arguments: str) -> str:
    done = subprocess.run(["numlane", *arguments], capture_output=True, encoding="utf-8")
    if done.returncode != 0:
        raise RuntimeError(done.stderr.strip())
    return done.stdout


def convert_part(file: str, split: str, output: str) -> dict:
    numlane("convert", file, "--options", split, "-o", output)
    stats = json.loads(numlane("stats", file, "--options", split, "--json"))
    return {"output": output, "worker": get_worker().address, **stats}


def local_cluster() -> SpecCluster:
    # Even with the dashboard off, each node serves status pages, by default on every interface.
    private = {"host": "127.0.0.1", "dashboard": False, "dashboard_address": "127.0.0.1:0"}
    worker = {"cls": Nanny, "options": {**private, "nthreads": 1, "silence_logs": logging.WARNING}}
    scheduler = {"cls": Scheduler, "options": {**private, "port": 0}}
    return SpecCluster(scheduler=scheduler, workers={0: worker, 1: worker}, silence_logs=logging.WARNING)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", metavar="FILE", type=Path)
    parser.add_argument("out", metavar="OUT", type=Path, help="the folder for the parts")
    parser.add_argument("--to", choices=["arrow", "parquet"], default="arrow")
    parser.add_argument("--parts", type=int, default=8)
    parser.add_argument("--scheduler", help="its address (default: start one, and two workers, on 127.0.0.1)")
    arguments = parser.parse_args()

    file, out = str(arguments.file.resolve()), arguments.out.resolve()
    splits = numlane("plan", file, "--parts", str(arguments.parts)).rstrip("\n").split("\n")
    out.mkdir(parents=True, exist_ok=True)
    outputs = [str(out / f"part-{index:05}.{arguments.to}") for index in range(len(splits))]
    with ExitStack() as stack:
        cluster = arguments.scheduler or stack.enter_context(local_cluster())
        client = stack.enter_context(Client(cluster))
        for part in client.gather(client.map(convert_part, [file] * len(splits), splits, outputs, pure=False)):
            print(json.dumps(part))


if __name__ == "__main__":
    main()

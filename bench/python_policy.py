"""What a decision costs more when the policy is in Python."""

import json
import random
import sys
from pathlib import Path

import pandas as pd
from measure import PROGRAM, ROOT, Run, measure, show

ORDERS = 100
REPEATS = 5

SCENARIO = """
[calendar]
start = "08:00"
end = "18:00"
slot = "1h"
[orders]
file = "orders.csv"
[vehicle.van]
capacity = 25
speed = 30
stop_time = "4m"
cost_per_distance = 1
rental_cost = 0
[facility]
depot = {{ x = 0, y = 0 }}
[strategy.vans]
fleet = [{{ at = "depot", vehicle = "van", count = 0 }}]
[policy.batch]
kind = "program"
command = {command}
size = 1
[search]
effort = 0
[output]
details = false
"""


def python_policy(_: Path, scratch: Path) -> None:
    """Plays the example policy with a batch of 1, which decides as `immediate` does. The search only inserts.

    Each decision has 100 new orders, and routes and commits them all, while earlier trips are still out. The time of a
    short run is taken from that of a long one, which leaves out the start of the processes.
    """
    command = [sys.executable, str(ROOT / "examples" / "python-policy" / "batch.py")]
    (scratch / "study.toml").write_text(SCENARIO.format(command=json.dumps(command)))
    short, long, hours = 2, 42, range(8, 18)
    rng = random.Random(1)
    with (scratch / "orders.csv").open("w") as log:
        log.write("day,placed,x,y\n")
        for day in range(1, long + 1):
            for hour in hours:
                log.writelines(f"{day},{hour}:00,{rng.random()},{rng.random()}\n" for _ in range(ORDERS))

    def play(policy: str, days: int, repeat: int) -> Run:
        out = scratch / f"{policy}-{days}-{repeat}"
        flags = ["--allow-programs", "--workers=1", f"--set=policy={policy}", f"--set=calendar.days={days}"]
        variables = {"PYTHONPATH": str(ROOT / "python")}
        run = measure(PROGRAM, "run", scratch / "study.toml", "--out", out, *flags, threads=variables)
        if not run.ok:
            raise RuntimeError(run.text)
        return run

    decisions = (long - short) * len(hours)
    times = []
    for repeat in range(REPEATS):
        for policy in ("immediate", "batch"):
            whole, start = play(policy, long, repeat), play(policy, short, repeat)
            times.append({"policy": policy, "wall": whole.wall - start.wall, "CPU": whole.cpu - start.cpu})
    ms = pd.DataFrame(times).groupby("policy").median() * 1000 / decisions
    rows = {"Go": ms.loc["immediate"], "Python": ms.loc["batch"], "more": ms.loc["batch"] - ms.loc["immediate"]}
    title = f"ms for a decision with {ORDERS} orders, the median of {REPEATS} runs"
    show(title, ["policy", *ms.columns], ([name, *row.round(2)] for name, row in rows.items()))

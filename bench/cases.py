"""The simulator on the public cases and at scale. docs/benchmarks.md has the protocol."""

import random
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import decisions
import pandas as pd
import roads
import the_day
import timing
from measure import PROGRAM, ROOT, Part, main, measure, show
from play import Played, play
from python_policy import python_policy
from scipy import stats

LA = Path("cases/la/ev-vs-bikes.toml")


def frame(title: str, data: pd.DataFrame, digits: int = 3) -> None:
    data = data.round(digits).reset_index()
    show(title, [str(c) for c in data.columns], data.values.tolist())


def la(shared: Path, scratch: Path) -> None:
    played = play(scratch, [shared / LA])
    frame(f"Los Angeles, 270 days: {played.usage()}; {played.audit(shared, [shared / LA])}", played.by_policy(), 4)
    frame("Value of information", played.by_policy("value_of_information"))
    print("The README's run:", play(scratch, ["la-ev-vs-bikes"]).usage())


def la_speed(shared: Path, scratch: Path) -> None:
    days = [play(scratch, [shared / LA], "calendar.days=4", "policy=hindsight", workers=n) for n in (1, 2)]
    show("Twelve hindsight days", ["workers", "usage"], enumerate((d.usage() for d in days), 1))
    thorough = play(scratch, [shared / LA], "calendar.days=4", "policy=hindsight", "search.effort=30")
    frame("% above 30 times the effort", 100 * (days[0].by_policy() / thorough.by_policy() - 1))


def la_lookahead(shared: Path, scratch: Path) -> None:
    policies = 'policy=["delay-commit","lookahead","hindsight"]'
    played = play(scratch, [shared / LA], "calendar.days=4", policies, "policy.hindsight.parcels_ready=when-placed")
    c = played.by_policy()
    c["gap closed"] = (c["delay-commit"] - c.lookahead) / (c["delay-commit"] - c.hindsight)
    frame(f"Lookahead on four days: {played.usage()}; {played.audit(shared, [shared / LA])}", c)


def routed(shared: Path, scratch: Path) -> None:
    sets = [
        "calendar.days=10",
        "strategy=MH-ECB",
        "policy=delay-commit",
        'sweep.strategy.MH-ECB.supply=["per-parcel","routed"]',
    ]
    columns = ["cost_per_parcel", "above_cheapest", "above_cheapest_lo", "above_cheapest_hi", "served_share"]
    frame("Supply", play(scratch, [shared / LA], *sets).table("summary").set_index("strategy.MH-ECB.supply")[columns])


def strategies(shared: Path, scratch: Path) -> None:
    played = play(scratch, ["la-strategies"], f"orders.file={shared / LA.parent / 'orders.csv'}")
    columns = ["cost_per_parcel", "operational_variance", "value_of_information", "served_share", "design"]
    frame(f"Nine strategies: {played.usage()}", played.table("summary").set_index(["strategy", "policy"])[columns], 4)
    days = played.table("days").query("policy == 'hindsight'").groupby("strategy")
    parts = days[
        ["cost_fixed", "cost_labour", "cost_distance", "cost_supply", "cost_emissions", "distance_km", "carrier_km"]
    ]
    ledger = parts.sum().div(days.served_parcels.sum(), axis=0).join(days[["vehicles", "paid_h"]].mean())
    frame("The hindsight ledger per parcel, and vehicles and their hours a day", ledger)
    again = measure(PROGRAM, "report", played.folder)
    print(f"Its report: {(played.folder / 'report.html').stat().st_size / 1e6:.1f} MB in {again.wall:.1f} s")


def ladder(shared: Path, scratch: Path) -> None:
    """Takes the differences between the study's Table 1 and its authors' instances one after another."""
    tracts = f'stops = "{shared / LA.parent / "tracts.csv"}"'
    rows = []
    for preset, spacing, speed in (("drone", 1, 15), ("delivery-robot", 0.333, 2)):
        grid = f"stop_spacing = {spacing}"
        no_wage = "cost_per_hour = 0"
        no_wait = f'{no_wage}\nload_time = "0s"\nrefuel_time = "0s"'
        faster = f"{no_wait}\nspeed = {speed}"
        row: list[object] = [preset]
        for changes, stops in (("", grid), (no_wage, grid), (no_wait, grid), (faster, grid), (faster, tracts)):
            (scratch / "ladder.toml").write_text(
                f'extends = "la-ev-vs-bikes"\n[vehicle.carrier]\nlike = "{preset}"\n{changes}\n'
                "[vehicle.van]\nlike = 'diesel-van'\nrental_cost = 15.99\n"
                '[strategy.mobile]\nfleet = [{ at = "downtown", vehicle = "van", count = 0, '
                f'carries = "carrier", carried = 3, {stops} }}]\n'
            )
            sets = [f"orders.file={shared / LA.parent / 'orders.csv'}", "vehicle.carrier.rental_cost=1.42"]
            played = play(
                scratch, [scratch / "ladder.toml"], *sets, "calendar.days=2", "strategy=mobile", "policy=hindsight"
            )
            row.append(round(played.by_policy().hindsight.iloc[0], 2))
        rows.append(row)
    show(
        "Mobile hubs on two days, by hindsight",
        ["carrier", "Table 1", "no wage", "no waiting", "speed", "tracts"],
        rows,
    )


def slots(_: Path, scratch: Path) -> None:
    for name in ("starter", "la-ev-vs-bikes"):
        sets = ["calendar.days=8", "policy=delay-commit", 'sweep.calendar.slot=["1h","10m"]']
        days = play(scratch, [name], *sets).table("days")
        days["cost_per_parcel"] = days.cost / days.served_parcels
        costs = days.pivot(index=["calendar.slot", "day"], columns="strategy", values="cost_per_parcel")
        gaps = (costs.iloc[:, 0] - costs.iloc[:, 1]).groupby("calendar.slot")
        means = costs.groupby("calendar.slot").mean()
        means["difference"] = gaps.mean()
        means["its 95% margin"] = stats.t.ppf(0.975, 7) * gaps.sem()
        frame(f"{name}, by the time between decisions", means)


def worlds(_: Path, __: Path) -> None:
    test = ["./sim/internal/engine", "-run", "BetterInformed", "-v", "-timeout", "1h"]
    run = measure(
        "go", "test", "-C", ROOT, *test, "-worlds", 200, "-first-world", 401, "-world-effort", 0.2, threads={}
    )
    findings = [line.split(": ", 1)[1] for line in run.text.splitlines() if "_test.go:" in line]
    print(*(line for line in findings if not line.startswith("world ")), sep="\n")


def week(shared: Path, scratch: Path) -> None:
    cases = sorted((shared / "cases" / "week").glob("week-*.toml"))
    reference = pd.read_csv(shared / "cases" / "week" / "reference.csv", index_col="scenario")
    closed = play(scratch, cases)
    costs = closed.costs()
    costs["trimmed-mean, open"] = play(scratch, cases, "calendar.horizon=open", "policy=trimmed-mean").costs()[
        "trimmed-mean"
    ]
    for name, same_day in (("immediate", costs.immediate), ("the reference's same-day plans", reference.same_day)):
        frame(f"% saved against {name}", (100 - 100 * costs.div(same_day, axis=0)).agg(["mean", "min", "max"]).T, 2)
    print(f"Twenty closed weeks: {closed.usage()}; {closed.audit(shared, cases)}")


def week_seeds(shared: Path, scratch: Path) -> None:
    sets = ['policy=["immediate","lookahead"]', f"sweep.seed={list(range(1, 11))}"]
    days = play(scratch, [shared / "cases" / "week" / "week-01.toml"], *sets).table("days")
    costs = days.pivot_table(index="seed", columns="policy", values="cost", aggfunc="sum")
    saving = 100 - 100 * costs.lookahead / costs.immediate
    print(f"Lookahead on week 1, over ten seeds, saves {saving.mean():.2f}%. Its deviation is {saving.std():.2f}.")


def waves(folder: str, sets: Sequence[str], shared: Path, scratch: Path) -> None:
    cases = sorted((shared / "cases" / folder).glob("episode-*.toml"))
    totals = pd.read_csv(shared / "cases" / folder / "reference.csv")[["winner", "dispatch_at_once"]].sum()
    played = play(scratch, cases, *sets)
    above = pd.DataFrame(
        {f"% above {name}": 100 * (played.costs().sum() / total - 1) for name, total in totals.items()}
    )
    frame(f"{folder} {' '.join(sets)}: {played.usage()}; {played.audit(shared, cases)}", above, 2)


def lockers(_: Path, scratch: Path) -> None:
    def cost(limit: str) -> float:
        played = play(
            scratch, ["lockers"], "calendar.days=1", "strategy=lockers", f"search.time_limit={limit}", workers=1
        )
        return float(played.costs().immediate.iloc[0])

    with ThreadPoolExecutor(2) as pool:
        best, *brief = pool.map(cost, ["120s", "5s", "5s", "5s"])
    print("Lockers, 5 s against 120 s, % above:", [round(100 * (c / best - 1), 2) for c in brief])


def siting(shared: Path, scratch: Path) -> None:
    (scratch / "manhattan.toml").write_text(
        f'[travel]\nmetric = "great-circle"\n[carrier]\nA.cost_per_distance = 1.13\nB.cost_per_distance = 1.13\n'
        f'C.cost_per_distance = 1.13\n[siting]\npoints = "{shared}/cases/manhattan/block-groups.csv"\n'
        "rows = 60\ncolumns = 15\nrotation = 29\nscale = 0.0005\npayload = 20\ncentres = 15\n"
    )
    for study in ("city-blocks", scratch / "manhattan.toml"):
        played = play(scratch, [study], command="site")
        last = played.table("centres").iloc[-1]
        distances = f"{last.distance_km:.1f} km against the rule's {last.greedy_distance_km:.1f}"
        print(f"{Path(study).stem}: {played.usage()}; {distances}")


def sizes(_: Path, scratch: Path) -> None:
    rng, rows = random.Random(1), []
    (scratch / "log.toml").write_text(
        '[travel]\nmetric = "great-circle"\n[orders]\nfile = "log.csv"\n[facility.depot]\nlat = 48.8\nlon = 2.3\n'
        '[strategy.vans]\nfleet = [{ at = "depot", vehicle = "electric-van", count = 9 }]\n'
    )
    for count in (250_000, 1_000_000):
        with (scratch / "log.csv").open("w") as log:
            log.write("id,lat,lon,parcels,placed,note\n")
            for i in range(count):
                date = f"2024-{rng.randint(1, 12):02}-{rng.randint(1, 28):02}"
                time = f"{rng.randint(7, 17):02}:{rng.randint(0, 59):02}:00"
                place = f"{48.7 + rng.random() / 5:.6f},{2.2 + rng.random() / 5:.6f}"
                log.write(f"o{i},{place},{rng.randint(1, 4)},{date} {time},by the gate\n")
        rows.append(
            [f"validate, {count} rows", Played(scratch, measure(PROGRAM, "validate", scratch / "log.toml")).usage()]
        )
    for days in (1000, 10_000):
        tiny = ROOT / "cmd" / "lastmile" / "testdata" / "tiny.toml"
        rows.append(
            [
                f"run, {days} days",
                play(scratch, [tiny], f"calendar.days={days}", "strategy=vans", "policy=immediate").usage(),
            ]
        )
    show("Growth", ["command", "usage"], rows)


PARTS: dict[str, Part] = {
    "la": la,
    "la-speed": la_speed,
    **timing.PARTS,
    "la-lookahead": la_lookahead,
    "routed": routed,
    "strategies": strategies,
    "week": week,
    "week-seeds": week_seeds,
    "waves": partial(waves, "waves/held-out", []),
    "waves-10s": partial(waves, "waves/held-out", ["policy=lookahead", "search.time_limit=10s"]),
    "waves-tuning": partial(waves, "waves", []),
    "ladder": ladder,
    "slots": slots,
    "worlds": worlds,
    "lockers": lockers,
    "siting": siting,
    "sizes": sizes,
    "roads": roads.roads,
    **decisions.PARTS,
    **the_day.PARTS,
    "python-policy": python_policy,
}

if __name__ == "__main__":
    main(__doc__, PARTS)

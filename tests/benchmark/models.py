"""The four models beyond awards, and SCIP on the plain nonlinear statements of two of them."""

from importlib.util import find_spec

from supplier_desk import engine
from supplier_desk.samples import samples
from tests.benchmark.timing import desk, on_disk, show, timed
from tests.helpers import make
from tests.models import yearly_cases

SCIP_SECONDS = 30


def scip_model():
    from pyscipopt import Model

    model = Model()
    model.hideOutput()
    model.setParams({"limits/gap": 1e-4, "limits/time": SCIP_SECONDS})
    return model


def finish(model, cost):
    total = model.addVar()
    model.addCons(total >= cost)
    model.setObjective(total)
    model.optimize()
    return model.getStatus() in ("optimal", "gaplimit"), model.getPrimalbound()


def scip_joint_lots(tables):
    from pyscipopt import quicksum, sqrt

    model, (item,), quantities, costs = scip_model(), tables["items"], [], []
    for offer in tables["offers"]:
        quantity, n, cost = model.addVar(ub=offer["capacity"]), model.addVar(vtype="I", lb=1, ub=365), model.addVar()
        per_lot = item["order_cost"] + offer["setup_cost"] + offer["delivery_cost"] * n
        stock = quantity * (2 - n) / offer["production_rate"] + n - 1
        holding = (item["holding_cost"] + offer["supplier_holding_cost"] * stock) / n
        model.addCons(cost >= sqrt(2 * quantity * per_lot * holding))
        quantities.append(quantity)
        costs.append(offer["price"] * quantity + cost)
    model.addCons(quicksum(quantities) == tables["demand"][0]["quantity"])
    return finish(model, quicksum(costs))


def scip_blend(tables):
    from pyscipopt import quicksum, sqrt

    model, offers, demand = scip_model(), tables["offers"], tables["demand"][0]["quantity"]
    x = [model.addVar(ub=min(1, offer["capacity"] / demand)) for offer in offers]
    y = [model.addVar(vtype="B") for _ in offers]
    u = [(offer["price"] + offer["freight"]) * (1 + offer["moisture"]) for offer in offers]
    w = [0.3 * value * (1 - offer["usage_ratio"]) for value, offer in zip(u, offers, strict=True)]
    everyone = range(len(offers))
    turns = [at for at in everyone if offers[at]["arrival"] == "in_turn"]
    steady = [at for at in everyone if at not in turns]
    in_turn, turn_holding = quicksum(x[at] for at in turns), model.addVar(ub=max(w))
    model.addCons(quicksum(x) == 1)
    model.addCons(turn_holding * in_turn >= quicksum(w[at] * x[at] * x[at] for at in turns))
    for at in everyone:
        model.addCons(x[at] <= y[at])
    for rule in tables["rules"]:
        grade = [offer[rule["property"]] for offer in offers]
        model.addCons((rule["min"] <= quicksum(grade[at] * x[at] for at in everyone)) <= rule["max"])
        for turn in turns:
            phase = quicksum(grade[at] * x[at] for at in steady) + grade[turn] * in_turn
            model.addCons(phase >= rule["min"] - 4 * (1 - y[turn]))
            model.addCons(phase <= rule["max"] + 4 * (1 - y[turn]))
    ordering = quicksum(offers[at]["order_cost"] * y[at] for at in everyone)
    holding = quicksum(w[at] * x[at] for at in steady) + turn_holding
    return finish(model, demand * quicksum(u[at] * x[at] for at in everyone) + sqrt(2 * demand * ordering * holding))


def measure(name, settings, tables, target, rival=None):
    project = make(settings, **tables)
    with on_disk(project) as folder:
        seconds, found = desk("solve", folder)
    gap = 1 - found["bound"] / found["objective"]
    is_met = seconds <= target and (not rival or found["status"] == "optimal")
    show(name, f"{seconds:.1f} s, {found['status']}, gap {gap:.4%}", f"{target} s", is_met)
    if rival and find_spec("pyscipopt"):
        ours, _ = timed(lambda: engine.solve(project))
        theirs, (is_proven, cost) = timed(lambda: rival(tables))
        verdict = f"{'' if is_proven else 'not '}proven, at {cost / found['objective']:.5f} times our cost"
        ratio = (
            f"{'' if is_proven else 'over '}{theirs / ours:.1f} times ({ours:.2f} s against {theirs:.1f} s, {verdict})"
        )
        show("  faster than SCIP, both without start-up", ratio, "10 times", theirs >= 10 * ours)


def main():
    if not find_spec("pyscipopt"):
        print('SCIP is left out. To compare with it: pip install ".[benchmark]"')
    engine.warm_up()
    for seed in (1, 2, 3):
        measure(f"reorder, 500 items, seed {seed}", {"model": "reorder"}, yearly_cases.reorder(seed, 500, 5), 10)
        tables = yearly_cases.joint_lots(seed, 200)
        measure(f"joint-lots, 200 suppliers, seed {seed}", {"model": "joint-lots"}, tables, 3, scip_joint_lots)
        settings, tables = {"model": "blend", "blend_pattern": "mixed"}, yearly_cases.blend(seed, 40, 5)
        measure(f"blend, 40 suppliers, seed {seed}", settings, tables, 10, scip_blend)
    seconds, found = desk("sweep", samples()["cardboard"].folder, "--vary", "delivery_level=0:1:0.1")
    is_proven = {run["status"] for run in found["runs"]} == {"optimal"}
    show("contracts, eleven levels", f"{seconds:.1f} s", "15 s", seconds <= 15 and is_proven)

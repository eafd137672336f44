"""Small projects for tests, written as CSV text or as rows."""

import csv
import io
import random
from textwrap import dedent

from supplier_desk import engine
from supplier_desk.samples import samples
from supplier_desk.tables.cells import RowReader
from supplier_desk.tables.project import Project, Row, Table
from supplier_desk.tables.schema import TABLES

DEMAND = "item,quantity\nBolt,100\nNut,50"
OFFERS = "item,supplier,price\nBolt,Acme,2\nBolt,Birch,3\nNut,Acme,1.5\nNut,Birch,1"


def make(settings=None, **tables):
    built = {}
    for name, rows in tables.items():
        if isinstance(rows, str):
            rows = list(csv.DictReader(io.StringIO(dedent(rows).strip())))
        rows = [{k: float(v) if type(v) is int else v for k, v in row.items() if v not in ("", None)} for row in rows]
        reader = RowReader(TABLES[name], rows, ".")
        own = dict.fromkeys(column for row in rows for column in row if column not in TABLES[name].by_name)
        built[name] = Table(tuple(Row(reader.read(row)) for row in rows), tuple(own))
    return engine.with_settings(Project(built), settings or {})


def simple(settings=None, **tables):
    return make(settings, **{"demand": DEMAND, "offers": OFFERS, **tables})


def furniture(**tables):
    """Cedar is cheapest and not qualified, and Dogwood leaves out the chairs."""
    prices = {"Alder": (200, 110), "Birch": (210, 95), "Cedar": (150, 80), "Dogwood": (140,), "Elm": (230, 105)}
    offers = [
        {"item": item, "supplier": name, "price": price}
        for name, own in prices.items()
        for item, price in zip(("Desk", "Chair"), own, strict=False)
    ]
    suppliers = (
        "supplier,quality,lead_time,order_cost\nAlder,9,20,\nBirch,6,30,120\nCedar,4,10,\nDogwood,8,15,\nElm,8,14,50"
    )
    criteria = "criterion,weight,better,out_of,must_reach\nprice,60,,,\nquality,25,higher,10,5\nlead_time,15,lower,,"
    given = {
        "demand": "item,quantity\nDesk,10\nChair,20",
        "offers": offers,
        "suppliers": suppliers,
        "criteria": criteria,
    }
    return make(**{**given, **tables})


def solved(settings=None, **tables):
    return engine.solve(simple({"gap": 0, **(settings or {})}, **tables))


def sample(name="pump-parts"):
    return samples()[name].load()


def award(result):
    return {tuple(filter(None, (n.item, n.supplier, n.material, n.period))): n.quantity for n in result.plan.lines}


def cells(project):
    return {name: [dict(row.cells) for row in table.rows] for name, table in project.tables.items() if table.rows}


def said(problems, severity=None):
    return "\n".join(p.message for p in problems if severity in (None, p.severity))


def write_folder(folder, **tables):
    folder.mkdir(exist_ok=True)
    for name, text in {"demand": DEMAND, "offers": OFFERS, **tables}.items():
        (folder / f"{name}.csv").write_text(dedent(text).strip() + "\n", encoding="utf-8")
    return folder


def hard_tender(items=200):
    """Suppliers' capacities and fixed costs tie all items, so that the proof takes minutes."""
    rng = random.Random(1)
    names = [f"S{n}" for n in range(30)]
    demand = [{"item": f"P{n}", "quantity": rng.randrange(200, 4000)} for n in range(items)]
    offers = [
        {
            "item": row["item"],
            "supplier": name,
            "price": round(rng.uniform(27, 33), 2),
            "fixed_cost": rng.randrange(50, 600),
            "min_order": row["quantity"] // 4,
            "capacity": round(row["quantity"] * rng.uniform(0.4, 1.6)),
        }
        for row in demand
        for name in rng.sample(names, 6)
    ]
    suppliers = [{"supplier": n, "capacity": rng.randrange(110, 200) * items, "fixed_cost": 50000} for n in names]
    return make({"gap": 0, "time_limit": 600}, demand=demand, offers=offers, suppliers=suppliers)

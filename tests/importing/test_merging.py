from supplier_desk.importing.combining.merging import Way, merged
from supplier_desk.importing.layout import Correction, Role
from supplier_desk.importing.reading import interpret, load_text
from supplier_desk.importing.recognition.memory import Memory
from tests.helpers import cells, make, simple
from tests.importing.sheets import offers


def test_an_update_replaces_a_quote_with_its_basis_and_breaks_and_keeps_the_rest():
    present = simple(
        offers="item,supplier,price,price_per,capacity\nBolt,Acme,200,100,60\nNut,Acme,1,,",
        price_breaks="item,supplier,from_quantity,price\nBolt,Acme,50,150",
    )
    after = cells(merged(present, make(offers="item,supplier,price\nbolt,Acme,3\nBolt,Birch,4"), Way.UPDATE))
    assert [(o["price"], o.get("price_per"), o.get("capacity")) for o in after["offers"]] == [
        (3, None, 60),
        (1, None, None),
        (4, None, None),
    ]
    assert "price_breaks" not in after and after["demand"] == cells(present)["demand"]


def test_overlapping_exports_of_history_count_once_in_an_update():
    present, new = make(history="supplier,quantity\nA,1\nA,2"), make(history="supplier,quantity\nA,2\nA,2\nA,3")
    assert [row["quantity"] for row in cells(merged(present, new, Way.UPDATE))["history"]] == [1, 2, 2, 3]
    assert len(merged(present, new, Way.ADD)["history"].rows) == 5


def test_quantities_on_a_quote_leave_the_present_demand_alone():
    new = make(demand="item,quantity\nBolt,7", offers="item,supplier,price\nBolt,Cedar,1")
    for way in (Way.ADD, Way.UPDATE):
        assert merged(simple(), new, way, demand_is_beside_offers=True)["demand"] == simple()["demand"]
    assert list(cells(merged(simple(), make(offers="item,supplier,price\nBolt,Cedar,1"), Way.REPLACE_TABLES))) == [
        "demand",
        "offers",
    ]


def test_corrections_hold_for_the_next_file_with_those_headings_wherever_they_stand():
    first = load_text("Ding\tWer\tGeld\nBolt\tAcme\t1.000")
    roles = dict(enumerate(map(Role, ("item", "supplier", "price"))))
    found = interpret(first, {first.books[0][0]: Correction("offers", 0, roles, decimal_mark=",", rows={5: False})})
    memory = Memory()
    memory.learn(found.sheets[0])
    second = load_text("March\n\nDing\tWer\tGeld\nNut\tBirch\t2.000")
    correction = Memory(memory.to_text()).recall(second.books[0][0])
    assert not correction.rows
    assert offers(interpret(second, {second.books[0][0]: correction})) == [("Nut", "Birch", 2000)]
    assert memory.recall(load_text("Ding\tGeld\tWer\nNut\t2\tBirch").books[0][0]) is None
    assert Memory("damaged").recall(second.books[0][0]) is None


def test_a_corrected_bidder_is_not_put_on_other_bidders_prices():
    def matrix(name):
        return load_text(f"\t{name}\tBirch\nItem\tPrice\tPrice\nBolt\t1\t2")

    first, memory = matrix("Acm"), Memory()
    memory.learn(interpret(first, {first.books[0][0]: Correction(roles={1: Role("price", "Acme")})}).sheets[0])
    assert memory.recall(matrix("Acm").books[0][0]).roles[1].supplier == "Acme"
    assert memory.recall(matrix("Cedar").books[0][0]) is None

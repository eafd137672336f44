"""What a supplier charges and gives back on a whole award, worked out from the tables."""

from collections import defaultdict
from collections.abc import Sequence

from supplier_desk.models.award.limit_checks import Purchase
from supplier_desk.tables.charges import charges_of
from supplier_desk.tables.dataset import Dataset


def goods_by_supplier(purchases: Sequence[Purchase]) -> dict[str, dict[tuple[str, str], float]]:
    goods: dict[str, dict[tuple[str, str], float]] = defaultdict(lambda: defaultdict(float))
    for purchase in purchases:
        goods[purchase.key.supplier][purchase.key.item, purchase.period] += purchase.line.goods
    return goods


def supplier_charges(data: Dataset, purchases: Sequence[Purchase]) -> dict[str, dict[str, float]]:
    goods, sources = goods_by_supplier(purchases), defaultdict(set)
    for purchase in purchases:
        sources[purchase.key.item].add(purchase.key.supplier)
    return {
        supplier: charges_of(data, supplier, own, (item for item, names in sources.items() if names != {supplier}))
        for supplier, own in goods.items()
    }

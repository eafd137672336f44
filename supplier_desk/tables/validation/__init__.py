"""Every problem in a project's tables, found in one pass."""

from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.problems import Problem
from supplier_desk.tables.validation.cells import cell_problems
from supplier_desk.tables.validation.prices import price_problems
from supplier_desk.tables.validation.references import reference_problems
from supplier_desk.tables.validation.rules import rule_problems


def validate(data: Dataset) -> list[Problem]:
    return [*cell_problems(data), *reference_problems(data), *price_problems(data), *rule_problems(data)]

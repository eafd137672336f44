"""Every problem in a project's tables, found in one pass."""

from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.problems import Problem
from supplier_desk.tables.validation.cells import cell_problems
from supplier_desk.tables.validation.criteria import criteria_problems
from supplier_desk.tables.validation.matches import match_problems
from supplier_desk.tables.validation.prices import price_problems
from supplier_desk.tables.validation.references import reference_problems
from supplier_desk.tables.validation.rules import rule_problems
from supplier_desk.tables.validation.terms import term_problems


def validate(data: Dataset) -> list[Problem]:
    checks = (
        cell_problems,
        reference_problems,
        match_problems,
        term_problems,
        price_problems,
        rule_problems,
        criteria_problems,
    )
    return [problem for check in checks for problem in check(data)]

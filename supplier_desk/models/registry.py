"""The list of models. The wizard, the commands, the editors and the reports all learn of a model from here."""

from supplier_desk.models.award.goals import GOALS
from supplier_desk.models.award.lowest_cost import LOWEST_COST
from supplier_desk.models.award.risk import RISK
from supplier_desk.models.blend import BLEND
from supplier_desk.models.contracts import CONTRACTS
from supplier_desk.models.interface import Model
from supplier_desk.models.joint_lots import JOINT_LOTS
from supplier_desk.models.reorder import REORDER
from supplier_desk.tables.fields import spelling
from supplier_desk.tables.project import Project

MODELS: dict[str, Model] = {
    model.name: model for model in (LOWEST_COST, GOALS, RISK, CONTRACTS, REORDER, JOINT_LOTS, BLEND)
}


def model_called(text: str) -> Model | None:
    return next((m for m in MODELS.values() if spelling(text) in (spelling(m.name), spelling(m.label))), None)


def chosen_model(project: Project) -> Model | None:
    return model_called(str(project.setting("model")))

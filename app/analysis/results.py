"""The result of any analysis, told apart by its `kind`. Importing this loads no kernel."""

from typing import Annotated

from pydantic import Field

from app.analysis.questions.cases.result import CasesResult
from app.analysis.questions.common_cause.result import CommonCauseResult
from app.analysis.questions.comparison.result import ComparisonResult
from app.analysis.questions.cut_sets.result import CutSetsResult
from app.analysis.questions.groups.result import GroupsResult
from app.analysis.questions.lopa.result import LopaResult
from app.analysis.questions.mission.result import MissionResult
from app.analysis.questions.overview.result import OverviewResult
from app.analysis.questions.recovery.result import RecoveryResult
from app.analysis.questions.safety_function.result import SafetyFunctionResult
from app.analysis.questions.sequences.result import SequencesResult
from app.analysis.questions.targets.result import TargetsResult
from app.analysis.questions.uncertainty.result import UncertaintyResult
from app.analysis.questions.working.result import WorkingResult

Result = Annotated[
    CutSetsResult
    | WorkingResult
    | SequencesResult
    | CommonCauseResult
    | RecoveryResult
    | MissionResult
    | LopaResult
    | UncertaintyResult
    | OverviewResult
    | CasesResult
    | GroupsResult
    | ComparisonResult
    | TargetsResult
    | SafetyFunctionResult,
    Field(discriminator="kind"),
]

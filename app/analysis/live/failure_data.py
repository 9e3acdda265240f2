"""The live values of events, parameters and CCF groups, on the model's basis."""

import math
from contextlib import suppress

import numpy as np

from app.analysis.live.queries import LiveValue, LiveValues
from app.analysis.time.timeline import Timeline
from app.errors import TreefallError
from app.model.values.ccf import check_group, subset_probabilities, total_probability
from app.model.values.operations import Number


def add_failure_data(live: LiveValues, timeline: Timeline) -> None:
    model, checked, at_moments = timeline.model, timeline.at_mission_time(), timeline.at_moments

    def mean(row: Number) -> float:
        return float(row @ timeline.moments.weights if isinstance(row, np.ndarray) and row.ndim else row)

    for key, event in model.events.items():
        with suppress(TreefallError):
            row, hazard = at_moments.event(event), None if event.enabler else at_moments.hazard(event)
            if math.isfinite(value := mean(row)):
                live.events[key] = own = LiveValue(value=value)
                own.measure = "frequency" if event.type == "initiating" else "probability"
                if hazard is not None and not timeline.flight_time:
                    own.failure_frequency = mean(hazard * (1 - row))
    for key, parameter in model.parameters.items():
        with suppress(TreefallError):
            if parameter.value is not None:
                live.parameters[key] = checked.value(parameter.value)
    for key, group in model.ccf_groups.items():
        with suppress(TreefallError):
            check_group(group, checked)
            live.ccf_groups[key] = [mean(row) for row in subset_probabilities(group, at_moments)]
            for member in () if group.on_rates else group.members:
                own = live.events.setdefault(member, LiveValue(value=0))
                own.value = mean(total_probability(group, at_moments))

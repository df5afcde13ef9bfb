"""The words of every reason, warning and explanation, by the key that is stored with it.

An entry is a clause: it starts in lower case and has no full stop, so it can stand alone or inside another.
Whole sentences may follow it. Stored findings name these keys and their parameters, so neither is ever
renamed or removed. The words may change, since the sentence as issued is stored too.
"""

Wordings = dict[str, str | tuple[str, ...]]

_FITNESS: Wordings = {
    "uncalibrated": "{tag} had no calibration on {day}",
    "retired": "{tag} is retired: {reason}",
    "out_of_service": "{tag} is out of service: {reason}",
    "overdue": "{tag} was due for calibration on {due_on}",
    "overdue.by_use": "{tag} had been used for {used}",
    "diagram_expired": "{tag} is past its diagram, whose longest row holds for {within} after calibration",
    "untraceable.no_certificate": "{tag} is not traceable: it holds no certificate",
    "untraceable.broken_chain": ("{tag} is not traceable", "{breaks}"),
    "unknown_instrument": "no instrument has the tag '{tag}'",
    "recalled": "its calibration is in doubt under recall {recall}",
    "no_diagram": "{tag} has no calibration diagram",
    "no_diagram.for_use": "{tag} has no diagram, so its range and accuracy are unknown",
    "not_accurate_enough": "{tag} gives a TUR of {tur:.3g} for this tolerance, and {least_tur:g} is needed",
    "outside_usage_range": "the {name} of {value} is outside the usage range of {tag} ({range})",
    "outside_usage_range.safety": "the {name} of {value} is outside even the safety range of {tag} ({range})",
    "outside_usage_range.logged": ("{reason:sentence}", "That is the latest reading, of {at}."),
    "outside_measuring_range": "{point} is outside every measuring range of {tags}",
    "outside_measuring_range.reading": "the reading of {tag} is outside every measuring range ({ranges})",
    "outside_measuring_range.on_range": "the reading of {tag} is outside its range {range}",
    "not_corrected": "the corrections of {tag} do not reach this value",
    "range_assumed": "no range was named, so the {range} range was assumed",
    "member_withdrawn": "{member} of {tag} is withdrawn: {reason}",
    "limited": "{tag} is in limited service, without {members}",
    "below_minimum_weight": "{value:.6g} {unit} is below the minimum weight of {tag}, {least:.3g} {unit}",
    "below_minimum_weight.none": "{tag} has no minimum weight, as no load meets its requirement",
    "beyond_loads": "{tag} was calibrated up to {load:g} {unit}, so its band was used here",
    "low_tur": "the TUR is below the least of rule {rule}",
}

_EVIDENCE: Wordings = {
    "void": "{reason}",
    "cycle": "{standard} is itself calibrated against {tag}, so the chain would be a cycle",
    "untraceable.check": ("the check is not traceable", "{cause}"),
    "untraceable.no_standard": ("the check is not traceable", "It names no standard."),
    "untraceable.shrinks": ("the check is not traceable", "{cause:sentence}"),
    "uncertainty_shrinks": (
        "at {point} the standard uncertainty is {claimed:.3g} {unit}, "
        "but that of {tag} is {certified:.3g} {unit}"
    ),
    "budget": "{text}",
    "method": "{text}",
    "condition_missing": "no {name} was stated, and {tag} is specified for {range}",
    "interval_exceeds_diagram": (
        "no row of {tag}'s diagram covers its interval of {interval}, so the row for {within} was used"
    ),
    "interval_exceeds_diagram.unlimited": (
        "no row of {tag}'s diagram covers an unlimited time, so the row for {within} was used"
    ),
    "standard_not_matched": (
        "no diagram row of {tags} covers some points, so they rest on their stated uncertainty"
    ),
    "standard_not_matched.quantity": "no standard read {name}, so only the procedure's budget counts for it",
    "standard_assumed": (
        "{tags:and} cover the same points and none was named, so the least accurate was counted"
    ),
    "function_assumed": "{tag} has no function {function}, so its {used} was used",
    "conversion_assumed": "the values of {tag} were taken as already converted by its curve",
    "members_assumed": "no members were named for {point}, so {members:plus} were taken",
    "members_assumed.one": "no member was named for {point}, so {members} was taken",
    "output_standard_missing": (
        "no standard of the check read the output in {unit}, so its uncertainty is missing"
    ),
    "reading_outside_tolerance": (
        "at {point} the mean is judged, but {outside} of the {count} readings, such as {reading} {unit}, "
        "lay outside the tolerance"
    ),
    "outside_diagram": "{point} is within the limits that the check states, but outside those of the diagram",
    "members_left_out": (
        "a release covers the whole set, but {count} of its members, such as {member}, went unmeasured"
    ),
    "nothing_measured": "only inspections were made, so nothing in the diagram of {tag} was measured",
    "limits_moved": (
        "{point} is {error:+.6g} {unit} from its marked value, which is outside the tolerance, "
        "so it must be used with its assigned value"
    ),
    "values_not_assigned": "the measured values were not assigned, because {why}",
    "values_not_assigned.uncertain": (
        "the values at {points} were not assigned, as their uncertainty is no less than the tolerance gives"
    ),
    "outside_scope": "no capability of the lab covers {points}, so the accreditation does not",
    "no_capability": "the lab has entered no capability, so no least uncertainty (CMC) was applied",
}

_DEVIATIONS: Wordings = {
    "steps_left_out": "these steps of {procedure} were left out: {steps}",
    "too_few_readings": "these steps have fewer readings than {procedure} asks for: {steps}",
    "limits_wider": "step {step} was judged on wider limits than those of {procedure}",
    "limits_wider.outside": (
        "step {step} was judged on wider limits than those of {procedure}, and is outside those"
    ),
    "limits_wider.criterion": "“{label}” was judged otherwise than {procedure} asks, or on wider limits",
    "uncertainty_smaller": (
        "step {step} claims a standard uncertainty of {claimed:.3g} {unit}, "
        "where {procedure} gives {given:.3g} {unit}"
    ),
    "other_point": "step {step} was made at {point}, where {procedure} asks for {planned}",
    "judged_by_mean": "step {step} was judged by its mean, where {procedure} asks for each reading",
    "inspections_left_out": "these inspections of {procedure} were left out: {labels}",
    "criteria_left_out": "these criteria of {procedure} could not be judged: {labels}",
    "procedure_required": "the check does not follow {procedure}, which this model requires",
}

_RELEASE_BLOCKERS: Wordings = {
    "adjustment_open": "the adjustment order {order} is still open",
    "review_open": "the review order {order} is still open",
    "verification_open.too_early": (
        "the check was performed before the cause of verification order {order} ({day})"
    ),
    "verification_open.as_left": "the verification order {order} needs an as-left check",
    "points_not_rechecked": "the earlier failure at {points} has not been checked again",
    "points_not_rechecked.many": "the earlier failure at {points} and {more} more has not been checked again",
    "not_latest": "the instrument has been retired or has a later result",
}

_EXPLANATIONS: Wordings = {
    "decided": "{tag} {result}; {outcome}",
    "invalid": "the check of {tag} is invalid and changes nothing, because {reason}",
    "invalid.inspection_failed": (
        "the check of {tag} is invalid, because {reason}, but it failed “{label}” and is out of service"
    ),
    "invalid.two_reasons": (
        "the check of {tag} is invalid and changes nothing, because {reason} (and 1 more reason)"
    ),
    "invalid.more_reasons": (
        "the check of {tag} is invalid and changes nothing, because {reason} (and {more} more reasons)"
    ),
    "voided": "check {check} of {tag} is void, and no longer counts",
    "stated.passed": "it passed, as {source} states",
    "stated.failed": "it failed, as {source} states",
    "result.passed_one": "passed at its one point under rule {rule}",
    "result.passed_all": "passed at all {count} points under rule {rule}",
    "result.conditional_pass": "passed only conditionally under rule {rule} at {where}",
    "result.conditional_fail": "failed conditionally under rule {rule} at {where}",
    "result.fail": "failed under rule {rule} at {where}",
    "result.inspected": "passed its inspection",
    "result.not_judged": "was measured with no statement of conformity",
    "result.not_judged_outside": "was measured with no statement of conformity, at {where}",
    "result.inspection_failed": "failed the inspection “{label}”",
    "result.criterion_failed": "failed the criterion “{label}”, with {value} {unit}",
    "result.criterion_overloaded": "failed the criterion “{label}”, as a reading was an overload",
    "point.overload": "{point}, where it showed an overload",
    "point.outside": "{point}, where an error of {error:+.6g} {unit} is outside the tolerance",
    "point.guard_band": (
        "{point}, where an error of {error:+.6g} {unit} is within the tolerance but not the acceptance limits"
    ),
    "point.worst": "{failed} of {count} points, worst at {point}",
    "outcome.retired": "it is retired, so the check only joins its history",
    "outcome.history": "the check only joins its history, as it is not the latest result",
    "outcome.intermediate": "as an intermediate check this leaves its status and due date as they are",
    "outcome.intermediate_failed": "it is out of service until a full check passes",
    "outcome.conditional_pass": (
        "its status and due date stay until a manager accepts it or orders an adjustment"
    ),
    "outcome.adjust": "it is out of service until it has been adjusted and checked again",
    "outcome.review": "it is out of service until a manager has reviewed it",
    "outcome.review_values": "as {why}, it is out of service until a manager has reviewed it",
    "outcome.low_tur": "a TUR of {tur:.3g} at {point} is too low to rely on, so {remedy}",
    "outcome.low_tur_failed": (
        "a TUR of {tur:.3g} at {point} is too low to rely on, so it is out of service and {remedy}"
    ),
    "outcome.deviations": "a manager must review it, because {deviations:and}",
    "outcome.deviations_outside": (
        "it is out of service until a manager has reviewed it, because {deviations:and}"
    ),
    "outcome.released": "it is released for use",
    "outcome.updated_and_released": "its diagram takes the measured values and it is released for use",
    "outcome.untraceable": "{outcome}, but is not fit for work that must be traceable",
    "outcome.once_signed": "once a manager has signed, {outcome}",
    "outcome.blocked": "it is not released, because {blockers:and}",
    "outcome.updated_but_blocked": (
        "its diagram takes the measured values, but it is not released, because {blockers:and}"
    ),
    "remedy.better_standard": "the check must be repeated with a better standard, or the instrument adjusted",
    "remedy.more_readings": (
        "the check must be repeated with more readings, since their scatter limits the TUR"
    ),
    "remedy.resolution": (
        "no better standard would help, since the instrument's own resolution limits the TUR: "
        "a manager must choose a rule or a tolerance that suits it"
    ),
    "remedy.capability": (
        "no better standard would help, since the lab's stated capability limits the TUR: "
        "the check needs another rule or another lab"
    ),
    "values_stay.marked_limit": "its limits stay on the marked value",
    "values_stay.not_a_value": "an inspection, a criterion, an overload or its scatter failed it",
    "values_stay.deviations": "the check has deviations",
    "values_stay.not_judged": "a value is outside its limits",
    "values_stay.no_values": "no value was measured",
    "values_stay.not_current": "they are not its latest valid results",
    "values_stay.untraceable": "the check is not traceable",
    "values_stay.low_tur": "a TUR is too low",
    "values_stay.class_limit": "a class limit is broken",
    "values_stay.moved_far": "a value moved by over twice its tolerance",
}

WORDINGS = _FITNESS | _EVIDENCE | _DEVIATIONS | _RELEASE_BLOCKERS | _EXPLANATIONS

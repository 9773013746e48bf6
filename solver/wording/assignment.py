"""Sentences about an assignment: rules, reasons and verdicts."""

from solver.wording.marker import N_

LEVELS = {
    "unassigned": N_("Compositions without a teacher"),
    "credit_shortfall": N_("Credits short of the minimum"),
    "labour_violations": N_("Labour rule violations"),
    "priorities_broken": N_("Priorities not kept"),
    "shift_violations": N_("Classes outside the chosen shift"),
    "disputes_lost": N_("Disputes not settled by rank"),
    "preference_points": N_("Wish points"),
    "changes": N_("Compositions that change hands"),
}

SENTENCES = {
    # Rules
    "overlap": N_("{first} and {second} both meet on {weekday} at {time}."),
    "morning_and_night": N_(
        "{first} and {second} clash on {weekday}: morning ({time}) against night ({later_time})."
    ),
    "short_rest": N_(
        "{first} ends at {time} on {weekday} and {second} starts at {later_time} the next day: too soon."
    ),
    "teacher_clash": N_("{teacher}: {cause}"),
    "night_for_day_teacher": N_("{teacher} chose the day shift, and {composition} meets at night."),
    "morning_for_night_teacher": N_(
        "{teacher} chose the night shift, and {composition} meets in the morning."
    ),
    "on_leave": N_("{teacher} is on leave, so cannot have {composition}."),
    "banned": N_("{teacher} is banned from {composition}."),
    "not_qualified": N_("{teacher} is not qualified for {composition}."),
    "unavailable": N_("{teacher} is unavailable on {weekday} at {time}, when {composition} meets."),
    "max_credits": N_("{teacher} has {credits} credits, above the maximum of {limit}."),
    "max_courses": N_("{teacher} has {courses} distinct courses, above the maximum of {limit}."),
    "would_be": N_("With it, {cause}"),
    "below_minimum": N_("{teacher} has {credits} of the minimum of {limit} credits."),
    "unassigned": N_("{composition} has no teacher."),
    "two_teachers": N_("{composition} is given to {teachers}, and can have only one teacher."),
    "pinned_to": N_("{composition} is pinned to {teacher}."),
    "priority_broken": N_("{teacher} has priority on {composition} and did not get it."),
    "dispute_lost": N_("{composition} did not go to the teacher entitled by rank: {teachers}."),
    # Problems that cannot be solved as they stand
    "pins_clash": N_("These pins to {teacher} cannot hold: {pins}. {cause} Remove a pin or change the rule."),
    "teacher_repeated": N_("Two teachers have the id {id}. Give each their own."),
    "composition_repeated": N_("Two compositions have the id {id}. Merge them, or rename a group."),
    "unknown_composition": N_("{value} is not on offer."),
    "unknown_teacher": N_("{value} is not the id or the name of exactly one teacher."),
    "too_many_teachers": N_("There are more than {limit} teachers, which is the limit."),
    "too_many_compositions": N_("There are more than {limit} compositions, which is the limit."),
    "too_many_wishes": N_("There are more than {limit} wishes, which is the limit."),
    "too_many_meetings": N_("A composition has more than {limit} meetings a week, which is the limit."),
    "too_many_held": N_("{teacher} is given more than {limit} compositions, which is the limit."),
    "breaks_labour_alone": N_(
        "{composition} breaks a labour rule by itself, and counts against nobody. {cause}"
    ),
    "overlaps_itself": N_("Two meetings of {composition} overlap each other. Check their times."),
    "minimum_above_maximum": N_(
        "{teacher} cannot reach the minimum of {minimum} credits: the maximum is {maximum}."
    ),
    # Why it is theirs
    "why_pinned": N_("Pinned."),
    "why_priority": N_("Priority: semester {semester} of 3."),
    "why_dispute": N_("Won the dispute {rivals}."),
    "why_wished_outranked": N_("Wished for (weight {weight}), and given {rivals}."),
    "why_wished": N_("Wished for (weight {weight})."),
    "why_needed": N_("Needed to cover the offering."),
    "why_unassigned": N_("No teacher."),
    "against_courses": N_("against {rival} on courses last semester ({own} to {theirs})"),
    "against_students": N_("against {rival} on students last semester ({own} to {theirs})"),
    "against_semesters_ago": N_("against {rival} on time since teaching the course ({own}; {theirs})"),
    "against_weight": N_("against {rival}, who ranks higher, on the weight of the wish ({own} to {theirs})"),
    "against_equal": N_("against {rival}, of equal rank (weights {own} and {theirs})"),
    "against_higher_rank": N_("ahead of {rival}, who ranks higher"),
    "not_taught": N_("not in the last three semesters"),
    "semesters_ago": N_("semesters ago: {count}"),
    # Why it is not
    "priority_of": N_("{teacher} has priority on {composition}."),
    "outranked_by": N_("{teacher} won the dispute {comparison}."),
    "serves_other_goals": N_("No rule forbids it; it gave way to other assignments."),
    "priorities_clash": N_("Two priorities of {teacher} cannot both hold. {cause}"),
    "both_pinned": N_("Both are pinned."),
    "because_of_pins": N_("{cause} Pinned: {pins}."),
    "nobody_free": N_(
        "Teachers at their limit: {full}; teaching at that time: {busy}; "
        "not allowed or unavailable: {barred}; free: {free}."
    ),
    "too_few_teachers": N_(
        "There are too few teachers: the offering needs {needed} credits, and {available} are available."
    ),
    "credits_would_suffice": N_(
        "The offering needs {needed} credits and {available} are available, but not everything fits."
    ),
    "too_few_classes": N_(
        "The offering has {offered} credits, and the teachers' minimums add up to {needed}."
    ),
    "verdict_granted": N_("{teacher} already has {composition}."),
    "verdict_forbidden": N_("A rule forbids giving {composition} to {teacher}."),
    "verdict_free": N_("Giving {composition} to {teacher} costs nothing: the score stays the same."),
    "verdict_improves": N_("{composition} can go to {teacher}, with a better score than the present one."),
    "verdict_costs": N_("{composition} can go to {teacher}, at a cost."),
    "unproven": N_(
        "Time ran out before this was proven the best. First open goal: {level} (bound: {bound})."
    ),
    **{f"level_{level}": title for level, title in LEVELS.items()},
}

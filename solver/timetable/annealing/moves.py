"""Moves to try. Each fills `state.move` and returns how many pieces it moves, or 0 if it is hopeless."""

from solver.timetable.annealing.arrays import MOST_MOVED, Layout, State
from solver.timetable.annealing.compiled import below, inlined
from solver.timetable.annealing.tables import FORBIDDEN

ANY_ROOM = -1
_LONGEST_CHAIN = 10


@inlined
def _add(state: State, moved: int, piece: int, slot: int, room: int) -> int:
    state.move[moved, 0], state.move[moved, 1], state.move[moved, 2] = piece, slot, room
    return moved + 1


@inlined
def _is_moved(state: State, moved: int, piece: int) -> bool:
    found = False
    for row in range(moved):
        found |= state.move[row, 0] == piece
    return found


@inlined
def _fits(layout: Layout, piece: int, slot: int) -> bool:
    return bool(0 <= slot < len(layout.reach) and layout.length_of[piece] <= layout.reach[slot])


@inlined
def _likely_room(layout: Layout, state: State, course: int) -> int:
    """A room that the course uses already, or now and then any that it may use."""
    if below(state, 4):
        first = layout.piece_start[course]
        sibling = first + below(state, layout.piece_start[course + 1] - first)
        return state.now[len(layout.course_of) + sibling]  # type: ignore[no-any-return]
    return _any_room(layout, state, course)


@inlined
def _any_room(layout: Layout, state: State, course: int) -> int:
    first = layout.room_start[course]
    return layout.open_rooms[first + below(state, layout.room_start[course + 1] - first)]  # type: ignore[no-any-return]


@inlined
def _is_free(layout: Layout, state: State, piece: int, slot: int, leaving: int) -> bool:
    """Whether the piece's teacher and groups are free in a slot, once `leaving` has left it."""
    course = layout.course_of[piece]
    for place in range(layout.holder_start[course], layout.holder_start[course + 1]):
        other = state.owner[state.holders[place], slot]
        if other >= 0 and other != piece and other != leaving:
            return False
    return True


@inlined
def relocate(layout: Layout, state: State, piece: int) -> int:
    """Send a piece to a slot and a room. Whatever is there takes its place."""
    pieces = len(layout.course_of)
    origin, slot = state.now[piece], below(state, len(layout.reach))
    if not _fits(layout, piece, slot):
        return 0
    room = _likely_room(layout, state, layout.course_of[piece])
    other = state.owner[layout.first_room + room, slot] if layout.rooms else -1
    if other == piece and slot == origin:
        return 0
    is_sibling = other >= 0 and other != piece and layout.course_of[other] == layout.course_of[piece]
    if is_sibling and layout.length_of[other] == layout.length_of[piece]:
        return 0
    if not _is_free(layout, state, piece, slot, other):
        return 0
    moved = _add(state, 0, piece, slot, room)
    for step in range(layout.length_of[piece] if layout.rooms else 0):
        other = state.owner[layout.first_room + room, slot + step]
        if other >= 0 and other != piece and other != state.move[moved - 1, 0]:
            back = state.now[other] + origin - slot
            if not (_fits(layout, other, back) and _is_free(layout, state, other, back, piece)):
                return 0
            moved = _add(state, moved, other, back, state.now[pieces + piece])
    return moved


@inlined
def exchange_chain(layout: Layout, state: State, piece: int) -> int:
    """A Kempe chain: send a piece to a slot, whatever it would clash with the other way, and so on."""
    pieces = len(layout.course_of)
    slot = below(state, len(layout.reach))
    if slot == state.now[piece] or not _fits(layout, piece, slot):
        return 0
    keep_rooms = layout.rooms > 0 and below(state, 2) == 0
    moved, row = _add(state, 0, piece, slot, ANY_ROOM), 0
    while row < moved:
        piece, slot = state.move[row, 0], state.move[row, 1]
        course = layout.course_of[piece]
        if layout.before_slot[course, slot + 1] - layout.before_slot[course, slot] > FORBIDDEN // 2:
            return 0
        end = layout.holder_start[course + 1]
        for place in range(layout.holder_start[course], end + keep_rooms):
            holder = state.holders[place] if place < end else layout.first_room + state.now[pieces + piece]
            for step in range(layout.length_of[piece]):
                other = state.owner[holder, slot + step]
                if other >= 0 and not _is_moved(state, moved, other):
                    back = state.now[other] + state.now[piece] - slot
                    if moved == _LONGEST_CHAIN or not _fits(layout, other, back):
                        return 0
                    moved = _add(state, moved, other, back, ANY_ROOM)
        row += 1
    return moved


@inlined
def rehouse(layout: Layout, state: State, piece: int) -> int:
    """Send one piece or its whole course to a room. Whatever is there takes the room that is left."""
    pieces, course = len(layout.course_of), layout.course_of[piece]
    room, moved = _any_room(layout, state, course), 0
    whole = below(state, 2) == 0
    for own in range(layout.piece_start[course], layout.piece_start[course + 1]):
        slot, left = state.now[own], state.now[pieces + own]
        if left == room or not (whole or own == piece):
            continue
        if moved + 1 + layout.length_of[own] > MOST_MOVED:
            break
        moved = _add(state, moved, own, slot, room)
        for step in range(layout.length_of[own]):
            other = state.owner[layout.first_room + room, slot + step]
            if other >= 0 and not _is_moved(state, moved, other):
                moved = _add(state, moved, other, state.now[other], left)
    return moved


@inlined
def restaff(layout: Layout, state: State, piece: int) -> tuple[int, int]:
    """Give a course another teacher, who may hand a course back. Also returns the rows of `staffing`."""
    pieces, course = len(layout.course_of), layout.course_of[piece]
    first = layout.candidate_start[course]
    choice = first + below(state, layout.candidate_start[course + 1] - first)
    leaving, coming = state.holders[layout.holder_start[course]], layout.candidates[choice]
    if leaving == coming:
        return 0, 0
    state.staffing[0, 0], state.staffing[0, 1] = course, choice
    changes = 1
    theirs = state.owner[coming, state.now[piece] if below(state, 2) else below(state, len(layout.reach))]
    if theirs >= 0:
        other = layout.course_of[theirs]
        for choice in range(layout.candidate_start[other], layout.candidate_start[other + 1]):
            if layout.candidates[choice] == leaving:
                state.staffing[1, 0], state.staffing[1, 1] = other, choice
                changes = 2
    moved = 0
    for row in range(changes):
        course = state.staffing[row, 0]
        for own in range(layout.piece_start[course], layout.piece_start[course + 1]):
            if moved == MOST_MOVED:
                return 0, 0
            slot = state.now[own]
            blocker = state.owner[layout.candidates[state.staffing[row, 1]], slot]
            if blocker >= 0 and layout.course_of[blocker] != state.staffing[changes - 1 - row, 0]:
                slot = _free_slot(layout, state, own, layout.candidates[state.staffing[row, 1]])
            moved = _add(state, moved, own, slot, state.now[pieces + own] if slot == state.now[own] else -1)
    return moved, changes


@inlined
def _free_slot(layout: Layout, state: State, piece: int, teacher: int) -> int:
    for _ in range(16):
        slot = below(state, len(layout.reach))
        is_open = state.owner[teacher, slot] < 0 and _fits(layout, piece, slot)
        if is_open and _is_free(layout, state, piece, slot, -1):
            return slot
    return state.now[piece]  # type: ignore[no-any-return]

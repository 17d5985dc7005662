"""Applies one rewrite rule, which is compiled to a bimachine.

A bimachine is two deterministic automata and a table. The left automaton reads the word forwards,
so its state before a symbol tells which left contexts end there. The right automaton reads the word
backwards, so its state after that symbol tells which targets and right contexts start there. The
table gives an action for each pair of states. A rule thus takes linear time, whatever its contexts.

For `ə -> a / C _ #` on `m ə m ə`, the left state before each ə means "after a consonant". The right
state means "ə and then the end" only at the second, so only that pair has the action "write a".
Every other pair has the action "copy the symbol".

`rules/bimachine.py` builds the automata.

Uses nothing from the other fragments.
"""

from libc.stdint cimport uint16_t, uint64_t
from libc.string cimport memcpy, memset

from sinhala_g2p._native.arrays cimport buffer_address
from sinhala_g2p._native.buffer cimport (
    WordBuffer,
    begin_rewrite,
    end_rewrite,
    reserve,
    symbol_t,
    symbols_of,
    terminate_words,
)

cdef enum:
    COPY = 0x8000  # In an action's output, COPY + n stands for symbol n of the target.
    MAX_ACTION_LENGTH = 14  # The most symbols that an insertion and a replacement write together.
    SYMBOLS_PER_UINT64 = 4
    MAX_SIMPLE_LENGTH = 2 * SYMBOLS_PER_UINT64

# What a rule does at one position. An action is simple if its output fits in two 64-bit integers
# and copies at most the target's first symbol, once, into the first of them.
cdef struct Action:
    # For a simple action that copies: the factor that moves a symbol to where COPY stands in the
    # first 64 bits of the output. It is 0 for an action that copies nothing.
    uint64_t copy_multiplier
    uint16_t consumed  # The number of input symbols that the output replaces.
    uint16_t length  # The number of symbols in the output.
    symbol_t output[MAX_ACTION_LENGTH]

# Both automata are in state 0 after a boundary, so several words can be read as one string.
cdef struct Bimachine:
    const uint16_t* left_transitions  # [symbol * left_state_count + state]: the next state
    const uint16_t* right_transitions  # [symbol * right_state_count + state]: the next state
    const uint16_t* action_ids  # [left state * right_state_count + right state]
    const Action* actions  # [action ID]
    Py_ssize_t left_state_count
    Py_ssize_t right_state_count
    Py_ssize_t max_output_length  # The most symbols that one action writes.
    bint is_simple  # Whether every action is simple.
    bint is_stepwise  # Whether every action consumes exactly one symbol.


def pack_action(uint16_t consumed, tuple output not None):
    """Return the bytes of the `Action` that replaces `consumed` symbols with `output`."""
    cdef Action action
    cdef symbol_t[SYMBOLS_PER_UINT64] is_copied
    cdef Py_ssize_t index
    if len(output) > MAX_ACTION_LENGTH:
        raise ValueError("the action's output is too long")
    memset(&action, 0, sizeof(Action))
    action.consumed = consumed
    action.length = len(output)
    for index in range(action.length):
        action.output[index] = output[index]
    for index in range(SYMBOLS_PER_UINT64):
        is_copied[index] = action.output[index] == COPY
    memcpy(&action.copy_multiplier, is_copied, sizeof(uint64_t))
    return (<const char*>&action)[:sizeof(Action)]


cdef bint is_simple_action(const Action* action) noexcept:
    """Return whether an action is simple, as the comment on `Action` defines that."""
    cdef Py_ssize_t index
    cdef bint has_copied = False
    for index in range(action.length):
        if action.output[index] & COPY:
            if has_copied or action.output[index] != COPY or index >= SYMBOLS_PER_UINT64:
                return False
            has_copied = True
    return action.length <= MAX_SIMPLE_LENGTH


cdef int load_bimachine(Bimachine* machine, object tables) except -1:
    """Point a bimachine at the arrays of a `RuleTables`, which the caller keeps alive."""
    cdef const Action* action
    cdef Py_ssize_t index
    machine.left_transitions = <const uint16_t*>buffer_address(tables.left_transitions, 2)
    machine.right_transitions = <const uint16_t*>buffer_address(tables.right_transitions, 2)
    machine.action_ids = <const uint16_t*>buffer_address(tables.action_ids, 2)
    machine.actions = <const Action*>buffer_address(tables.actions, 1)
    machine.left_state_count = tables.left_state_count
    machine.right_state_count = tables.right_state_count
    machine.max_output_length = 1
    machine.is_simple = True
    machine.is_stepwise = True
    for index in range(len(tables.actions) // <Py_ssize_t>sizeof(Action)):
        action = &machine.actions[index]
        machine.max_output_length = max(machine.max_output_length, <Py_ssize_t>action.length)
        if not is_simple_action(action):
            machine.is_simple = False
        if action.consumed != 1:
            machine.is_stepwise = False
    return 0


cdef int run_bimachine(const Bimachine* shared, WordBuffer* word) except -1 nogil:
    """Rewrite a word, or each word of a batch, by one rule.

    The positions where a rule applies are too irregular for the processor to predict. So every
    position has an action, even if it only copies, and the loops for simple actions do not branch.
    """
    # The compiler can keep a local copy in registers, since no store below can change it.
    cdef Bimachine machine = shared[0]
    cdef Py_ssize_t length = terminate_words(word)
    cdef const symbol_t* symbols = symbols_of(word)
    cdef uint16_t* action_ids = <uint16_t*>reserve(&word.scratch, 2 * length * sizeof(uint16_t))
    cdef symbol_t* out = begin_rewrite(word, length * machine.max_output_length)
    choose_actions(&machine, symbols, length, action_ids)
    if machine.is_simple and machine.is_stepwise:
        out = perform_stepwise_actions(machine.actions, action_ids, symbols, length, out)
    elif machine.is_simple:
        out = perform_simple_actions(machine.actions, action_ids, symbols, length, out)
    else:
        out = perform_any_actions(machine.actions, action_ids, symbols, length, out)
    end_rewrite(word, out - 1)  # Drop the boundary that `terminate_words` added.
    return 0


cdef inline void choose_actions(
    const Bimachine* machine, const symbol_t* symbols, Py_ssize_t length, uint16_t* action_ids
) noexcept nogil:
    """Find the action at each position. `action_ids` must have room for `2 * length` numbers."""
    cdef uint16_t* left_states = action_ids  # Each is overwritten once it has been used.
    cdef uint16_t* right_states = action_ids + length
    cdef Py_ssize_t position, mirrored
    cdef Py_ssize_t left = 0, right = 0
    # Each step of an automaton waits for its last, so the two share a loop and wait together.
    for position in range(length):
        mirrored = length - 1 - position
        left_states[position] = left
        left = machine.left_transitions[symbols[position] * machine.left_state_count + left]
        right = machine.right_transitions[symbols[mirrored] * machine.right_state_count + right]
        right_states[mirrored] = right
    for position in range(length):
        action_ids[position] = machine.action_ids[
            left_states[position] * machine.right_state_count + right_states[position]
        ]


cdef inline symbol_t* perform_stepwise_actions(
    const Action* actions,
    const uint16_t* action_ids,
    const symbol_t* symbols,
    Py_ssize_t length,
    symbol_t* out,
) noexcept nogil:
    """Perform simple actions that consume one symbol each, and return the end of the output."""
    cdef Py_ssize_t position
    for position in range(length):
        out += write_simple_output(&actions[action_ids[position]], symbols[position], out)
    return out


cdef inline symbol_t* perform_simple_actions(
    const Action* actions,
    const uint16_t* action_ids,
    const symbol_t* symbols,
    Py_ssize_t length,
    symbol_t* out,
) noexcept nogil:
    """Perform simple actions of any target length, and return the end of the output.

    A position inside an earlier action's target must write nothing. To avoid a branch, its action
    is performed all the same, and a mask keeps the output from advancing over what it wrote.
    """
    cdef const Action* action
    cdef Py_ssize_t position, mask
    cdef Py_ssize_t next_target = 0
    for position in range(length):
        action = &actions[action_ids[position]]
        mask = -<Py_ssize_t>(position == next_target)  # All ones if the action counts, or else 0.
        next_target += action.consumed & mask
        out += write_simple_output(action, symbols[position], out) & mask
    return out


cdef inline Py_ssize_t write_simple_output(
    const Action* action, symbol_t first_of_target, symbol_t* out
) noexcept nogil:
    """Write a simple action's output as two 64-bit integers, and return its real length."""
    cdef Py_ssize_t length = action.length
    cdef uint64_t first_half, second_half
    memcpy(&first_half, action.output, sizeof(uint64_t))
    memcpy(&second_half, &action.output[SYMBOLS_PER_UINT64], sizeof(uint64_t))
    # Where COPY stands, this exclusive or cancels it and leaves the target's symbol.
    first_half ^= (first_of_target ^ COPY) * action.copy_multiplier
    memcpy(out, &first_half, sizeof(uint64_t))
    memcpy(out + SYMBOLS_PER_UINT64, &second_half, sizeof(uint64_t))
    return length


cdef inline symbol_t* perform_any_actions(
    const Action* actions,
    const uint16_t* action_ids,
    const symbol_t* symbols,
    Py_ssize_t length,
    symbol_t* out,
) noexcept nogil:
    """Perform actions of any kind, a symbol at a time, and return the end of the output."""
    cdef const Action* action
    cdef Py_ssize_t index
    cdef Py_ssize_t position = 0
    cdef symbol_t symbol
    while position < length:
        action = &actions[action_ids[position]]
        for index in range(action.length):
            symbol = action.output[index]
            out[index] = symbols[position + symbol - COPY] if symbol & COPY else symbol
        out += action.length
        position += action.consumed
    return out

/* A supervisor for a discrete-event plant, written by omegasup. Its header says how to use it.
 * With -DOMEGASUP_MAIN this file is a program that runs it on standard input. */

#include "@header@"

/* A state has the bits of the plant, then those of the memory, and then values that follow from both. */
enum { BITS = @bits@, FIRST_MEMORY = @first_memory@, FIRST_SHARED = @first_shared@ };

/* The next state is followed by whether the supervisor's phase lasts, and by the traits of the event. */
enum { PHASE_LASTS = BITS, FIRST_TRAIT, TRAITS = @traits@, STEP_BITS = FIRST_TRAIT + TRAITS };

/* The formulas that say if a controllable step is allowed, and if the phase lasts beyond a step. */
enum { ALLOWS = @allows@, LASTS = @lasts@ };

/* A director enables only the first event that is allowed. */
static const bool director = @director@;

/* A position in any of the tables. Most end with a spare row, so that none is empty. */
typedef @index@ Row;

/* A decision on a bit of the state, or from BITS on a bit of the next state. Nodes 0 and 1 are false
 * and true. A node leads only to earlier ones, and no way has one bit twice. */
typedef struct { Row bit, to[2]; } Node;

/* A formula asks node n about the state as 2n, or about the next one as 2n + 1. By the answer it goes
 * on to an earlier formula. 0 and 1 are the ends. */
typedef struct { Row question, to[2]; } Formula;

/* A bit that a step sets, with the nodes that say if it can become 0 and 1. If the state decides
 * that, the first is FORCED. */
typedef struct { Row bit, part, can[2]; } Write;
#define FORCED ((Row)-1)

/* The rows of `writes` that make a step, and the node that says where the plant and the requirements
 * let it occur. The start comes last. */
typedef struct { Row first, end, occurs; bool controllable; } Event;

/* An automaton or variable: its rows of `digits`, the most significant bit first, its least and its
 * greatest value, and for an input the event that changes it. */
typedef struct { Row first, end, event; int64_t least, greatest; } Part;

@tables@
static bool ask(Row node, const uint8_t *now, const uint8_t *next)
{
    while (node > 1) {
        const Row bit = nodes[node].bit;
        node = nodes[node].to[(bit < BITS ? now[bit] : next[bit - BITS]) & 1];
    }
    return node == 1;
}

static bool holds(size_t formula, const uint8_t *now, const uint8_t *next)
{
    while (formula > 1) {
        const Row question = formulas[formula].question;
        formula = formulas[formula].to[ask((Row)(question / 2), question % 2 ? next : now, next)];
    }
    return formula == 1;
}

static uint64_t number(const uint8_t *bits, size_t part)
{
    uint64_t result = 0;
    for (Row at = parts[part].first; at < parts[part].end; at++) {
        result = result << 1 | bits[digits[at]];
    }
    return result;
}

/* The bit that some value asks for, or -1. */
static int asked(const Write *write, const @name@_value *values, size_t count)
{
    for (size_t at = 0; at < count; at++) {
        if ((size_t)values[at].part == write->part) {
            const Part *part = &parts[write->part];
            uint64_t rest = (uint64_t)values[at].value - (uint64_t)part->least;
            for (Row digit = (Row)(part->end - 1); digits[digit] != write->bit; digit--) {
                rest >>= 1;
            }
            return (int)(rest & 1);
        }
    }
    return -1;
}

/* Finds the outcome of an event, or of the start, that has some values. */
static @name@_result outcome(const uint8_t *now, size_t event, const @name@_value *values,
    size_t count, uint8_t *next)
{
    const bool starting = event == @NAME@_EVENTS;
    for (size_t at = 0; at < count; at++) {
        const size_t part = (size_t)values[at].part;
        if (part > @NAME@_PARTS || part == @NAME@_PARTS || values[at].value < parts[part].least
            || values[at].value > parts[part].greatest) {
            return @NAME@_REFUSED;
        }
    }
    for (size_t bit = 0; bit != BITS; bit++) {
        next[bit] = now[bit] & 1;
    }
    for (Row at = events[event].first; at < events[event].end; at++) {
        const Write *const write = &writes[at];
        int bit = ask(write->can[1], now, next);
        if (write->can[0] != FORCED && bit && ask(write->can[0], now, next)) {
            bit = asked(write, values, count);
            if (bit < 0 && !(starting && parts[write->part].event != @NAME@_EVENTS)) {
                return @NAME@_AMBIGUOUS;
            }
        }
        next[write->bit] = bit > 0;
    }
    for (size_t at = 0; at < count; at++) {
        const size_t part = (size_t)values[at].part;
        if (number(next, part) != (uint64_t)values[at].value - (uint64_t)parts[part].least) {
            return @NAME@_REFUSED;
        }
    }
    next[PHASE_LASTS] = 0;
    for (size_t at = 0; at != TRAITS; at++) {
        next[FIRST_TRAIT + at] = !starting && holds(traits[event * TRAITS + at], now, next);
    }
    return @NAME@_OK;
}

static bool is_allowed(const uint8_t *now, size_t event)
{
    uint8_t next[STEP_BITS];
    return ask(events[event].occurs, now, now)
        && (!events[event].controllable
            || (outcome(now, event, NULL, 0, next) == @NAME@_OK && holds(ALLOWS, now, next)));
}

static @name@_event first_command(const uint8_t *now)
{
    size_t event = 0;
    while (event != @NAME@_EVENTS && !(events[event].controllable && is_allowed(now, event))) {
        event++;
    }
    return (@name@_event)event;
}

static @name@_result step(@name@_state *state, size_t event, const @name@_value *values,
    size_t count)
{
    static const uint8_t nothing[BITS] = { 0 };
    const bool starting = event == @NAME@_EVENTS;
    uint8_t *const now = state->bit, next[STEP_BITS];
    const @name@_result result = outcome(starting ? nothing : now, event, values, count, next);
    if (result != @NAME@_OK) {
        return result;
    }
    next[PHASE_LASTS] = !starting && holds(LASTS, now, next);
    for (size_t bit = FIRST_MEMORY; bit != FIRST_SHARED; bit++) {
        next[bit] = !starting && holds(updates[bit - FIRST_MEMORY], now, next);
    }
    for (size_t bit = 0; bit != FIRST_SHARED; bit++) {
        now[bit] = next[bit] & 1;
    }
    for (size_t bit = FIRST_SHARED; bit != BITS; bit++) {
        now[bit] = holds(shared[bit - FIRST_SHARED], now, next);
    }
    state->command = director ? first_command(now) : @NAME@_EVENTS;
    return @NAME@_OK;
}

@name@_result @name@_init(@name@_state *state, const @name@_value *values, size_t count)
{
    return step(state, @NAME@_EVENTS, values, count);
}

@name@_result @name@_occurred(@name@_state *state, @name@_event event)
{
    return @name@_occurred_with(state, event, NULL, 0);
}

@name@_result @name@_occurred_with(@name@_state *state, @name@_event event,
    const @name@_value *values, size_t count)
{
    if (!@name@_enabled(state, event)) {
        return @NAME@_REFUSED;
    }
    return step(state, (size_t)event, values, count);
}

@name@_result @name@_input(@name@_state *state, @name@_part input, int64_t value)
{
    const @name@_value change = { input, value };
    if ((size_t)input > @NAME@_PARTS || parts[input].event == @NAME@_EVENTS) {
        return @NAME@_REFUSED;
    }
    if (@name@_get(state, input) == value) {
        return @NAME@_OK;
    }
    return @name@_occurred_with(state, (@name@_event)parts[input].event, &change, 1);
}

static bool is_known(@name@_event event)
{
    return (size_t)event < @NAME@_EVENTS + 1 && event != @NAME@_EVENTS;
}

bool @name@_enabled(const @name@_state *state, @name@_event event)
{
    if (director && @name@_controllable(event)) {
        return event == state->command;
    }
    return is_known(event) && is_allowed(state->bit, (size_t)event);
}

bool @name@_controllable(@name@_event event)
{
    return is_known(event) && events[event].controllable;
}

@name@_event @name@_command(const @name@_state *state)
{
    return director ? state->command : first_command(state->bit);
}

int64_t @name@_get(const @name@_state *state, @name@_part part)
{
    if ((size_t)part > @NAME@_PARTS) {
        return 0;
    }
    const uint64_t value = (uint64_t)parts[part].least + number(state->bit, (size_t)part);
    return value <= INT64_MAX ? (int64_t)value : -(int64_t)~value - 1;
}

#if defined(OMEGASUP_NAMES) || defined(OMEGASUP_MAIN)
@names@#endif

#ifdef OMEGASUP_MAIN
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* For each part, the names of its values up to a NULL. An integer has none. */
@value_names@
static @name@_value given[@NAME@_PARTS + 1];
static size_t given_count;

/* The text after `word` and then `separator`. The end of the text counts as a blank. */
static const char *after(const char *text, const char *word, char separator)
{
    const size_t length = strlen(word);
    if (strncmp(text, word, length) != 0) {
        return NULL;
    }
    if (text[length] == separator) {
        return text + length + 1;
    }
    return text[length] == '\0' && separator == ' ' ? text + length : NULL;
}

/* Finds the longest of `names` that the text starts with, and moves the text past it. */
static long find(const char **text, const char *const *names, char separator)
{
    const char *const start = *text;
    long found = -1;
    for (long at = 0; names[at] != NULL; at++) {
        const char *const rest = after(start, names[at], separator);
        if (rest != NULL && (found < 0 || strlen(names[at]) > strlen(names[found]))) {
            found = at;
            *text = rest;
        }
    }
    return found;
}

/* Adds words such as `level=3` to the given values. */
static bool read_values(const char *text)
{
    while (*text != '\0') {
        const long part = find(&text, @name@_part_names, '=');
        if (part < 0 || given_count >= sizeof given / sizeof given[0]) {
            return false;
        }
        @name@_value *const value = &given[given_count++];
        value->part = (@name@_part)part;
        if (spellings[part][0] != NULL) {
            if ((value->value = find(&text, spellings[part], ' ')) < 0) {
                return false;
            }
        } else {
            char *end;
            value->value = strtoll(text, &end, 10);
            if (end == text || (text = after(end, "", ' ')) == NULL) {
                return false;
            }
        }
    }
    return true;
}

static void print_commands(const @name@_state *state)
{
    const char *gap = "";
    for (size_t event = 0; event != @NAME@_EVENTS; event++) {
        if (events[event].controllable && @name@_enabled(state, (@name@_event)event)) {
            printf("%s%s", gap, @name@_event_names[event]);
            gap = " ";
        }
    }
    putchar('\n');
}

/* Reads a line without its end. One that is too long, or has a NUL, is not `fit`. */
static bool read_line(char *line, size_t size, bool *fit)
{
    size_t length = 0;
    int next = getchar();
    const bool is_line = next != EOF;
    for (*fit = true; next != EOF && next != '\n'; next = getchar()) {
        *fit = *fit && next != '\0' && length + 1 < size;
        if (*fit) {
            line[length++] = (char)next;
        }
    }
    line[length - (length > 0 && line[length - 1] == '\r')] = '\0';
    return is_line;
}

int main(int count, char **arguments)
{
    static @name@_state state;
    static char line[@longest_line@];
    bool fit = true;
    for (int at = 1; at < count; at++) {
        fit = fit && read_values(arguments[at]);
    }
    const @name@_result start = fit ? @name@_init(&state, given, given_count) : @NAME@_REFUSED;
    if (start != @NAME@_OK) {
        fputs(start == @NAME@_REFUSED ? "error: no initial state has these values\n"
            : "error: several initial states are possible: give NAME=VALUE arguments\n", stderr);
        return 2;
    }
    print_commands(&state);
    while (fflush(stdout) == 0 && read_line(line, sizeof line, &fit)) {
        const char *rest = line;
        const long event = fit ? find(&rest, @name@_event_names, ' ') : -1;
        @name@_result result = @NAME@_REFUSED;
        given_count = 0;
        if (event >= 0 && read_values(rest)) {
            result = @name@_occurred_with(&state, (@name@_event)event, given, given_count);
        }
        if (result == @NAME@_OK) {
            print_commands(&state);
        } else {
            puts(result == @NAME@_REFUSED ? "refused" : "ambiguous");
        }
    }
    return 0;
}
#endif

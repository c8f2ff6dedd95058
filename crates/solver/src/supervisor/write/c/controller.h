/* A supervisor for a discrete-event plant, written by omegasup.
 *
 * Tell it every event that occurs and every input that changes, and give a command only while it is
 * enabled. It allocates nothing, calls no library and does not recurse. A call that does not return
 * @NAME@_OK has changed nothing: the plant is then outside its model, or more has to be said. */

#ifndef OMEGASUP_@NAME@_H
#define OMEGASUP_@NAME@_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The events, in the order of their names. */
typedef enum {
@events@    @NAME@_EVENTS /* Their number, and no event. */
} @name@_event;

/* The automata and variables that make up a state. */
typedef enum {
@parts@    @NAME@_PARTS /* Their number. */
} @name@_part;
@values@
/* All that the supervisor remembers. Only the functions below read or write it. */
typedef struct {
    uint8_t bit[@bits@];
    @name@_event command;
} @name@_state;

/* That a part has a value: an integer, 0 or 1 for false or true, or one of the constants above. */
typedef struct {
    @name@_part part;
    int64_t value;
} @name@_value;

typedef enum {
    @NAME@_OK,
    @NAME@_REFUSED,  /* The event is not enabled, or no state that is possible has these values. */
    @NAME@_AMBIGUOUS /* Several states are possible: give the value of each part that can differ. */
} @name@_result;

/* Starts in the initial state that has `count` values. An input that is not given starts at its
 * least possible value. With one initial state: @name@_init(&state, NULL, 0). */
@name@_result @name@_init(@name@_state *state, const @name@_value *values, size_t count);

/* Follows an event that has one outcome. */
@name@_result @name@_occurred(@name@_state *state, @name@_event event);

/* Follows an event to the outcome that has `count` values. */
@name@_result @name@_occurred_with(@name@_state *state, @name@_event event,
    const @name@_value *values, size_t count);

/* Follows an input to a value. If it has that value already, nothing happens. */
@name@_result @name@_input(@name@_state *state, @name@_part input, int64_t value);

/* Whether the supervisor allows a controllable event now, or the plant can do an uncontrollable one. */
bool @name@_enabled(const @name@_state *state, @name@_event event);

/* Whether the supervisor decides on an event. */
bool @name@_controllable(@name@_event event);

/* The first controllable event that is enabled, or @NAME@_EVENTS. A director enables no other. */
@name@_event @name@_command(const @name@_state *state);

/* The value that a part has. */
int64_t @name@_get(const @name@_state *state, @name@_part part);

#if defined(OMEGASUP_NAMES) || defined(OMEGASUP_MAIN)
/* The model's names, for logs. */
extern const char *const @name@_event_names[@NAME@_EVENTS + 1];
extern const char *const @name@_part_names[@NAME@_PARTS + 1];
#endif

#ifdef __cplusplus
}
#endif

#endif

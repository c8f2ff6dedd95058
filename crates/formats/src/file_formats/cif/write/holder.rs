//! Automata that hold what CIF has only inside an automaton.

use omegasup_model::{Automaton, AutomatonId, Location, Model, Role};

/// Adds an automaton with one location.
pub(super) fn add_holder(model: &mut Model, name: String, role: Role) -> AutomatonId {
    let mut holder = Automaton::new(name, role);
    holder.add_location(Location::new("").initial(true).marked(true));
    model.automata.push(holder)
}

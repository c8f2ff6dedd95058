//! Mistakes: in a supervisor, as a supervisor, and as requirements.

use omegasup_model::{
    Automaton, Condition, Constraint, Edge, Expr, Id, Location, Model, Predicate, Role, Side,
};

use super::Dice;

/// Changes one thing about the supervisor, which is the model's last automaton.
pub fn mutate_supervisor(dice: &mut Dice, model: &mut Model) {
    let plant = model.automata.ids().next().unwrap();
    let somewhere = Expr::At(plant, dice.pick(model.automata[plant].locations.ids()).unwrap());
    let any_event = dice.pick(model.events.ids()).unwrap();
    let supervisor = model.automata.last_mut().unwrap();
    let edge = dice.pick(supervisor.edges.iter_mut());
    match (dice.between(0, 9), edge) {
        (0 | 1, Some(edge)) => edge.guard = Expr::TRUE,
        (2, Some(edge)) => edge.guard = Expr::any([edge.guard.clone(), somewhere]),
        (3 | 4, Some(edge)) => edge.guard = Expr::all([edge.guard.clone(), !somewhere]),
        (5, Some(edge)) => edge.assignments.clear(),
        (6, _) => supervisor.edges.iter_mut().for_each(|edge| edge.guard = Expr::TRUE),
        (7, _) => supervisor.locations.first_mut().unwrap().initial = somewhere,
        _ => {
            supervisor.alphabet.insert(any_event);
            supervisor.edges.retain(|edge| edge.event != any_event);
        }
    }
}

/// Adds a supervisor of a few locations that mostly allows the few events that it knows.
pub fn add_random_supervisor(dice: &mut Dice, model: &mut Model) {
    let mut supervisor = Automaton::new(format!("R{}", model.automata.len()), Role::Supervisor);
    for number in 0..dice.between(1, 3) {
        supervisor.add_location(Location::new(format!("r{number}")).initial(number == 0));
    }
    for event in dice.shuffled(model.events.ids()).into_iter().take(4) {
        supervisor.alphabet.insert(event);
        for source in supervisor.locations.ids() {
            if dice.percent(if model.events[event].controllable { 70 } else { 95 }) {
                let target = dice.pick(supervisor.locations.ids()).unwrap();
                supervisor.add_edge(Edge::new(source, event, target));
            }
        }
    }
    model.automata.push(supervisor);
}

/// Adds requirements that each forbid a controllable event. It often takes several to block the way.
pub fn add_bans(dice: &mut Dice, model: &mut Model) {
    for (event, _) in model.events.entries().filter(|(_, it)| it.controllable && dice.percent(70)) {
        let predicate = Predicate::new(format!("ban{}", event.index()), Expr::FALSE);
        model
            .conditions
            .push(Condition { event, needs: Constraint { side: Side::Spec, predicate } });
    }
}

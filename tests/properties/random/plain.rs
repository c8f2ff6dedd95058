//! Problems of plain deterministic automata.

use omegasup_model::{Automaton, Edge, Event, EventId, Id, Location, LocationId, Model, Role};

use super::{Dice, Family};

pub fn problem(dice: &mut Dice, family: Family) -> Model {
    let mut model = Model::default();
    // Variables multiply the states, so their problems start smaller.
    let (plants, size) = if family.variables { (2, 3) } else { (3, 5) };
    for number in 0..dice.between(1, plants) {
        let size = dice.between(2, size);
        let plant = plant(dice, &mut model, format!("P{number}"), size);
        model.automata.push(plant);
    }
    for number in 0..dice.between(0, if family.variables { 1 } else { 2 }) {
        let mut spec = observer(dice, &model, format!("S{number}"), 85);
        if dice.percent(12) {
            let [source, target] = [(); 2].map(|()| dice.pick(spec.locations.ids()).unwrap());
            spec.add_edge(Edge::new(source, new_event(&mut model, dice.percent(90)), target));
        }
        model.automata.push(spec);
    }
    for number in 0..dice.between(0, if family.variables { 1 } else { 2 }) {
        let live = model.automata.push(recurrence(dice, &model, format!("L{number}")));
        model.make_live(live);
    }
    for number in 0..if family.assumptions { dice.between(1, 2) } else { 0 } {
        let assumed = model.automata.push(recurrence(dice, &model, format!("A{number}")));
        model.make_assumed(assumed);
    }
    model
}

pub fn new_event(model: &mut Model, controllable: bool) -> EventId {
    let name = format!("{}{}", if controllable { 'c' } else { 'u' }, model.events.len());
    model.events.push(Event::new(name, controllable))
}

fn with_locations(dice: &mut Dice, name: String, role: Role, size: i64, marked: u32) -> Automaton {
    let mut automaton = Automaton::new(name, role);
    for number in 0..size {
        let location = Location::new(format!("q{number}")).initial(number == 0);
        automaton.add_location(location.marked(dice.percent(if number == 0 {
            97
        } else {
            marked
        })));
    }
    automaton
}

/// A ring with chords. The ring keeps most problems solvable, and the chords close bad cycles.
fn plant(dice: &mut Dice, model: &mut Model, name: String, size: i64) -> Automaton {
    let mut plant = with_locations(dice, name, Role::Plant, size, 30);
    let locations: Vec<_> = plant.locations.ids().collect();
    let ring =
        locations.iter().map(|&at| (at, LocationId::new((at.index() + 1) % locations.len())));
    let mut pairs: Vec<_> = ring.filter(|_| dice.percent(95)).collect();
    for _ in 0..dice.between(1, size) {
        pairs.extend(dice.pick(locations.clone()).zip(dice.pick(locations.clone())));
    }
    for (source, target) in pairs {
        let controllable = dice.percent(if source.index() == 0 { 88 } else { 62 });
        let known = dice.pick(model.events.ids()).filter(|_| dice.percent(12));
        let event = known.unwrap_or_else(|| new_event(model, controllable));
        if !plant.edges.iter().any(|edge| edge.source == source && edge.event == event) {
            plant.add_edge(Edge::new(source, event, target));
        }
    }
    if dice.percent(55) {
        add_trap(dice, model, &mut plant);
    }
    plant
}

/// A location that the supervisor can enter, and in which the plant can linger.
fn add_trap(dice: &mut Dice, model: &mut Model, plant: &mut Automaton) {
    let [entry, exit] = [(); 2].map(|()| dice.pick(plant.locations.ids()).unwrap());
    let trap = plant.add_location(Location::new("trap").marked(dice.percent(20)));
    plant.add_edge(Edge::new(entry, new_event(model, true), trap));
    plant.add_edge(Edge::new(trap, new_event(model, false), trap));
    plant.add_edge(Edge::new(trap, new_event(model, dice.percent(40)), exit));
}

/// A specification over a few events that has each edge with a chance of `allowed` percent.
fn observer(dice: &mut Dice, model: &Model, name: String, allowed: u32) -> Automaton {
    let size = dice.between(2, 3);
    let mut spec = with_locations(dice, name, Role::Spec, size, 65);
    for event in dice.shuffled(model.events.ids()).into_iter().take(3) {
        spec.alphabet.insert(event);
        for source in spec.locations.ids() {
            if dice.percent(allowed) {
                spec.add_edge(Edge::new(source, event, dice.pick(spec.locations.ids()).unwrap()));
            }
        }
    }
    spec
}

/// An automaton that is marked after some events and unmarked after others.
fn recurrence(dice: &mut Dice, model: &Model, name: String) -> Automaton {
    if dice.percent(25) {
        return observer(dice, model, name, 95);
    }
    let mut automaton = Automaton::new(name, Role::Spec);
    let waiting = automaton.add_location(Location::new("waiting").initial(true));
    let met = automaton.add_location(Location::new("met").marked(true));
    for (position, event) in dice.shuffled(model.events.ids()).into_iter().enumerate() {
        let meets = position == 0 || dice.percent(20);
        if meets || dice.percent(70) {
            for source in [waiting, met] {
                automaton.add_edge(Edge::new(source, event, if meets { met } else { waiting }));
            }
        }
    }
    automaton
}

//! The variable order. It comes from how the model's parts are coupled and, between equals, from
//! their names: never from the order of the input.

mod coupling;
mod improve;
mod seeds;

use omegasup_model::{Model, Role};
use rustc_hash::FxHashMap;

use self::coupling::{Coupling, Hypergraph};
use crate::Error;
use crate::layout::Part;

/// The parts in blocks, the topmost first. The bits of a block's parts are to be interleaved.
pub(crate) fn blocks(
    model: &Model,
    parts: &[Part],
    first: &[String],
) -> Result<Vec<Vec<Part>>, Error> {
    let by_name: FxHashMap<_, _> = parts.iter().map(|&part| (part.name(model), part)).collect();
    let mut wanted = FxHashMap::default();
    for (position, name) in first.iter().enumerate() {
        let part = by_name.get(name.as_str()).ok_or_else(|| Error::UnknownInOrder(name.clone()))?;
        wanted.entry(*part).or_insert(position);
    }
    let place = |block: &Vec<Part>| block.iter().filter_map(|part| wanted.get(part).copied()).min();

    let (memory, coupled): (Vec<_>, Vec<_>) =
        parts.iter().partition(|part| is_memory(model, **part));
    let Coupling { mut blocks, graph } = Coupling::new(model, &coupled);
    if blocks.iter().any(|block| place(block).is_none()) {
        blocks = ranked(&graph)[0].iter().map(|&block| blocks[block].clone()).collect();
    }
    blocks.sort_by_cached_key(|block| place(block).unwrap_or(usize::MAX));
    Ok(memory.into_iter().map(|part| vec![part]).chain(blocks).collect())
}

/// Different variable orders for a model, as [`Options::order`](crate::Options::order) takes them.
/// The first is the default.
pub fn promising_orders(model: &Model) -> Vec<Vec<String>> {
    let mut parts = Part::all(model, false);
    parts.retain(|&part| !is_memory(model, part));
    let Coupling { blocks, graph } = Coupling::new(model, &parts);
    let names = |order: Vec<usize>| {
        let parts = order.into_iter().flat_map(|block| &blocks[block]);
        parts.map(|part| part.name(model).to_owned()).collect()
    };
    ranked(&graph).into_iter().map(names).collect()
}

/// Trackers and supervisors' variables take part in every event. On top they split a set into
/// cases, each with the structure of the plant.
fn is_memory(model: &Model, part: Part) -> bool {
    match part {
        Part::Automaton(_) => part.role(model) == Some(Role::Minimal),
        Part::Variable(_) => part.role(model) == Some(Role::Supervisor),
    }
}

/// Different orders of the vertices, the best first.
fn ranked(graph: &Hypergraph) -> Vec<Vec<usize>> {
    let seeds = [(0..graph.vertices()).collect(), seeds::cuthill_mckee(graph), seeds::sloan(graph)];
    let mut orders: Vec<_> = seeds.into_iter().map(|seed| improve::improve(graph, seed)).collect();
    orders.sort_by_cached_key(|order| graph.total_span(order));
    orders.dedup();
    orders
}

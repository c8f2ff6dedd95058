//! The variable order. It comes from how the model's parts are coupled and, between equals, from
//! their names: never from the order of the input.

mod coupling;
mod hypergraph;
mod improve;
mod resources;
mod seeds;

use omegasup_model::{Expr, Model, Role};
use rustc_hash::{FxHashMap, FxHashSet};

use self::coupling::Coupling;
use self::hypergraph::{Hypergraph, sorted};
use self::resources::Sharing;
use crate::layout::StateVariable;
use crate::{Error, Layout};

/// The parts in blocks, the topmost first. The bits of a block's parts are to be interleaved.
pub(crate) fn blocks(
    model: &Model,
    parts: &[StateVariable],
    first: &[String],
) -> Result<Vec<Vec<StateVariable>>, Error> {
    let by_name: FxHashMap<_, _> = parts.iter().map(|&part| (part.name(model), part)).collect();
    let mut wanted = FxHashMap::default();
    for (position, name) in first.iter().enumerate() {
        let part = by_name.get(name.as_str()).ok_or_else(|| Error::UnknownInOrder(name.clone()))?;
        wanted.entry(*part).or_insert(position);
    }
    let place = |block: &Vec<StateVariable>| {
        block.iter().filter_map(|part| wanted.get(part).copied()).min()
    };

    let (memory, coupled): (Vec<_>, Vec<_>) =
        parts.iter().partition(|part| is_memory(model, **part));
    let Coupling { mut blocks, widths, graph } = Coupling::new(model, &coupled);
    if blocks.iter().any(|block| place(block).is_none()) {
        let order = agents_first(&graph, &widths).unwrap_or_else(|| shortest(&graph));
        blocks = order.iter().map(|&block| blocks[block].clone()).collect();
        raise_counters(model, &mut blocks);
    }
    blocks.sort_by_cached_key(|block| place(block).unwrap_or(usize::MAX));
    Ok(memory.into_iter().map(|part| vec![part]).chain(blocks).collect())
}

/// Puts each wide counter above the few automata that change it. Below them, a saturation would
/// return to their locations for each of its values.
fn raise_counters(model: &Model, blocks: &mut [Vec<StateVariable>]) {
    const WIDEST_LOW_COUNTER: usize = 10;
    const MOST_WRITERS: usize = 3;
    let mut writers = FxHashMap::<_, FxHashSet<_>>::default();
    for (id, automaton) in model.automata.entries() {
        for assignment in automaton.edges.iter().flat_map(|edge| &edge.assignments) {
            let counter = StateVariable::Variable(assignment.variable);
            if matches!(assignment.value, Expr::Arithmetic(..))
                && counter.width(model) > WIDEST_LOW_COUNTER
            {
                writers.entry(counter).or_default().insert(StateVariable::Automaton(id));
            }
        }
    }
    writers.retain(|_, automata| automata.len() <= MOST_WRITERS);
    for place in 0..blocks.len() {
        let own =
            Vec::from_iter(blocks[place].iter().filter_map(|part| writers.get(part)).flatten());
        let writes = |block: &Vec<StateVariable>| block.iter().any(|part| own.contains(&part));
        if !own.is_empty()
            && let Some(topmost) = blocks[..place].iter().position(writes)
        {
            blocks[topmost..=place].rotate_right(1);
        }
    }
}

/// The number of bits on top that hold a memory or one of the `first`, or share a block with them.
pub(crate) fn fixed_bits(
    model: &Model,
    parts: &[StateVariable],
    layout: &Layout,
    first: &[String],
) -> usize {
    let first: FxHashSet<_> = first.iter().collect();
    let slots = parts.iter().zip(layout.slots());
    let fixed = slots.filter(|(part, slot)| is_memory(model, **part) || first.contains(&slot.name));
    let Some(last) = fixed.filter_map(|(_, slot)| slot.bits.last()).max() else { return 0 };
    let widths = layout.blocks_from(0).into_iter();
    widths.fold(0, |end, width| if end > last.index() { end } else { end + width })
}

/// Two more variable orders for a model, as [`Options::order`](crate::Options::order) takes them.
/// Each differs from the default where no measure of the model's structure tells which is better.
pub fn rival_orders(model: &Model) -> Result<[Vec<String>; 2], Error> {
    model.validate()?;
    let mut parts = StateVariable::all(model, false);
    parts.retain(|&part| !is_memory(model, part));
    let Coupling { blocks, widths, graph } = Coupling::new(model, &parts);
    let names = |order: Vec<usize>| {
        let parts = order.into_iter().flat_map(|block| &blocks[block]);
        parts.map(|part| part.name(model).to_owned()).collect()
    };
    let hubs = graph.hubs();
    let mut other = shortest(&graph);
    if Sharing::find(&graph, &widths).is_none() {
        other[..graph.vertices() - hubs.len()].reverse();
    }
    let runner_up = ranked(&graph).into_iter().nth(usize::from(hubs.is_empty()));
    Ok([other, runner_up.unwrap_or_default()].map(names))
}

/// Trackers and supervisors' variables take part in every event. On top they split a set into
/// cases, each with the structure of the plant.
fn is_memory(model: &Model, part: StateVariable) -> bool {
    match part {
        StateVariable::Automaton(_) => part.role(model) == Some(Role::Minimal),
        StateVariable::Variable(_) => part.role(model) == Some(Role::Supervisor),
    }
}

/// The order with the shortest edges, facing the way in which they start furthest down, and then
/// the hubs.
fn shortest(graph: &Hypergraph) -> Vec<usize> {
    let hubs = graph.hubs();
    [arranged_without(graph, &hubs, Hypergraph::total_depth), hubs].concat()
}

/// The agents, each with what belongs to it, and then the resources that they share.
fn agents_first(graph: &Hypergraph, widths: &[usize]) -> Option<Vec<usize>> {
    let sharing = Sharing::find(graph, widths)?;
    let upper = arranged_without(graph, &sharing.resources, |_, it| sharing.depth_of_agents(it));
    let lower = arranged_without(graph, &sorted(upper.clone()), Hypergraph::total_depth);
    Some([upper, lower].concat())
}

/// All but the ascending `left_out`, with short edges, facing the way that has the greater `depth`.
fn arranged_without(
    graph: &Hypergraph,
    left_out: &[usize],
    depth: impl Fn(&Hypergraph, &[usize]) -> u64,
) -> Vec<usize> {
    let rest = graph.without(left_out);
    let order = ranked(&rest).swap_remove(0);
    let reversed: Vec<_> = order.iter().rev().copied().collect();
    let mut order = if depth(&rest, &reversed) > depth(&rest, &order) { reversed } else { order };
    order.retain(|vertex| left_out.binary_search(vertex).is_err());
    order
}

/// An order from each seed, the one with the shortest edges first.
fn ranked(graph: &Hypergraph) -> Vec<Vec<usize>> {
    let seeds = [(0..graph.vertices()).collect(), seeds::cuthill_mckee(graph), seeds::sloan(graph)];
    let mut orders = Vec::from(seeds.map(|seed| improve::improve(graph, seed)));
    // A search reaches all of a wide edge at once, and so is blind to what lies inside it.
    if let Some(narrow) = graph.without_wide_edges() {
        let seeds = [seeds::cuthill_mckee(&narrow), seeds::sloan(&narrow)];
        orders.extend(seeds.map(|seed| improve::improve(graph, improve::improve(&narrow, seed))));
    }
    orders.sort_by_cached_key(|order| graph.total_span(order));
    orders
}

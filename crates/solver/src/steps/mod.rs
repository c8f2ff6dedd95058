//! The paper's steps as symbolic fixpoints on the sets of states of a [`Game`].
//!
//! | in the paper | here |
//! | --- | --- |
//! | E_s | [`safe_states`] |
//! | sup C* | [`sup_controllable_nonblocking`] |
//! | sup M | [`sup_markable`] |
//! | sup C^ω | [`sup_omega_controllable`] |
//! | Algorithm 1 | [`supremal_pair`] |
//! | Theorem 2 | [`minimal_behaviour`] |
//! | elimination of bad cycles | [`rank`] |

mod approach;
mod assumptions;
mod attractor;
mod classical;
mod controllable;
mod counter;
mod dead_ends;
mod directed;
mod divergence;
mod fairness;
mod game;
mod lost;
mod markable;
mod minimal;
mod needs;
mod nonblocking;
mod objective;
mod omega;
mod ranking;
mod region;
mod safety;
mod split;
mod supremal;
mod uncut;
mod waiting;
mod withholding;

pub use attractor::rank;
pub use controllable::sup_controllable;
pub use game::Game;
pub use lost::Lost;
pub use markable::sup_markable;
pub use minimal::{MinimalBehaviour, minimal_behaviour};
pub use nonblocking::sup_controllable_nonblocking;
pub use omega::{Winning, sup_omega_controllable};
pub use ranking::{Layer, Moves, Ranking};
pub use safety::safe_states;
pub use supremal::{Supremal, supremal_pair};

pub(crate) use approach::{Approaches, branching_events};
pub(crate) use attractor::Detail;
pub(crate) use classical::{Classical, Explore, Narrowing, classical};
pub(crate) use counter::automaton_exceeds;
pub(crate) use minimal::{minimal_behaviour_in, refuse_director};
pub(crate) use needs::needed_events;
pub(crate) use objective::{Demand, Kind, Objective};
pub(crate) use omega::Search;
pub(crate) use ranking::Wait;
pub(crate) use region::Region;
pub(crate) use safety::refuse_nondeterminism;
pub(crate) use supremal::{live, live_with};
pub(crate) use uncut::needs_no_cut;
pub(crate) use withholding::{Withheld, withheld};

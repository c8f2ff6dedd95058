//! The internals that a release made public. They keep compiling, and these lists do not grow.

/// The variable order, the bits, and one relation for each event.
pub mod encoding {
    pub use omegasup_encoding::{
        EncodedEvent, Encoding, Error, Layout, Marking, Named, Options, Refusal, Refuser, Slot,
        SlotKind, Tracked, Tracker, Value, Values, events_on_cycles, rival_orders,
    };
}

/// The paper's steps one by one.
pub mod steps {
    pub use omegasup_solver::steps::{
        Game, Layer, Lost, MinimalBehaviour, Moves, Ranking, Supremal, Winning, minimal_behaviour,
        rank, safe_states, sup_controllable, sup_controllable_nonblocking, sup_markable,
        sup_omega_controllable, supremal_pair,
    };
}

/// Images, saturation, fixpoints and counting on BDDs.
pub mod symbolic {
    pub use omegasup_symbolic_ops::{
        Arena, Bdd, BigUint, Bit, Branch, Decision, Direction, Forest, Interrupted, Limits,
        MAX_BITS, Monitor, Phase, Relation, Set, System, Transition, Valuation, count,
        greatest_fixpoint, image, least_fixpoint, preimage, saturate_backward, saturate_forward,
    };
}

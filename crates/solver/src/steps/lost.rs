//! Why no supervisor exists.

/// The step that took the last initial state away.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Lost {
    /// There was none.
    Initially,
    /// sup C: the plant can always reach a bad state.
    ToSafety,
    /// sup C*: no safe supervisor keeps a marker state reachable.
    ToBlocking,
    /// sup C^ω: a nonblocking supervisor exists, but none makes every goal recur.
    ToLiveness,
    /// No safe supervisor keeps the declared sets reachable, beside the marker states if it must.
    ToReachability,
}

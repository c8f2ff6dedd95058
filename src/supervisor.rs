//! What can be done with a [`Supervisor`]: run it as a [`Controller`], store it, check it, and
//! export it as automata, guards or C.

pub use omegasup_encoding::{Slot, SlotKind, Value, Values};
pub use omegasup_solver::supervisor::Supervisor;
pub use omegasup_solver::supervisor::{
    BindError, Bookmark, CSource, Certification, CertifyError, ControlledSystem, Controller,
    ControllerError, Cut, Disabled, Event, ExportError, FORMAT_VERSION, FileError, GraphError,
    LocalController, MAGIC, MOST_GRAPH_STATES, Reason, Restriction,
};

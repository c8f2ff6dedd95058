//! Why an export fails.

use omegasup_symbolic_ops::Interrupted;

use crate::supervisor::{BindError, GraphError};

/// Why a supervisor was not exported.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ExportError {
    /// The model is not the supervisor's.
    #[error(transparent)]
    Bind(BindError),
    /// The model cannot be encoded.
    #[error(transparent)]
    Model(crate::Error),
    /// A local controller cannot be listed.
    #[error(transparent)]
    Graph(GraphError),
    /// A limit was reached.
    #[error(transparent)]
    Interrupted(#[from] Interrupted),
}

impl From<BindError> for ExportError {
    fn from(error: BindError) -> Self {
        match error {
            BindError::Interrupted(cause) => cause.into(),
            other => Self::Bind(other),
        }
    }
}

impl From<GraphError> for ExportError {
    fn from(error: GraphError) -> Self {
        match error {
            GraphError::Interrupted(cause) => cause.into(),
            other => Self::Graph(other),
        }
    }
}

impl From<crate::Error> for ExportError {
    fn from(error: crate::Error) -> Self {
        match error {
            crate::Error::Interrupted(cause) => cause.into(),
            other => Self::Model(other),
        }
    }
}

impl From<omegasup_encoding::Error> for ExportError {
    fn from(error: omegasup_encoding::Error) -> Self {
        crate::Error::from(error).into()
    }
}

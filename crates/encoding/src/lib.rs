//! Variable ordering and BDD encoding of supervisory control problems, for omegasup.

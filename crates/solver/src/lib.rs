//! The symbolic fixpoints that synthesize and verify ω-nonblocking supervisors, for omegasup.

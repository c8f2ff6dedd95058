//! Fused image, saturation and counting kernels on binary decision diagrams, for omegasup.

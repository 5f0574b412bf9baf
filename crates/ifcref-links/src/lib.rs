//! What a `Location` means, and whether its target exists.

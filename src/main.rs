//! The `ifcref` command.

fn main() {}

//! Runs the built `ifcref` as a user would.

mod support;

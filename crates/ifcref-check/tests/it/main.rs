//! Breaks and keeps the standard's rules and the reference lints.

mod bsi;
mod bsi_sharing;
mod damage;
mod depth;
mod global;
mod ids;
mod lints;
mod long_lists;
mod messages;
mod rules;
mod selection;
mod sharing;
mod sketch;
mod views;

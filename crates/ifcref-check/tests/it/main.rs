//! Breaks and keeps the standard's rules and the reference lints.

mod bsi;
mod damage;
mod depth;
mod global;
mod ids;
mod lints;
mod messages;
mod rules;
mod selection;
mod sharing;
mod sketch;
mod views;

//! The standard's WHERE rules of entities, and its global rules. They are in [`book`].

mod book;
mod caches;
mod constraints;
mod dimension;
mod subject;

pub(crate) use self::book::{BOOK, global};

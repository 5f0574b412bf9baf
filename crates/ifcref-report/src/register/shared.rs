//! Parts that many rows have in common.

use std::{cell::OnceCell, ops::Deref, rc::Rc};

use serde::{Serialize, Serializer};

use crate::json::append::ToJson;

/// A part that many rows have, whose JSON is made once.
pub(crate) struct Shared<T>(Rc<(T, OnceCell<Vec<u8>>)>);

impl<T> Shared<T> {
    pub(super) fn new(part: T) -> Self {
        Self(Rc::new((part, OnceCell::new())))
    }
}

impl<T> Clone for Shared<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> Deref for Shared<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0.0
    }
}

impl<T: Serialize> Serialize for Shared<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        T::serialize(self, serializer)
    }
}

impl<T: ToJson> ToJson for Shared<T> {
    fn append(&self, out: &mut Vec<u8>) {
        let ((part, json), start) = (&*self.0, out.len());
        match json.get() {
            Some(json) => out.extend_from_slice(json),
            None => {
                part.append(out);
                json.get_or_init(|| out[start..].to_vec());
            }
        }
    }
}

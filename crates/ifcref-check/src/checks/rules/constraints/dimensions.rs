//! The dimensions of geometry.

use ifcref_model::prelude::*;

use super::*;

impl Subject<'_> {
    #[inline]
    pub(in crate::checks::rules) fn dim_is(&self, attribute: AttributeName, wanted: u8) -> Outcome {
        let value = self.get(attribute);
        let actual = self.dim(value).filter(|&actual| actual != wanted)?;
        let predicate = format!(
            "has the {actual}D {} as its {attribute}, which must be {wanted}D",
            shown(value)
        );
        breach(
            value,
            predicate,
            format!("give the points and directions of {attribute} {wanted} coordinates each"),
        )
    }

    #[inline]
    pub(in crate::checks::rules) fn same_dim(
        &self,
        one: AttributeName,
        other: AttributeName,
    ) -> Outcome {
        let (first, second) = (self.dim(self.get(one))?, self.dim(self.get(other))?);
        broken_if(first != second)?;
        breach(
            self.get(other),
            format!("has a {first}D {one} but a {second}D {other}"),
            "make both 2D, or both 3D",
        )
        .see(self.get(one), one.as_str())
    }

    #[inline]
    pub(in crate::checks::rules) fn members_share_dim(&self, list: AttributeName) -> Outcome {
        // Nearly all such lists are of points, whose records then have the same length.
        let mut length = None;
        for id in self.get(list).written()?.references() {
            let is_alike = self.model().instance(id.0).is_some_and(|point| {
                let (arity, own) = (point.record().arity(), point.record().total_values());
                point.entity() == e::IfcCartesianPoint
                    && arity == 1
                    && *length.get_or_insert(own) == own
            });
            if !is_alike {
                return self.members_differ_in_dim(list);
            }
        }
        None
    }

    #[inline(never)]
    fn members_differ_in_dim(&self, list: AttributeName) -> Outcome {
        let found =
            self.members_agree(list, |member| self.dim(member), |count| format!("{count}D"))?;
        // The standard compares each with the first, to which it may give no dimension.
        let first = self.get(list).member(0).instance();
        first.is_none_or(|first| self.dimension(first) != Dimension::Undefined).then_some(found)
    }
}

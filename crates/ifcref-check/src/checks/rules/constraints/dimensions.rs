//! The dimensions of geometry.

use super::*;

impl Subject<'_> {
    #[inline]
    pub(crate) fn dim_is(&self, attribute: AttributeName, wanted: u8) -> Outcome {
        let value = self.get(attribute);
        let actual = self.dim(value).filter(|&actual| actual != wanted)?;
        let predicate =
            sentence!("has the {FOUND} {OTHER} as its {attribute}, which must be {REQUIRED}")
                .found(format_args!("{actual}D"))
                .required(format_args!("{wanted}D"))
                .other(shown(value));
        self.fault(
            value,
            predicate,
            format!("give the points and directions of {attribute} {wanted} coordinates each"),
        )
    }

    #[inline]
    pub(crate) fn same_dim(&self, one: AttributeName, other: AttributeName) -> Outcome {
        let (first, second) = (self.dim(self.get(one))?, self.dim(self.get(other))?);
        broken_if(first != second)?;
        self.fault(
            self.get(other),
            sentence!("has a {REQUIRED} {one} but a {FOUND} {other}")
                .found(format_args!("{second}D"))
                .required(format_args!("{first}D")),
            "make both 2D, or both 3D",
        );
        self.see(self.get(one), one.as_str())
    }

    #[inline]
    pub(crate) fn members_share_dim(&self, list: AttributeName) -> Outcome {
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
        // The standard compares each with the first, to which it may give no dimension.
        let first = self.get(list).member(0).instance();
        applies_if(first.is_none_or(|first| self.dimension(first) != Dimension::Undefined))?;
        self.members_agree(list, |member| self.dim(member), |count| format!("{count}D"))
    }
}

//! Who refers to the instance.

use ifcref_model::prelude::*;

use super::*;

impl Subject<'_> {
    /// An inverse is empty. `relation` says what it means if it is not.
    pub(in crate::checks::rules) fn inverse_is_empty(
        &self,
        inverse: AttributeName,
        relation: &str,
        help: &'static str,
    ) -> Outcome {
        let relationship = self.referrers_in(inverse)?.next()?;
        breach_of_whole(format!("{relation}, through {}", words::mention(relationship)), help)
            .see_instance(relationship, "here")
    }

    /// The standard joins three tests with XOR, so it also lets an instance be in all three.
    #[inline]
    pub(in crate::checks::rules) fn used_in_one_of(
        &self,
        inverses: [AttributeName; 3],
        places: &str,
    ) -> Outcome {
        let mut counts = [0; 3];
        for (count, inverse) in counts.iter_mut().zip(inverses) {
            *count = self.referrers_in(inverse)?.count();
        }
        broken_if(counts.iter().filter(|&&count| count == 1).count() % 2 == 0)?;
        match counts.iter().sum() {
            0 => breach_of_whole(
                format!("is not used in any {places}"),
                "use it in one, or delete it",
            ),
            uses => breach_of_whole(
                format!("is used {uses} times, but must be in exactly one {places}"),
                "give each user a copy of its own",
            ),
        }
    }
}
